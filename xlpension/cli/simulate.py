"""xlpension simulate"""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path

from xlpension.cli.basis_options import add_mortality_reading_options, mortality_options
from xlpension.cli.messages import print_result
from xlpension.cli.options import add_json_option, add_language_option, add_set_option
from xlpension.cli.reading import add_reading_options, reading_options
from xlpension.inputs.settings import parse_setting, parse_settings
from xlpension.jobs.simulate import Outputs, Request, requested_case, run_simulation
from xlpension.jobs.simulation_sources import SimulationFiles
from xlpension.messages.language import _
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.monte_carlo.runner import SEED, WORKERS
from xlpension.model.ram.presets import PRESET
from xlpension.model.simulations import COLLECTIVE, CONTRACTS, DELAYED, MODELS, RAM, Model
from xlpension.outputs.simulation import simulation_record


def add_arguments(parser: argparse.ArgumentParser) -> None:
    models = parser.add_subparsers(required=True, metavar="MODEL", dest="model")
    for model in MODELS.values():
        command = models.add_parser(
            model.name,
            help=model.description,
            description=_("Simulate {model}.", model=model.description),
            allow_abbrev=False,
        )
        add_set_option(command, model.settings)
        _add_inputs(command, model)
        _add_outputs(command, model)
        reading = add_reading_options(command)
        if model is COLLECTIVE:
            add_mortality_reading_options(reading)


def _add_inputs(parser: argparse.ArgumentParser, model: Model) -> None:
    parser.set_defaults(preset=PRESET.default, members=None, mortality=[], returns=None, life_cycle=None)
    parser.add_argument("--seed", metavar="K", help=_("the same as --set seed=K"))
    parser.add_argument("--workers", metavar="K", help=_("the number of cores; it does not change the result"))
    if model is RAM:
        experiments = _("an experiment: {names}", names=PRESET.allowed)
        parser.add_argument("--preset", metavar="NAME", default=PRESET.default, help=experiments)
    files = parser.add_argument_group(_("input files"))
    if model is COLLECTIVE:
        files.add_argument("--members", metavar="FILE", help=_("age and capital, such as the result of convert"))
        files.add_argument("--mortality", action="append", default=[], metavar="FILE", help=_("as for convert"))
    if model is DELAYED:
        files.add_argument("--returns", metavar="FILE", help=_("year and return, for the one path"))
    if model is CONTRACTS:
        files.add_argument("--life-cycle", metavar="FILE", help=_("age and equity, instead of w"))
    source = files.add_mutually_exclusive_group()
    source.add_argument("--var", metavar="FILE", help=_("draw the scenarios from your own VAR(1)"))
    source.add_argument(
        "--scenario-file",
        action="append",
        default=[],
        metavar="FILE",
        help=_("DNB's scenario set: .xlsx, .csv or .npz"),
    )
    source.add_argument("--parameters", metavar="FILE", help=_("generate CP2022 paths from this workbook of DNB"))


def _add_outputs(parser: argparse.ArgumentParser, model: Model) -> None:
    parser.set_defaults(export_path=None)
    add = parser.add_argument_group(_("results")).add_argument
    add(
        "-o", "--output", type=Path, metavar="OUT", help=_("ends in .xlsx, .json, or .xlsm for a workbook with buttons")
    )
    add("--export", type=Path, metavar="FILE", help=_("one row a scenario: .csv, .xlsx or .parquet"))
    if model in (RAM, DELAYED):
        add("--export-path", type=Path, metavar="FILE", help=_("one path, with a row for each year"))
    add("--dutch", action="store_true", help=_("write that CSV with ; and a decimal comma"))
    add_language_option(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    model, options = MODELS[args.model], reading_options(args)
    assignments = [*args.set, *([f"{SEED.name}={args.seed}"] if args.seed is not None else [])]
    settings = parse_settings(assignments, model.settings, args.decimal)
    files = SimulationFiles(
        args.var,
        args.scenario_file,
        args.members,
        args.mortality,
        args.returns,
        args.life_cycle,
        args.parameters,
        options,
        mortality_options(args, options) if args.mortality else (),
    )
    outputs = Outputs(args.output, args.export, args.export_path, args.dutch, args.lang)
    workers = int(parse_setting(WORKERS, args.workers)) if args.workers else None
    request = Request(requested_case(model, settings, args.preset, files), files, outputs, [*settings], workers)
    case, result = run_simulation(request)
    print_result(args, simulation_record(case, result), _lines(result), result.exhibits, outputs.paths, result.notes)


def _lines(result: Simulation) -> Iterator[str]:
    width = max(map(len, result.estimates))
    for name, (value, error) in result.estimates.items():
        shown = "-" if math.isnan(value) else f"{value:,.0f}" if value % 1 == 0 else f"{value:,.4f}"
        yield f"{name:{width}}  {shown:>15}" + (f"  +/- {error:.4f}" if error > 0 else "")
