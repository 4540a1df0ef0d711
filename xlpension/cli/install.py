"""xlpension install"""

import argparse

from xlpension.addin.windows.installation import install
from xlpension.addin.windows.profile import ELSEWHERE, current_profile
from xlpension.cli.messages import print_line
from xlpension.cli.options import add_language_option
from xlpension.messages.language import _

_NEXT = _("Start Excel again and press the self-test on the xlpension tab. If it fails, run 'xlpension doctor'.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_language_option(parser)


def run(args: argparse.Namespace) -> None:
    profile = current_profile()
    for line in [*install(profile, args.lang), _NEXT] if profile else [ELSEWHERE]:
        print_line(line)
