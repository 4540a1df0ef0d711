"""Presses a button on the values that a saved workbook holds, and keeps Python to what that workbook's VBA can do."""

import datetime as dt

from xlpension.buttons import exchange
from xlpension.tables.options import DETECT
from xlpension.tables.workbook_outline import read_outline
from xlpension.workbook.saved_cells import SavedCells


def press_stored(path, macro, *answers, **typed):
    """Gives the rows written by defined name, and the message. `typed` are yellow cells: a value, or rows."""
    saved = SavedCells(read_outline(path), DETECT)

    def rows(name):
        area = saved.areas[name]  # VBA refuses a name that the workbook lacks.
        grid, columns = saved.grids[area.sheet], range(area.left, area.left + area.width)
        stored = [[grid.value(row, column) for column in columns] for row in range(area.top, area.top + area.height)]
        value = typed.get(name.removeprefix("input_"), stored)
        if name == "input_date" and value is stored:
            return [[dt.datetime.fromisoformat(stored[0][0])]]
        return value if isinstance(value, list) else [[value]]

    given, answers = [], list(answers)
    for verb, name, *__ in exchange.plan(macro, rows("xlpension_kind")[0][0], saved.language, saved.format_version):
        if verb != "end":
            given += [[[name]], rows(name)] if verb == "read" else [[[verb]], [[str(answers.pop(0))]]]
    steps, written, message = exchange.press(macro, str(path), saved.language, given), {}, ""
    for index, (verb, name, height, width, *__) in enumerate(steps):
        if verb == "write":
            assert height <= saved.areas[name].height and width <= saved.areas[name].width, name
            written[name] = [row[1 : width + 1] for row in steps[index + 1 : index + 1 + height]]
        assert verb not in ("trim", "show") or name in saved.areas, name
        message = name if verb in ("tell", "warn") else message
    return written, message
