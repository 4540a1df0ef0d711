"""How a worksheet function is declared. The declaration drives xlwings, the VBA, the help and the reference."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, wraps
from itertools import zip_longest
from typing import Any

from xlpension.functions import cells
from xlpension.functions.broadcasting import broadcast
from xlpension.functions.cells import Grid
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, capitalised, join, translatable
from xlpension.model.parameters import Parameter, Setting, show

STATUS_OK = "OK"
REGISTRY = "udf_registry"
CATEGORY = "xlpension"
HEADERS_NAME, SHORT_SUFFIX = "headers", "_SHORT"
_AXES = ("horizons", "ages")


@dataclass(frozen=True)
class Argument:
    name: str
    help: str
    read: Callable[[Grid], Any]
    optional: bool = False
    default: Any = None
    """What the body gets for an optional argument that is left out or blank."""
    setting: Setting | None = None
    """Only for a single value. Such an argument broadcasts, and a short form takes it by name."""

    def take(self, given: Any) -> Any:
        if self.optional and (given is None or (type(given) is list and given == [[None]])):
            return self.default
        grid = cells.as_grid(self.name, given)
        return self.default if self.optional and cells.is_blank(grid) else self.read(grid)


@dataclass(frozen=True)
class Function:
    name: str
    help: str
    arguments: tuple[Argument, ...]
    body: Callable[..., Any]
    reports_status: bool = False
    """Its result is a reason in words, so a failure is shown as text instead of an error value."""
    marks_infeasible: bool = False
    """In a grid, a combination without a result says so in its cell. Not for amounts, since SUM skips text."""

    @property
    def signature(self) -> str:
        return f"{self.name}({', '.join(f'[{each.name}]' if each.optional else each.name for each in self.arguments)})"

    def __call__(self, *given: Any) -> list[list[Any]]:
        """Cells in, rows of cells out; a refusal raises `InputError`."""
        if len(given) > len(self.arguments):
            raise InputError(
                _(
                    "{name} takes at most {most} arguments, not {given}",
                    name=self.name,
                    most=len(self.arguments),
                    given=len(given),
                )
            )
        try:
            try:
                values = {each.name: each.take(cell) for each, cell in zip_longest(self.arguments, given)}
            except cells.SeveralCells:
                if self.reports_status or not (lists := self._lists(given)):
                    raise
                return self._for_each(lists, given)
            return cells.to_cells(self.body(**values))
        except InputError as refusal:
            if self.reports_status:
                return [[str(refusal)]]
            raise

    def _lists(self, given: Sequence[Any]) -> dict[str, Grid]:
        """The ranges that were given for single values."""
        grids = [
            (each, cells.as_grid(each.name, cell)) for each, cell in zip_longest(self.arguments, given) if each.setting
        ]
        return {
            each.name: grid
            for each, grid in grids
            if len(grid) * len(grid[0]) > 1 and not (each.optional and cells.is_blank(grid))
        }

    def _for_each(self, lists: dict[str, Grid], given: Sequence[Any]) -> list[list[Any]]:
        fixed = {
            each.name: each.take(cell) for each, cell in zip_longest(self.arguments, given) if each.name not in lists
        }
        if fixed.get(HEADERS_NAME):
            raise InputError(_("{names}: with headers it must be a single cell", names=", ".join(lists)))
        rows = (
            cells.as_grid(each.name, cell) for each, cell in zip_longest(self.arguments, given) if each.name in _AXES
        )
        lengths_across = {len(grid[0]) for grid in rows if len(grid) == 1}
        is_down = all(len(grid[0]) == 1 for grid in lists.values())

        def calculate(values: dict[str, Any]) -> list[list[Any]]:
            result = cells.to_cells(self.body(**fixed, **values))
            # A column of values against a row of horizons or ages is a grid too.
            is_turned = is_down and len(result[0]) == 1 and len(result) in lengths_across
            return [[cell for (cell,) in result]] if is_turned else result

        return broadcast(lists, {each.name: each.read for each in self.arguments}, calculate, self.marks_infeasible)


def function(
    name: str,
    *arguments: Argument,
    reports_status: bool = False,
    marks_infeasible: bool = False,
    **builders: Callable[..., Any],
) -> Callable[[Callable[..., Any]], Function]:
    """Declare `body` as a worksheet function. Its docstring is the help; it gets the arguments that it names.

    Many functions start from the same object. With `valuation=valued`, the body's parameter `valuation` is what
    `valued` makes of the arguments that it names in turn.
    """

    def declare(body: Callable[..., Any]) -> Function:
        help_text = translatable(" ".join((inspect.getdoc(body) or "").split()))
        called = _with_builders(body, builders, [argument.name for argument in arguments]) if builders else body
        return Function(name, help_text, arguments, called, reports_status, marks_infeasible)

    return declare


def _with_builders(
    body: Callable[..., Any], builders: dict[str, Callable[..., Any]], names: list[str]
) -> Callable[..., Any]:
    def named_by(taker: Callable[..., Any]) -> list[str]:
        return [name for name in inspect.signature(taker).parameters if name in names]

    own, plans = named_by(body), [(key, build, named_by(build)) for key, build in builders.items()]
    if unused := set(names).difference(own, *(plan[-1] for plan in plans)):
        raise TypeError(f"{body.__name__} does nothing with {', '.join(sorted(unused))}")

    @wraps(body)
    def call(**values: Any) -> Any:
        built = {key: build(**{name: values[name] for name in taken}) for key, build, taken in plans}
        return body(**{name: values[name] for name in own} | built)

    return call


def scalar(setting: Setting, note: str = "", *, optional: bool = False) -> Argument:
    """One cell holding a number or a choice; if optional, the setting's default applies. Make `note` with `_`."""
    default = setting.default
    shown = setting.shown(default) if isinstance(default, str) else show(default)
    help_text = _sentences(setting, setting.allowed, note, _("Default {value}.", value=shown) if optional else "")

    # Cached, since a recalculation passes each yellow cell to many functions.
    @lru_cache(maxsize=8, typed=True)
    def checked(cell: Any) -> Any:
        return cells.setting_value(setting, cell)

    return Argument(
        setting.name, help_text, lambda grid: checked(cells.single(setting.title, grid)), optional, default, setting
    )


def vector(parameter: Parameter, note: str = "", *, optional: bool = False) -> Argument:
    """A cell, row or column of numbers; if optional and left out, the body gets None."""
    return Argument(
        parameter.name,
        _sentences(parameter, _("a cell, row or column, each {allowed}", allowed=parameter.allowed), note),
        lambda grid: cells.numbers(parameter, cells.line(parameter.title, grid)),
        optional,
    )


def _sentences(setting: Setting, allowed: str, *notes: str) -> str:
    return join(" ", filter(None, (capitalised(setting.words) + ": " + allowed + ".", *notes)))
