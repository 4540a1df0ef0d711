"""The yellow cells that tell the buttons how to read a file that leaves room for doubt."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from xlpension.functions.cells import Grid, setting_value
from xlpension.inputs.reading import ON_THE_SHEET
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, capitalised, in_context, join
from xlpension.model.parameters import Choice, Setting
from xlpension.tables import remedies
from xlpension.tables.ambiguity import AmbiguityError
from xlpension.tables.options import WITHOUT_FLAGS, ReadOptions
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.mapping.blocks import FILE as MAPPED_FILE
from xlpension.workbook.reconciliation.buttons import RELATIVE_TOLERANCE, TOLERANCE
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet
from xlpension.workbook.yellow import Yellow, input_name, typed_text, yellow_row

SHEET = _("Files")
AUTOMATIC = "automatic"
_DECIMALS = {"comma": ",", "point": "."}
_DATE_ORDERS = {"day-month-year": "dmy", "month-day-year": "mdy", "year-month-day": "ymd"}
_YEARS = {"calendar years": "calendar", "years of birth": "birth"}
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp850", "mac-roman")
# What can be chosen, by the reader's name for it. Those that are no choice take text.
_TEXTS = {
    "sheet": in_context("files", "sheet in the file"),
    "period": in_context("files", "period or date of the curve"),
    "column": in_context("files", "column with the rates"),
}
_AS_IN_THE_FILE = _("Only for a file that has several: type the one to read, as the file spells it.")
_CHOICES = {
    name: Choice(name, words, AUTOMATIC, (AUTOMATIC, *options), help=help)
    for name, words, options, help in (
        ("decimal", _("decimal mark"), _DECIMALS, _("Decides whether 1,234 is a little over one, or over a thousand.")),
        ("encoding", in_context("files", "encoding"), _ENCODINGS, _("How a text file stores letters such as é.")),
        (
            "date_order",
            _("order within a date"),
            _DATE_ORDERS,
            _("Decides whether 03-04-1960 is in April or in March."),
        ),
        ("unit", _("unit of the rates"), ("fraction", "percent"), _("Whether the file gives 2% as 0.02 or as 2.")),
        (
            "years",
            _("kind of years in the table"),
            _YEARS,
            _("Whether a projection goes by calendar year or by birth."),
        ),
    )
}
_MORTALITY_UNIT = Choice(
    "unit",
    _("unit of the mortality"),
    AUTOMATIC,
    (AUTOMATIC, "probability", "percent", "per 1000", "per 10000", "per 100000"),
    help=_("Whether the file gives a chance of 1% as 0.01, as 1, or for instance as 10 per 1000."),
)
_ROWS = ("sheet", "decimal", "encoding", "date_order", "unit", "period", "column", "years")
_GRID = Area.at("C5")
MAPPING = Yellow.text(
    "mapping",
    _("Mapping file"),
    _("Optional: says what each column of the member file means. Its name beside this workbook, or its full path."),
)
DUTCH_HEADERS = Choice(
    "dutch_headers",
    _("Dutch headers in the result"),
    "no",
    ("no", "yes"),
    help=_("Whether the columns of the result by member have Dutch names."),
)
_BELOW: tuple[Setting, ...] = (DUTCH_HEADERS, TOLERANCE, RELATIVE_TOLERANCE)


def option_words(option: str) -> str:
    words = _TEXTS | {name: each.words for name, each in _CHOICES.items()} | {"unit": in_context("files", "unit")}
    return words[option]


@dataclass(frozen=True)
class FileChoices:
    """One file's column of yellow cells. A format 1 workbook has none, so nothing is chosen there."""

    key: str
    title: str
    column: int
    options: tuple[str, ...]

    def name(self, option: str) -> str:
        return input_name(f"{self.key}_{option}")

    @property
    def names(self) -> list[str]:
        return [self.name(option) for option in self.options]

    def setting(self, option: str) -> Choice:
        choice = _MORTALITY_UNIT if option == "unit" and self in MORTALITY_FILES else _CHOICES[option]
        return replace(choice, name=f"{self.key}_{option}", words=join(", ", (choice.words, self.title)))

    def yellow(self, option: str) -> Yellow:
        """Only the member file is read again at each calculation."""
        label = capitalised(join(", ", (self.title, option_words(option))))
        if option in _TEXTS:
            return Yellow(self.name(option), label=label, help=_AS_IN_THE_FILE, is_watched=self is MEMBER_FILE)
        return Yellow.cell(self.setting(option), label=label, is_watched=self is MEMBER_FILE)

    def cell(self, option: str) -> Area:
        return _GRID.cell(_ROWS.index(option), self.column)

    def chosen(self, cells: Mapping[str, Grid], option: str) -> str | None:
        cell = cells.get(self.name(option), [[None]])[0][0]
        if cell is None or cell == "":
            return None
        with located(self._place(option)):
            value = typed_text(cell) if option in _TEXTS else str(setting_value(self.setting(option), cell))
        return None if value == AUTOMATIC and option in _CHOICES else value

    def read_options(self, cells: Mapping[str, Grid]) -> ReadOptions:
        return replace(
            WITHOUT_FLAGS,
            sheet=self.chosen(cells, "sheet"),
            decimal=_DECIMALS.get(self.chosen(cells, "decimal") or ""),
            encoding=self.chosen(cells, "encoding"),
            date_order=_DATE_ORDERS.get(self.chosen(cells, "date_order") or ""),
            unit=self.chosen(cells, "unit") if self in MORTALITY_FILES else None,
            years=_YEARS.get(self.chosen(cells, "years") or ""),
        )

    def as_cells(self, options: ReadOptions, **others: str | None) -> dict[str, list[list[Any]]]:
        """The reverse of `read_options`. An encoding that is not in the list is left to be detected."""
        words = {code: word for word, code in (_DECIMALS | _DATE_ORDERS).items()} | {each: each for each in _ENCODINGS}
        chosen = {name: words.get(getattr(options, name)) for name in ("decimal", "encoding", "date_order")}
        chosen |= {"sheet": options.sheet, **others}
        return {
            self.name(each): [[chosen.get(each) or (AUTOMATIC if each in _CHOICES else None)]] for each in self.options
        }

    def hints(self, cells: Mapping[str, Grid], refusal: InputError) -> Iterator[str]:
        """The cells that may settle this refusal, or that may have caused it."""
        doubts = _doubts(refusal)
        for option in (each for each in self.options if self.name(each) in cells):
            if option in doubts:
                yield _("You can choose the {option} in {cell}.", option=option_words(option), cell=self._place(option))
            elif value := self.chosen(cells, option):
                shown = self.setting(option).shown(value) if option in _CHOICES else value
                yield _("The file was read with '{value}' from {cell}.", value=shown, cell=self._place(option))

    def _place(self, option: str) -> str:
        return _("the yellow cell {cell} on the sheet {sheet}", cell=self.cell(option).relative, sheet=SHEET)


