"""A mapping as TOML, with comments that say how to change it."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from xlpension.inputs.mapping.codes import SECTIONS
from xlpension.inputs.mapping.declaration import Mapping, Question
from xlpension.inputs.mapping.roles import IGNORE, KIND_ROLES, OPEN, ROLES
from xlpension.inputs.reading import Stake
from xlpension.messages.language import _, say

_TOP = _(
    "How xlpension reads a member file. Check every line, and give this file to --mapping. A header, sheet or code "
    "that is not listed is refused."
)
# By section: what it is for, and lines to copy.
_HELP: dict[str, tuple[str, ...]] = {
    "source": (
        _("Where the table is. Examples:"),
        'sheets = ["Actieven", "Slapers"]',
        "header_rows = 2",
        'empty = ["onbekend"]',
        'join = { sheet = "Personen", on = "Nr" }',
    ),
    "rows": (
        _("Which rows count, and whether those of one person, kind and start are added up or refused. Examples:"),
        'keep = { "Header" = ["code"] }',
        'drop = { "Header" = ["code", "code"] }',
    ),
    "columns": (
        _("The roles are: {roles}. Examples with details:", roles=", ".join(ROLES)),
        '"TOP" = { role = "temporary_pension", pension_age = 62, end_age = 67, unit = "per month" }',
        '"Einddatum" = { role = "end_date", of = "TOP" }',
        '"OP voltijd" = { role = "pension", times = "Deeltijdfactor", per = "member" }',
    ),
    "kinds": (_("The roles are: {roles}.", roles=", ".join([*KIND_ROLES, IGNORE])),),
    **{name: (_("The values are: {values}.", values=", ".join(each.values)),) for name, each in SECTIONS.items()},
    "constants": (_("For a role that no column has, and for its empty cells. Example:"), "pension_age = 68"),
    "units": (_('The key amounts can be such as "per year", "per quarter", "per month" or "cents per month".'),),
    "totals": (
        _(
            "Copy these from the administrator's letter, not from the file: only they show monthly amounts under a "
            "plain header. They are for the rows that are kept, in euros a year, for any role with amounts. Examples:"
        ),
        "members = 1200",
        "pension = 12345678.90",
    ),
}
_QUOTED_KEYS = ("columns", "kinds", *SECTIONS)


def mapping_text(
    mapping: Mapping, language: str, questions: Sequence[Question] = (), stakes: Sequence[Stake] = ()
) -> str:
    """What is open stands as a comment, so that the closed mapping is refused until the user has decided."""

    def comment(words: str) -> list[str]:
        return textwrap.wrap(say(words, language), 110, initial_indent="# ", subsequent_indent="# ")

    def entries(section: str, given: dict[str, Any]) -> Iterator[str]:
        asked = [each for each in questions if each.section == section]
        meanings = {"columns": mapping.columns, "kinds": mapping.kinds}.get(section) or {}
        for key in dict.fromkeys([*given, *(each.key for each in asked)]):
            its = [each for each in asked if each.key == key]
            for each in its:
                yield from comment(_("TO DECIDE: {reason}.", reason=each.reason))
            for stake in (each for each in stakes if section == "columns" and each.column == key and not its):
                yield from comment(_("CHECK: {details}.", details=stake.details))
            value = given[key] if all(each.is_likely for each in its) else OPEN
            line = f"{as_toml(key) if section in _QUOTED_KEYS else key} = {as_toml(value)}"
            if section in _QUOTED_KEYS and (its or value == OPEN):
                yield f"# {line}"
            elif section != "source" or value != OPEN:
                words = " ".join(say(meanings[key].described(), language).split()) if key in meanings else ""
                yield f"{line}  # {words}" if words else line

    content = mapping.content()
    lines = [*comment(_TOP), *(comment(_HOW_TO_DECIDE) if questions else ()), f"format = {content.pop('format')}"]
    for section, given in content.items():
        advice, *examples = _HELP[section]
        lines += ["", f"[{section}]", *comment(advice), *(f"#   {each}" for each in examples), *entries(section, given)]
    return "\n".join(lines) + "\n"


_HOW_TO_DECIDE = _("Below each TO DECIDE, put your answer in place of a ? and remove the # in front of the line.")


def as_toml(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (
            f"{key if key.isascii() and key.isidentifier() and key.islower() else as_toml(key)} = {as_toml(each)}"
            for key, each in value.items()
        )
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_toml, value))}]"
    if isinstance(value, str | bool):  # JSON's escapes are TOML's too.
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return repr(float(value)).removesuffix(".0")
