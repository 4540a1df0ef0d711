"""Show how a mortality table, a curve or a file to reconcile is read, and write that as a mapping file."""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from xlpension.inputs.converted.amounts import AMOUNTS, read_converted_amounts
from xlpension.inputs.curve import read_curve_with_units
from xlpension.inputs.curve.mapped import CURVE
from xlpension.inputs.mortality import described_series
from xlpension.inputs.mortality.birth_years import BIRTH, CALENDAR
from xlpension.inputs.mortality.layouts.series import UNITS
from xlpension.inputs.mortality.mapped import MORTALITY
from xlpension.inputs.requests.basis import valuation_date
from xlpension.inputs.settings import checked_language
from xlpension.inputs.sexes import in_words
from xlpension.inputs.suggest import tables as suggest
from xlpension.inputs.table_mapping import OPEN, Kind, TableMapping, is_range, mapping_content, read_table_mapping
from xlpension.inputs.toml_files import check_words
from xlpension.jobs.inspect import check_mapping_output
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, command_line_language
from xlpension.model.arrays import Floats
from xlpension.outputs.table_inspection import ColumnLine, Figure, TableInspection, mapping_text
from xlpension.outputs.writing import write_bytes
from xlpension.tables.ambiguity import AmbiguityError
from xlpension.tables.headers import rescales
from xlpension.tables.options import DETECT, ReadOptions

_AGES, _MATURITIES, _EXAMPLES = (25, 45, 65, 85, 100), (1, 5, 10, 20, 30, 50), 3


@dataclass(frozen=True, eq=False)
class _Read:
    """What a file gave: all its numbers, a few to check by eye, and what was chosen in reading it."""

    values: Floats
    figures: Sequence[Figure]
    notes: Sequence[str]
    units: dict[str, str]
    sheets: Sequence[str | None] = field(default=())


def inspect_table(
    table: str | Path,
    output: str | Path | None = None,
    *,
    kind: str | None = None,
    date: dt.date | str | None = None,
    options: ReadOptions = DETECT,
    mapping: str | Path | None = None,
    language: str | None = None,
) -> TableInspection:
    """`kind` is mortality, curve or amounts; by default that of the mapping, or what the file looks like.

    What a calculation would refuse is in `problems`. `output` gets the mapping, with comments in `language`.
    """
    path, language = Path(table), checked_language(language) or command_line_language()
    sources = [path, *([Path(mapping)] if mapping else [])]
    if output:
        check_mapping_output(Path(output), sources)
    day = None if date is None else valuation_date(date)
    grids = suggest.visible_grids(path, options)
    known = _kind(kind or (mapping_content(mapping).get("kind") if mapping else None)) or suggest.likely_kind(grids)
    if known is None or not grids:
        raise InputError(
            _("{path}: is no mortality table, curve or file to reconcile; say with --as which it is", path=path)
        )
    given = read_table_mapping(mapping, known)

    def read(how: TableMapping) -> _Read:
        return _READERS[known.name](path, replace(options, mapping=how, lacks_flags=("unit", "period", "column")), day)

    found, refusal = None, None
    try:
        found = read(given)
    except InputError as error:
        refusal = error
    names = found.sheets if found and found.sheets else given.sheets
    grids = [grid for grid in grids if grid.sheet in names] or grids
    sheet = suggest.Sheet.of(max(grids, key=lambda grid: grid.height), known)
    draft = given if given.columns else _draft(sheet, known, found, refusal, [each.sheet for each in grids])
    proposed = draft
    if found and not given.columns:
        drafts = [draft, suggest.without_columns(draft), given]
        proposed = suggest.first_that_gives(found.values, drafts, lambda how: read(how).values)
    text = mapping_text(proposed, language, draft.columns)
    if output:
        write_bytes(Path(output), text.encode(), sources)
    columns = _column_lines(sheet, proposed)
    figures, notes = (found.figures, found.notes) if found else ((), ())
    return TableInspection(
        known.name, sheet.grid.place, columns, figures, [refusal.args[0]] if refusal else [], notes, text
    )


def kind_of(path: Path, options: ReadOptions) -> str | None:
    kind = suggest.likely_kind(suggest.visible_grids(path, options))
    return kind.name if kind else None


def _kind(name: object) -> Kind | None:
    check_words("kind", filter(None, [name]), suggest.KINDS)
    return suggest.KINDS.get(str(name))


