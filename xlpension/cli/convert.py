"""xlpension convert. `transition` shares its options for the fund and the basis."""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlpension.cli.basis_options import add_basis_options, add_file_options, basis_request, file_options
from xlpension.cli.expectations import add_projection_arguments, refuse_projection_arguments
from xlpension.cli.messages import print_result
from xlpension.cli.options import add_json_option, add_language_option, add_set_option
from xlpension.cli.reading import add_reading_options, reading_options
from xlpension.inputs.requests.fund import FundRequest
from xlpension.inputs.settings import find_setting, parse_settings
from xlpension.jobs import convert as job
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, command_line_language
from xlpension.model.arrays import Columns
from xlpension.model.parameters import Setting
from xlpension.model.standard_rule._priorities import USES
from xlpension.model.standard_rule.terms import OPTIONAL, PAYMENTS, SETTINGS, YES, Terms
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.tables.options import ReadOptions

if TYPE_CHECKING:
    from xlpension.display.exhibit import Exhibit

FLAGS = {"funding": "F", **{name: name for name in ("assets", "male_share", "payments", "seed", "sensitivities")}}
"""Those that stand for a setting, with its name."""
_RATIOS = ("funding_ratio", "funding_ratio_after", "recovery_capacity", "x")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_fund_arguments(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=_("the result: .csv, .xlsx or .parquet"))
    parser.add_argument("--dutch", action="store_true", help=_("write that CSV with ; and a decimal comma"))
    parser.add_argument("--dutch-headers", action="store_true", help=_("give the result Dutch headers and statuses"))
    parser.add_argument("--report", type=Path, metavar="REPORT.xlsx", help=_("a workbook for the board"))
    parser.add_argument("--explain", metavar="ID", help=_("show one member year by year, also in the report"))
    parser.add_argument(
        "--expectations",
        action="store_true",
        help=_("add each member's pension in bad, expected and good weather; --set then takes transition's names too"),
    )
    add_projection_arguments(parser)
    add_language_option(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    outputs = job.Outputs(
        output=args.output,
        report=args.report,
        language=args.lang,
        dutch_csv=args.dutch,
        dutch_headers=args.dutch_headers,
        explained=args.explain,
    )
    if args.expectations:
        fund = _with_expectations(args, outputs)
    else:
        refuse_projection_arguments(args)
        fund = job.run(job.Request(**vars(request_from(args, Terms(**settings_from(args)))), **vars(outputs)))

    def exhibits() -> list["Exhibit"]:
        return [*fund.exhibits(), *(() if args.explain is None else fund.member_exhibits(args.explain))]

    content = fund.summary(args.explain) if args.json else {}
    print_result(
        args, content, _lines(fund, args.explain), exhibits, (args.output, args.report), fund.notes, fund.reading
    )


def add_fund_arguments(
    parser: argparse.ArgumentParser,
    settings: Sequence[Setting] = SETTINGS,
    optional: Sequence[Setting] = OPTIONAL,
    required: bool = True,
) -> None:
    """All that says what to convert, and nothing about the outputs."""
    parser.add_argument("members", type=Path, nargs="?", metavar="MEMBERS", help=_("CSV, xlsx or Parquet"))
    parser.add_argument("--mapping", type=Path, metavar="FILE", help=_("how to read MEMBERS, as inspect -o writes it"))
    parser.add_argument("--strict", action="store_true", help=_("refuse MEMBERS unless its reading is confirmed"))
    flows = parser.add_mutually_exclusive_group(required=required)
    flows.add_argument(
        "--cash-flows", type=Path, metavar="FILE", help=_("expected cash flows by id and year, instead of --mortality")
    )
    add_basis_options(parser, flows, required=required)
    means = parser.add_mutually_exclusive_group()
    means.add_argument("--funding", metavar="F", help=_("the funding ratio before any deductions"))
    means.add_argument("--assets", metavar="EUR", help=_("all assets before any deductions, instead"))
    parser.add_argument("--male-share", metavar="S", help=_("default: the fund's own, weighted by pension"))
    parser.add_argument(
        "--payments", metavar="|".join(PAYMENTS.options), help=_("default {value}", value=PAYMENTS.default)
    )
    parser.add_argument("--partner-frequencies", type=Path, metavar="FILE", help=_("who has a partner, by age"))
    parser.add_argument(
        "--compensation-table", type=Path, metavar="FILE", help=_("compensation by age, as a share of the pension base")
    )
    parser.add_argument(
        "--priorities", type=Path, metavar="FILE", help=_("reserves, compensation and catch-up by funding ratio")
    )
    add_set_option(parser, settings, optional)
    doubts = add_reading_options(parser)
    add_file_options(doubts, "partner-frequencies", _("the partner frequencies"))
    add_file_options(doubts, "compensation-table", _("the compensation table"))
    add_file_options(doubts, "priorities", _("the priority table"))


def settings_from(args: argparse.Namespace, settings: Sequence[Setting] = SETTINGS) -> dict[str, Any]:
    """What --set gives, and the flags that stand for a setting."""
    given = {name: YES if value is True else value for flag, name in FLAGS.items() if (value := vars(args).get(flag))}
    flags = parse_settings((f"{name}={value}" for name, value in given.items()), settings, args.decimal)
    values = parse_settings(args.set, settings, args.decimal)
    for each in (each for each in settings if each.name in flags and each.name in values):
        raise InputError(_("{name} is given both by --set and by its own flag", name=each.title))
    return flags | values


def request_from(args: argparse.Namespace, terms: Terms) -> FundRequest:
    return FundRequest(
        **vars(basis_request(args)),
        terms=terms,
        members=args.members,
        mapping=args.mapping,
        strict=args.strict,
        cash_flows=args.cash_flows,
        options=reading_options(args),
        partner_frequencies=args.partner_frequencies,
        partner_frequencies_options=options_for(args, "partner-frequencies"),
        compensation_table=args.compensation_table,
        compensation_table_options=options_for(args, "compensation-table"),
        priorities=args.priorities,
        priorities_options=options_for(args, "priorities"),
        stated=[found.name for each in args.set if (found := find_setting(each.partition("=")[0], USES))],
    )


def _with_expectations(args: argparse.Namespace, outputs: job.Outputs) -> ConvertedFund:
    from xlpension.inputs import transition_settings
    from xlpension.inputs.requests.economy import Scenarios
    from xlpension.inputs.requests.transition import Request
    from xlpension.jobs.transition import run_expectations

    terms, plan = transition_settings.split_settings(settings_from(args, transition_settings.SETTINGS))
    scenarios = Scenarios(args.parameters, args.scenario_file)
    request = Request(request_from(args, terms), plan, args.life_cycle, options_for(args, "life-cycle"), scenarios)
    return run_expectations(request, outputs)


def options_for(args: argparse.Namespace, flag: str) -> ReadOptions:
    return replace(file_options(args, flag.replace("-", "_")), flag_prefix=f"--{flag}-")


def _lines(fund: ConvertedFund, explained: str | None) -> Iterator[str]:
    """For scripts: a name and a figure on each line, then the verdicts."""
    yield f"{'rows':24}{len(fund.ids):>22,}"
    for name, value in fund.conversion.figures().items():
        if value or name in _RATIOS:
            yield f"{name:24}{value:>22,.{10 if name in _RATIOS else 2}f}"
    yield ""
    yield from (finding.line(command_line_language()) for finding in fund.limits)
    if explained is not None:
        from xlpension.outputs.conversion_exhibits import pension_facts

        yield from ("", *_year_lines(fund.explain(explained), 14))
        for pension in fund.explain_pensions(explained):
            yield from ("", pension.title, pension_facts(pension), *_year_lines(pension.years, 17))
        yield ""
        # With a prefix, since scripts take a line that starts with a bare name for the fund's.
        yield from (f"{'member_' + name:24}{euros:>22,.2f}" for name, euros in fund.outcome_of(explained).items())


def _year_lines(years: Columns, width: int) -> Iterator[str]:
    from xlpension.outputs.conversion_exhibits import TRACE_FORMS

    totals = [f"{years[name].sum():,.2f}" if name in ("provision", "capital") else "" for name in years]
    columns = ([format(value, TRACE_FORMS[name]).replace("nan", "") for value in years[name]] for name in years)
    for row in (list(years), *zip(*columns, strict=True), ["total", *totals[1:]]):
        yield "".join(f"{cell:>{width}}" for cell in row)
