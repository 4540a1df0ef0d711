"""What Office itself forbids: by its edition, its macro settings, or where a file came from."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from xlpension.addin.windows.diagnosis import PROBLEM, WARNING, WITHOUT_PYTHON, Diagnosis, remedies
from xlpension.addin.windows.profile import Profile
from xlpension.messages.language import _

# A policy overrules the user's own choice.
_SECURITY_KEYS = (
    r"Software\Policies\Microsoft\Cloud\Office\16.0\Excel\Security",
    r"Software\Policies\Microsoft\Office\16.0\Excel\Security",
    r"Software\Microsoft\Office\16.0\Excel\Security",
)
_MACRO_SETTINGS = {3: _("Excel runs signed macros only"), 4: _("Excel disables all macros without asking")}
_BLOCK_INTERNET = "BlockContentExecutionFromInternet"
_TRUSTED = _("keep the workbooks in a trusted location (File > Options > Trust Center)")
_UNBLOCK = _("if you trust the file, right-click it, choose Properties and tick Unblock")


def check_office(profile: Profile) -> Iterator[Diagnosis]:
    if any((profile.local / "Packages").glob("Microsoft.Office.Desktop*")):
        remedy = _("install Office from office.com instead, {without_python}", without_python=WITHOUT_PYTHON)
        yield Diagnosis(
            PROBLEM, _("Excel comes from the Microsoft Store: 'Could not activate Python COM server'"), remedy
        )
    if (setting := _security(profile, "VBAWarnings")) in _MACRO_SETTINGS:
        yield Diagnosis(WARNING, _MACRO_SETTINGS[setting], _TRUSTED + ", " + WITHOUT_PYTHON)
    if _security(profile, _BLOCK_INTERNET) == 1:
        remedy = _("{remedy}, or {trusted}", remedy=remedies().own_workbooks, trusted=_TRUSTED)
        yield Diagnosis(WARNING, _("a policy blocks macros in files from the internet or from e-mail"), remedy)


def check_download(path: Path, profile: Profile | None) -> Iterator[Diagnosis]:
    """For a file with macros. Zones 3 and 4 are the internet and restricted sites."""
    try:
        mark = Path(f"{path}:Zone.Identifier").read_bytes()
    except OSError:
        return
    if not re.search(rb"ZoneId=[34]", mark.replace(b"\0", b"")):
        return
    # Blocking is the default. It can be switched off, but not for add-ins.
    if profile and _security(profile, _BLOCK_INTERNET) == 0 and path.suffix.lower() != ".xlam":
        yield Diagnosis(
            WARNING, _("{path} was downloaded, so Excel opens it in Protected View", path=path.name), _UNBLOCK
        )
    else:
        yield Diagnosis(PROBLEM, _("{path} was downloaded, so Excel blocks its macros", path=path.name), _UNBLOCK)


def _security(profile: Profile, name: str) -> Any:
    values = (profile.read(key, name) for key in _SECURITY_KEYS)
    return next((value for value in values if value is not None), None)
