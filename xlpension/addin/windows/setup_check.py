"""Checks what `install` sets up, in the order in which Excel needs it."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from zipfile import BadZipFile

from xlpension.addin.build import addin_bytes
from xlpension.addin.link import INTERPRETER_VARIABLE
from xlpension.addin.package import parts
from xlpension.addin.windows.defender import check_defender
from xlpension.addin.windows.diagnosis import OK, PROBLEM, WARNING, Diagnosis, remedies
from xlpension.addin.windows.interpreter import check_interpreter
from xlpension.addin.windows.link_check import check_link
from xlpension.addin.windows.office import check_download, check_office
from xlpension.addin.windows.profile import Profile
from xlpension.messages.language import LANGUAGES, _


def check_setup(profile: Profile) -> Iterator[Diagnosis]:
    """Without a usable variable it tries this Python, the one that `install` would choose."""
    chosen, interpreter = profile.variable(INTERPRETER_VARIABLE).replace('"', "").strip(), profile.interpreter
    if not chosen:
        yield Diagnosis(
            PROBLEM,
            _(
                "{interpreter_variable} is not set, so no workbook can find Python",
                interpreter_variable=INTERPRETER_VARIABLE,
            ),
            remedies().register,
        )
    elif not Path(chosen).is_absolute() or not chosen.lower().endswith(".exe"):
        yield Diagnosis(
            PROBLEM,
            _(
                "{interpreter_variable} is {chosen}; it must be the full path of python.exe",
                interpreter_variable=INTERPRETER_VARIABLE,
                chosen=chosen,
            ),
            remedies().register,
        )
    elif (interpreter := Path(chosen)) != profile.interpreter:
        yield Diagnosis(
            WARNING,
            _(
                "Excel starts {interpreter}, not this {running}",
                interpreter=interpreter,
                running=profile.interpreter,
            ),
            remedies().register,
        )
    found = list(check_interpreter(interpreter))
    yield from found
    if all(each.level != PROBLEM for each in found):
        yield check_link(interpreter)
    yield _check_addin(profile.addin)
    yield from check_download(profile.addin, profile)
    yield from check_office(profile)
    yield from check_defender(profile, interpreter)


def _check_addin(path: Path) -> Diagnosis:
    if not path.exists():
        return Diagnosis(PROBLEM, _("the add-in is not in {parent}", parent=path.parent), remedies().register)
    with suppress(BadZipFile):
        if any(parts(path.read_bytes()) == parts(addin_bytes(language)) for language in LANGUAGES):
            return Diagnosis(OK, _("the add-in is in place and current: {path}", path=path))
    return Diagnosis(PROBLEM, _("the add-in is from another version, or has been changed"), remedies().register)
