"""A mapping file: what the user says about a member file's columns, codes and units. It is TOML."""

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlpension import limits
from xlpension.errors import InputError, located
from xlpension.inputs.member_files import units
from xlpension.inputs.member_files.codes import CODE_LISTS, CodeList
from xlpension.inputs.member_files.roles import (
    AMOUNT_ROLES,
    END_ROLES,
    IGNORE,
    KIND_ROLES,
    PENSION_ROLES,
    ROLES,
    SINGLE_ROLES,
    START_ROLES,
    Meaning,
)
from xlpension.inputs.toml_files import read_toml
from xlpension.language import _, join

FORMAT = 1
_SECTIONS = {each.section: each for each in CODE_LISTS.values()}
_DETAILS = {
    "pension_age": ("pension", "temporary_pension", "amount"),
    "end_age": (*PENSION_ROLES, "amount"),
    "of": (*START_ROLES, *END_ROLES),
    "unit": (*AMOUNT_ROLES, "pension_base"),
}


@dataclass(frozen=True)
class MemberMapping:
    """Whatever it leaves out is recognised as usual."""

    name: str = "mapping"
    columns: dict[str, Meaning] = field(default_factory=dict)
    kinds: dict[str, Meaning] = field(default_factory=dict)
    codes: dict[str, dict[str, str]] = field(default_factory=dict)
    """By section, such as `status`."""
    unit: str | None = None
    """Of all amounts, in place of what the titles say."""

    def lines(self) -> list[tuple[str, str]]:
        """What it says, for a report: a header, code or unit, and its meaning."""
        lines: list[tuple[str, str]] = [
            (text, join(", ", [meaning.described(), *([units.shown(meaning.unit)] if meaning.unit else [])]))
            for text, meaning in (*self.columns.items(), *self.kinds.items())
        ]
        for section, codes in self.codes.items():
            known = _SECTIONS[section]
            lines += [(code, known.shown[known.values.index(value)]) for code, value in codes.items()]
        return lines + ([(_("unit of the amounts"), units.shown(self.unit))] if self.unit else [])


def read_mapping(path: str | Path) -> MemberMapping:
    """The mapping that `xlpension inspect -o` writes, as the user has changed it."""
    with located(path):
        content = read_toml(Path(path), _('write each line as "Header" = "role", in straight quotes'))
        if not content:
            raise InputError(_("is empty; xlpension inspect -o writes a mapping to start from"))
        _check_word(_("section"), content, ("format", "columns", "kinds", "units", *_SECTIONS))
        version = content.pop("format", FORMAT)
        if version != FORMAT or isinstance(version, bool):
            raise InputError(
                _("has format {found!r}; this xlpension reads format {known}", found=version, known=FORMAT)
            )
        for section, entries in content.items():
            if not isinstance(entries, dict):
                raise InputError(_("{section} must be a section, written as [{section}]", section=section))
        columns = _meanings(content, "columns", ROLES)
        _refuse_rivals(columns)
        return MemberMapping(
            Path(path).name,
            columns,
            _meanings(content, "kinds", (*KIND_ROLES, IGNORE)),
            {section: _codes(content[section], known) for section, known in _SECTIONS.items() if section in content},
            _unit_of_amounts(content.get("units", {})),
        )


def _check_word(what: str, given: Collection[Any], allowed: Collection[str]) -> None:
    for word in given:
        if not isinstance(word, str) or word not in allowed:
            import difflib

            near = difflib.get_close_matches(str(word), allowed, 1)
            refusal = _(
                "unknown {what} {word!r}; it must be one of {all}", what=what, word=word, all=", ".join(allowed)
            )
            raise InputError(refusal + _(". Did you mean {word}?", word=near[0]) if near else refusal)


def _meanings(content: dict[str, Any], section: str, roles: Collection[str]) -> dict[str, Meaning]:
    meanings = {}
    for text, entry in content.get(section, {}).items():
        with located(f"[{section}] {text!r}"):
            meanings[text] = _meaning(entry if isinstance(entry, dict) else {"role": entry}, roles)
    _refuse_repeats(section, meanings)
    return meanings


def _refuse_repeats(section: str, entries: dict[str, Any]) -> None:
    seen: dict[str, str] = {}
    for text in entries:
        if entries[earlier := seen.setdefault(" ".join(text.casefold().split()), text)] != entries[text]:
            raise InputError(
                _(
                    "[{section}] gives {first!r} and {second!r} different meanings",
                    section=section,
                    first=earlier,
                    second=text,
                )
            )


def _meaning(entry: dict[str, Any], roles: Collection[str]) -> Meaning:
    _check_word(_("key"), entry, ("role", *_DETAILS))
    _check_word(_("role"), [entry.get("role", "")], roles)
    for key, value in entry.items():
        if key != "role" and entry["role"] not in _DETAILS[key]:
            raise InputError(_("{key} does not go with the role {role}", key=key, role=entry["role"]))
        if key.endswith("age") and (type(value) not in (int, float) or not 0 < value <= limits.OLDEST_AGE):
            raise InputError(
                _("{key} is {value!r}; it must be an age such as 67.25, without quotes", key=key, value=value)
            )
    if entry.get("pension_age", 0) >= entry.get("end_age", limits.OLDEST_AGE + 1):
        raise InputError(_("end_age must be above pension_age"))
    details: dict[str, Any] = (
        {"unit": _unit(entry["unit"])} if "unit" in entry else {"of": str(entry["of"])} if "of" in entry else {}
    )
    return Meaning(**entry | details)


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


def _codes(entries: dict[str, Any], known: CodeList) -> dict[str, str]:
    codes = {}
    for code, value in entries.items():
        with located(f"[{known.section}] {code!r}"):
            codes[code] = value if value in known.values else known.recognise(str(value)) or value
            _check_word(_("value"), [codes[code]], known.values)
    _refuse_repeats(known.section, codes)
    return codes


def _unit_of_amounts(entries: dict[str, Any]) -> str | None:
    with located("[units]"):
        _check_word(_("key"), entries, ("amounts",))
        return _unit(entries["amounts"]) if entries else None


def _unit(text: Any) -> str:
    if (unit := units.unit_named(str(text))) is None:
        raise InputError(
            _('the unit is {unit!r}; it must be such as "per year", "per month" or "cents per quarter"', unit=text)
        )
    return unit
