"""xlpension uninstall"""

import argparse

from xlpension.addin.windows.installation import uninstall
from xlpension.addin.windows.profile import ELSEWHERE, current_profile
from xlpension.cli.messages import print_line
from xlpension.messages.language import _


def add_arguments(_parser: argparse.ArgumentParser) -> None:
    pass


def run(_args: argparse.Namespace) -> None:
    profile = current_profile()
    for line in uninstall(profile) or [_("nothing was installed")] if profile else [ELSEWHERE]:
        print_line(line)
