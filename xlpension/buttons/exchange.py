"""The calls that VBA makes for a pressed button; `addin/vba/macro_runner.bas` is the other side.

Plans and results are tables of at least two rows and columns, since xlwings flattens anything smaller. Saved
workbooks carry that VBA, so the verbs and their columns may be added to but never changed.
"""

import uuid
from collections.abc import Sequence
from typing import Any

from xlpension.buttons.background import Task
from xlpension.buttons.catalogue import macros
from xlpension.buttons.declaration import Macro, Press
from xlpension.buttons.location import chosen_path, output_path, workbook_path
from xlpension.functions.cells import Grid, to_cells
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, say
from xlpension.running.progress import Cancelled
from xlpension.workbook.about import check_format
from xlpension.workbook.yellow import input_name

Steps = list[list[Any]]
NO_YELLOW_CELLS = _(
    "this workbook is of an older format, and has no yellow cells for that; renew it with the button "
    "Regenerate folder or with 'xlpension build --from'"
)
_POLL_SECONDS = 0.1
_INPUTS, _OUTPUTS = ("open", "folder"), ("create", "replace", "save")
_tasks: dict[str, Task[Steps]] = {}


def plan(name: str, kind: str | None, language: str, format_version: Any) -> Steps:
    """What VBA must gather: a verb or dialog, its name or prompt, and a file filter for each value."""
    macro = _macro(name)
    steps = [["probe", label, ""] for label in macro.button.probes]
    if kind is not None and (kind == macro.kind or kind in macro.reads_by_kind):
        check_format(format_version)
        steps += [["recalculate", "", ""]] if macro.button.probes else []
        steps += [["read", range_name, ""] for range_name in macro.names_in(kind, int(format_version))]
    elif macro.kind is not None and not macro.works_anywhere:
        raise InputError(
            _("this button works on an xlpension workbook of the kind '{kind}'; open one first", kind=macro.kind)
        )
    steps += [[each.dialog, each.prompt, each.files] for each in macro.questions]
    return _table(steps, language)


def target(chosen: str, language: str) -> Steps:
    """What saving under this name would do: "create" or "replace", and the file on this computer."""
    path = chosen_path(chosen, must_exist=False)
    return _table([["replace" if path.is_file() else "create", str(path)]], language)


def press(name: str, workbook: str | None, language: str, given: Sequence[Grid]) -> Steps:
    """Run the macro on what was gathered: in turn a label (a defined name, or a dialog) and its value."""
    macro, gathered = _macro(name), [(label[0][0], grid) for label, grid in zip(given[::2], given[1::2], strict=True)]
    paths = [
        output_path(label, grid[0][0]) if label in _OUTPUTS else chosen_path(grid[0][0])
        for label, grid in gathered
        if label in _INPUTS + _OUTPUTS
    ]
    request = Press(workbook_path(workbook or ""), language, dict(gathered), paths)
    outcome = macro.body(request)
    steps: Steps = []
    for range_name, table in outcome.writes.items():
        if not request.has(range_name):
            if range_name.startswith(input_name("")):
                raise InputError(NO_YELLOW_CELLS)
            continue
        rows = to_cells(table)
        steps += [["write", range_name, len(rows), max(map(len, rows))], *(["", *row] for row in rows)]
        if range_name in outcome.trim:
            steps.append(["trim", range_name, len(rows)])
    steps += [["show", name] for name in (*outcome.reveal, outcome.show) if name and request.has(name)]
    if outcome.message:
        steps.append(["warn" if outcome.failed else "tell", outcome.message])
    return _table(steps, language)


def start(name: str, workbook: str | None, language: str, given: Sequence[Grid]) -> str:
    """Begin `press` in the background, and give the ticket to poll with."""
    # Finished tasks are dropped only at the next start, because Esc can make VBA lose an answer and ask again.
    for ticket in [ticket for ticket, task in _tasks.items() if task.is_collected]:
        del _tasks[ticket]
    ticket = f"task {uuid.uuid4()}"
    _tasks[ticket] = Task(lambda: press(name, workbook, language, given))
    return ticket


def poll(ticket: str, is_cancelled: bool, language: str) -> Steps:
    """The result of `press`, or the step "busy" with a line for the status bar.

    A result starts with the step "saved" if files have been written.
    """
    if ticket not in _tasks:
        raise InputError(_("Python stopped while it was working; check any files that it was to write"))
    task = _tasks[ticket]
    if is_cancelled:
        task.cancel()
    if not task.has_ended(_POLL_SECONDS):
        return _table([["busy", _("xlpension: cancelling") if is_cancelled else _status(task)]], language)
    try:
        steps = task.result()
    except Cancelled:
        return _table([["tell", _("Cancelled. Nothing has been changed or written.")]], language)
    return [["saved", *[""] * (len(steps[0]) - 1)], *steps] if task.has_saved else steps


def _status(task: Task[Steps]) -> str:
    if task.progress is None:
        return _("xlpension: working. Esc cancels.")
    unit, done, total = task.progress
    return _("xlpension: {done:,} of {total:,} {unit}. Esc cancels.", done=done, total=total, unit=unit)


def _macro(name: str) -> Macro:
    if name not in macros():
        raise InputError(_("the installed xlpension has no button {name}; upgrade it", name=name))
    return macros()[name]


def _table(steps: Steps, language: str) -> Steps:
    steps = [[say(cell, language) if isinstance(cell, str) else cell for cell in row] for row in steps]
    steps += [["end"], ["end"]]
    width = max(4, *map(len, steps))
    return [row + [""] * (width - len(row)) for row in steps]
