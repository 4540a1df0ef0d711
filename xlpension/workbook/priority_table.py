"""The priority table as yellow cells, the same in the workbooks of a conversion and of a transition."""

from collections.abc import Mapping

from xlpension.functions.cells import BLANK, Grid
from xlpension.functions.priority_arguments import TITLE
from xlpension.messages.errors import located
from xlpension.messages.language import _
from xlpension.model.standard_rule._priorities import FUNDING, MOST_ROWS, USES, Priorities
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.input_table import InputTable
from xlpension.workbook.saved_cells import Cells

_NOTE = _(
    "Optional. Shares of the provisions, linear between the rows and constant beyond them. Fill in a column here or "
    "its setting, not both."
)
PRIORITY_TABLE = InputTable("priority", TITLE, _NOTE, (FUNDING, *USES), MOST_ROWS)


def priorities_from(cells: Mapping[str, Grid]) -> Priorities | None:
    if not (rows := PRIORITY_TABLE.rows(cells)):
        return None
    used = [FUNDING, *(each for each in USES if any(row[each.name] is not None for row in rows.values()))]
    for place, row in rows.items():
        for column in (each for each in used if row[each.name] is None):
            with located(place):
                raise column.refusal(BLANK)
    with located(_("sheet {sheet}", sheet=TITLE)):
        return Priorities(**{each.name: [row[each.name] for row in rows.values()] for each in used})


def priority_cells(table: Priorities | None) -> Cells:
    return PRIORITY_TABLE.cells(table.rows() if table else ())


def as_argument(book: Book) -> Area:
    """With its header row, for the worksheet functions."""
    first = book.names[PRIORITY_TABLE.inputs[FUNDING.name].name]
    return first.shifted(-1).resized(first.height + 1, len(PRIORITY_TABLE.columns))
