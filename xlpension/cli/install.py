"""xlpension install"""

import argparse

from xlpension.addin.windows.installation import install
from xlpension.addin.windows.profile import ELSEWHERE, current_profile
from xlpension.cli.options import add_language_option


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_language_option(parser)


def run(args: argparse.Namespace) -> None:
    if profile := current_profile():
        print(*install(profile, args.lang), sep="\n")
        print("Start Excel again and press the self-test on the xlpension tab. If it fails, run 'xlpension doctor'.")
    else:
        print(ELSEWHERE)
