"""Writing to one sheet. Every formula is stored with its value, so the file reads right without calculating."""

import math
from collections.abc import Callable, Sequence
from itertools import count, pairwise
from typing import Any

from xlpension.functions.cells import plain
from xlpension.functions.declaration import STATUS_OK, Function
from xlpension.workbook import styles
from xlpension.workbook.area import Area, as_area
from xlpension.workbook.contents import Contents
from xlpension.workbook.paging import Picture, lay_out, widest_word
from xlpension.workbook.styles import Style

Place = Area | str
Rows = Sequence[Sequence[Any]]
Styles = Style | Sequence[Style]
"""One style, or one for each column."""
A4 = 9
_FIRST_SPARE_COLUMN = 260
_NOTE_LETTER_PIXELS, _LONGEST_WORD = 5.8, 220
"""In pixels. A checksum or a file's name may break."""


class Sheet:
    def __init__(self, book: Contents, worksheet: Any) -> None:
        self.book, self.raw, self.name = book, worksheet, str(worksheet.name)
        self._values = book.cells[self.name] = {}
        self.pictures: list[Picture] = []
        self._spare_columns = count(_FIRST_SPARE_COLUMN)
        worksheet.hide_gridlines(2)
        worksheet.set_paper(A4)
        worksheet.set_landscape()
        worksheet.set_margins(0.4, 0.4, 0.5, 0.6)
        worksheet.set_footer("&L&8&F, &A&R&8&P/&N")

    def here(self, place: Place) -> Area:
        """The area with this sheet's name, for charts, defined names and formulas on other sheets."""
        return as_area(place).on(self.name)

    def widths(self, pixels: dict[str, int]) -> None:
        """Column widths, such as {"A": 12, "C:I": 84}."""
        for columns, width in pixels.items():
            self.raw.set_column_pixels(columns if ":" in columns else f"{columns}:{columns}", width)

    def write(self, place: Place, value: Any, style: Style = styles.PLAIN) -> None:
        """One constant in the first cell; the style covers the whole place. Text stays text."""
        area, cell_format = as_area(place), self.book.format(style)
        for row, column in area.offsets():
            self.raw.write_blank(area.top + row, area.left + column, None, cell_format)
        self._constant(area.top, area.left, value, cell_format)

    def write_rows(self, place: Place, rows: Rows, style: Styles = styles.OUTPUT) -> None:
        """Constants from the top left of `place`."""
        area = as_area(place)
        formats = self._formats(style, max(map(len, rows), default=0))
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                self._constant(area.top + row, area.left + column, value, formats[column])

    def write_column(self, place: Place, values: Any, style: Style = styles.OUTPUT) -> None:
        self.write_rows(place, [[value] for value in values], style)

    def formula(self, place: Place, formula: str, value: Any, style: Style = styles.OUTPUT) -> None:
        """An ordinary formula (English, with commas) in the first cell, and the value that it will give."""
        area = as_area(place)
        self.write(area, None, style)
        self.formulas(area.cell(), lambda _row, _column: formula, [[value]], style)

    def formulas(
        self, place: Place, formula: Callable[[int, int], str], values: Rows, style: Styles = styles.OUTPUT
    ) -> None:
        """A block of ordinary formulas; `formula` gets each cell's row and column within the block."""
        area = as_area(place)
        formats = self._formats(style, area.width)
        for row, column in area.offsets():
            at = (area.top + row, area.left + column)
            value = self._values[at] = self._plain(values[row][column])
            self.raw.write_formula(*at, formula(row, column), formats[column], value)

    def values(self, area: Area) -> list[list[Any]]:
        """What has been written there, as a worksheet function would receive it."""
        source = self.book.cells[area.sheet] if area.sheet else self._values
        columns = range(area.left, area.left + area.width)
        return [[source.get((row, c), "") for c in columns] for row in range(area.top, area.top + area.height)]

    def filled(self) -> set[tuple[int, int]]:
        """The row and column of each cell that has been written."""
        return set(self._values)

    def value(self, place: Place) -> Any:
        return self.values(as_area(place))[0][0]

    def evaluate(self, function: Function, arguments: Sequence[Area | None]) -> list[list[Any]]:
        return function(*(None if area is None else self.values(area) for area in arguments))

    def call(
        self,
        place: Place,
        function: Function,
        arguments: Sequence[Area | None],
        style: Styles = styles.OUTPUT,
        by_row: Sequence[Styles] = (),
    ) -> None:
        """One call of a worksheet function for the whole place, on cells that have been written already."""
        self.array_formula(place, call_text(function, arguments), self.evaluate(function, arguments), style, by_row)

    def array_formula(
        self,
        place: Place,
        formula: str,
        values: Rows,
        style: Styles = styles.OUTPUT,
        by_row: Sequence[Styles] = (),
        spills: bool = False,
    ) -> None:
        """One formula for the whole place. One that `spills` is a dynamic array, which needs Excel 2021 or later."""
        area = as_area(place)
        if (len(values), len(values[0])) != (area.height, area.width):
            raise ValueError(f"{formula} gives {len(values)} by {len(values[0])} cells, unlike {area.relative}")
        if (area.height, area.width) == (1, 1) and not spills:
            self.formulas(area, lambda _row, _column: formula, values, style)
            return
        formats = [self._formats(each, area.width) for each in by_row] or [
            self._formats(style, area.width)
        ] * area.height
        write_array = self.raw.write_dynamic_array_formula if spills else self.raw.write_array_formula
        write_text = self.raw.write_spilled_text if spills else self.raw.write_string
        write_array(*area.corners, f"{{={formula}}}", formats[0][0], self._plain(values[0][0]))
        for row, column in area.offsets():
            at = (area.top + row, area.left + column)
            value = self._values[at] = self._plain(values[row][column])
            if row or column:
                write = write_text if isinstance(value, str) else self.raw.write_number
                write(*at, value, formats[row][column])

    def highlight(self, place: Place, condition: str, style: Style) -> None:
        """A conditional format; `condition` is a formula for the first cell."""
        rule = {"type": "formula", "criteria": f"={condition}", "format": self.book.raw.add_format(style)}
        self.raw.conditional_format(*as_area(place).corners, rule)

    def flag(self, place: Place, watched: Area | None = None) -> None:
        """Green while the watched cell (by default each row's first) says OK, red otherwise."""
        is_ok = f'IFERROR({watched or as_area(place).cell().fixed_column}="{STATUS_OK}",FALSE)'
        self.highlight(place, is_ok, styles.GOOD)
        self.highlight(place, f"NOT({is_ok})", styles.BAD)

    def title(self, label: str, place: Place = "B1") -> None:
        self.raw.set_row_pixels(as_area(place).top, 40)
        self.write(place, label, styles.TITLE)

    def hide(self) -> None:
        """LibreOffice prints a hidden sheet that has a print area; one that is fitted to the page gets none."""
        self.raw.hide()
        self.raw.fit_to_pages(1, 0)
        self.raw.print_area_range = ""

    def spare_column(self, rows: Area) -> Area:
        """An unused column on those rows, out of sight and not printed."""
        return Area(rows.top, next(self._spare_columns), rows.height)

    def repeat_on_pages(self, header_row: int | None = None, first_columns: bool = False) -> None:
        """For a long or wide table: its header (counted from 1), and the columns A and B."""
        if header_row:
            self.raw.repeat_rows(header_row - 1)
        if first_columns:
            self.raw.repeat_columns(0, 1)

    def print_areas(self, first: Place, *further: Place) -> None:
        """Each starts on a new page. XlsxWriter's own call takes only one."""
        self.raw.print_area(*as_area(first).corners)
        self.raw.print_area_range += "".join(f",{self.here(each)}" for each in further)

    def print_across(self, table: Area, breaks: Sequence[int]) -> None:
        """`breaks` are the columns that start a page. Repeated columns would cut the title off, so it is left out."""
        bottom, edges = table.top + table.height, [*breaks, table.left + table.width]
        further = (Area(table.top, left, table.height, right - left) for left, right in pairwise(edges))
        self.print_areas(Area(0, 0, bottom, edges[0]), *further)

    def lay_out_pages(self) -> None:
        """Print what is written, and the named blocks that a button may fill."""
        self._widen_for_whole_words()
        used = [(row, column) for row, cells in self.raw.table.items() for column in cells]
        used = [cell for cell in used if cell[1] < _FIRST_SPARE_COLUMN] or [(0, 0)]
        last_row, last_column = map(max, zip(*used, strict=True))
        for name in (area for area in self.book.names.values() if area.sheet == self.name):
            last_row, last_column = max(last_row, name.corners[2]), max(last_column, name.corners[3])
        self._wrap_note(last_column)
        lay_out(self.raw, self.pictures, last_row, last_column)

    def _wrap_note(self, last_column: int) -> None:
        """The line below the title, if it would run off the page."""
        note, row = self._values.get((1, 1)), self.raw.table.get(1, {})
        pixels = sum(map(self.raw._size_col, range(1, last_column + 1)))
        is_alone = isinstance(note, str) and len(row) == 1 and not hasattr(row[1], "formula") and last_column > 1
        if is_alone and (lines := math.ceil(len(str(note)) * _NOTE_LETTER_PIXELS / pixels)) > 1:
            self.raw.merge_range(1, 1, 1, last_column, "", self.book.format(styles.NOTE | styles.WRAPPED))
            self.write("B2", note, styles.NOTE | styles.WRAPPED)
            self.raw.set_row_pixels(1, 17 * lines + 3)

    def _widen_for_whole_words(self) -> None:
        """Wrapped text breaks in the middle of a word that is wider than its column."""
        merged = {(top, left) for top, left, *__ in self.raw.merge}
        for (row, column), value in self._values.items():
            look = self.raw.table[row][column].format if isinstance(value, str) else None
            is_wrapped = look and look.text_wrap and (row, column) not in merged
            if is_wrapped and 0 < self.raw._size_col(column) < (pixels := widest_word(value)) < _LONGEST_WORD:
                self.raw.set_column_pixels(column, column, pixels)

    def _plain(self, value: Any) -> Any:
        return self.book.say(value) if isinstance(value, str) else plain(value)

    def _formats(self, style: Styles, width: int) -> list[Any]:
        if isinstance(style, dict):
            return [self.book.format(style)] * width
        return [self.book.format(each) for each in style]

    def _constant(self, row: int, column: int, value: Any, cell_format: Any) -> None:
        value = self._values[row, column] = self._plain(value)
        if value == "":
            self.raw.write_blank(row, column, None, cell_format)
        elif isinstance(value, str):
            self.raw.write_string(row, column, value, cell_format)
        elif isinstance(value, bool):
            self.raw.write_boolean(row, column, value, cell_format)
        else:
            self.raw.write_number(row, column, value, cell_format)


def call_text(function: Function, arguments: Sequence[Area | None]) -> str:
    """The call as it stands in a formula; None leaves an optional argument out."""
    return f"{function.name}({','.join('' if area is None else str(area) for area in arguments).rstrip(',')})"
