"""A saved workbook of any kind, built anew from its inputs."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from xlpension.inputs.scenario_sets.simulation import EQUITY
from xlpension.inputs.settings import find_setting, parse_settings
from xlpension.jobs.workbook_kinds import KINDS, Changes, Kind, Renewed, Request
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.model.parameters import Setting
from xlpension.model.waarderingskader.inputs import SETTINGS
from xlpension.tables.options import ReadOptions
from xlpension.tables.workbook_outline import Outline, read_outline
from xlpension.workbook.about import KIND_NAME
from xlpension.workbook.saved_cells import stated_kind
from xlpension.workbook.waarderingskader.addresses import KIND as WAARDERINGSKADER
from xlpension.workbook.waarderingskader.saved import OtherKindError


def renew(path: Path, request: Request) -> Renewed:
    outline = read_outline(path)
    kind = KINDS[_kind(outline, request.options)]
    changes, remarks = _changes(path, kind, request)
    if kind.needs_python and request.file_format != "xlsm":
        raise InputError(
            _("{path}: the kind {kind} calculates in Python, so it can only be an .xlsm", path=path, kind=kind.stem)
        )
    renewed = kind.renew(outline, changes, request)
    return replace(renewed, remarks=(*remarks, *renewed.remarks))


def check_assignments(assignments: Sequence[str], decimal: str | None) -> None:
    """Refuse a NAME=VALUE that no kind of workbook takes, with the refusal of the first kind that knows the name."""
    for assignment in assignments:
        knowing = [kind.settings for kind in KINDS.values() if _applies(assignment, kind.settings)] or [SETTINGS]
        for settings in knowing:
            with suppress(InputError):
                parse_settings([assignment], settings, decimal)
                break
        else:
            parse_settings([assignment], knowing[0], decimal)


def _kind(outline: Outline, options: ReadOptions) -> str:
    kind = stated_kind(outline, options)
    if kind is None and EQUITY.casefold() in (sheet.strip().casefold() for sheet in outline.visible):
        raise OtherKindError(_("{path}: is a scenario file, which has no yellow cells", path=outline.path))
    if kind in (None, WAARDERINGSKADER):
        return WAARDERINGSKADER
    if kind not in KINDS:
        raise OtherKindError(
            _(
                "{path}: is an xlpension workbook of the kind '{kind}', which has no inputs",
                path=outline.path,
                kind=kind,
            )
        )
    if not outline.names.get(KIND_NAME):
        raise InputError(
            _("{path}: its defined names cannot be read; open it in Excel and save it as .xlsm", path=outline.path)
        )
    return kind


def _applies(assignment: str, settings: Sequence[Setting]) -> bool:
    return find_setting(assignment.partition("=")[0], settings) is not None


def _changes(path: Path, kind: Kind, request: Request) -> tuple[Changes, list[str]]:
    """What the request changes in this kind, and a remark for each part that does not apply."""
    used = [each for each in request.assignments if not request.mixed or _applies(each, kind.settings)]
    unused = [f"--set {each}" for each in request.assignments if each not in used]
    unused += [f"--{name}" for name in request.changes if kind is not KINDS[WAARDERINGSKADER]]
    remarks: list[str] = [_("{flag} does not apply to the kind {kind}", flag=each, kind=kind.stem) for each in unused]
    with located(path):
        if remarks and not request.mixed:
            raise InputError(_("{reason}; leave it out", reason=remarks[0]))
        return parse_settings(used, kind.settings, request.options.decimal), remarks
