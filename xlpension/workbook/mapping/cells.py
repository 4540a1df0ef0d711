"""From the cells of the sheet to a mapping, and back."""

import textwrap
from collections.abc import Callable, Iterator
from collections.abc import Mapping as Cells
from contextlib import suppress
from pathlib import Path
from typing import Any

from xlpension.functions.cells import Grid
from xlpension.inputs.mapping.codes import CODE_LISTS, SECTIONS, key_of
from xlpension.inputs.mapping.declaration import ADD, COUNTED, FORMAT, ROW_NUMBER, TOLERANCE, Mapping, Question
from xlpension.inputs.mapping.parsing import mapping_of
from xlpension.inputs.mapping.roles import KIND_ROLES, OPEN, Meaning
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, capitalised, in_both, join, say
from xlpension.outputs.mapping_review import Review
from xlpension.tables.numbers import readings
from xlpension.workbook.mapping import blocks
from xlpension.workbook.mapping.blocks import DROP, KEEP, SEPARATOR, SHEET, UNKNOWN_DAY, Row, code_option

NAME = _("the sheet {sheet}", sheet=SHEET)
_LINE = 150
_FLAGS = ("early", "empty", "with_sex")


def mapping_in(cells: Cells[str, Grid], locate: Callable[[str], Path]) -> Mapping | None:
    """None as long as the sheet lists no column. `locate` finds a file that a cell names."""
    return mapping if (mapping := answers_in(cells, locate)).columns else None


def answers_in(cells: Cells[str, Grid], locate: Callable[[str], Path]) -> Mapping:
    settings = {}
    for part, yellow in blocks.SETTING_CELLS.items():
        with located(NAME):
            settings[part.key] = part.value(cells.get(yellow.name, [[None]])[0][0])
    columns = _keyed(blocks.COLUMNS.rows(cells), "column", lambda row: _entry(row["role"], row))
    source: Row = (
        _sheets(cells) | _stated(settings, "header_rows", "latest_year") | {"empty": _split(settings["empty"])}
    )
    totals = _keyed(blocks.TOTALS.rows(cells), "name", lambda row: row["value"])
    content = {
        "format": FORMAT,
        "source": source,
        "rows": _filters(cells) | _stated(settings, "repeats"),
        "columns": columns,
        **_codes(cells, {header: entry["role"] for header, entry in columns.items()}),
        "constants": _keyed(blocks.CONSTANTS.rows(cells), "role", _constant),
        "units": {"amounts": settings["unit"]} if settings["unit"] else {},
        "totals": totals | _stated(settings, "tolerance"),
    }
    is_near = any("file" in each and not Path(each["file"]).is_absolute() for each in source["join"])
    with located(NAME):
        return mapping_of(content, NAME, locate(SHEET).parent if is_near else Path())


def chosen_mapping(cells: Cells[str, Grid], file: Path | None, locate: Callable[[str], Path]) -> Mapping | Path | None:
    """That of the sheet, or else the mapping `file` that another cell names."""
    if (mapping := mapping_in(cells, locate)) and file:
        raise InputError(
            _(
                "both {sheet} and the mapping file {name} say how to read the members; clear one",
                sheet=NAME,
                name=file.name,
            )
        )
    return mapping or file


def _stated(row: Row, *keys: str) -> Row:
    return {key: row[key] for key in keys if row.get(key) is not None}


def _split(text: str | None) -> list[str]:
    return [each.strip() for each in (text or "").split(SEPARATOR) if each.strip()]


