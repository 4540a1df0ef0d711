"""From the TOML of a mapping file to a `Mapping`. Anything that it cannot mean is refused with its place."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.codes import CODE_LISTS, SECTIONS, UNIT_CODES, CodeList, key_of
from xlpension.inputs.mapping.declaration import (
    ADD,
    COUNTED,
    FORMAT,
    REFUSE,
    ROW_NUMBER,
    TOLERANCE,
    Join,
    Mapping,
    Source,
)
from xlpension.inputs.mapping.roles import (
    AMOUNT_ROLES,
    END_ROLES,
    IGNORE,
    KIND_ROLES,
    OPEN,
    PENSION_ROLES,
    PER_MEMBER,
    PER_ROW,
    ROLES,
    SINGLE_ROLES,
    START_ROLES,
    Meaning,
)
from xlpension.inputs.toml_files import check_words, read_toml
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.running import limits
from xlpension.tables.options import ReadOptions

Synonyms = Callable[[CodeList, str], str | None]
"""The value that a word such as `gepensioneerd` stands for; format 1 has always taken those."""
TOTALLED = COUNTED | AMOUNT_ROLES | {"pension_base": ROLES["pension_base"]}
CONSTANT_ROLES = [role for role in ROLES if role not in (*AMOUNT_ROLES, IGNORE, "partner_of", "birth_month")]
_SINCE_FORMAT_2 = ("source", "rows", "constants", "totals")
_EUROS = (*AMOUNT_ROLES, "pension_base")
_AGES = ("age", "pension_age", "end_age", "partner_age", "ex_partner_age")
_DETAILS = {
    "pension_age": ("pension", "temporary_pension", "amount"),
    "end_age": (*PENSION_ROLES, "amount"),
    "of": (*START_ROLES, *END_ROLES),
    "unit": (*_EUROS, *_AGES),
    "times": (*_EUROS, "arrears"),
    "per": _EUROS,
    "early": ("pension", "temporary_pension"),
    "unknown_day": ("birth_date", "birth_year", "partner_birth_date", "ex_partner_birth_date"),
    "with_sex": ("partner_of",),
    "empty": (IGNORE,),
}
_MOST_HEADER_ROWS, _LAST_DAY, _LARGEST = 5, 28, 1e18
_JOIN = '{ sheet = "Personen", on = "Nr" }'
_DECIMAL_MARKS = {"comma": ",", "point": "."}


def read_mapping(path: str | Path, synonyms: Synonyms = lambda known, word: None) -> Mapping:
    """The mapping that `xlpension inspect -o` writes, as the user has changed it."""
    with located(path):
        content = read_toml(Path(path), _('write each line as "Header" = "role", in straight quotes'))
        if not content:
            raise InputError(_("is empty; xlpension inspect -o writes a mapping to start from"))
        return mapping_of(content, Path(path).name, Path(path).parent, synonyms)


def mapping_of(
    content: dict[str, Any], name: str, folder: Path, synonyms: Synonyms = lambda known, word: None
) -> Mapping:
    """The reverse of `Mapping.content`."""
    check_words(_("section"), content, ("format", "columns", "kinds", "units", *SECTIONS, *_SINCE_FORMAT_2))
    version = content.get("format", 1)
    if version not in (1, FORMAT) or isinstance(version, bool):
        raise InputError(_("has format {found!r}; this xlpension reads format {known}", found=version, known="1, 2"))
    for section, entries in content.items():
        if section != "format" and not isinstance(entries, dict):
            raise InputError(_("{section} must be a section, written as [{section}]", section=section))
        if section in _SINCE_FORMAT_2 and version != FORMAT:
            raise InputError(_("[{section}] needs the line format = 2 at the top", section=section))
    parser = _Parser(content, synonyms)
    source, totals = parser.source(), parser.totals()
    columns = parser.meanings("columns", ROLES)
    if len(source.sheets) < 2:  # Stacked sheets may each have their own header for one thing.
        _refuse_rivals(columns)
    return Mapping(
        name,
        columns,
        parser.meanings("kinds", (*KIND_ROLES, IGNORE)) if "kinds" in content else None,
        {section: parser.codes(known) for section, known in SECTIONS.items() if section in content},
        parser.unit_of_amounts(),
        int(version),
        source,
        *parser.rows(),
        constants=parser.constants(),
        tolerance=totals.pop("tolerance", TOLERANCE),
        totals=totals,
        folder=folder,
    )


@dataclass(frozen=True)
class _Parser:
    content: dict[str, Any]
    synonyms: Synonyms

    def _section(self, section: str, keys: Collection[str]) -> dict[str, Any]:
        entries: dict[str, Any] = self.content.get(section, {})
        with located(f"[{section}]"):
            check_words(_("key"), entries, keys)
        return entries

    def source(self) -> Source:
        given = dict(self._section("source", [each.name for each in fields(Source)]))
        for key, value in given.items():
            with located(f"[source] {key}"):
                if key == "join":
                    given[key] = tuple(map(_join, value if isinstance(value, list) else [value]))
                elif key in ("header_rows", "latest_year"):
                    given[key] = _whole(value, 0, _MOST_HEADER_ROWS if key == "header_rows" else 9999)
                elif key in ("sheets", "ignore_sheets", "empty"):
                    given[key] = _texts(value)
                else:
                    given[key] = _DECIMAL_MARKS.get(_text(value), _text(value))
        source = Source(**given)
        with located("[source]"):
            ReadOptions(source.decimal, source.encoding, source.date_order, latest_year=source.latest_year)
            sheets = [key_of(sheet) for sheet in (*source.sheets, *source.ignore_sheets)]
            if twice := [sheet for sheet in sheets if sheets.count(sheet) > 1]:
                raise InputError(_("the sheet {sheet!r} is listed twice", sheet=twice[0]))
        return source

    def rows(self) -> tuple[dict[str, tuple[str, ...]], dict[str, tuple[str, ...]], str]:
        entries = self._section("rows", ("keep", "drop", "repeats"))
        filters = []
        for key in ("keep", "drop"):
            with located(f"[rows] {key}"):
                if not isinstance(given := entries.get(key, {}), dict):
                    raise InputError(_('it must be such as {key} = {{ "Header" = ["code"] }}', key=key))
                filters.append({header: _texts(codes) for header, codes in given.items()})
        with located("[rows] repeats"):
            check_words(_("value"), [repeats := entries.get("repeats", REFUSE)], (ADD, REFUSE), OPEN)
        return filters[0], filters[1], REFUSE if repeats == OPEN else repeats

    def meanings(self, section: str, roles: Collection[str]) -> dict[str, Meaning]:
        meanings = {}
        for text, entry in self.content.get(section, {}).items():
            with located(f"[{section}] {text!r}"):
                meanings[text] = self._meaning(entry if isinstance(entry, dict) else {"role": entry}, roles)
        _refuse_repeats(section, meanings)
        return meanings

    def _meaning(self, entry: dict[str, Any], roles: Collection[str]) -> Meaning:
        check_words(_("key"), entry, ("role", *_DETAILS))
        check_words(_("role"), [role := entry.get("role", "")], roles, OPEN)
        if role == OPEN:
            return Meaning(OPEN)
        details = {key: value for key, value in entry.items() if key != "role"}
        for key, value in details.items():
            if role not in _DETAILS[key]:
                raise InputError(_("{key} does not go with the role {role}", key=key, role=role))
            details[key] = self._detail(key, value, role)
        if entry.get("pension_age", 0) >= entry.get("end_age", limits.OLDEST_AGE + 1):
            raise InputError(_("end_age must be above pension_age"))
        return Meaning(role, **details)

    def _detail(self, key: str, value: Any, role: str) -> Any:
        if key.endswith("age"):
            if type(value) not in (int, float) or not 0 < value <= limits.OLDEST_AGE:
                raise InputError(
                    _("{key} is {value!r}; it must be an age such as 67.25, without quotes", key=key, value=value)
                )
            return float(value)
        if key == "unit" and role not in _AGES:
            return self._unit(value)
        with located(key):
            if key == "per" and value == OPEN:
                return value
            if key in ("unit", "per"):
                check_words(_("value"), [value], (PER_ROW, PER_MEMBER) if key == "per" else (units.YEARS_AND_MONTHS,))
                return value
            if key == "times":
                factors = value if isinstance(value, list) else [value]
                return tuple(each if isinstance(each, str) else _number(each, 1e-9) for each in factors)
            return _text(value) if key == "of" else _whole(value, 1, _LAST_DAY) if key == "unknown_day" else _yes(value)

    def codes(self, known: CodeList) -> dict[str, str]:
        codes = {}
        for code, value in self.content[known.section].items():
            with located(f"[{known.section}] {code!r}"):
                codes[code] = self._value(known, value)
        _refuse_repeats(known.section, codes)
        return codes

    def _value(self, known: CodeList, word: Any) -> str:
        text = _text(word)
        value = text if text in known.values else self.synonyms(known, text) or text
        check_words(_("value"), [value], known.values, OPEN)
        return value

    def constants(self) -> dict[str, str | float]:
        constants: dict[str, str | float] = {}
        for role, value in self._section("constants", CONSTANT_ROLES).items():
            with located(f"[constants] {role}"):
                if role in ("id", "kind"):
                    check_words(_("value"), [value], KIND_ROLES if role == "kind" else (ROW_NUMBER,))
                is_number = type(value) in (int, float) and role not in CODE_LISTS
                value = self._value(CODE_LISTS[role], value) if role in CODE_LISTS else value
                constants[role] = _number(value, 0) if is_number else _text(value)
        return constants

    def totals(self) -> dict[str, float]:
        totals = {}
        for name, value in self._section("totals", (*TOTALLED, "tolerance")).items():
            with located(f"[totals] {name}"):
                totals[name] = _number(value, -_LARGEST if name == "shift" else 0)
        return totals

    def unit_of_amounts(self) -> str | None:
        if not (entries := self._section("units", ("amounts",))):
            return None
        with located("[units]"):
            return OPEN if entries["amounts"] == OPEN else self._unit(entries["amounts"])

    def _unit(self, text: Any) -> str:
        if (unit := text if text in units.UNITS else self.synonyms(UNIT_CODES, str(text))) is None:
            raise InputError(
                _('the unit is {unit!r}; it must be such as "per year", "per month" or "cents per quarter"', unit=text)
            )
        return unit


def _join(entry: Any) -> Join:
    if not isinstance(entry, dict) or "on" not in entry or not {"sheet", "file"} & set(entry):
        raise InputError(_("it must be such as {example}, or have a file instead of a sheet", example=_JOIN))
    check_words(_("key"), entry, [each.name for each in fields(Join)])
    if len(on := _texts(entry["on"])) not in (1, 2):
        raise InputError(_("on must be one header, or that of the member file and that of the second table"))
    sheet, file = (_text(entry[key]) if key in entry else None for key in ("sheet", "file"))
    return Join((on[0], on[-1]), sheet, file, _yes(entry.get("optional", False)))


def _text(value: Any) -> str:
    """A code such as 10, or a date, may stand without quotes."""
    if isinstance(value, dict | list | bool) or "\0" in str(value):
        raise InputError(_("{value!r} must be a text in quotes", value=value))
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _texts(value: Any) -> tuple[str, ...]:
    return tuple(map(_text, value if isinstance(value, list) else [value]))


def _number(value: Any, low: float) -> float:
    if type(value) not in (int, float) or not low <= value <= _LARGEST or math.isnan(value):
        raise InputError(
            _("{value!r} must be a number of at least {low:g}, without quotes or separators", value=value, low=low)
        )
    return float(value)


def _whole(value: Any, low: int, high: int) -> int:
    if type(value) not in (int, float) or not low <= value <= high or value != int(value):
        raise InputError(_("{value!r} must be a whole number from {low} to {high}", value=value, low=low, high=high))
    return int(value)


def _yes(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(_("{value!r} must be true or false, without quotes", value=value))
    return value


def _refuse_repeats(section: str, entries: dict[str, Any]) -> None:
    seen: dict[str, str] = {}
    for text in entries:
        if entries[earlier := seen.setdefault(key_of(text), text)] != entries[text]:
            raise InputError(
                _(
                    "[{section}] gives {first!r} and {second!r} different meanings",
                    section=section,
                    first=earlier,
                    second=text,
                )
            )


def _refuse_rivals(columns: dict[str, Meaning]) -> None:
    for role in SINGLE_ROLES:
        if len(headers := [header for header, meaning in columns.items() if meaning.role == role]) > 1:
            raise InputError(
                _(
                    "the columns {headers} each have the role {role}; keep one",
                    headers=", ".join(map(repr, headers)),
                    role=role,
                )
            )
