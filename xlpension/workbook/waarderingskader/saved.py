"""The yellow cells of a saved workbook: one of ours, or one in the layout of Netspar's original."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from xlpension.inputs.settings import parse_setting
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import LANGUAGES, _, say
from xlpension.model.parameters import Parameter
from xlpension.model.waarderingskader.inputs import COUNT, ENTITLEMENT, FUNDING, SETTINGS, SPREADING, Fund, Inputs
from xlpension.tables.grid import Grid
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.reader import Range, read_grids
from xlpension.tables.workbook_outline import Outline, read_outline
from xlpension.workbook import about
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.saved_cells import (
    cell_place,
    cells_left_behind,
    filled_cells,
    sheets_left_behind,
    some_cells,
)
from xlpension.workbook.waarderingskader import addresses as at
from xlpension.workbook.waarderingskader import sensitivity, sensitivity_grid
from xlpension.workbook.waarderingskader.layout import waarderingskader_book
from xlpension.workbook.waarderingskader.sensitivity import LIST_CELLS, Lists, lists_from
from xlpension.workbook.waarderingskader.yellow_cells import payout_from
from xlpension.workbook.yellow import Yellow, input_name

NOT_CARRIED_OVER = _(
    "only the values of the yellow cells are carried over, not your own sheets, formulas, notes, formatting, "
    "charts or macros"
)
_NOT_IN_THE_ORIGINAL = ("fan_age", "vaste_daling")
_PLACES = {input_name(name): area for name, area in at.SETTINGS.items()}
_PLACES |= {input_name(COUNT.name): at.COUNTS, input_name(ENTITLEMENT.name): at.ENTITLEMENTS}
_NAMES = tuple(dict.fromkeys((*_PLACES, *at.FORM.names)))
_LISTED = (*LIST_CELLS, *sensitivity_grid.NAMES)


class OtherKindError(InputError):
    """A workbook that is known, and is not of a kind that was asked for."""


@dataclass(frozen=True)
class Saved:
    inputs: Inputs
    language: str = LANGUAGES[0]
    lists: Lists = field(default_factory=Lists)
    remarks: tuple[str, ...] = ()
    """What the workbook holds that a new one will not."""


def read_saved(path: Path, options: ReadOptions = DETECT) -> Saved:
    outline = read_outline(path)
    # An .xls file has lost its defined names, so one of ours is known by its sheets.
    language = next((each for each in LANGUAGES if _has_our_sheets(outline, each)), None)
    if about.KIND_NAME in outline.names or language:
        return _ours(outline, replace(options, sheet=None), language or LANGUAGES[0])
    return _original(outline, options)


def _has_our_sheets(outline: Outline, language: str) -> bool:
    return {say(sheet, language) for sheet in (about.SHEET, sensitivity.SHEET)} <= set(outline.visible)


def _ours(outline: Outline, options: ReadOptions, language: str) -> Saved:
    """Reads by defined name, so that inserted rows and renamed sheets do no harm."""
    stamps = (about.KIND_NAME, about.FORMAT_NAME, about.LANGUAGE_NAME)
    places = {name: area.on(at.SHEET) for name, area in _PLACES.items()}
    places |= {name: area.on(say(sensitivity.SHEET, language)) for name, area in LIST_CELLS.items()}
    named = about.KIND_NAME in outline.names
    for name in dict.fromkeys((*places, *_NAMES, *sensitivity_grid.NAMES, *stamps)):
        if target := outline.names.get(name):
            places[name] = Area.at(target[1]).on(target[0])
        elif name in outline.names and name in _NAMES:
            raise InputError(
                _("{path}: the yellow cells called {name} have been deleted", path=outline.path, name=name)
            )
        elif named:
            # An older release without this name: the address may hold something else, so the default applies.
            places.pop(name, None)
    wanted = {area.sheet for area in places.values()}
    grids = {str(grid.sheet): grid for grid in read_grids(outline.path, options, wanted.__contains__)}
    cells = {name: _values(grids[area.sheet], area) for name, area in places.items() if area.sheet in grids}
    kind, version, stated = (cells.get(name, [[None]])[0][0] for name in stamps)
    if kind not in (None, at.KIND):
        raise OtherKindError(
            _(
                "{path}: is an xlpension workbook of the kind '{kind}', not a Waarderingskader",
                path=outline.path,
                kind=kind,
            )
        )
    with located(outline.path):
        about.check_format(version or 1)
        if input_name(COUNT.name) not in cells:
            raise InputError(
                _("has no sheet {sheet}, or no cells called {name}", sheet=at.SHEET, name=input_name(COUNT.name))
            )
    listed = {name: (grids[places[name].sheet], places[name]) for name in _LISTED if name in cells}
    lists = _lists(outline, listed)
    language = stated if stated in LANGUAGES else language
    yellow = {name: (grids[places[name].sheet], places[name]) for name in _NAMES if name in cells}
    main = yellow[input_name(COUNT.name)][0]
    remarks = list(_additions(outline, main, language))
    everything = (*yellow.values(), *listed.values())
    for grid in dict.fromkeys(grid for grid, __ in everything):
        remarks += _formulas(outline, grid, [area for each, area in everything if each is grid])
    if absent := [name for name in (*_NAMES, *LIST_CELLS) if name not in cells]:
        remarks.append(_("not found, so these take their default: {names}", names=", ".join(absent)))
    return Saved(_inputs(yellow), language, lists, tuple(remarks))


def _lists(outline: Outline, listed: dict[str, tuple[Grid, Area]]) -> Lists:
    default = Lists()
    cells: dict[str, list[list[Any]]] = {}
    for name, setting, values in zip(LIST_CELLS, (FUNDING, SPREADING), (default.funding, default.periods), strict=True):
        cells[name] = [[value] for value in values]
        if name in listed:
            grid, area = listed[name]
            cells[name] = _values(grid, area)
            for row, (cell,) in enumerate(cells[name], area.top):
                with located(cell_place(grid, row, area.left)):
                    Yellow(name, setting).checked(cell)
    for each in sensitivity_grid.INPUTS:
        if each.name in listed:
            grid, area = listed[each.name]
            cells[each.name] = _values(grid, area)
            for row, column in area.offsets():
                with located(cell_place(grid, area.top + row, area.left + column)):
                    each.checked(cells[each.name][row][column])
    with located(outline.path):
        return lists_from(cells)


def _original(outline: Outline, options: ReadOptions) -> Saved:
    grids = [grid for grid in read_grids(outline.path, options) if options.sheet or _has_the_layout(grid)]
    if len(grids) > 1:
        names = ", ".join(repr(grid.sheet) for grid in grids)
        raise InputError(
            _(
                "{path}: the sheets {names} each have the yellow cells; {remedy}",
                path=outline.path,
                names=names,
                remedy=_("choose one with --sheet") if options.flag("sheet") else _("delete all but one"),
            )
        )
    if not grids:
        raise InputError(
            _("{path}: no sheet has the Waarderingskader's numbers in C3:C9 and C17:C79", path=outline.path)
        )
    (grid,) = grids
    _check_ages(grid)
    absent = map(input_name, (*_NOT_IN_THE_ORIGINAL, ENTITLEMENT.name))
    places = {name: _PLACES[name] for name in _PLACES.keys() - set(absent)}
    remarks = list(_formulas(outline, grid, list(places.values())))
    if others := [sheet for sheet in outline.visible if sheet != grid.sheet]:
        remarks.append(sheets_left_behind(others))
    if blanks := _values(grid, at.COUNTS).count([None]):
        remarks.append(
            _(
                "{count} blank {count:cell|cells} in {cells} {count:is|are} read as no members",
                count=blanks,
                cells=at.COUNTS.relative,
            )
        )
    inputs = _inputs({name: (grid, area) for name, area in places.items()}, blank_is_zero=True)
    return Saved(inputs, remarks=tuple(remarks))


def _has_the_layout(grid: Grid) -> bool:
    """Loosely, so that a bad cell is refused by its address and not as an unknown layout."""
    settings, counts = ([cell for (cell,) in _values(grid, area)] for area in (Area.at("C3:C9"), at.COUNTS))
    fractions = sum(isinstance(cell, float) and abs(cell) < 2 for cell in settings[1:])
    first_is_a_fraction = isinstance(settings[0], float) and settings[0] < 1
    return fractions >= 4 and not first_is_a_fraction and any(isinstance(cell, float) for cell in counts)


def _check_ages(grid: Grid) -> None:
    """Where ages stand beside the counts, they must be those that the counts are taken for."""
    ages = Fund().ages.tolist()
    *beside, below = (cell for (cell,) in _values(grid, at.AGES.resized(len(ages) + 1)))
    if all(isinstance(cell, float) for cell in beside) and (beside != ages or below == ages[-1] + 1):
        found = _("{first:g} to {last:g}", first=beside[0], last=beside[-1])
        found = _("{ages} and beyond", ages=found) if isinstance(below, float) else found
        raise InputError(
            _(
                "{place}: {cells} has the ages {found}; they must be {youngest} to {last}",
                place=grid.place,
                cells=at.AGES.relative,
                found=found,
                youngest=ages[0],
                last=ages[-1],
            )
        )


def _values(grid: Grid, area: Area) -> list[list[Any]]:
    columns = range(area.left, area.left + area.width)
    return [[grid.value(row, column) for column in columns] for row in range(area.top, area.top + area.height)]


def _inputs(yellow: dict[str, tuple[Grid, Area]], blank_is_zero: bool = False) -> Inputs:
    def setting(parameter: Parameter) -> float | str:
        grid, area = yellow[input_name(parameter.name)]
        cell = grid.value(area.top, area.left)
        with located(cell_place(grid, area.top, area.left)):
            return (
                parameter.check(cell)
                if isinstance(cell, float)
                else parse_setting(parameter, cell or "", grid.options.decimal)
            )

    def by_age(parameter: Parameter) -> Any:
        if input_name(parameter.name) not in yellow:
            return None
        grid, area = yellow[input_name(parameter.name)]
        span = slice(area.top, area.top + area.height), slice(area.left, area.left + 1)
        return np.nan_to_num(grid.numbers(*span, Range(parameter.low, parameter.high), blank_is_zero)[:, 0])

    settings: dict[str, Any] = {each.name: setting(each) for each in SETTINGS if input_name(each.name) in yellow}
    payout = payout_from({name: _values(*place) for name, place in yellow.items()})
    return Inputs(fund=Fund(by_age(COUNT), by_age(ENTITLEMENT)), payout=payout, **settings)


def _formulas(outline: Outline, grid: Grid, yellow: list[Area]) -> Iterator[str]:
    cells = {(area.top + row, area.left + column) for area in yellow for row, column in area.offsets()}
    if found := cells & outline.formula_cells(str(grid.sheet)):
        yield _("formulas that are replaced by their values: {cells}", cells=some_cells(found))


def _additions(outline: Outline, main: Grid, language: str) -> Iterator[str]:
    generated = _generated(language)
    if sheets := [name for name in outline.visible if name not in (*generated.sheets, main.sheet, "xlwings.conf")]:
        yield sheets_left_behind(sheets)
    if added := filled_cells(main) - generated.sheets[at.SHEET].filled():
        yield cells_left_behind(str(main.sheet), added)


@cache
def _generated(language: str) -> Book:
    """The twin, which has every sheet and cell that the .xlsm has."""
    return waarderingskader_book(Inputs(), language, plain_formulas=True)
