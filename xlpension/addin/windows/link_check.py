"""A real call of a worksheet function, and the name of the step at which it fails."""

import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import IO, Any

from xlpension.addin.link import command_line
from xlpension.addin.windows import link_probe as probe
from xlpension.addin.windows.diagnosis import OK, PROBLEM, Diagnosis, last_line, remedies
from xlpension.addin.windows.interpreter import find_library, passable
from xlpension.messages.errors import REFUSAL
from xlpension.messages.language import _
from xlpension.version import __version__

SECONDS = 150
"""The DLL itself gives up on a silent Python after two minutes."""
_BITS = 64 if sys.maxsize > 2**32 else 32
_STEPS = {
    probe.LOAD: _("loading xlwings' DLL"),
    probe.START: _("starting Python"),
    probe.CALL: _("calling {function}", function=probe.FUNCTION),
    probe.OBJECT: _("passing an object, as Excel passes cells,"),
}
_SECURITY = _("ask your administrator whether security software, AppLocker or App Control stops it")


def check_link(interpreter: Path, seconds: float = SECONDS) -> Diagnosis:
    """For an interpreter in which `check_interpreter` found no problem."""
    library = find_library(interpreter, _BITS)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log, log_folder = Path(folder, "start.log"), passable(Path(folder))
        line = command_line(passable(interpreter), f"{log_folder}\\{log.name}" if log_folder else os.devnull)
        output, errors = _run(["-m", probe.__name__, str(library), line], seconds)
        cause = last_line(log.read_text("mbcs", "replace")) if log.exists() else ""
    reports = dict(json.loads(each) for each in output.splitlines() if each.startswith('["'))
    step = next((each for each in reversed(_STEPS) if each in reports), "")
    if probe.DONE in reports:
        return _judge(interpreter, *reports[probe.DONE])
    if probe.FAILED not in reports:
        ending = (
            _("took more than {seconds:g} seconds", seconds=seconds)
            if errors is None
            else _("crashed: {errors}", errors=last_line(errors))
        )
        return Diagnosis(
            PROBLEM, _STEPS.get(step, _("preparing the trial call")) + " " + ending, _or_ask(remedies().reinstall)
        )
    if step == probe.LOAD:
        return Diagnosis(
            PROBLEM,
            _("{library} cannot be loaded: {reports}", library=library, reports=reports[probe.FAILED]),
            _or_ask(remedies().reinstall),
        )
    if step == probe.START:
        return _start_failure(interpreter, reports[probe.FAILED], cause)
    # The DLL reverses a traceback, so its first line has the cause.
    reason = reports[probe.FAILED].strip().partition("\n")[0].removeprefix(REFUSAL)
    if step == probe.OBJECT:
        finding = _("Python calculates, but cannot take cells: {reason}", reason=reason)
        return Diagnosis(PROBLEM, finding, remedies().mend_com)
    return Diagnosis(
        PROBLEM,
        _("Python starts, but the call of {function} fails: {reason}", function=probe.FUNCTION, reason=reason),
        remedies().reinstall,
    )


def check_functions_load() -> Diagnosis:
    """What can be tried where there is no DLL."""
    call = f"import udf_registry; print(udf_registry.{probe.FUNCTION}(*{probe.ARGUMENTS})[0][0])"
    output, errors = _run(["-c", call], SECONDS)
    if not output:
        reason = last_line(errors or _("it gave no reason"))
        return Diagnosis(
            PROBLEM,
            _("{executable} cannot load the worksheet functions: {reason}", executable=sys.executable, reason=reason),
            remedies().reinstall,
        )
    return _wrong_value(float(last_line(output))) or Diagnosis(
        OK, _("{executable} loads the functions of xlpension {version}", executable=sys.executable, version=__version__)
    )


def _or_ask(reinstall: str) -> str:
    return _("{reinstall}; or {security}", reinstall=reinstall, security=_SECURITY)


def _run(arguments: list[str], seconds: float) -> tuple[str, str | None]:
    """Its stdout and stderr; the latter is None if time ran out."""
    command = [sys.executable, "-P", "-X", "utf8", *arguments]
    variables = os.environ | {"PYTHONIOENCODING": "utf-8"}
    # Files, not pipes: a pipe stays open while any process that inherited it lives, whatever the time limit.
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        try:
            code = subprocess.call(
                command, stdin=subprocess.DEVNULL, stdout=out, stderr=err, env=variables, timeout=seconds
            )
        except subprocess.TimeoutExpired:
            return _text(out), None
        return _text(out), _text(err) or _("exit code {code}", code=code)


def _text(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")


def _start_failure(interpreter: Path, problem: str, cause: str) -> Diagnosis:
    first, second, *__ = [*problem.splitlines(), "", ""]
    if first.startswith("Could not create Python process"):
        finding = _(
            "Windows cannot create a process from {interpreter}: {value}",
            interpreter=interpreter,
            value=second.removeprefix("Error message: ").strip(),
        )
        return Diagnosis(PROBLEM, finding, _or_ask(remedies().reinstall))
    if first.startswith("Python process exited"):
        cause = cause or _("it left no message, so its environment is broken or it is older than 3.11")
        return Diagnosis(
            PROBLEM,
            _("{interpreter} exits before it serves Excel: {cause}", interpreter=interpreter, cause=cause),
            remedies().reinstall,
        )
    remedy = _or_ask(remedies().mend_com)
    return Diagnosis(PROBLEM, _("Python starts, but COM activation fails: {first}", first=first), remedy)


def _judge(interpreter: Path, value: Any, version: str) -> Diagnosis:
    if version != __version__:
        return Diagnosis(
            PROBLEM,
            _("Excel would start xlpension {version}, not this {running}", version=version, running=__version__),
            remedies().register,
        )
    while isinstance(value, list) and len(value) == 1:
        (value,) = value
    finding = _(
        "a call through xlwings' DLL to {interpreter} gives the right value, with xlpension {version}",
        interpreter=interpreter,
        version=version,
    )
    return _wrong_value(value) or Diagnosis(OK, finding)


def _wrong_value(value: object) -> Diagnosis | None:
    if isinstance(value, float) and math.isclose(value, probe.EXPECTED, rel_tol=1e-10):
        return None
    return Diagnosis(
        PROBLEM,
        _(
            "{function} gives a wrong value: {value!r}, not {expected}",
            function=probe.FUNCTION,
            value=value,
            expected=probe.EXPECTED,
        ),
        remedies().reinstall,
    )
