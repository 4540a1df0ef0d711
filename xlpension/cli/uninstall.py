"""xlpension uninstall"""

import argparse

from xlpension.addin.windows.installation import uninstall
from xlpension.addin.windows.profile import ELSEWHERE, current_profile


def add_arguments(_parser: argparse.ArgumentParser) -> None:
    pass


def run(_args: argparse.Namespace) -> None:
    profile = current_profile()
    print(*(uninstall(profile) or ["nothing was installed"]) if profile else [ELSEWHERE], sep="\n")