MEMBER_FILE = FileChoices("members", _("member file"), 0, _ROWS[:4])
_OF_MORTALITY = (*_ROWS[:3], "unit", "years")
MORTALITY_FILES = (
    FileChoices("men", _("mortality of men, or of both"), 1, _OF_MORTALITY),
    FileChoices("women", _("mortality of women"), 2, _OF_MORTALITY),
)
CURVE_FILE = FileChoices("curve", in_context("files", "curve"), 3, _ROWS[:-1])
_FILES = (MEMBER_FILE, *MORTALITY_FILES, CURVE_FILE)
READING = tuple(file.yellow(option) for file in _FILES for option in file.options)
INPUTS = (*READING, MAPPING, *map(Yellow.cell, _BELOW))


def _doubts(refusal: InputError) -> set[str]:
    """A refusal of several rows is one message, so its doubts are known by the remedies that it names."""
    remedy_for = {
        "decimal": remedies.for_decimal,
        "encoding": remedies.for_encoding,
        "date_order": remedies.for_date_order,
    }
    doubts = {option for option, remedy in remedy_for.items() if remedy(WITHOUT_FLAGS) in str(refusal)}
    if isinstance(refusal, AmbiguityError):
        return doubts | {refusal.option}
    return doubts | ({"sheet"} if remedies.for_choice(WITHOUT_FLAGS) in str(refusal) else set())


@contextmanager
def pointing_to(cells: Mapping[str, Grid], *files: FileChoices) -> Iterator[None]:
    """Add to a refusal of these files the yellow cells that bear on it."""
    try:
        yield
    except InputError as refusal:
        hints = [hint for file in files for hint in file.hints(cells, refusal)]
        if ON_THE_SHEET in str(refusal) and MAPPED_FILE.name not in cells:
            hints.append(_("This workbook is older than that sheet; renew it with the button Regenerate folder."))
        raise InputError(join("\n", (refusal, *hints))) from None


def add_reading_choices(book: Book, cells: Mapping[str, Grid]) -> Sheet:
    note = _("For the buttons. Choose only where a file leaves room for doubt: its refusal then names the cell.")
    sheet = titled_sheet(book, SHEET, SHEET, note)
    sheet.widths({"B": 260, "C:F": 220})
    headers = [_("How to read"), *(capitalised(file.title) for file in _FILES)]
    sheet.write_rows(_GRID.cell(-1, -1), [headers], [styles.HEADER_LEFT, *[styles.HEADER] * len(_FILES)])
    sheet.write_column(_GRID.cell(0, -1), [capitalised(option_words(option)) for option in _ROWS], styles.LABEL)
    for file in _FILES:
        for option in file.options:
            each = file.yellow(option)
            each.write(sheet, file.cell(option), cells.get(each.name, each.default))
    return sheet


def add_files(book: Book, cells: Mapping[str, Grid]) -> Sheet:
    sheet, at = add_reading_choices(book, cells), _GRID.shifted(len(_ROWS))
    sheet.write(at.cell(0, -1).resized(width=len(_FILES) + 1), _("Convert a file"), styles.SECTION)
    sheet.write(at.cell(1, -1), MAPPING.label, styles.LABEL)
    MAPPING.write(sheet, at.cell(1), cells[MAPPING.name])
    sheet.write(
        at.cell(1, 1), _("Its name beside this workbook, or its full path. 'xlpension inspect' makes one."), styles.UNIT
    )
    yellow_row(sheet, at.cell(2), DUTCH_HEADERS, cells[input_name(DUTCH_HEADERS.name)][0][0])
    sheet.write(at.cell(4, -1).resized(width=len(_FILES) + 1), _("Reconcile"), styles.SECTION)
    for row, each in enumerate((TOLERANCE, RELATIVE_TOLERANCE), 5):
        yellow_row(sheet, at.cell(row), each, cells[input_name(each.name)][0][0])
    return sheet


def mapping_name(cells: Mapping[str, Grid]) -> str:
    """Explorer's Copy as path puts quotes around it."""
    with located(_("Mapping file")):
        return typed_text(cells.get(MAPPING.name, [[None]])[0][0]).strip('"')
