"""The pages of a report as sheets. The charts come last, since the sheet that some of them read is the last one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, zip_longest

from xlpension.display.chart import Chart
from xlpension.display.exhibit import Exhibit, Field
from xlpension.display.report import Page, Report
from xlpension.messages.language import _, capitalised
from xlpension.tables.addresses import column_letters
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.paging import Picture, widest_word
from xlpension.workbook.paragraphs import write_paragraphs
from xlpension.workbook.report.cells import MARKS, marks_of, output_name
from xlpension.workbook.report.charts import draw
from xlpension.workbook.report.tables import Cursor
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet

CHARTS = Page(_("Charts"), _("Charts"), _("Those of the long tables, which stand on their own sheets."), ())
_ROW_PIXELS, _GAP, _PORTRAIT_PIXELS, _MARKS_PIXELS = 20, 6, 1060, 780
_TEXT_PIXELS, _EURO_PIXELS, _FIGURE_PIXELS, _PAGE_PIXELS = 140, 105, 80, 920
_MARK = {"bold": True, "font_size": 12, "font_color": styles.RED, "align": "right", "valign": "vcenter"}


@dataclass
class ReportSheets:
    """With `live`, every exhibit is there with room for any result; a report has only what it needs."""

    book: Book
    report: Report
    live: bool = False
    placed: list[tuple[Page, Area]] = field(default_factory=list)
    """The title cell of each page so far."""
    _drawings: list[tuple[Chart, Area, tuple[int, int], int]] = field(default_factory=list)
    _moved: list[tuple[Page, list[Chart]]] = field(default_factory=list)

    def add(self, pages: Iterable[Page], free_rows: int = 0) -> list[Sheet]:
        """A sheet for each that has something to show; `free_rows` stay free below its note."""
        added = []
        for __, group in groupby((page for page in pages if self._parts(page)), lambda page: page.sheet):
            first, *further = together = list(group)
            cursor = self._new_sheet(first, self._widths(together))
            cursor.at = cursor.at.shifted(free_rows)
            self._write(cursor, first)
            for page in further:
                self._start_page(cursor, page)
                self._write(cursor, page)
            # The button shows the sheet once it has something for it.
            if not any(each.rows for page in together for each in page.exhibits) and first.exhibits:
                cursor.sheet.hide()
            added.append(cursor.sheet)
        return added

    def add_moved_charts(self) -> list[Sheet]:
        """Those that a frozen header has displaced, unless another page has them already."""
        drawn = [(chart.over, chart.lines) for chart, *__ in self._drawings]
        left = ((page, [x for x in charts if (x.over, x.lines) not in drawn]) for page, charts in self._moved)
        moved = [(page, charts) for page, charts in left if charts]
        if not moved:
            return []
        cursor = self._new_sheet(CHARTS, [_PAGE_PIXELS // 10] * 10)
        for page, charts in moved:
            cursor.sheet.pictures.append(Picture(cursor.at.top, 0, 1, 2 * _ROW_PIXELS))  # Keeps it with its charts.
            cursor.sheet.write(cursor.take(1, len(cursor.widths)), page.title, styles.SECTION)
            self._keep_room(cursor, charts)
        return [cursor.sheet]

    def finish(self) -> None:
        """Charts read a hidden sheet, though not its hidden rows."""
        unseen = [x for x in self.report.named.values() if x.layout == "charts" and (self.live or x.rows)]
        if unseen:
            cursor = Cursor(self.book.add_sheet(_("Chart data")), Area.at("A2"), (), self.live)
            for exhibit in unseen:
                cursor.write(exhibit)
            cursor.sheet.hide()
        for chart, place, size, indent in self._drawings:
            draw(self.book, self.report, chart, place, size, indent, self.live)

    def cells_of(self, name: str, column: str) -> Area:
        """Of an exhibit that has been written."""
        exhibit, block = self.report.named[name], self.book.names[output_name(name)]
        return (block.row if exhibit.layout == "figures" else block.column)(exhibit.index(column))

    def _parts(self, page: Page) -> list[Exhibit | Chart]:
        def is_shown(part: Exhibit | Chart) -> bool:
            if isinstance(part, Exhibit):
                return part.layout != "charts" and (self.live or bool(part.rows))
            return self.live or any(self.report.named[line.over or part.over].rows for line in part.lines)

        parts = list(filter(is_shown, page.in_order()))
        tables = [each for each in page.exhibits if each.layout != "charts"]
        return parts if not tables or any(map(is_shown, tables)) else []

    def _widths(self, pages: Sequence[Page]) -> list[int]:
        """As declared, but never so narrow that a header would break in the middle of a word."""

        def usual(of: Field) -> int:
            return _TEXT_PIXELS if not of.form else _EURO_PIXELS if "," in of.form else _FIGURE_PIXELS

        tables = [x.fields for page in pages for x in page.exhibits if x.layout in ("table", "long")]
        columns = [[each for each in column if each] for column in zip_longest(*tables)]
        widths = list(pages[0].widths or [max(map(usual, column)) for column in columns])
        widths += [max(map(usual, column)) for column in columns[len(widths) :]]
        for index, column in enumerate(columns):
            widths[index] = max(widths[index], *(widest_word(self.book.say(capitalised(x.header))) for x in column))
        if not pages[0].widths:
            widths += [_EURO_PIXELS] * ((_PAGE_PIXELS - sum(widths)) // _EURO_PIXELS)
        return widths

    def _new_sheet(self, page: Page, widths: Sequence[int]) -> Cursor:
        sheet = titled_sheet(self.book, page.sheet, page.title, page.note)
        sheet.widths({column_letters(column): pixels for column, pixels in enumerate(widths, 1)})
        if sum(widths) <= _PORTRAIT_PIXELS:
            sheet.raw.set_portrait()
        cursor = Cursor(sheet, Area.at("B4"), widths, self.live)
        self._place(cursor, page, Area.at("B1"))
        return cursor

    def _start_page(self, cursor: Cursor, page: Page) -> None:
        cursor.take()
        top = cursor.take(3).cell()
        cursor.sheet.raw.set_h_pagebreaks([*cursor.sheet.raw.hbreaks, top.top])
        cursor.sheet.title(page.title, top)
        note = top.shifted(1).resized(width=len(cursor.widths))
        write_paragraphs(cursor.sheet, note, [(page.note, styles.NOTE)], sum(cursor.widths))
        self._place(cursor, page, top)

    def _place(self, cursor: Cursor, page: Page, title: Area) -> None:
        """Each page for the board bears the report's marks."""
        sheet, marks = cursor.sheet, marks_of(self.report, self.book.language)
        self.placed.append((page, sheet.here(title)))
        if page.is_for_the_board:
            sheet.raw.set_tab_color(styles.NAVY)
            count = sum(sum(cursor.widths[:end]) <= _MARKS_PIXELS for end in range(1, len(cursor.widths) + 1))
            cell = title.shifted(columns=max(count - 1, 1))
            if MARKS in self.book.names:
                sheet.formula(cell, f'{self.book.names[MARKS]}&""', marks, _MARK)
            else:
                sheet.write(cell, marks, _MARK)
                self.book.define(MARKS, sheet.here(cell))

    def _write(self, cursor: Cursor, page: Page) -> None:
        parts = self._parts(page)
        exhibits = [each for each in parts if isinstance(each, Exhibit)]
        is_frozen = bool(exhibits) and exhibits[0].layout == "long"
        charts: list[Chart] = []
        for part in parts:
            if isinstance(part, Chart):
                charts.append(part)
                continue
            if part.layout == "figures" and part.charts:
                self._keep_room(cursor, charts[: -len(part.charts)])
                beside = [each._replace(rows=len(part.fields) + 2) for each in charts[-len(part.charts) :]]
                self._keep_room(replace(cursor), beside, sum(cursor.widths[: cursor.label_columns + 1]) + 10)
            elif is_frozen and part is exhibits[0]:
                self._move(cursor, page, charts)
            else:
                self._keep_room(cursor, charts)
            charts, block = [], cursor.write(part)
            if is_frozen and part is exhibits[0]:
                cursor.sheet.raw.freeze_panes(block.top, 0)
        self._keep_room(cursor, charts)

    def _move(self, cursor: Cursor, page: Page, charts: list[Chart]) -> None:
        """Above a frozen header they would fill the screen. Their rows are hidden, so the table keeps its cells."""
        self._moved.append((page, charts))
        for line in _lines_of(charts):
            for __ in range(line[0].rows):
                cursor.sheet.raw.set_row(cursor.take().top, options={"hidden": True})

    def _keep_room(self, cursor: Cursor, charts: list[Chart], left: int = 0) -> None:
        """From `left` pixels on."""
        for line in _lines_of(charts):
            across = 1 if len(charts) == 1 or line[0].is_wide else 2
            size = ((sum(cursor.widths) - left) // across - _GAP, line[0].rows * _ROW_PIXELS - _GAP)
            place = cursor.sheet.here(cursor.at)
            self._drawings += [(chart, place, size, left + at * (size[0] + _GAP)) for at, chart in enumerate(line)]
            cursor.take(line[0].rows)


def _lines_of(charts: Sequence[Chart]) -> list[list[Chart]]:
    """Two across."""
    lines: list[list[Chart]] = []
    for chart in charts:
        if lines and len(lines[-1]) == 1 and not (chart.is_wide or lines[-1][0].is_wide):
            lines[-1].append(chart)
        else:
            lines.append([chart])
    return lines
