"""The buttons of the sheet Koppeling, in the conversion template and the transition workbook."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from xlpension.buttons.declaration import TABLE_FILES, Outcome, Press, Question, macro
from xlpension.buttons.location import beside
from xlpension.inputs.mapping.declaration import FORMAT, Mapping
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, in_both
from xlpension.outputs.mapping_review import Review
from xlpension.tables.options import DETECT
from xlpension.workbook.conversion import template_inputs
from xlpension.workbook.conversion.files_sheet import MEMBER_FILE, pointing_to
from xlpension.workbook.mapping import blocks
from xlpension.workbook.mapping.buttons import CHECK, CLEAR, LOAD, READ, SAVE
from xlpension.workbook.mapping.cells import NAME, answers_in, cells_of, mapping_in
from xlpension.workbook.transition.buttons import KIND as TRANSITION
from xlpension.workbook.transition.settings import EXAMPLE
from xlpension.workbook.yellow import input_name, typed_text

_FUND_FILE = input_name("member_file")
_READS = [template_inputs.DATE, *MEMBER_FILE.names, *blocks.NAMES]
_MAPPING_FILES = "*.toml"
_TRIMMED = [blocks.OUTCOME, *(each.yellow.name for each in blocks.BLOCKS)]
_OPTIONS = ("decimal", "encoding", "date_order")
_on_both = partial(macro, kind=template_inputs.KIND, reads=_READS, reads_by_kind={TRANSITION: [*_READS, _FUND_FILE]})


@_on_both(READ, questions=[Question("open", _("Member file"), TABLE_FILES)])
def read_members(press: Press) -> Outcome:
    (path,) = press.paths
    name, given = [[press.name_for_cell(path)]], _answers(press)
    try:
        review = _review(press, path, given)
    except InputError:
        if path == _member_file(press) or given == Mapping(NAME):
            raise
        # The sheets of another file say nothing about this one.
        review = _review(press, path, replace(given, source=Mapping().source))
    return _shown(press, review, {blocks.FILE.name: name} | ({_FUND_FILE: name} if _FUND_FILE in press.cells else {}))


@_on_both(CHECK)
def check_mapping(press: Press) -> Outcome:
    if (path := _member_file(press)) is None:
        raise InputError(_("no member file has been chosen; press '{button}'", button=READ.caption))
    return _shown(press, _review(press, path, _answers(press)), {blocks.FILE.name: [[press.name_for_cell(path)]]})


@_on_both(SAVE, questions=[Question("save", _("Save the mapping as"), _MAPPING_FILES)])
def save_mapping(press: Press) -> Outcome:
    from xlpension.jobs.inspect import write_mapping
    from xlpension.jobs.mapping_review import moved

    (path,) = press.paths
    if (mapping := mapping_in(press.cells, partial(beside, press.workbook))) is None:
        raise InputError(_("{sheet} is empty; press '{button}'", sheet=NAME, button=READ.caption))
    options = MEMBER_FILE.read_options(press.cells)
    sheets = mapping.source.sheets or tuple(filter(None, [options.sheet]))
    source = replace(mapping.source, sheets=sheets, **{name: getattr(options, name) for name in _OPTIONS})
    write_mapping(moved(replace(mapping, source=source), path.parent), path, press.language)
    return Outcome(_("Written: {path}", path=path))


@_on_both(LOAD, questions=[Question("open", _("Mapping file"), _MAPPING_FILES)])
def load_mapping(press: Press) -> Outcome:
    from xlpension.inputs.mapping.source import options_for
    from xlpension.inputs.requests.members import as_mapping
    from xlpension.jobs.mapping_review import moved

    given, members = as_mapping(press.paths[0]), _member_file(press)
    assert given is not None
    given = replace(moved(given, press.workbook.parent), name=NAME)
    stated = MEMBER_FILE.as_cells(options_for(given, DETECT))
    chosen = {
        name: stated[name] for name in (MEMBER_FILE.name(each) for each in _OPTIONS if getattr(given.source, each))
    }
    if given.format == FORMAT:
        return _shown(press, Review(given, outcome=[_("Press Check mapping to see what is open.")]), chosen)
    if members is None:
        raise InputError(
            _("a mapping of format 1 is completed from its member file; first press '{button}'", button=READ.caption)
        )
    return _shown(press, _review(press, members, given), {})


@_on_both(CLEAR, questions=[Question("confirm", _("Clear all answers on this sheet? This cannot be undone."))])
def clear_mapping(press: Press) -> Outcome:
    return _shown(press, Review(Mapping(), outcome=[blocks.UNUSED]), {blocks.FILE.name: [[None]]})


def _answers(press: Press) -> Mapping:
    return answers_in(press.cells, partial(beside, press.workbook))


def _member_file(press: Press) -> Path | None:
    """The transition workbook's own cell goes first."""
    names = (typed_text(press.cells.get(each, [[None]])[0][0]).strip(' "') for each in (_FUND_FILE, blocks.FILE.name))
    name = next((each for each in names if each and each.casefold() not in in_both(EXAMPLE)), None)
    return beside(press.workbook, name) if name else None


def _review(press: Press, members: Path, given: Mapping) -> Review:
    from xlpension.jobs.mapping_review import review

    with pointing_to(press.cells, MEMBER_FILE):
        return review(members, MEMBER_FILE.read_options(press.cells), given, template_inputs.date_from(press.cells))


def _shown(press: Press, review: Review, more: dict[str, Any]) -> Outcome:
    return Outcome("", cells_of(review, press.language) | more, _TRIMMED, show=blocks.OUTCOME)
