"""One exhibit on a sheet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from xlpension.display.exhibit import EUROS, WHOLE, Amount, Exhibit, Field, is_nil
from xlpension.messages.language import _, capitalised, join
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.paragraphs import height_of, write_paragraphs
from xlpension.workbook.report.cells import is_headed_prose, output_name, rows_of
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.styles import Style
from xlpension.workbook.tables import WRAPPED_HEADER

NOTHING = _("none in this calculation")
_TONES = {"good": styles.GOOD, "bad": styles.BAD, "doubt": styles.DOUBT, "quiet": styles.SPARE}
_LABEL_PIXELS, _LINE_PIXELS, _FILTER_PIXELS, _PAGE_ROWS = 270, 17, 14, 40


@dataclass
class Cursor:
    """Writes exhibits below one another. With `live` each gets its room, and the rows that it leaves are hidden."""

    sheet: Sheet
    at: Area
    """The first free cell."""
    widths: Sequence[int]
    live: bool

    @property
    def label_columns(self) -> int:
        """Those that the labels of a list of figures take."""
        return next(count for count, width in enumerate(accumulate(self.widths), 1) if width >= _LABEL_PIXELS)

    def take(self, rows: int = 1, width: int = 1) -> Area:
        taken, self.at = self.at.resized(rows, width), self.at.shifted(rows)
        return taken

    def write(self, exhibit: Exhibit) -> Area:
        """Gives the block of its rows, and leaves a blank row below it all."""
        rows = rows_of(exhibit, self.sheet.book.language, exhibit.room * self.live)
        writers = {"figures": self._figures, "prose": self._prose, "charts": self._plain}
        block = self.sheet.here(writers.get(exhibit.layout, self._table)(exhibit, rows))
        if exhibit.name:
            self.sheet.book.define(output_name(exhibit.name), block)
        self._remark(exhibit.caption)
        self.take()
        return block

    def _remark(self, words: str) -> None:
        if words:
            write_paragraphs(self.sheet, self.take(1, len(self.widths)), [(words, styles.NOTE)], sum(self.widths))

    def _heading(self, exhibit: Exhibit, width: int) -> Area:
        """Gives the cell of the title."""
        title = self.at
        if exhibit.title:
            self.sheet.write(self.take(1, width), exhibit.title, styles.SECTION)
        self._remark(exhibit.note)
        return title

    def _block(self, exhibit: Exhibit, rows: list[list[Any]], looks: Sequence[Style]) -> Area:
        rows = [row[: len(looks)] for row in rows] or [[None] * len(looks)]
        block = self.take(max(exhibit.room * self.live, len(rows)), len(looks))
        self.sheet.write_rows(block, [*rows, *[[None] * block.width] * (block.height - len(rows))], looks)
        height = _LINE_PIXELS * exhibit.lines + 3 if exhibit.lines > 1 else None
        for row in range(0 if height else len(rows), block.height):
            self.sheet.raw.set_row_pixels(block.top + row, height, None, {"hidden": row >= len(rows)})
        for words, tone in exhibit.tones.items():
            self.sheet.highlight(block, f'{block.cell().relative}="{self.sheet.book.say(words)}"', _TONES[tone])
        return block

    def _plain(self, exhibit: Exhibit, rows: list[list[Any]]) -> Area:
        block = self._block(exhibit, rows, [styles.PLAIN] * len(exhibit.fields))
        self.take()
        return block

    def _prose(self, exhibit: Exhibit, rows: list[list[Any]]) -> Area:
        self._heading(exhibit, len(self.widths))
        if is_headed_prose(exhibit):
            return self._block(exhibit, rows, [{"bold": True, "font_color": styles.NAVY}, {"indent": 1}])
        tones = (exhibit.tone(words) for (words,) in exhibit.rows)
        looks = (_TONES[tone] | {"bold": True} if tone else styles.PLAIN for tone in tones)
        block = self.take(len(rows), len(self.widths))
        paragraphs = ((words, look) for (words,), look in zip(rows, looks, strict=True))
        write_paragraphs(self.sheet, block.row(0), paragraphs, sum(self.widths))
        return block.column(0)

    def _figures(self, exhibit: Exhibit, rows: list[list[Any]]) -> Area:
        labels = self.label_columns
        self._heading(exhibit, labels + 1)
        block = self.take(len(exhibit.fields), labels)
        for row, (field, (value,)) in enumerate(zip(exhibit.fields, rows or [[None]] * block.height, strict=True)):
            weight = {"bold": True} if field.is_headline else {}
            self.sheet.write(block.row(row), capitalised(field.header), styles.LABEL | weight)
            self.sheet.write(block.cell(row, labels), value, _look(field) | weight)
            if is_nil(value, field) and not self.live:
                # Hidden rather than dropped, so that the other figures keep their cells.
                self.sheet.raw.set_row(block.top + row, options={"hidden": True})
        return block.column(labels)

    def _table(self, exhibit: Exhibit, rows: list[list[Any]]) -> Area:
        """A report leaves out the last columns that only a button would need."""
        fields, is_long = list(exhibit.fields), exhibit.layout == "long"
        while exhibit.room and not self.live and len(fields) > 1 and all(row[len(fields) - 1] is None for row in rows):
            fields.pop()
        title = self._heading(exhibit, len(fields))
        for column, each in enumerate(fields):
            if each.group:
                self.sheet.write(title.shifted(columns=column), each.group, styles.SECTION)
        sides = [{} if x.form else {"align": "left", "indent": int(at > 0)} for at, x in enumerate(fields)]
        if any(each.header for each in fields):
            self._headers(fields, sides, is_long)
            if is_long or (
                max(len(rows), exhibit.room * self.live) > _PAGE_ROWS and not self.sheet.raw.repeat_row_range
            ):
                self.sheet.repeat_on_pages(self.at.top)
        is_wrapped = exhibit.lines > 1
        wrapping = ({"valign": "top"} if x.form else styles.WRAPPED for x in fields)
        looks = [
            _look(x) | side | (wrap if is_wrapped else {})
            for x, side, wrap in zip(fields, sides, wrapping, strict=True)
        ]
        block = self._block(exhibit, rows, looks)
        for index, row in enumerate(rows):
            self._fit(block.row(index), row, looks, is_wrapped and not self.live)
        if exhibit.total:
            self._total(block, exhibit)
        if is_long:
            self.sheet.raw.autofilter(block.top - 1, *block.corners[1:])
        if self.live and exhibit.title:
            full, empty = (self.sheet.book.say(x) for x in (exhibit.title, join(": ", (exhibit.title, NOTHING))))
            self.sheet.formula(
                title, f'IF(COUNTA({block})=0,"{empty}","{full}")', full if rows else empty, styles.SECTION
            )
        return block

    def _headers(self, fields: Sequence[Field], sides: Sequence[Style], is_long: bool) -> None:
        """Those of a long table leave room below them for the buttons of its filter."""
        header, labels = self.take(), [self.sheet.book.say(capitalised(each.header)) for each in fields]
        look = WRAPPED_HEADER | ({"valign": "top"} if is_long else {})
        self.sheet.write_rows(header, [labels], [look | side for side in sides])
        height = max(map(height_of, labels, self.widths))
        self.sheet.raw.set_row_pixels(header.top, height + (_FILTER_PIXELS if is_long else 4))

    def _fit(self, cells: Area, row: list[Any], looks: Sequence[Style], is_wrapped: bool) -> None:
        """Gives an `Amount` its own format, and a row of wrapped text its height."""
        for column, (value, look) in enumerate(zip(row, looks, strict=False)):
            if isinstance(value, Amount):
                self.sheet.write(cells.cell(0, column), float(value), look | styles.of_form(value.form))
        if is_wrapped:
            texts = (value if isinstance(value, str) else "" for value in row)
            self.sheet.raw.set_row_pixels(cells.top, max(map(height_of, texts, self.widths)))

    def _total(self, block: Area, exhibit: Exhibit) -> None:
        row = self.take()
        for column, (field, value) in enumerate(zip(exhibit.fields[: block.width], exhibit.total, strict=False)):
            look = styles.HEADER | styles.of_form(field.form) if field.form else styles.HEADER_LEFT
            if field.form in (EUROS, WHOLE) and isinstance(value, int | float) and math.isfinite(value):
                self.sheet.formula(row.cell(0, column), f"SUM({block.column(column)})", value, look)
            else:
                self.sheet.write(row.cell(0, column), value, look)


def _look(field: Field) -> Style:
    """Shrunk to fit, or the amounts of the largest funds would show as ####."""
    return styles.OUTPUT | styles.of_form(field.form) | {"shrink": True} if field.form else styles.LABEL
