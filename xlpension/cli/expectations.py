"""The flags for pension expectations, which `convert` and `transition` share. Adding them loads no scenario code."""

import argparse
from pathlib import Path

from xlpension.cli.basis_options import add_file_options
from xlpension.messages.errors import InputError
from xlpension.messages.language import _

_FLAGS = ("parameters", "scenario_file", "life_cycle", "seed")


def add_projection_arguments(parser: argparse.ArgumentParser) -> None:
    """What pension expectations need beside the fund."""
    parser.add_argument(
        "--parameters", type=Path, metavar="DNB.xlsx", help=_("DNB's parameters and curve; default those of 2024Q1")
    )
    parser.add_argument(
        "--scenario-file", type=Path, action="append", default=[], metavar="P", help=_("DNB's real-world set")
    )
    parser.add_argument("--life-cycle", type=Path, metavar="FILE", help=_("columns age, equity and hedge"))
    add_file_options(parser.add_argument_group(_("reading the life cycle")), "life-cycle", _("the life cycle"))
    parser.add_argument("--seed", metavar="K", help=_("the same seed gives the same result"))


def refuse_projection_arguments(args: argparse.Namespace) -> None:
    for name in _FLAGS:
        if getattr(args, name):
            raise InputError(_("--{flag} has no effect without --expectations", flag=name.replace("_", "-")))
