"""Every macro: the declarations in the modules of `buttons`."""

import importlib
import pkgutil
from functools import cache

from xlpension.addin import buttons
from xlpension.addin.macros.declaration import Macro


@cache
def macros() -> dict[str, Macro]:
    """By the name of the VBA procedure."""
    found: dict[str, Macro] = {}
    for entry in pkgutil.iter_modules(buttons.__path__, f"{buttons.__name__}."):
        for value in vars(importlib.import_module(entry.name)).values():
            if isinstance(value, Macro) and found.setdefault(value.button.macro, value) is not value:
                raise TypeError(f"the macro {value.button.macro} is declared twice")
    return found
