"""Faults of layout that can be found in a workbook's file, without drawing it."""

import openpyxl
from openpyxl.utils import get_column_letter

# A little under the mean of Calibri at 10 points, so that only what surely does not fit is found.
LETTER_PIXELS, BOLD_PIXELS, DIGIT_PIXELS, DEFAULT_PIXELS = 5.4, 6, 7, 64


def faults_in(file):
    found = []
    for sheet in openpyxl.load_workbook(file, data_only=True):
        cells = {at: cell for at, cell in sheet._cells.items() if cell.value not in (None, "") and at[1] < 200}
        cells = {at: cell for at, cell in cells.items() if not sheet.row_dimensions[at[0]].hidden}
        if sheet.sheet_state == "visible" or sheet._charts:
            found += [f"{sheet.title}: {each}" for each in (*_cut_text(sheet, cells), *_covered(sheet, cells))]
    return found


def _cut_text(sheet, cells):
    pixels = {
        column: 0 if each.hidden else each.width * DIGIT_PIXELS
        for each in sheet.column_dimensions.values()
        for column in range(each.min, each.max + 1)
    }
    merged = {(each.min_row, each.min_col) for each in sheet.merged_cells.ranges}
    for (row, column), cell in cells.items():
        look, is_shown = cell.alignment, not cell.number_format.startswith(";;;") and pixels.get(column) != 0
        if not isinstance(cell.value, str) or (row, column) in merged or look.shrink_to_fit or not is_shown:
            continue
        room, letter = (
            pixels.get(column, DEFAULT_PIXELS),
            (BOLD_PIXELS if cell.font.b and look.wrap_text else LETTER_PIXELS) * cell.font.sz / 10,
        )
        if look.wrap_text and max(map(len, cell.value.replace("-", "- ").split()), default=0) * letter > room:
            yield f"{cell.coordinate} breaks a word of {cell.value!r}"
        elif not look.wrap_text:
            step = -1 if look.horizontal == "right" else 1
            beside = column + step
            while 0 < beside < 200 and (row, beside) not in cells:
                room, beside = room + pixels.get(beside, DEFAULT_PIXELS), beside + step
            if len(cell.value) * letter > room:
                yield f"{cell.coordinate} cuts off {cell.value!r}"


def _covered(sheet, cells):
    for first, last in ((chart.anchor._from, chart.anchor.to) for chart in sheet._charts):
        for row, column in cells:
            if first.row < row <= last.row + bool(last.rowOff) and first.col < column <= last.col:
                yield f"a chart covers {get_column_letter(column)}{row}"
