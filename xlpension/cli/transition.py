"""xlpension transition"""

import argparse
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from xlpension.cli.basis_options import add_file_options
from xlpension.cli.convert import FLAGS, add_fund_arguments, options_for, request_from, settings_from
from xlpension.cli.expectations import add_projection_arguments
from xlpension.cli.inflation import add_inflation_options, inflation_by_year
from xlpension.cli.messages import print_result, words
from xlpension.cli.options import add_json_option, add_language_option
from xlpension.cli.settings_file import SettingsFile
from xlpension.inputs.requests.economy import Scenarios
from xlpension.inputs.requests.fund import FundRequest
from xlpension.inputs.requests.transition import Request
from xlpension.inputs.settings import checked_values, parse_setting
from xlpension.inputs.transition_settings import OPTIONAL, SETTINGS, overruled, split_settings
from xlpension.jobs import transition as job
from xlpension.law.limits import BREACHED
from xlpension.messages.errors import InputError
from xlpension.messages.language import DUTCH, _, command_line_language
from xlpension.model.curve import RATE
from xlpension.model.monte_carlo.runner import WORKERS
from xlpension.model.standard_rule.terms import FUNDING, Terms
from xlpension.model.transition.plan import Plan
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_words import FIELDS
from xlpension.tables.options import ReadOptions

_SHOWN = ("age", "members", "effect", "effect_error", "old_p50", "new_p50")
_OF_A_CASE = ("funding_ratio", "effect", "lowest_effect", "highest_effect", "limits_breached", "outside_bands")
_BY_YEAR = ("inflation", "break_even")
_NUMBERS = {"rate": RATE, "other_funding": FUNDING, "workers": WORKERS}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_fund_arguments(parser, SETTINGS, OPTIONAL, required=False)
    add_projection_arguments(parser)
    parser.add_argument("--q-file", type=Path, action="append", default=[], metavar="Q", help=_("a risk-neutral set"))
    add_inflation_options(parser)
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
    parser.add_argument(
        "--variants", type=Path, metavar="FILE", help=_("a row for each design to compare with the plan")
    )
    parser.add_argument("--bands", type=Path, metavar="FILE", help=_("the outcomes that the plan accepts"))
    doubts = parser.add_argument_group(_("reading the variants and the bands"))
    add_file_options(doubts, "variants", _("the variants"))
    add_file_options(doubts, "bands", _("the bands"))
    parser.add_argument(
        "--settings", type=Path, metavar="FILE", help=_("options and settings as TOML; these flags go first")
    )
    parser.add_argument("--workers", metavar="K", help=_("the number of cores; it does not change the result"))
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=_("the result: .xlsx or .json"))
    add_language_option(parser, None)
    add_json_option(parser)
    parser.set_defaults(settings_file=SettingsFile(parser, SETTINGS, FLAGS, _NUMBERS))


def run(args: argparse.Namespace) -> None:
    result = job.run(request_of(args))
    print_result(
        args,
        result.content() if args.json else {},
        _lines(result),
        result.exhibits,
        [args.output],
        result.notes,
        result.reading,
    )


def transition_from(settings_file: str | Path, **settings: Any) -> Transition:
    """As `xlpension transition --settings FILE`; `settings` have the names of `--set`, and override the file's."""
    add_arguments(parser := argparse.ArgumentParser("xlpension transition"))
    return job.run(request_of(parser.parse_args([f"--settings={settings_file}"]), checked_values(settings, SETTINGS)))


def request_of(args: argparse.Namespace, changes: Mapping[str, Any] | None = None) -> Request:
    """The flags go before the settings file, and that before a workbook."""
    flagged = [name for name in _BY_YEAR if getattr(args, name)]
    of_file = args.settings_file.fill_in(args, args.settings) if args.settings else {}
    typed = changes or settings_from(args, SETTINGS)
    settings = overruled({name: value for name, value in of_file.items() if name not in flagged}, typed)
    for name in (name for name in _BY_YEAR if getattr(args, name) and settings.get(name) is not None):
        if name in flagged or name not in typed:
            raise InputError(_("{name} is given both by --set and by its own flag", name=name))
        setattr(args, name, None)
    settings = {name: value for name, value in settings.items() if value is not None}
    request = _over_workbook(args, settings) if args.workbook else _from_flags(args, settings)
    return replace(request, fund=replace(request.fund, stated=list(settings)))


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
        Scenarios(args.parameters, args.scenario_file, args.q_file, **inflation_by_year(args)),
        [float(parse_setting(FUNDING, text, args.decimal)) for text in args.other_funding],
        None if args.workers is None else int(parse_setting(WORKERS, args.workers)),
        args.output,
        args.lang or DUTCH,
        args.variants or (),
        options_for(args, "variants"),
        args.bands or (),
        options_for(args, "bands"),
        [args.settings] if args.settings else [],
    )


def _over_workbook(args: argparse.Namespace, settings: dict[str, Any]) -> Request:
    from xlpension.jobs.transition_workbook import saved_request

    has_mortality, has_curve = bool(args.mortality or args.cash_flows), bool(args.curve) or args.rate is not None
    saved = saved_request(args.workbook, settings, with_mortality=not has_mortality, with_curve=not has_curve)
    # One rate takes the place of the workbook's rates by year, and the reverse.
    single = {name: settings[name] for name in _BY_YEAR if name in settings}
    cleared: dict[str, Any] = dict.fromkeys(single, ())
    plan = replace(saved.plan, break_even=None) if args.break_even else saved.plan
    saved = replace(saved, plan=replace(plan, **single), scenarios=replace(saved.scenarios, **cleared))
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
    for case in result.variants:
        figures = (f"{name} {_written(name, case.summary[name])}" for name in _OF_A_CASE if name in case.summary)
        yield from ("", f"variant {case.name}: {', '.join(figures)}")
        yield from (f"  {words(each.sentence)}" for each in case.limits if each.verdict == BREACHED)
    if table := result.tables.get("funding_range"):
        yield from (
            "",
            *(f"funding_range {low:.3f} {high:.3f}" for low, high in zip(table["low"], table["high"], strict=True)),
        )


def _written(name: str, value: object) -> str:
    form = FIELDS[name].form
    return "-" if value is None else format(value, ".6f" if form.endswith("%") else form)
