"""xlpension doctor"""

import argparse
import sys
from pathlib import Path

from xlpension.addin.windows.diagnosis import PROBLEM, check_profile, check_python, check_workbook
from xlpension.addin.windows.profile import ELSEWHERE, current_profile

_LAST_RESORT = "If Excel still fails, sign out of Windows and in again, so that it sees the environment variable."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", type=Path, nargs="?", metavar="WORKBOOK", help="check this workbook too")


def run(args: argparse.Namespace) -> int:
    profile = current_profile()
    found = list(check_workbook(args.workbook)) if args.workbook else []
    found[:0] = check_profile(profile) if profile else [check_python(Path(sys.executable))]
    for level, finding, remedy in found:
        print(f"{level:8}{finding}" + (f"\n{'':8}remedy: {remedy}" if remedy else ""))
    print(_LAST_RESORT if profile else ELSEWHERE)
    return int(any(each.level == PROBLEM for each in found))
