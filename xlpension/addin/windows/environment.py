"""Repairs the environment that Excel's Python starts with.

xlwings' DLL reads the variables in the OEM code page and passes them on as ANSI, so a user called Daniëlle gets a TEMP,
an APPDATA and a OneDrive folder that do not exist.
"""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path


def restore_environment() -> None:
    import pywintypes
    import win32api
    import win32profile
    import win32security

    at_sign_in = {}
    with suppress(pywintypes.error):
        access = win32security.TOKEN_QUERY | win32security.TOKEN_DUPLICATE
        user = win32security.OpenProcessToken(win32api.GetCurrentProcess(), access)
        at_sign_in = win32profile.CreateEnvironmentBlock(user, False)
    os.environ.update(restored(os.environ, at_sign_in, "oem", "mbcs"))


def restored(received: Mapping[str, str], at_sign_in: Mapping[str, str], oem: str, ansi: str) -> dict[str, str]:
    """The true values of the variables that were garbled.

    The user's own variables also give back letters that the OEM code page lacks. For a variable that only Excel had,
    the change is reversed if that gives a path which exists.
    """
    true_values, found = {name.upper(): value for name, value in at_sign_in.items()}, {}
    for name, value in received.items():
        true = true_values.get(name.upper(), value)
        if true != value and value == _recoded(true, oem, ansi):
            found[name] = true
        elif not value.isascii() and not _exists(value) and _exists(reversed_value := _recoded(value, ansi, oem)):
            found[name] = reversed_value
    return found


def _recoded(text: str, written_in: str, read_in: str) -> str:
    return text.encode(written_in, "replace").decode(read_in, "replace")


def _exists(value: str) -> bool:
    with suppress(OSError):
        return Path(value).exists()
    return False
