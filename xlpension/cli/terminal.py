"""Tables and coloured notes for a person at a terminal. Only then is rich imported."""

from collections.abc import Iterable
from typing import NamedTuple, TextIO

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from xlpension.display.exhibit import Exhibit, Tone
from xlpension.messages.language import command_line_language, say

_STYLES: dict[Tone | None, str] = {"good": "green", "bad": "bold red", "doubt": "yellow", "quiet": "dim", None: ""}
_GAP, _LONGEST_WORD = 2, 30


class _Column(NamedTuple):
    """Text objects throughout: a member's id or a file's name may look like rich's markup."""

    header: Text
    cells: list[Text]
    is_figure: bool

    @property
    def least(self) -> int:
        """Headers and sentences wrap; a figure or a word is never cut or broken."""
        words = (word for text in (self.header, *self.cells) for word in text.plain.split())
        return max(min(max(map(cell_len, words), default=1), _LONGEST_WORD), self.unwrapped * self.is_figure)

    @property
    def unwrapped(self) -> int:
        return max((cell_len(line) for cell in self.cells for line in cell.plain.splitlines()), default=0)


def print_exhibits(exhibits: Iterable[Exhibit]) -> None:
    """The first sentences, which are the conclusions, come last, where they are seen."""
    console, language, exhibits = Console(highlight=False), command_line_language(), list(exhibits)
    if exhibits and exhibits[0].layout == "prose":
        exhibits.append(exhibits.pop(0))
    for exhibit in exhibits:
        rows = [[Text(words, _STYLES[tone]) for words, tone in row] for row in exhibit.cells(language)]
        columns = [
            _Column(Text(say(each.header, language)), [row[index] for row in rows], bool(each.form))
            for index, each in enumerate(exhibit.fields)
        ]
        console.print(Text(say(exhibit.title, language), "bold"))
        for index, part in enumerate(_parts(columns, console.width)):
            console.line(min(index, 1))
            console.print(_table(part, console.width), crop=False)
        console.print(Text(f"{say(exhibit.caption, language)}\n" if exhibit.caption else "", "dim"))


def _parts(columns: list[_Column], room: int) -> list[list[_Column]]:
    """A table that is too wide continues below, with its first column again, and its second if the first repeats."""
    parts, is_repeated = [columns[:2]], len({each.plain for each in columns[0].cells}) < len(columns[0].cells)
    for column in columns[2:]:
        if sum(each.least + _GAP for each in (*parts[-1], column)) > room:
            parts.append(columns[: 1 + is_repeated])
        parts[-1].append(column)
    return parts


def _table(columns: list[_Column], room: int) -> Table:
    widths = [each.least for each in columns]
    spare = room - sum(widths) - _GAP * len(columns)
    # Spare room goes to the cells that wrap, and then to the headers.
    for wanted in ([each.unwrapped for each in columns], [each.header.cell_len for each in columns]):
        while spare > 0 and (narrow := [at for at, width in enumerate(widths) if width < wanted[at]]):
            widths[min(narrow, key=widths.__getitem__)] += 1
            spare -= 1
    has_headers = any(each.header for each in columns)
    table = Table(box=box.SIMPLE_HEAD, show_header=has_headers, show_edge=False, padding=(0, 0, 0, 1))
    for each, width in zip(columns, widths, strict=True):
        table.add_column(each.header, justify="right" if each.is_figure else "left", overflow="fold", width=width)
    for row in zip(*(each.cells for each in columns), strict=True):
        table.add_row(*row)
    return table


def print_in_tone(line: str, tone: Tone, stream: TextIO) -> None:
    Console(file=stream, highlight=False).print(Text(line, _STYLES[tone]), soft_wrap=True)
