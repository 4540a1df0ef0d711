"""xlpension transition"""

import argparse
from collections.abc import Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from xlpension.cli.convert import add_fund_arguments, options_for, request_from, settings_from
from xlpension.cli.expectations import add_projection_arguments
from xlpension.cli.messages import print_result
from xlpension.cli.options import add_json_option, add_language_option
from xlpension.errors import InputError
from xlpension.inputs.requests.economy import Scenarios
from xlpension.inputs.requests.fund import FundRequest
from xlpension.inputs.requests.transition import Request
from xlpension.inputs.settings import parse_setting
from xlpension.inputs.transition_settings import OPTIONAL, SETTINGS, split_settings
from xlpension.jobs import transition as job
from xlpension.language import DUTCH, _, command_line_language
from xlpension.model.monte_carlo.runner import WORKERS
from xlpension.model.standard_rule.terms import FUNDING, YES, Terms
from xlpension.model.transition.plan import SEED, SENSITIVITIES, Plan
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_words import FIELDS
from xlpension.tables.options import ReadOptions

_SHOWN = ("age", "members", "effect", "effect_error", "old_p50", "new_p50")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_fund_arguments(parser, SETTINGS, OPTIONAL, required=False)
    add_projection_arguments(parser)
    parser.add_argument("--q-file", type=Path, action="append", default=[], metavar="Q", help=_("a risk-neutral set"))
    parser.add_argument(
        "--from",
        dest="workbook",
        type=Path,
        metavar="WORKBOOK",
        help=_("take all that is not given here from Transitie.xlsm, or from an earlier .xlsx result"),
    )
    parser.add_argument(
        "--sensitivities", action="store_true", help=_("also a lower and a higher funding ratio and curve")
    )
    parser.add_argument(
        "--other-funding", action="append", default=[], metavar="F", help=_("also this funding ratio; may be repeated")
    )
    parser.add_argument("--workers", metavar="K", help=_("the number of cores; it does not change the result"))
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=_("the result: .xlsx or .json"))
    add_language_option(parser, None)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    args.set += [f"{SEED.name}={args.seed}"] * (args.seed is not None)
    args.set += [f"{SENSITIVITIES.name}={YES}"] * args.sensitivities
    settings = settings_from(args, SETTINGS)
    request = _over_workbook(args, settings) if args.workbook else _from_flags(args, settings)
    result = job.run(request)
    print_result(
        args,
        result.content() if args.json else {},
        _lines(result),
        result.exhibits,
        [args.output],
        result.notes,
        result.reading,
    )


def _from_flags(args: argparse.Namespace, settings: dict[str, Any]) -> Request:
    if not args.date or not (args.mortality or args.cash_flows):
        raise InputError(_("give --date and --mortality, or take them from a workbook with --from"))
    return _request(args, *split_settings(settings))


def _request(args: argparse.Namespace, terms: Terms, plan: Plan) -> Request:
    return Request(
        request_from(args, terms),
        plan,
        args.life_cycle,
        options_for(args, "life-cycle"),
        Scenarios(args.parameters, args.scenario_file, args.q_file),
        [float(parse_setting(FUNDING, text, args.decimal)) for text in args.other_funding],
        None if args.workers is None else int(parse_setting(WORKERS, args.workers)),
        args.output,
        args.lang or DUTCH,
    )


def _over_workbook(args: argparse.Namespace, settings: dict[str, Any]) -> Request:
    from xlpension.jobs.transition_workbook import saved_request

    has_mortality, has_curve = bool(args.mortality or args.cash_flows), bool(args.curve) or args.rate is not None
    saved = saved_request(args.workbook, settings, with_mortality=not has_mortality, with_curve=not has_curve)
    request = _filled_in(_request(args, saved.fund.terms, saved.plan), saved)
    fund = replace(request.fund, cash_flows=None) if args.mortality else request.fund
    return replace(request, fund=fund, language=args.lang or saved.language)


def _filled_in(given: Any, saved: Any) -> Any:
    """What the flags leave open is the workbook's."""
    if isinstance(given, Request | FundRequest | Scenarios | ReadOptions) and type(saved) is type(given):
        # Fields that do not compare, such as the flags' prefix in refusals, stay those of the command line.
        names = (each.name for each in fields(given) if each.compare)
        return replace(given, **{name: _filled_in(getattr(given, name), getattr(saved, name)) for name in names})
    return saved if given is None or (isinstance(given, list | tuple) and not given) else given


def _lines(result: Transition) -> Iterator[str]:
    """For scripts: a name and a figure on each line, then the cohorts, then the verdicts."""
    for name, value in result.summary.items():
        yield f"{name:24}{_written(name, value):>22}"
    cohorts = result.tables["cohorts"]
    yield from ("", f"{'status':10}" + "".join(f"{name:>14}" for name in _SHOWN))
    for row, status in enumerate(cohorts["status"]):
        yield f"{status:10}" + "".join(f"{_written(name, cohorts[name][row]):>14}" for name in _SHOWN)
    yield ""
    yield from (finding.line(command_line_language()) for finding in result.limits)


def _written(name: str, value: object) -> str:
    form = FIELDS[name].form
    return format(value, ".6f" if form.endswith("%") else form)