def _keyed(rows: dict[str, Row], key: str, value_of: Callable[[Row], Any]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for place, row in rows.items():
        with located(place):
            if (value := value_of(row)) is None:
                continue
            if row[key] is None or row[key] in found:
                raise InputError(_("its first cell is blank, or repeats an earlier row"))
            found[row[key]] = value
    return found


def _entry(role: str | None, row: Row) -> Row:
    entry = {"role": role or OPEN, **_stated(row, "pension_age", "end_age", "unit", "per", "of")}
    if factors := _split(row["times"]):
        entry["times"] = [_number(each) for each in factors]
    if special := row["special"]:
        entry |= (
            {"unknown_day": int(special.removeprefix(UNKNOWN_DAY))}
            if special.startswith(UNKNOWN_DAY)
            else {special: True}
        )
    return entry


def _number(text: str) -> str | float:
    """A factor or an age, which has no separator for thousands."""
    with suppress(ValueError):
        return float(text.replace(",", ".")) if readings(text) else text
    return next(iter(readings(text).values()))


def _constant(row: Row) -> Any:
    role, text = row["role"], row["value"]
    if text is None:
        return None
    words = CODE_LISTS[role].values if role in CODE_LISTS else KIND_ROLES if role == "kind" else {}
    words = {ROW_NUMBER: _("row")} if role == "id" else words
    named = (name for name, shown in words.items() if key_of(text) in map(key_of, in_both(shown)))
    return next(named, text if words else _number(text))


def _codes(cells: Cells[str, Grid], roles: dict[str, str]) -> dict[str, Row]:
    """By section. The codes of a column that no longer has such a role are passed over."""
    sections: dict[str, Row] = {}
    for place, row in blocks.CODES.rows(cells).items():
        role, (chosen, __, value) = roles.get(row["column"], ""), (row["meaning"] or "").partition(".")
        section = "kinds" if role == "kind" else CODE_LISTS[role].section if role in CODE_LISTS else None
        if section and value and chosen != section:
            raise InputError(
                join(
                    ": ",
                    (place, _("this meaning does not go with the role of column {header!r}", header=row["column"])),
                )
            )
        if section:
            entry = _entry(value, row) if section == "kinds" else value or OPEN
            sections.setdefault(section, {})[row["code"] or ""] = entry
    return sections


def _filters(cells: Cells[str, Grid]) -> Row:
    filters: dict[str, dict[str, list[str]]] = {KEEP: {}, DROP: {}}
    for place, row in blocks.FILTERS.rows(cells).items():
        if row["choice"] in filters:
            if row["column"] is None:
                raise InputError(join(": ", (place, _("its first cell is blank, or repeats an earlier row"))))
            filters[row["choice"]].setdefault(row["column"], []).append(row["code"] or "")
    return dict(filters)


def _sheets(cells: Cells[str, Grid]) -> Row:
    source: Row = {"sheets": [], "ignore_sheets": [], "join": []}
    for place, row in blocks.SHEETS.rows(cells).items():
        if row["use"] in (blocks.JOIN, blocks.JOIN_IF_PRESENT):
            if not row["on"] or not (row["sheet"] or row["file"]):
                raise InputError(join(": ", (place, _("a join needs a sheet or a file, and a key"))))
            on, file = (
                [row["on"], row["other_on"] or row["on"]],
                {"file": row["file"].strip('"')} if row["file"] else {},
            )
            source["join"].append({**_stated(row, "sheet"), **file, "on": on, "optional": row["use"] != blocks.JOIN})
        elif row["use"] in (blocks.READ, blocks.LEAVE_OUT):
            if row["file"] or not row["sheet"]:
                raise InputError(
                    join(": ", (place, _("give a sheet of the member file; another file can only be joined")))
                )
            source["sheets" if row["use"] == blocks.READ else "ignore_sheets"].append(row["sheet"])
    return source


def cells_of(review: Review, language: str) -> dict[str, list[list[Any]]]:
    """All that the sheet holds, but for the name of the member file."""
    mapping, source = review.mapping, review.mapping.source
    has_open_repeats = review.asked("rows", "repeats") and mapping.repeats != ADD
    settings = {
        "unit": mapping.unit,
        "repeats": ADD if mapping.repeats == ADD else OPEN if has_open_repeats else None,
        "tolerance": None if mapping.tolerance == TOLERANCE else mapping.tolerance,
        "header_rows": None if source.header_rows == 1 else source.header_rows,
        "empty": f"{SEPARATOR} ".join(source.empty),
        "latest_year": source.latest_year,
    }
    roles = {each.role for each in (*mapping.columns.values(), *(mapping.kinds or {}).values())}
    asked_for = [next(iter(COUNTED)), *(role for role in KIND_ROLES if role in roles)] if mapping.columns else []
    rows: dict[blocks.Block, list[Row]] = {
        blocks.COLUMNS: list(_column_rows(review)),
        blocks.CODES: list(_code_rows(review)),
        blocks.FILTERS: list(_filter_rows(review)),
        blocks.TOTALS: [
            {"name": name, "value": mapping.totals.get(name)} for name in dict.fromkeys([*asked_for, *mapping.totals])
        ],
        blocks.CONSTANTS: [
            {"role": role, "value": _shown_constant(role, value)} for role, value in mapping.constants.items()
        ],
        blocks.SHEETS: _sheet_rows(review),
    }
    lines = [
        part
        for each in review.outcome
        for line in say(each, language).splitlines()
        for part in textwrap.wrap(line, _LINE, subsequent_indent="    ")
    ]
    return {
        **{yellow.name: [[part.cell(settings[part.key])]] for part, yellow in blocks.SETTING_CELLS.items()},
        **{block.yellow.name: block.cells(each) for block, each in rows.items()},
        blocks.OUTCOME: [[line] for line in lines[: blocks.OUTCOME_AREA.height]] or [[None]],
    }


def _shown_constant(role: str, value: str | float) -> str:
    words = CODE_LISTS[role].values if role in CODE_LISTS else KIND_ROLES if role == "kind" else {}
    return words.get(value, value) if isinstance(value, str) else repr(value).removesuffix(".0")


def _details(meaning: Meaning) -> Row:
    specials = [
        *(flag for flag in _FLAGS if getattr(meaning, flag)),
        *[f"{UNKNOWN_DAY}{meaning.unknown_day}"] * bool(meaning.unknown_day),
    ]
    times = f"{SEPARATOR} ".join(each if isinstance(each, str) else repr(each) for each in meaning.times)
    return vars(meaning) | {"times": times, "special": next(iter(specials), None)}


def _words(questions: list[Question]) -> str:
    check = [_("Proposed; check it")] * (bool(questions) and all(each.is_likely for each in questions))
    return join(". ", [*check, *(capitalised(each.reason) for each in questions)])


def _is_open(questions: list[Question]) -> bool:
    return not all(each.is_likely for each in questions)


def _column_rows(review: Review) -> Iterator[Row]:
    for header, meaning in review.mapping.columns.items():
        questions = review.asked("columns", header)
        answer = {} if _is_open(questions) or meaning.role == OPEN else _details(meaning)
        yield answer | {"column": header, "contents": review.contents.get(header), "question": _words(questions)}


def _code_rows(review: Review) -> Iterator[Row]:
    mapping = review.mapping
    sections: dict[str, dict[str, Any]] = {"kinds": mapping.kinds or {}, **mapping.codes}
    for section, listed in sections.items():
        roles = (
            ["kind"] if section == "kinds" else [role for role, each in CODE_LISTS.items() if each is SECTIONS[section]]
        )
        header = next((label for role in roles for label, each in mapping.columns.items() if each.role == role), None)
        for code, value in listed.items() if header else ():
            questions, name = review.asked(section, code), value if isinstance(value, str) else value.role
            answer = {"meaning": code_option(section, name), **({} if isinstance(value, str) else _details(value))}
            count = review.rows_with(str(header), code)
            remark = join(". ", filter(None, (count, _words(questions))))
            yield ({} if _is_open(questions) or name == OPEN else answer) | {
                "column": header,
                "code": code,
                "question": remark,
            }


def _filter_rows(review: Review) -> Iterator[Row]:
    """What is chosen, and then the codes that the user may want to choose by."""
    rows: dict[tuple[str, str], Row] = {}
    for choice, filters in ((KEEP, review.mapping.keep), (DROP, review.mapping.drop)):
        rows |= {
            (header, key_of(code)): {"column": header, "code": code, "choice": choice}
            for header, codes in filters.items()
            for code in codes
        }
    for header in review.filterable:
        offered = {(header, key_of(code)): {"column": header, "code": code} for code in review.counts[header]}
        if len(offered | rows) <= blocks.FILTERS.room - blocks.FILTERS.spare:
            rows |= offered | rows
    order = list(dict.fromkeys(header for header, __ in rows))
    for row in sorted(rows.values(), key=lambda row: order.index(row["column"])):
        yield row | {"question": review.rows_with(row["column"], row["code"])}


def _sheet_rows(review: Review) -> list[Row]:
    source = review.mapping.source
    question = _words([each for each in review.questions if each.section == "source"])
    rows: list[Row] = [{"sheet": sheet, "use": blocks.READ} for sheet in source.sheets]
    for each in source.join:
        use, other_on = (
            blocks.JOIN_IF_PRESENT if each.optional else blocks.JOIN,
            each.on[1] * (each.on[1] != each.on[0]),
        )
        rows.append({"sheet": each.sheet, "file": each.file, "use": use, "on": each.on[0], "other_on": other_on})
    rows += [{"sheet": sheet, "use": blocks.LEAVE_OUT} for sheet in source.ignore_sheets]
    rows += [{"sheet": sheet} for sheet in review.open_sheets]
    return [rows[0] | {"question": question}, *rows[1:]] if rows else []
