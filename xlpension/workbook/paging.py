"""Lays a finished sheet out on A4: never smaller than can be read, and with no page break through a chart."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from xlpension.workbook.area import Area

SMALLEST_SCALE, LETTER_PIXELS = 0.65, 6.3
# A4 within the margins, in pixels at 100%, less a little for a printer's rounding.
_LANDSCAPE, _PORTRAIT = (1020, 660), (700, 990)


class Picture(NamedTuple):
    """A chart: the cell at its top left, and the pixels from there to its far corner."""

    row: int
    column: int
    width: int
    height: int


def lay_out(worksheet: Any, pictures: Sequence[Picture], last_row: int, last_column: int) -> None:
    """`last_row` and `last_column` bound the cells to print. A sheet's own print area, fit or breaks are kept."""
    if worksheet.fit_page:
        return
    own = [Area.at(each) for each in re.findall(r"!([A-Z]+\d+:[A-Z]+\d+)", worksheet.print_area_range.replace("$", ""))]
    if own:
        last_row, last_column = max(each.corners[2] for each in own), max(each.corners[3] for each in own)
        pictures = pictures if len(own) == 1 else ()
    lefts = [0, *accumulate(map(worksheet._size_col, range(max([last_column, *(p.column for p in pictures)]) + 200)))]
    tops = [0, *accumulate(map(worksheet._size_row, range(max([last_row, *(p.row for p in pictures)]) + 200)))]
    across = [(lefts[each.column], lefts[each.column] + each.width) for each in pictures]
    down = [(tops[each.row], tops[each.row] + each.height) for each in pictures]
    columns, rows = _covering(lefts, across, last_column), _covering(tops, down, last_row)
    repeated = lefts[Area.at(f"{last}1").left + 1] if (last := worksheet.repeat_col_range.rpartition("$")[2]) else 0
    widths = (lefts[each.left + each.width] - lefts[each.left] + (repeated if each.left else 0) for each in own)
    width = max(widths, default=lefts[columns])
    page_width, page_height = _PORTRAIT if worksheet.orientation else _LANDSCAPE
    scale = min(page_width / max(width, 1), 1)
    # A sheet that is only a little too long is better a little smaller than on two pages.
    height = max((tops[each.top + each.height] - tops[each.top] for each in own), default=tops[rows])
    if scale * height > page_height >= max(SMALLEST_SCALE, 0.75 * scale) * height:
        scale = page_height / height
    if worksheet.hbreaks and not own:
        edges = [tops[row] for row in (0, *worksheet.hbreaks, rows)]
        scale = min(scale, max(SMALLEST_SCALE, page_height / max(end - start for start, end in pairwise(edges))))
    if not own:
        worksheet.print_area(0, 0, rows - 1, columns - 1)
    if scale < SMALLEST_SCALE:
        scale = SMALLEST_SCALE
        if not worksheet.vbreaks and len(own) < 2:
            worksheet.set_v_pagebreaks(_breaks(lefts[: columns + 1], across, page_width / scale, repeated))
    worksheet.set_print_scale(int(100 * scale))
    if not (worksheet.hbreaks or worksheet.repeat_row_range or len(own) > 1) and scale * height > page_height + 1:
        worksheet.repeat_rows(0)  # A further page has at least the title.
    if pictures and not worksheet.hbreaks:
        breaks = _breaks(tops[: rows + 1], down, page_height / scale, tops[1])
        lowest = max(end for __, end in down)
        worksheet.set_h_pagebreaks([row for row in breaks if tops[row] < lowest])


def widest_word(words: str) -> int:
    """The pixels of a column in which none of these words breaks, even in bold."""
    return round(max(map(len, words.split()), default=0) * LETTER_PIXELS) + 14


def page_starts(worksheet: Any, columns: int, repeated: int) -> list[int]:
    """The columns that start a landscape page at the smallest scale, if each page repeats the first few."""
    lefts = [0, *accumulate(map(worksheet._size_col, range(columns)))]
    return _breaks(lefts, [], _LANDSCAPE[0] / SMALLEST_SCALE, lefts[repeated])


def _covering(edges: list[int], spans: list[tuple[int, int]], last: int) -> int:
    """How many rows or columns hold the cells and the charts."""
    return max([last + 1, *(bisect_right(edges, end - 1) for __, end in spans)])


def _breaks(edges: list[int], spans: list[tuple[int, int]], page: float, repeated: int) -> list[int]:
    """The first row or column of each page after the first."""
    found, start = [], 0
    while edges[-1] - edges[start] > (room := page - (repeated if start else 0)):
        last = max(bisect_right(edges, edges[start] + room) - 1, start + 1)
        clear = (at for at in range(last, start, -1) if not any(low < edges[at] < high for low, high in spans))
        found.append(start := next(clear, last))
    return found
