"""Where a call from Excel enters Python and where its failure leaves, for functions and buttons alike."""

import sys
from collections.abc import Callable
from decimal import Decimal
from itertools import chain
from typing import Any

from xlwings.conversion import Accessor, CleanDataFromReadStage

from xlpension.messages.errors import REFUSAL, InputError, as_refusal
from xlpension.messages.language import ENGLISH, say


class ExactCells(Accessor):  # type: ignore[misc]
    """An argument as rows of cells, with error values as text and no rounding; a result as it is.

    xlwings' own accessor builds its stages anew for each argument and looks at each cell in turn, which takes
    several times as long as the calculation. Results need no cleaning, since `cells.to_cells` has made them.
    """

    @classmethod
    def reader(cls, options: dict[str, Any]) -> Callable[[Any], None]:
        return _read


_CLEAN = CleanDataFromReadStage({"err_to_str": True})
_LONGEST_TEXT_IN_ARRAY = 255
_NEED_NO_CLEANING = frozenset((float, type(None)))


def _read(context: Any) -> None:
    value = context.value if context.range is None else _exact_value(context.range.api)
    if not isinstance(value, (list, tuple)):
        rows = [[value]]
    elif value and not isinstance(value[0], (list, tuple)):
        rows = [list(value)]
    else:
        rows = list(map(list, value))
    context.value = rows
    if not _NEED_NO_CLEANING.issuperset(map(type, chain.from_iterable(rows))):
        _CLEAN(context)


def _exact_value(cells: Any) -> Any:
    """Range.Value tells dates from numbers, but rounds currency cells to four places; Value2 does neither."""
    shown = cells.Value
    if isinstance(shown, Decimal):
        return cells.Value2
    if isinstance(shown, tuple) and Decimal in map(type, chain.from_iterable(shown)):
        return [
            [exact if isinstance(cell, Decimal) else cell for cell, exact in zip(*rows, strict=True)]
            for rows in zip(shown, cells.Value2, strict=True)
        ]
    return shown


def fitted(rows: list[list[Any]]) -> list[list[Any]]:
    """One text that is too long for an array makes Excel show #VALUE! in all its cells, so it is cut short."""
    if (len(rows) == 1 and len(rows[0]) == 1) or set(map(type, chain.from_iterable(rows))) <= {float}:
        return rows
    return [[_shortened(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]


def _shortened(text: str) -> str:
    units = text.encode("utf-16-le", "surrogatepass")
    if len(units) <= 2 * _LONGEST_TEXT_IN_ARRAY:
        return text
    return units[: 2 * (_LONGEST_TEXT_IN_ARRAY - 1)].decode("utf-16-le", "ignore") + "…"


def answer(work: Callable[..., Any], *arguments: Any, language: str = ENGLISH) -> Any:
    """The result of `work`; any failure reaches VBA as a message that can be shown as it is."""
    try:
        return work(*arguments)
    except Exception as error:
        raise _for_vba(InputError(say(as_refusal(error), language))) from None


def _for_vba(refusal: InputError) -> InputError:
    """Of any exception but a COMException, xlwings' DLL hands VBA the traceback, with its lines reversed."""
    com = sys.modules.get("win32com.server.exception")
    if com is None:
        return refusal

    com_exception = com.COMException

    class Refusal(InputError, com_exception):  # type: ignore[misc, valid-type]
        def __init__(self) -> None:
            com_exception.__init__(self, desc=f"{REFUSAL}{refusal}", source="xlpension")
            self.args = refusal.args

    return Refusal()
