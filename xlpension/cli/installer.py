"""The steps that the bundle's installer, uninstaller and Start menu run; `tools/bundle/installer.nsi` calls them.

python -m xlpension.cli.installer place FOLDER | remove | check LOG | show-check
"""

import io
import os
import sys
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path

from xlpension.addin.bundle import PYTHON
from xlpension.addin.link import INTERPRETER_VARIABLE
from xlpension.addin.windows.bundle_files import placed, remove_unchanged_documents
from xlpension.addin.windows.installation import install, uninstall
from xlpension.addin.windows.profile import ELSEWHERE, Profile, current_profile
from xlpension.cli.main import main as command
from xlpension.cli.messages import print_line, words
from xlpension.messages.errors import InputError, as_refusal
from xlpension.messages.language import DUTCH, _

_OWN_FOLDER = Path(sys.prefix).parent


def place(folder: str) -> int:
    profile, target = _profile(), Path(folder)
    with placed(_OWN_FOLDER, target) as kept:
        lines = install(replace(profile, interpreter=target / PYTHON / profile.interpreter.name), DUTCH)
    for line in (*lines, *(_("your own file is kept as {path}", path=path) for path in kept)):
        print_line(line)
    return 0


def remove() -> int:
    """If Excel has since been set up for another xlpension that still exists, the add-in belongs to that one."""
    profile = _profile()
    chosen = Path(profile.variable(INTERPRETER_VARIABLE).strip('" '))
    if not chosen.is_file() or chosen.samefile(profile.interpreter):
        for line in uninstall(profile):
            print_line(line)
    remove_unchanged_documents(_OWN_FOLDER)
    return 0


def check(log: str) -> int:
    with redirect_stdout(findings := io.StringIO()), redirect_stderr(findings):
        code = _doctor()
    with suppress(OSError), Path(log).open("a", encoding="locale", errors="replace") as file:
        file.write(findings.getvalue())
    print(findings.getvalue(), end="")
    return code


def show_check() -> int:
    """In a window of its own, which would close at once."""
    code = _doctor()
    with suppress(EOFError):
        input(words(_("Press Enter to close this window.")))
    return code


def _profile() -> Profile:
    if profile := current_profile():
        return profile
    raise InputError(ELSEWHERE)


def _doctor() -> int:
    code = command(["doctor"])
    print_line(_("The self-check found a problem; see the remedy above.") if code else _("The self-check passed."))
    return code


def main(step: str, *arguments: str) -> int:
    os.environ["XLPENSION_LANG"] = DUTCH
    # The installer reads a program's output in the ANSI code page.
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="locale", errors="replace")
    steps: dict[str, Callable[..., int]] = {"place": place, "remove": remove, "check": check, "show-check": show_check}
    try:
        return steps[step](*arguments)
    except Exception as error:
        print_line(str(as_refusal(error)))
        return 2


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
