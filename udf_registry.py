"""What xlwings imports: the calls behind every formula and button, and each worksheet function by its own name.

Excel waits for this import, so a worksheet function is loaded when it is first asked for.
"""

from typing import Any

from xlpension.buttons.entry_points import entry_points
from xlpension.functions.catalogue import find, functions
from xlpension.functions.registration import call_entry_point, exposed

globals().update(entry_points(), xlpension_call=call_entry_point())


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return [each for each in __dir__() if each.startswith(("WK_", "xlpension_"))]
    if not name.startswith("WK_") or (function := find(name)) is None:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals().setdefault(name, exposed(function))


def __dir__() -> list[str]:
    return sorted({*globals(), *(function.name for function in functions())})
