"""How a mortality table, a curve or a file to reconcile is read: as tables, and as the text of its mapping."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from xlpension.display.exhibit import Exhibit, Field, Tone
from xlpension.display.report import Report
from xlpension.display.result import Displayed
from xlpension.inputs.mapping.writing import as_toml
from xlpension.inputs.table_mapping import FORMAT, IGNORE, OPEN, TableMapping
from xlpension.messages.language import _, figure, say

_FLAGS = {"mortality": "--mortality-mapping", "curve": "--curve-mapping", "amounts": "reconcile --mapping"}
_LONGEST_EXAMPLE = 20


class ColumnLine(NamedTuple):
    header: str
    role: str | None
    """None where a publisher's layout is recognised as a whole."""
    examples: Sequence[str]


class Figure(NamedTuple):
    what: str
    value: float
    form: str


@dataclass(frozen=True, eq=False)
class TableInspection(Displayed):
    """`problems` are the reasons why a calculation would refuse the file; `mapping` is the text of its mapping file."""

    kind: str
    place: str
    columns: Sequence[ColumnLine]
    figures: Sequence[Figure]
    problems: Sequence[str]
    notes: Sequence[str]
    mapping: str

    @property
    def is_readable(self) -> bool:
        return not self.problems

    def summary(self) -> dict[str, Any]:
        facts = {"file": self.place, "kind": self.kind, "readable": self.is_readable, "problems": self.problems}
        figures = [{"what": each.what, "value": each.value} for each in self.figures]
        return facts | {"columns": [each._asdict() for each in self.columns], "figures": figures}

    def report(self) -> Report:
        title = {
            "mortality": _("{place}: a mortality table", place=self.place),
            "curve": _("{place}: a curve", place=self.place),
            "amounts": _("{place}: amounts to reconcile", place=self.place),
        }[self.kind]
        rows = [
            (each.header, each.role or "", "; ".join(text[:_LONGEST_EXAMPLE] for text in each.examples))
            for each in self.columns
        ]
        fields = [Field(_("Column")), Field(_("Taken for")), Field(_("Contents"))]
        figures = [(each.what, figure(each.value, each.form)) for each in self.figures]
        verdict = _("This file can be read.") if self.is_readable else _("This file is refused until that is settled.")
        tone: Tone = "good" if self.is_readable else "bad"
        outcome = [[line] for line in (*self.problems, verdict)]
        return Report.of(
            Exhibit(title, fields, rows, {OPEN: "bad", IGNORE: "quiet"}),
            Exhibit(_("Figures to check against the source"), [Field(""), Field("")], figures),
            Exhibit(_("Outcome") if self.is_readable else _("To settle"), [Field("")], outcome, {verdict: tone}),
        )


def mapping_text(mapping: TableMapping, language: str, headers: dict[str, str]) -> str:
    """Where the mapping has no columns, the `headers` follow as comments, for a user who wants to name them."""
    return "".join(f"{line}\n" for line in _lines(mapping, language, headers))


def _lines(mapping: TableMapping, language: str, headers: dict[str, str]) -> Iterator[str]:
    kind = mapping.kind
    opening = _(
        "Check each line, put your answer in place of any ?, and give this file as {flag}.", flag=_FLAGS[kind.name]
    )
    yield from (f"# {say(opening, language)}", f"format = {FORMAT}", f'kind = "{kind.name}"')
    roles = say(_("The roles are {roles}.", roles=", ".join((*kind.roles, IGNORE))), language)
    for section, entries in mapping.content().items():
        if entries:
            yield from ("", f"[{section}]", *[f"# {roles}"] * (section == "columns"))
        for key, value in entries.items():
            choices = f"  # {', '.join(kind.units[key])}" if section == "units" else ""
            yield f"{as_toml(key) if section in ('columns', 'sex') else key} = {as_toml(value)}{choices}"
    if not mapping.columns:
        recognised = _("This layout is recognised as a whole. To name the columns yourself, remove the # below.")
        yield from ("", f"# {say(recognised, language)} {roles}", "# [columns]")
        yield from (f"# {as_toml(header)} = {as_toml(role)}" for header, role in headers.items())
