"""The two calls that VBA makes for a pressed button; `vba/macro_runner.bas` is the other side.

Both answers are tables of at least two rows and columns, since xlwings flattens anything smaller. Saved
workbooks carry that VBA, so the verbs and their columns may be added to but never changed.
"""

from pathlib import Path
from typing import Any

from xlpension.addin.macros.catalogue import macros
from xlpension.addin.macros.declaration import Macro, Press
from xlpension.errors import InputError, in_words
from xlpension.functions.cells import Grid, to_cells
from xlpension.workbook.about import check_format
from xlpension.workbook.language import LANGUAGES, say

Steps = list[list[Any]]


def plan(name: str, kind: str | None, language: str | None, format_version: Any) -> Steps:
    """What VBA must gather: a verb or dialog, its name or prompt, and a file filter for each value."""
    macro = _macro(name)
    steps = [["probe", label, ""] for label in macro.probes]
    if kind is not None and (kind == macro.kind or kind in macro.reads_by_kind):
        check_format(format_version)
        steps += [["recalculate", "", ""]] if macro.probes else []
        steps += [["read", range_name, ""] for range_name in macro.reads_by_kind.get(kind, macro.reads)]
    elif macro.kind is not None and not macro.works_anywhere:
        raise InputError(f"this button works on an xlpension workbook of the kind '{macro.kind}'; open one first")
    steps += [[each.dialog, say(each.prompt, _known(language)), each.files] for each in macro.questions]
    return _table(steps)


def press(name: str, workbook: str | None, language: str | None, labels: list[str], given: list[Grid]) -> Steps:
    """Run the macro on what was gathered; `labels` says what each value is: a defined name, or a dialog."""
    macro, gathered = _macro(name), list(zip(labels, given, strict=True))
    paths = [_local(grid[0][0]) for label, grid in gathered if label in ("open", "save", "folder")]
    request = Press(Path(workbook or ""), _known(language), dict(gathered), paths)
    try:
        outcome = macro.body(request)
    except OSError as error:
        raise InputError(in_words(error)) from None
    steps: Steps = []
    for range_name, table in outcome.writes.items():
        rows = to_cells(table)
        steps += [["write", range_name, len(rows), max(map(len, rows))], *(["", *row] for row in rows)]
        if range_name in outcome.trim:
            steps.append(["trim", range_name, len(rows)])
    if outcome.show:
        steps.append(["show", outcome.show])
    if outcome.message:
        steps.append(["warn" if outcome.failed else "tell", request.say(outcome.message)])
    return _table(steps)


def _macro(name: str) -> Macro:
    if name not in macros():
        raise InputError(f"the installed xlpension has no button {name}; upgrade it")
    return macros()[name]


def _local(chosen: str) -> Path:
    if "://" in chosen:
        raise InputError(
            f"{chosen}: is a web address; choose a folder on this computer, such as the one OneDrive syncs"
        )
    return Path(chosen)


def _known(language: str | None) -> str:
    return language if language in LANGUAGES else LANGUAGES[0]


def _table(steps: Steps) -> Steps:
    steps = [*steps, ["end"], ["end"]]
    width = max(4, *map(len, steps))
    return [row + [""] * (width - len(row)) for row in steps]
