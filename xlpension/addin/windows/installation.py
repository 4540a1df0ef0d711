"""Installing is one file and one environment variable. xlwings' own settings are neither read nor changed."""

import shutil
from contextlib import suppress

from xlpension.addin.build import addin_bytes
from xlpension.addin.link import INTERPRETER_VARIABLE
from xlpension.addin.windows.com_cache import cache_folder
from xlpension.addin.windows.diagnosis import PROBLEM
from xlpension.addin.windows.interpreter import check_interpreter
from xlpension.addin.windows.profile import ENVIRONMENT, Profile
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.outputs.writing import replacing


def install(profile: Profile, language: str) -> list[str]:
    """Both or neither. Gives what was done, and any warnings."""
    found = list(check_interpreter(profile.interpreter))
    if problem := next((each for each in found if each.level == PROBLEM), None):
        raise InputError(_("Excel could not use this Python: {reason}", reason=problem.finding + "; " + problem.remedy))
    earlier = profile.read(ENVIRONMENT, INTERPRETER_VARIABLE)
    try:
        with replacing(profile.addin) as temporary:
            temporary.write_bytes(addin_bytes(language))
            profile.set_variable(INTERPRETER_VARIABLE, str(profile.interpreter))
    except InputError:
        if profile.read(ENVIRONMENT, INTERPRETER_VARIABLE) != earlier:
            profile.set_variable(INTERPRETER_VARIABLE, earlier)
        raise
    return [
        _("placed {addin}", addin=profile.addin),
        _(
            "set {interpreter_variable} to {interpreter}",
            interpreter_variable=INTERPRETER_VARIABLE,
            interpreter=profile.interpreter,
        ),
        *map(str, found),
    ]


def uninstall(profile: Profile) -> list[str]:
    done: list[str] = []
    if profile.addin.exists():
        try:
            profile.addin.unlink()
        except PermissionError:
            raise InputError(_("{path}: is in use; close Excel and try again", path=profile.addin)) from None
        done.append(_("removed {addin}", addin=profile.addin))
    if profile.read(ENVIRONMENT, INTERPRETER_VARIABLE) is not None:
        profile.set_variable(INTERPRETER_VARIABLE, None)
        done.append(_("removed {interpreter_variable}", interpreter_variable=INTERPRETER_VARIABLE))
    shutil.rmtree(cache := cache_folder(profile.local), ignore_errors=True)
    with suppress(OSError):
        cache.parent.rmdir()
    return done
