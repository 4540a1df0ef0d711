"""Microsoft Defender's attack surface reduction rules that stop the link.

They bind Office only, so doctor's own call passes them by; the registry is all there is to go on.
"""

import ntpath
import re
from collections.abc import Iterator
from pathlib import Path

from xlpension.addin.windows.diagnosis import OK, PROBLEM, WARNING, WITHOUT_PYTHON, Diagnosis
from xlpension.addin.windows.profile import Profile
from xlpension.messages.language import _

CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
WIN32_CALLS = "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
_NAMES = {
    CHILD_PROCESSES: "Block all Office applications from creating child processes",
    WIN32_CALLS: "Block Win32 API calls from Office macros",
}
_POLICY = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
_INTUNE = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
_LOCAL = r"SOFTWARE\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
_BLOCK, _AUDIT, _WARN = "1", "2", "6"


def check_defender(profile: Profile, interpreter: Path) -> Iterator[Diagnosis]:
    # The one rule stops the program that Excel starts, the other the file whose VBA loads the DLL.
    for rule, stopped in ((CHILD_PROCESSES, interpreter), (WIN32_CALLS, profile.addin)):
        source, mode = _setting(profile, rule)
        name = _("Defender's rule '{names}' ({source})", names=_NAMES[rule], source=source)
        wanted = f"{stopped}" if rule == CHILD_PROCESSES else _("{stopped} and the workbooks' folder", stopped=stopped)
        ask = _("ask your administrator to exclude {wanted} from rule {rule}", wanted=wanted, rule=rule)
        if mode == _AUDIT:
            yield Diagnosis(OK, _("{name} only audits", name=name))
        elif mode in (_BLOCK, _WARN) and any(_covers(each, stopped) for each in _exclusions(profile)):
            yield Diagnosis(OK, _("{name} is on, with an exclusion for {stopped}", name=name, stopped=stopped))
        elif mode == _WARN:
            remedy = _("choose Unblock in Defender's notification, which lasts 24 hours, or {ask}", ask=ask)
            yield Diagnosis(WARNING, _("{name} blocks with a warning", name=name), remedy)
        elif mode == _BLOCK:
            finding = _("{name} blocks, unless there is an exclusion that doctor cannot read", name=name)
            yield Diagnosis(PROBLEM, finding, ask + ", " + WITHOUT_PYTHON)


def _setting(profile: Profile, rule: str) -> tuple[str, str]:
    """Who set the rule, and to what. Group Policy goes before Intune, and both before a local setting."""
    from_intune = dict(entry.lower().partition("=")[::2] for entry in _intune_list(profile, "ASRRules"))
    modes = {
        _("Group Policy"): profile.read(rf"{_POLICY}\Rules", rule, machine=True),
        "Intune": from_intune.get(rule),
        _("set locally"): profile.read(rf"{_LOCAL}\Rules", rule, machine=True),
    }
    return next(((source, str(mode).strip()) for source, mode in modes.items() if mode is not None), ("", ""))


def _intune_list(profile: Profile, name: str) -> list[str]:
    return [entry.strip() for entry in str(profile.read(_INTUNE, name, machine=True) or "").split("|") if entry.strip()]


def _exclusions(profile: Profile) -> list[str]:
    listed = [name for key in (_POLICY, _LOCAL) for name in profile.machine_names(rf"{key}\ASROnlyExclusions")]
    return listed + _intune_list(profile, "ASROnlyExclusions")


def _covers(exclusion: str, path: Path) -> bool:
    """A file, or a folder with all that is in it. A wildcard stays within one name."""
    # Defender expands variables as the system account, so the user's own folders are not meant by these.
    if not exclusion or re.search("%(userprofile|username|appdata|localappdata|te?mp)%", exclusion, re.IGNORECASE):
        return False
    pattern = re.escape(ntpath.normcase(ntpath.expandvars(exclusion)).rstrip("\\"))
    pattern = pattern.replace(r"\*", r"[^\\]*").replace(r"\?", r"[^\\]")
    return bool(re.fullmatch(rf"{pattern}(\\.*)?", ntpath.normcase(path)))
