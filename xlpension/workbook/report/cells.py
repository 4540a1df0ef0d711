"""A report as the rows of defined names. A new workbook and a button write the same rows."""

import textwrap
from typing import Any

from xlpension.display.exhibit import Exhibit, is_blank
from xlpension.display.report import WARNING, Report
from xlpension.messages.language import _, join, say

MARKS = "output_marks"
_LINE_LETTERS = 128
_MORE = _("There is more than fits here; 'xlpension transition --from' shows all.")


def output_name(name: str) -> str:
    return f"output_{name}"


def report_cells(report: Report, language: str) -> dict[str, list[list[Any]]]:
    """For a button. An exhibit without rows gets a blank one, so that it does not keep those of the last result."""
    rows = {output_name(name): rows_of(each, language, each.room) for name, each in report.named.items()}
    return {MARKS: [[marks_of(report, language)]]} | {name: each or [[None]] for name, each in rows.items()}


def trimmed(report: Report) -> list[str]:
    """The defined names whose unused rows are hidden."""
    return [output_name(name) for name, each in report.named.items() if each.layout != "figures"]


def filled(report: Report) -> list[str]:
    """The defined names whose sheets must be visible."""
    return [output_name(name) for name, each in report.named.items() if each.rows and each.layout != "charts"]


def marks_of(report: Report, language: str) -> str:
    return say(join(" · ", report.marks), language)


def rows_of(exhibit: Exhibit, language: str, room: int = 0) -> list[list[Any]]:
    """If they exceed the `room`, the last row says so."""
    rows = [[_cell(value, language) for value in row] for row in exhibit.rows]
    if exhibit.layout == "figures":
        return [[value] for row in rows for value in row]
    if is_headed_prose(exhibit):
        rows = _lines(exhibit, language)
    if 0 < room < len(rows):
        more = [WARNING, _MORE] if exhibit.layout == "prose" else [_MORE, *[None] * (len(exhibit.fields) - 1)]
        rows[room - 1 :] = [[_cell(each, language) for each in more]]
    return rows


def is_headed_prose(exhibit: Exhibit) -> bool:
    return exhibit.layout == "prose" and len(exhibit.fields) > 1


def _cell(value: Any, language: str) -> Any:
    return say(value, language) if isinstance(value, str) else None if is_blank(value) else value


def _lines(prose: Exhibit, language: str) -> list[list[Any]]:
    """A row for each line, since a button cannot fit a row to its text. Only a heading with a colour is repeated."""
    rows, last = list[list[Any]](), None
    for heading, sentence in prose.rows:
        rows += [["", ""]] * (last not in (None, heading))
        is_headed = heading != last or heading in prose.tones
        for index, line in enumerate(textwrap.wrap(say(sentence, language), _LINE_LETTERS)):
            rows.append([say(heading, language) if is_headed and not index else "", line])
        last = heading
    return rows
