"""A chart over the columns of an exhibit, whatever it will be drawn on."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple


class Shade(NamedTuple):
    """The band between two columns."""

    label: str
    low: str
    high: str


class Cell(NamedTuple):
    """The first cell of a column, for a label that depends on the result."""

    over: str
    column: str


class Line(NamedTuple):
    """Without a `colour` it gets the next one. `Report.bound` fills in `x`, `y` and `bands`."""

    column: str
    label: Any
    """Words, or the `Cell` that holds them."""
    colour: str = ""
    dashed: bool = False
    shades: Sequence[Shade] = ()
    """The widest first."""
    over: str = ""
    """The name of its exhibit, if that is not the chart's."""
    x: Any = None
    y: Any = None
    bands: Sequence[tuple[Any, Any]] = ()


class Chart(NamedTuple):
    """Lines over the first column of the exhibit that is named by `over`. `form` is the format of their values."""

    title: str
    lines: Sequence[Line]
    form: str = ".0%"
    minimum: float | None = None
    maximum: float | None = None
    over: str = ""
    kind: Literal["xy", "line", "column", "waterfall"] = "xy"
    """ "xy" has numbers across; the others give each row a place. A waterfall goes from its first row to its total."""
    x_label: str = ""
    """By default the header of the first column."""
    x_range: tuple[float, float] | None = None
    rows: int = 14
    """Its height on a sheet."""
    is_wide: bool = False
    """It does not share the width of a sheet with the next chart."""

    @property
    def curves(self) -> Sequence[Line]:
        return self.lines

    @property
    def is_percent(self) -> bool:
        return self.form.endswith("%")
