"""xlpension doctor"""

import argparse
from itertools import chain
from pathlib import Path

from xlpension.addin.windows.diagnosis import PROBLEM, WARNING
from xlpension.addin.windows.link_check import check_functions_load
from xlpension.addin.windows.profile import ELSEWHERE, current_profile
from xlpension.addin.windows.setup_check import check_setup
from xlpension.addin.windows.workbook_check import check_workbook
from xlpension.cli.messages import print_line, print_result
from xlpension.cli.options import add_json_option
from xlpension.display.exhibit import Tone
from xlpension.messages.language import _

_LAST_RESORT = _("If Excel still fails, sign out of Windows and in again, so that it sees the environment variable.")
_TONES: dict[str, Tone] = {PROBLEM: "bad", WARNING: "doubt"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", type=Path, nargs="?", metavar="WORKBOOK", help=_("check this workbook too"))
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    profile, found = current_profile(), []
    # First, so that a wrong name is refused before the slow checks.
    of_workbook = list(check_workbook(args.workbook, profile)) if args.workbook else []
    for diagnosis in chain(check_setup(profile) if profile else [check_functions_load()], of_workbook):
        found.append(diagnosis)
        if not args.json:
            print_line(str(diagnosis), _TONES.get(diagnosis.level))
    print_result(args, {"findings": [each._asdict() for each in found]}, [_LAST_RESORT if profile else ELSEWHERE])
    return int(any(each.level == PROBLEM for each in found))
