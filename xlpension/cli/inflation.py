"""The flags that give generated paths their inflation year by year, which `scenarios` and `transition` share."""

import argparse

from xlpension.inputs.settings import parse_setting
from xlpension.messages.language import _
from xlpension.model.cp2022.generator import BREAK_EVEN, INFLATION


def add_inflation_options(parser: argparse.ArgumentParser) -> None:
    forecast = _("the Dutch forecast for year 1, 2, ...; the last continues")
    parser.add_argument("--inflation", nargs="+", metavar="RATE", help=forecast)
    parser.add_argument("--break-even", nargs="+", metavar="RATE", help=_("for maturity 1, 2, ...; the last continues"))


def inflation_by_year(args: argparse.Namespace) -> dict[str, list[float]]:
    """Those that are given."""
    return {
        setting.name: [float(parse_setting(setting, text, args.decimal)) for text in texts]
        for setting in (INFLATION, BREAK_EVEN)
        if (texts := getattr(args, setting.name))
    }
