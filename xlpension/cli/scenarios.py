"""xlpension scenarios"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from xlpension.cli.basis_options import add_curve_reading_options, file_options
from xlpension.cli.inflation import add_inflation_options, inflation_by_year
from xlpension.cli.messages import print_result, words
from xlpension.cli.options import add_json_option, add_language_option, add_set_option
from xlpension.cli.reading import decimal_mark
from xlpension.inputs.curve import read_curve
from xlpension.inputs.settings import parse_setting, parse_settings
from xlpension.jobs.scenarios import SETTINGS, generate_scenarios
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.cp2022.generator import BREAK_EVEN, INFLATION, MEASURE
from xlpension.model.cp2022.parameters import Q
from xlpension.model.cp2022.result import GeneratedSet
from xlpension.model.monte_carlo.runner import SEED, WORKERS
from xlpension.tables.options import ReadOptions


def add_arguments(parser: argparse.ArgumentParser) -> None:
    def add(*flags: str, says: str, **how: Any) -> None:
        parser.add_argument(*flags, help=words(says), **how)

    add("-o", "--output", required=True, type=Path, metavar="OUT", says=_("ends in .xlsx, for DNB's layout, or .npz"))
    add("--parameters", type=Path, metavar="DNB.xlsx", says=_("DNB's scenario workbook (default: 2024Q1, built in)"))
    add("--curve", type=Path, metavar="FILE", says=_("zero rates by maturity (default: the curve of the parameters)"))
    add(
        "--measure",
        choices=MEASURE.options,
        default=MEASURE.default,
        type=str.lower,
        says=_("p for the real world (default), q for market values"),
    )
    add_set_option(parser, SETTINGS)
    add("--seed", metavar="K", says=_("the same as --set seed=K"))
    add_inflation_options(parser)
    add("--workers", metavar="K", says=_("the number of cores; it does not change the result"))
    add_language_option(parser)
    add_json_option(parser)
    group = parser.add_argument_group(
        words(_("reading files")), words(_("needed only where a file leaves room for doubt"))
    )
    group.add_argument("--decimal", type=decimal_mark, metavar="comma|point", help=words(_("the decimal mark")))
    group.add_argument("--encoding", metavar="NAME", help=words(_("of the parameters, if they are a text file")))
    add_curve_reading_options(group)


def run(args: argparse.Namespace) -> None:
    settings, curve = _settings(args), None
    if args.curve:
        options = file_options(args, "curve")
        curve = read_curve(args.curve, options, args.curve_unit, args.curve_period, None, args.curve_column)
    result = generate_scenarios(
        args.output,
        measure=args.measure,
        parameters=args.parameters,
        curve=curve,
        language=args.lang,
        options=ReadOptions(args.decimal, args.encoding),
        keep=[path for path in (args.curve, args.curve_mapping) if path],
        **settings,
    )
    print_result(args, {"summary": result.summary}, _lines(result), result.exhibits, [args.output], result.notes)


def _settings(args: argparse.Namespace) -> dict[str, Any]:
    assignments = [*args.set, *([f"{SEED.name}={args.seed}"] if args.seed is not None else [])]
    settings: dict[str, Any] = parse_settings(assignments, SETTINGS, args.decimal)
    by_year = inflation_by_year(args)
    for setting in (INFLATION, BREAK_EVEN):
        if setting.name in settings and setting.name in by_year:
            raise InputError(_("{name} is given both by --set and by its own flag", name=setting.title))
    settings |= by_year
    if BREAK_EVEN.name in settings and args.measure != Q:
        raise InputError(_("{name} has no effect without --measure q", name=BREAK_EVEN.title))
    return settings | ({"workers": parse_setting(WORKERS, args.workers)} if args.workers else {})


def _lines(result: GeneratedSet) -> Iterator[str]:
    yield result.paths.origin
    for name in ("measure", "scenarios", "years", "seed"):
        yield f"{name} {result.summary[name]}"
    for name, mean, error in result.observed.geometric_means():
        yield f"{name} {mean:.5f} +/- {error:.5f}"
    for test in result.martingale_tests:
        verdict = "within" if test.holds else "outside"
        yield f"martingale {test.asset} year {test.year} {test.ratio:.5f} +/- {test.standard_error:.5f} {verdict}"
