"""Compare a result of `convert` with another conversion of the same fund."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xlpension.inputs.converted.amounts import ConvertedAmounts, read_converted_amounts
from xlpension.inputs.converted.headers import CAPITAL, DC_CAPITAL, PERSONAL_CAPITAL, PROVISION
from xlpension.inputs.settings import checked_language
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import DUTCH, _, uncapitalised
from xlpension.messages.notes import warning
from xlpension.model.arrays import Floats, Ints
from xlpension.model.reconciliation import Comparison, Pair, Tolerance
from xlpension.model.standard_rule.members import UNKNOWN
from xlpension.outputs.reconciliation import AMOUNTS, Reconciliation
from xlpension.outputs.result_headers import dutch_header
from xlpension.outputs.results import check_results, write_results
from xlpension.outputs.writing import write_bytes
from xlpension.running import progress
from xlpension.tables import arrow
from xlpension.tables.numbers import parse_number
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import checksum

_ABSENT = -1


def reconcile(
    result: str | Path,
    other: str | Path,
    tolerance: str | float = Tolerance().size,
    output: str | Path | None = None,
    *,
    options: ReadOptions = DETECT,
    mapping: str | Path | None = None,
    language: str = DUTCH,
    dutch_csv: bool = False,
    dutch_headers: bool = False,
) -> Reconciliation:
    """`tolerance` is euros a person, or a text such as "0.1%". `options` and `mapping` are for `other`.

    An `output` that ends in .xlsx is a report in `language`; a .csv or .parquet has a row for every member.
    """
    sources, target = [Path(result), Path(other)], Path(output) if output else None
    options = replace(options, mapping=mapping or options.mapping)
    inputs = [*sources, *options.mapping_files]
    allowed = parse_tolerance(tolerance)
    checked_language(language)
    if target:
        check_results(target, inputs)

    progress.advance(_("files read"), 0, 2)
    ours = read_converted_amounts(sources[0])
    progress.advance(_("files read"), 1, 2)
    theirs = read_converted_amounts(sources[1], options)

    found = _compare(ours, theirs, allowed)

    if target and target.suffix.lower() == ".xlsx":
        from xlpension.workbook.reconciliation.report import report_bytes

        write_bytes(target, report_bytes(found, list(map(checksum, sources)), language), inputs)
    elif target:
        columns = found.columns()
        if dutch_headers:
            columns = {dutch_header(name): values for name, values in found.columns(language=DUTCH).items()}
        write_results(target, columns, inputs, dutch_csv)
    return found


def parse_tolerance(given: str | float) -> Tolerance:
    text = str(given).strip()
    with located(_("tolerance")):
        size = parse_number(text) if isinstance(given, str) else float(given)
        if not 0 <= size < (1 if "%" in text else 1e9):
            raise InputError(_("{text!r} must be euros from 0, such as 0.05, or a percentage such as 0.1%", text=text))
    return Tolerance(size, "%" in text)


def _compare(ours: ConvertedAmounts, theirs: ConvertedAmounts, tolerance: Tolerance) -> Reconciliation:
    amounts, notes = _common_amounts(ours, theirs)
    match, id_notes = _match(ours.ids, theirs.ids)
    extra = np.setdiff1d(np.arange(len(theirs.ids)), match)
    own_row = np.concatenate((np.arange(len(match)), np.full(len(extra), _ABSENT)))
    other_row = np.concatenate((match, extra))

    def side_by_side(own: Floats, others: Floats) -> Pair:
        return Pair(np.append(own, np.nan)[own_row], np.append(others, np.nan)[other_row])

    def either(own: Floats, others: Floats) -> Floats:
        first, second = side_by_side(own, others)
        return np.where(np.isnan(first), second, first)

    statuses = (np.where(each.status == UNKNOWN, np.nan, each.status) for each in (ours, theirs))
    pairs = {name: side_by_side(*sides) for name, sides in amounts.items()}
    return Reconciliation(
        (ours.path.name, theirs.path.name),
        pa.chunked_array(
            [*arrow.chunks(ours.ids), *arrow.chunks(theirs.ids.take(arrow.from_numpy(extra)))], pa.string()
        ),
        either(ours.age, theirs.age),
        np.nan_to_num(either(*statuses), nan=UNKNOWN).astype(np.int64),
        Comparison(pairs, either(ours.count, theirs.count), tolerance),
        (*ours.notes, *theirs.notes, *notes, *id_notes),
    )


def _common_amounts(
    ours: ConvertedAmounts, theirs: ConvertedAmounts
) -> tuple[dict[str, tuple[Floats, Floats]], list[str]]:
    """Those that both files have, and notes on which were compared and which could not be."""
    own = dict(ours.amounts)
    if CAPITAL in own and PERSONAL_CAPITAL not in own:
        own[PERSONAL_CAPITAL] = own[CAPITAL] + np.nan_to_num(own.get(DC_CAPITAL, 0))
    common = {name: (own[name], theirs.amounts[name]) for name in AMOUNTS if name in own and name in theirs.amounts}
    if {CAPITAL, PERSONAL_CAPITAL} <= common.keys() and np.array_equal(
        np.concatenate(common[CAPITAL]), np.concatenate(common[PERSONAL_CAPITAL])
    ):
        del common[PERSONAL_CAPITAL]
    if not common:
        raise InputError(
            _("{result} and {other} have no amount in common to compare", result=ours.path, other=theirs.path)
        )
    file = theirs.path.name
    notes: list[str] = [
        _(
            "{amount} is compared with the column {header!r} of {file}",
            amount=uncapitalised(AMOUNTS[name]),
            header=theirs.headers[name],
            file=file,
        )
        for name in common
    ]
    for names in ((PROVISION,), (CAPITAL, PERSONAL_CAPITAL)):
        if common.keys().isdisjoint(names):
            lacking = _(
                "{amount} is not compared: one file has no such column", amount=uncapitalised(AMOUNTS[names[0]])
            )
            notes.append(warning(lacking))
    if unused := [header for header in theirs.unused if header not in ours.unused]:
        notes.append(
            _("columns of {file} that are not used: {headers}", file=file, headers=", ".join(map(repr, unused)))
        )
    return common, notes


def _match(ours: arrow.Array, theirs: arrow.Array) -> tuple[Ints, list[str]]:
    """For each of our ids, its row among theirs. Excel drops leading zeros, so those count only to tell ids apart."""

    def rows_in(ids: arrow.Array, among: arrow.Array) -> Ints:
        return arrow.to_numpy(pc.index_in(ids, pa.concat_arrays(arrow.chunks(among))), np.int32, _ABSENT).astype(
            np.int64
        )

    exact = rows_in(ours, theirs)
    if (exact != _ABSENT).all():
        return exact, []
    # A number that passed through a spreadsheet or pandas may also have gained decimals.
    bare = [pc.utf8_ltrim(pc.replace_substring_regex(ids, r"^(\d+)[.,]00?$", r"\1"), "0") for ids in (ours, theirs)]
    if any(pc.count_distinct(ids).as_py() < len(ids) for ids in bare):
        return exact, []
    loose = rows_in(*bare)
    if gained := int((loose != exact).sum()):
        return loose, [
            _(
                "{count:,} {count:id matches|ids match} apart from {count:its|their} leading zeros or a closing .0",
                count=gained,
            )
        ]
    return exact, []
