"""xlpension reconcile"""

import argparse
from collections.abc import Iterator
from pathlib import Path

from xlpension.cli.messages import print_result
from xlpension.cli.options import add_json_option, add_language_option
from xlpension.cli.reading import add_reading_options, reading_options
from xlpension.jobs.reconcile import reconcile
from xlpension.messages.language import _
from xlpension.model.reconciliation import EXTRA, MISSING, Tolerance
from xlpension.outputs.reconciliation import Reconciliation

AGREE, DIFFER, REFUSED = 0, 1, 2
_LISTED = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(refused=REFUSED)
    parser.epilog = _("The exit status is 0 if the files agree, 1 if they differ, and 2 if one is refused.")
    parser.add_argument("result", type=Path, metavar="RESULT", help=_("a result of convert"))
    parser.add_argument(
        "other", type=Path, metavar="OTHER", help=_("id, provision and capital; the reading options are for this file")
    )
    parser.add_argument(
        "--tolerance",
        default=Tolerance().size,
        metavar="EUR|P%",
        help=_("the difference that a member may have (default %(default)s)"),
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help=_("a report (.xlsx), or every member (.csv or .parquet)")
    )
    parser.add_argument("--dutch", action="store_true", help=_("write that CSV with ; and a decimal comma"))
    parser.add_argument("--mapping", type=Path, metavar="FILE", help=_("how to read OTHER, as inspect -o writes it"))
    add_language_option(parser)
    add_json_option(parser)
    add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    how = {"options": reading_options(args), "language": args.lang, "dutch_csv": args.dutch}
    found = reconcile(args.result, args.other, args.tolerance, args.output, mapping=args.mapping, **how)
    print_result(args, found.summary() if args.json else {}, _lines(found), found.exhibits, [args.output], found.notes)
    return AGREE if found.agrees else DIFFER


def _lines(found: Reconciliation) -> Iterator[str]:
    yield from (f"{outcome:40}{count:>22,}" for outcome, count in found.counts.items())
    comparison = found.comparison
    for name in comparison.amounts:
        for key, value in comparison.totals(name).items():
            yield f"{f'{name}_{key}':40}{float(value):>z22,.{0 if isinstance(value, int) else 2}f}"
    largest = comparison.ranked(_LISTED)
    for row, member in zip(largest, found.columns(largest)["id"].to_pylist(), strict=True):
        differences = (f"{name} {pair.difference[row]:+z,.2f}" for name, pair in comparison.amounts.items())
        yield f"difference of {member}: {', '.join(differences)}"
    for outcome in (MISSING, EXTRA):
        yield from (f"{outcome} id: {member}" for member in found.ids_having(outcome, _LISTED))
    yield found.verdict
