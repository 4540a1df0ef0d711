"""How a button's macro is declared.

A macro's body never touches Excel. It gets the cells and answers that it asked for and returns what to
write; VBA then writes all of that or none, so a failure leaves the workbook as it was.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from xlpension.address_book import FORMAT_VERSION, first_format
from xlpension.functions import cells
from xlpension.functions.cells import Grid
from xlpension.messages.errors import located
from xlpension.messages.language import DUTCH, say
from xlpension.model.parameters import Setting
from xlpension.workbook.about import FORMAT_NAME, KIND_NAME
from xlpension.workbook.buttons import Button
from xlpension.workbook.yellow import input_name

TABLE_FILES = "*.csv;*.txt;*.tsv;*.xlsx;*.xlsm;*.xlsb;*.xls;*.parquet"


@dataclass(frozen=True)
class Question:
    """A dialog before the macro runs; cancelling it ends the macro. `files` is a filter such as "*.xlsx"."""

    dialog: Literal["open", "save", "folder", "confirm"]
    prompt: str
    files: str = ""


@dataclass(frozen=True)
class Press:
    """What a macro gets: the cells of the names it reads, and one path for each question but a confirmation."""

    workbook: Path
    language: str
    cells: Mapping[str, Grid]
    paths: Sequence[Path] = ()

    @property
    def format_version(self) -> int:
        return int(self.cells[FORMAT_NAME][0][0]) if FORMAT_NAME in self.cells else FORMAT_VERSION

    def has(self, name: str) -> bool:
        """Whether the workbook's format has this defined name."""
        return KIND_NAME not in self.cells or first_format(self.cells[KIND_NAME][0][0], name) <= self.format_version

    @property
    def writes_dutch_headers(self) -> bool:
        """Before format 3 they were English, and someone's formulas may count on that."""
        return self.language == DUTCH and FORMAT_NAME in self.cells and self.format_version >= 3

    def say(self, label: str) -> str:
        return say(label, self.language)

    def name_for_cell(self, path: Path) -> str:
        """A file beside the workbook goes by its bare name, which survives moving both and reveals no folder."""
        return path.name if path.parent == self.workbook.parent else str(path)

    def settings(self, settings: Sequence[Setting]) -> dict[str, Any]:
        """The checked values of these yellow cells, by the setting's name."""
        with located(self.workbook.name):
            return {s.name: cells.setting_value(s, self.cells[input_name(s.name)][0][0]) for s in settings}


@dataclass(frozen=True)
class Outcome:
    """Each table in `writes` replaces the contents of the range with that defined name; it may be smaller.

    An exhibit that the workbook's format lacks is not written. Yellow cells that it lacks are a refusal.
    """

    message: str = ""
    writes: Mapping[str, Any] = field(default_factory=dict)
    trim: Sequence[str] = ()
    """Written names whose unused rows are hidden, which takes them out of charts too."""
    show: str = ""
    """A defined name to go to; its sheet is made visible."""
    failed: bool = False
    """The work was done only in part, and the message says how."""
    reveal: Sequence[str] = ()
    """Further defined names whose sheets are made visible."""


@dataclass(frozen=True)
class Macro:
    button: Button
    body: Callable[[Press], Outcome]
    kind: str | None
    """The kind of xlpension workbook that it works on; None for any workbook or none."""
    reads: tuple[str, ...]
    questions: tuple[Question, ...]
    works_anywhere: bool = False
    """In a workbook of another kind it runs too, without its `reads`."""
    reads_by_kind: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For a macro that serves several kinds; `kind` then names their family."""

    def names_in(self, kind: str, format_version: int) -> list[str]:
        """Those of its `reads` that such a workbook has."""
        wanted = dict.fromkeys((FORMAT_NAME, KIND_NAME, *self.reads_by_kind.get(kind, self.reads)))
        return [name for name in wanted if first_format(kind, name) <= format_version]


def macro(
    button: Button, kind: str | None, reads: Sequence[str] = (), questions: Sequence[Question] = (), **extras: Any
) -> Callable[[Callable[[Press], Outcome]], Macro]:
    """Declare `body` as what `button` does. `reads` are defined names; `extras` are fields of `Macro`."""
    return lambda body: Macro(button, body, kind, tuple(reads), tuple(questions), **extras)
