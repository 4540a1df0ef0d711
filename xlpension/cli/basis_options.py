"""The flags for the date, the mortality and the curve, which several commands share."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from xlpension.cli.reading import decimal_mark
from xlpension.inputs.curve import UNITS
from xlpension.inputs.requests.basis import BasisRequest
from xlpension.inputs.settings import parse_setting
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.model.curve import RATE
from xlpension.tables.dates import parse_date
from xlpension.tables.options import DETECT, ReadOptions

_FILE_OPTIONS: dict[str, dict[str, Any]] = {
    "sheet": {"metavar": "NAME"},
    "decimal": {"metavar": "comma|point", "type": decimal_mark},
    "encoding": {"metavar": "NAME"},
}


def add_basis_options(parser: argparse.ArgumentParser, mortality_group: Any = None, *, required: bool = True) -> None:
    """--mortality is required, unless it joins `mortality_group`, a group of flags that exclude each other."""
    (mortality_group or parser).add_argument(
        "--mortality",
        action="append",
        required=mortality_group is None,
        metavar="FILE",
        help=_("a table, or twice for men and women; male=FILE says which"),
    )
    parser.add_argument("--experience", type=Path, metavar="FILE", help=_("factors on the mortality, by age"))
    rates = parser.add_mutually_exclusive_group(required=required)
    rates.add_argument("--curve", type=Path, metavar="FILE", help=_("zero rates by maturity"))
    rates.add_argument("--rate", metavar="R", help=_("one flat rate, instead"))
    parser.add_argument("--date", required=required, metavar="YYYY-MM-DD", help=_("the valuation date"))
    group = parser.add_argument_group(
        _("reading the mortality and the curve"), _("needed only where a file leaves room for doubt")
    )
    add_mortality_reading_options(group)
    add_file_options(group, "experience", _("the experience factors"))
    add_curve_reading_options(group)


def add_mortality_reading_options(group: Any) -> None:
    table = _("the mortality table; once, or after each --mortality")
    add_file_options(group, "mortality", table, _AfterMortality)
    _add_mapping(group, "mortality", table, _AfterMortality)


def add_curve_reading_options(group: Any) -> None:
    add_file_options(group, "curve", _("the curve"))
    _add_mapping(group, "curve", _("the curve"))
    group.add_argument("--curve-unit", choices=UNITS, help=_("of the curve's rates"))
    group.add_argument("--curve-period", metavar="DATE", help=_("which of a file's curves to take"))
    group.add_argument("--curve-column", metavar="NAME", help=_("the column with the rates, such as a country"))


def _add_mapping(group: Any, name: str, table: str, action: Any = "store") -> None:
    says = _("the mapping, as inspect -o writes it, of {table}", table=table)
    group.add_argument(f"--{name}-mapping", action=action, type=Path, metavar="FILE", help=says)


def add_file_options(group: Any, name: str, table: str, action: Any = "store") -> None:
    """--NAME-sheet, --NAME-decimal and --NAME-encoding, for the file that --NAME gives."""
    helps = {
        "sheet": _("the sheet with {table}", table=table),
        "decimal": _("the decimal mark of {table}", table=table),
        "encoding": _("the encoding of {table}", table=table),
    }
    for option, how in _FILE_OPTIONS.items():
        group.add_argument(f"--{name}-{option}", action=action, help=helps[option], **how)


def basis_request(args: argparse.Namespace) -> BasisRequest:
    """`args` also has the flags of `add_reading_options`, which say how --date and --rate are written."""
    with located("--date"):
        date = args.date and parse_date(
            args.date, ReadOptions(date_order=args.date_order, latest_year=args.latest_year)
        )
    rate = None if args.rate is None else float(parse_setting(RATE, args.rate, args.decimal))
    return BasisRequest(
        date,
        args.mortality,
        args.curve or rate,
        args.experience,
        mortality_options(args),
        file_options(args, "experience"),
        file_options(args, "curve"),
        args.curve_unit,
        args.curve_period,
        args.curve_column,
    )


def file_options(args: argparse.Namespace, name: str) -> ReadOptions:
    """The options for the file that --NAME gives."""
    given: dict[str, Any] = {option: getattr(args, f"{name}_{option}", None) for option in (*_FILE_OPTIONS, "mapping")}
    return ReadOptions(**given, latest_year=getattr(args, "latest_year", None))


def mortality_options(args: argparse.Namespace, fallback: ReadOptions = DETECT) -> list[ReadOptions]:
    """The options for each --mortality, else those of `fallback`. One workbook may be given two sheets."""
    count = len(args.mortality or ())
    given = {option: getattr(args, f"mortality_{option}") or [] for option in (*_FILE_OPTIONS, "mapping")}
    if count == 1 and len(given["sheet"]) == 2:
        count = 2
    values = {option: _for_each_file(f"--mortality-{option}", each, count) for option, each in given.items()}
    return [
        ReadOptions(
            **{option: each[index] or getattr(fallback, option) for option, each in values.items()},
            flag_prefix="--mortality-",
        )
        for index in range(count)
    ]


class _AfterMortality(argparse.Action):
    """Keeps each value with the number of --mortality flags before it."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, value: Any, option_string: Any = None) -> None:
        earlier = getattr(namespace, self.dest) or []
        setattr(namespace, self.dest, [*earlier, (len(namespace.mortality or ()), value)])


def _for_each_file(flag: str, given: Sequence[tuple[int, str]], count: int) -> list[Any]:
    if len(given) == count or not count:
        return [value for __, value in given]
    if len(given) > 1:
        raise InputError(_("{flag} is given too often; give it once, or once after each --mortality", flag=flag))
    files_before, value = given[0] if given else (0, None)
    between_files = 0 < files_before < count
    return [value if not between_files or index + 1 == files_before else None for index in range(count)]
