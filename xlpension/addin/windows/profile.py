"""A Windows user's own folders and registry. Nothing here needs administrator rights."""

import importlib
import ntpath
import os
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlpension.addin.vba_project import ADDIN_NAME
from xlpension.messages.errors import InputError
from xlpension.messages.language import _

ENVIRONMENT = "Environment"
_MACHINE_ENVIRONMENT = "SYSTEM\\CurrentControlSet\\Control\\Session Manager\\Environment"
ELSEWHERE = _(
    "Worksheet functions and buttons need Excel for Windows, so there is nothing to set up here. What "
    "works here: every other command, the Python API, and the formula-only workbook "
    "(xlpension build -o X.xlsx) in Excel for Mac, Excel on the web and LibreOffice."
)


@dataclass(frozen=True)
class Profile:
    roaming: Path
    local: Path
    interpreter: Path
    winreg: Any

    @property
    def addin(self) -> Path:
        """Excel opens what is in this folder when it starts, and trusts it by default."""
        return self.roaming / "Microsoft" / "Excel" / "XLSTART" / f"{ADDIN_NAME}.xlam"

    def read(self, key: str, name: str, machine: bool = False) -> Any:
        """None if it is absent, or hidden from this user."""
        with suppress(OSError), self._open(key, machine) as opened:
            value, kind = self.winreg.QueryValueEx(opened, name)
            return ntpath.expandvars(value) if kind == self.winreg.REG_EXPAND_SZ else value
        return None

    def machine_names(self, key: str) -> list[str]:
        with suppress(OSError), self._open(key, machine=True) as opened:
            return [self.winreg.EnumValue(opened, index)[0] for index in range(self.winreg.QueryInfoKey(opened)[1])]
        return []

    def _open(self, key: str, machine: bool) -> Any:
        registry = self.winreg
        hive = registry.HKEY_LOCAL_MACHINE if machine else registry.HKEY_CURRENT_USER
        return registry.OpenKey(hive, key, 0, registry.KEY_READ | registry.KEY_WOW64_64KEY)

    def variable(self, name: str) -> str:
        """As a newly started Excel gets it: the user's own, or else the machine's."""
        return str(self.read(ENVIRONMENT, name) or self.read(_MACHINE_ENVIRONMENT, name, machine=True) or "")

    def set_variable(self, name: str, value: str | None) -> None:
        """The user's environment variable; None removes it."""
        registry = self.winreg
        try:
            with registry.OpenKey(registry.HKEY_CURRENT_USER, ENVIRONMENT, 0, registry.KEY_SET_VALUE) as key:
                if value is None:
                    registry.DeleteValue(key, name)
                else:
                    registry.SetValueEx(key, name, 0, registry.REG_SZ, value)
        except PermissionError:
            raise InputError(
                _("you may not change your environment variable {name}; ask your administrator", name=name)
            ) from None
        _announce_environment()


def current_profile() -> Profile | None:
    """None outside Windows."""
    if sys.platform != "win32":
        return None
    roaming, local = (Path(os.environ[name]) for name in ("APPDATA", "LOCALAPPDATA"))
    return Profile(roaming, local, Path(sys.executable), importlib.import_module("winreg"))


def _announce_environment() -> None:
    """Explorer passes a new variable on to Excel only once it has been told, or after signing in again."""
    import ctypes

    all_windows, setting_change, skip_if_hung, milliseconds = 0xFFFF, 0x001A, 0x0002, 3000
    if windows := getattr(ctypes, "windll", None):
        windows.user32.SendMessageTimeoutW(
            all_windows, setting_change, 0, ENVIRONMENT, skip_if_hung, milliseconds, None
        )