def _draft(
    sheet: suggest.Sheet, kind: Kind, found: _Read | None, refusal: InputError | None, sheets: list[str | None]
) -> TableMapping:
    """What a refused file does not show is left open."""
    columns = suggest.proposed_columns(sheet, kind)
    names = tuple(filter(None, sheets if found else [sheet.grid.sheet] if len(sheets) == 1 else [OPEN]))
    units = dict(found.units) if found else dict.fromkeys(kind.units, OPEN)
    if not found and kind is MORTALITY:
        if "year" not in columns.values() and not any(map(is_range, columns)):
            del units["years"]
        values = [each for at, each in sheet.numbers.items() if columns.get(sheet.labels[at]) not in ("age", "year")]
        is_doubted = isinstance(refusal, AmbiguityError) and refusal.option == "unit"
        if not is_doubted and all(each.max(initial=0) <= 1 for each in values):
            units["values"] = next(iter(UNITS))
    text = " ".join((*sheet.labels, *sheet.grid.lines(range(sheet.row))))
    if not found and kind is CURVE:
        units |= {} if re.search("(?i)continu", text) else {"compounding": "yearly"}
    if not found and kind is AMOUNTS and not rescales(text):
        units["amounts"] = "euros"
    return TableMapping(kind, names, sheet.has_header, columns, units)


def _column_lines(sheet: suggest.Sheet, mapping: TableMapping) -> list[ColumnLine]:
    lines: dict[str, ColumnLine] = {}
    for at in sheet.used:
        key = mapping.entry_for(sheet.labels[at]) or sheet.labels[at]
        examples = [text for text in sheet.cells(at)[: 3 * _EXAMPLES].texts().to_pylist() if text][:_EXAMPLES]
        lines.setdefault(key, ColumnLine(key, mapping.columns.get(key), examples))
    return list(lines.values())


def _mortality(path: Path, options: ReadOptions, date: dt.date | None) -> _Read:
    found, notes = described_series(path, options, date)
    figures = []
    for series in found:
        year = max((date or dt.date.today()).year, series.first_year) if series.first_year else None
        column = min(year - (series.first_year or 0), series.deaths.shape[1] - 1) if year else 0
        for age in (age for age in _AGES if 0 <= age - series.first_age < len(series.deaths)):
            words = _("q of {sex} at age {age}", sex=in_words(series.sex), age=age)
            words = _("{figure} in {year}", figure=words, year=year) if year else words
            figures.append(Figure(words, float(series.deaths[age - series.first_age, column]), ".6f"))
    units = {"values": next(name for name, scale in UNITS.items() if scale == found[0].scale)}
    units |= {"years": BIRTH if found[0].births else CALENDAR} if found[0].first_year else {}
    ordered = sorted(found, key=lambda series: series.sex or "")
    values = np.concatenate([[len(each.sex or ""), each.first_year or 0, *each.deaths.ravel()] for each in ordered])
    return _Read(values, figures, notes, units, [series.sheet for series in found])


def _curve(path: Path, options: ReadOptions, date: dt.date | None) -> _Read:
    curve, units, sheet = read_curve_with_units(path, options, None, None, date, None)
    years = np.array([each for each in _MATURITIES if each <= curve.maturities[-1]], float)
    rates = zip(years, curve.discount(years) ** (-1 / years) - 1, strict=True)
    figures = [Figure(_("zero rate for {years:g} years", years=each), float(rate), ".3%") for each, rate in rates]
    return _Read(np.append(curve.maturities, curve.rates), figures, curve.notes, units, [sheet])


def _amounts(path: Path, options: ReadOptions, date: dt.date | None) -> _Read:
    found = read_converted_amounts(path, options)
    figures = [Figure(_("number of members"), len(found.ids), ",.0f")]
    for name, values in found.amounts.items():
        figures.append(Figure(_("sum of {header!r}", header=found.headers[name]), float(np.nansum(values)), ",.2f"))
    units = {"amounts": "euros"} | options.mapping.units
    return _Read(np.concatenate(list(found.amounts.values())), figures, found.notes, units, [found.sheet])


_READERS: dict[str, Callable[[Path, ReadOptions, dt.date | None], _Read]] = {
    MORTALITY.name: _mortality,
    CURVE.name: _curve,
    AMOUNTS.name: _amounts,
}
