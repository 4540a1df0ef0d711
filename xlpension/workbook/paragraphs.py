"""Sentences in cells. Excel does not fit a row to wrapped text when it opens a file, so the height is estimated."""

import textwrap
from collections.abc import Iterable

from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.paging import LETTER_PIXELS
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.styles import Style

TEXT: Style = styles.WRAPPED
_LINE_PIXELS = 17


def height_of(words: str, pixels: int) -> int:
    """Of a row that wraps these words in a column that wide."""
    return _LINE_PIXELS * max(len(textwrap.wrap(words, int(pixels / LETTER_PIXELS))), 1) + 3


def write_paragraphs(sheet: Sheet, row: Area, paragraphs: Iterable[tuple[str, Style]], pixels: int) -> Area:
    """Each in a row of its own, wrapped across `row`, which is `pixels` wide. Gives the row below them."""
    for words, look in paragraphs:
        sheet.raw.set_row_pixels(row.top, min(height_of(sheet.book.say(words), pixels), 540))
        if row.width > 1:
            sheet.raw.merge_range(*row.corners, "", sheet.book.format(look | TEXT))
        sheet.write(row, words, look | TEXT)
        row = row.shifted(1)
    return row
