"""A transition's request as the yellow cells of a workbook, and back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from xlpension.display.report import Report
from xlpension.functions.cells import Grid, is_blank, to_cells
from xlpension.inputs.mapping.declaration import Mapping as MemberMapping
from xlpension.inputs.requests.basis import valuation_date
from xlpension.inputs.requests.economy import Scenarios
from xlpension.inputs.requests.fund import FundRequest
from xlpension.inputs.requests.transition import Request, TransitionInputs
from xlpension.inputs.transition_settings import joined_settings, split_settings
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import ENGLISH, _, in_both, join
from xlpension.messages.notes import CALCULATED_WITH, warning
from xlpension.model.curve import Curve, synthetic_curve
from xlpension.model.mortality import SYNTHETIC, MortalityTable, synthetic_table
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.transition._variants import Variant
from xlpension.model.transition.life_cycle import LifeCycle
from xlpension.model.transition.synthetic import example_fund
from xlpension.outputs.mapping_review import Review
from xlpension.outputs.transition import Transition
from xlpension.running import limits
from xlpension.tables.options import WITHOUT_FLAGS
from xlpension.tables.provenance import checksum, without_folders
from xlpension.workbook import mortality_sheets
from xlpension.workbook.conversion import template_inputs
from xlpension.workbook.conversion.files_sheet import MEMBER_FILE
from xlpension.workbook.mapping.blocks import OUTCOME
from xlpension.workbook.mapping.cells import cells_of as mapping_cells
from xlpension.workbook.mapping.cells import chosen_mapping
from xlpension.workbook.priority_table import priorities_from, priority_cells
from xlpension.workbook.saved_cells import Cells
from xlpension.workbook.transition import input_tables, settings
from xlpension.workbook.transition.bands_table import band_cells, bands_from
from xlpension.workbook.transition.book import transition_book
from xlpension.workbook.transition.inflation import inflation_cells, with_inflation
from xlpension.workbook.transition.inputs import FORM, RATES
from xlpension.workbook.transition.variant_cells import variant_cells, variants_from
from xlpension.workbook.yellow import input_name

_NOT_RECORDED = _("(not recorded)")
"""Marks an input that a report cannot hold, where a blank would mean the default. Calculating from it is refused."""
_MOST_FOLDERS_UP = 2


def request_from(cells: Mapping[str, Grid], locate: Callable[[str], Path]) -> Request:
    """`locate` finds a file that a cell names."""

    def files(key: str) -> list[Path]:
        return [locate(name) for name in settings.file_names(cells, key)]

    def file(key: str) -> Path | None:
        return next(iter(files(key)), None)

    terms, plan = split_settings(FORM.values(cells))
    is_example = "".join(settings.file_names(cells, "member_file")).casefold() in in_both(settings.EXAMPLE)
    cash_flows = file("cash_flow_file")
    fund = FundRequest(
        template_inputs.date_from(cells),
        None if cash_flows or mortality_sheets.SOURCE not in cells else _mortality(cells),
        _curve(cells),
        file("experience_file"),
        experience_options=WITHOUT_FLAGS,
        terms=terms,
        members=example_fund() if is_example else file("member_file"),
        mapping=chosen_mapping(cells, file("mapping"), locate),
        cash_flows=cash_flows,
        options=MEMBER_FILE.read_options(cells),
        partner_frequencies=file("partner_file"),
        partner_frequencies_options=WITHOUT_FLAGS,
        compensation_table=input_tables.compensation_from(cells),
        priorities=priorities_from(cells),
    )
    return Request(
        fund,
        plan,
        input_tables.life_cycle_from(cells),
        scenarios=with_inflation(Scenarios(file("parameter_file"), files("p_files"), files("q_files")), cells),
        fundings=input_tables.fundings_from(cells),
        variants=_variants(cells, file("variants_file")),
        variants_options=WITHOUT_FLAGS,
        bands=bands_from(cells),
    )


def _variants(cells: Mapping[str, Grid], file: Path | None) -> Sequence[Variant] | Path:
    variants = variants_from(cells)
    if variants and file:
        raise InputError(_("give the variants on the sheet Variants or in a file, not both"))
    return file or variants


def _curve(cells: Mapping[str, Grid]) -> Curve | None:
    with located(_("sheet {sheet}", sheet=_("Curve"))):
        curve = None if is_blank(cells[RATES]) else template_inputs.curve_from(cells)
    invented = synthetic_curve()
    if curve and np.array_equal(curve.rates, invented.rates):
        return replace(curve, notes=(warning(*invented.notes),))
    return curve


def _mortality(cells: Mapping[str, Grid]) -> MortalityTable:
    """The workbook comes with an invented table, which must not pass unnoticed under a real fund."""
    table = mortality_sheets.mortality_from(cells)
    if np.array_equal(table.men, synthetic_table().men):
        return replace(table, notes=(warning(SYNTHETIC),))
    return replace(table, notes=()) if cells[mortality_sheets.SOURCE][0][0] in in_both(SYNTHETIC) else table


def for_a_workbook(request: Request, result: Transition) -> Report:
    """With the checksums of the files, and without their folders."""
    notes = without_folders((*result.notes, CALCULATED_WITH), *request.files)
    return replace(result, notes=notes, checksums=[(path.name, checksum(path)) for path in request.files]).report()


def report_bytes(given: TransitionInputs, result: Transition, folder: Path) -> bytes:
    """The report, for `folder`: the workbook with its inputs and results, and without buttons."""
    request, basis, rates = given.request, given.fund.basis, given.fund.compensation
    cells = cells_of(
        request, basis.published, basis.curve, given.life_cycle, rates.tables[0] if rates else None, folder
    )
    cells |= priority_cells(given.fund.priorities) | band_cells(given.bands)
    columns = None if given.variants_file else variant_cells([variant for variant, __ in given.variants])
    named = name_from(folder, given.variants_file) if given.variants_file else _NOT_RECORDED
    cells |= {input_name("variants_file"): [[named]]} if columns is None else columns
    return transition_book(cells, for_a_workbook(request, result), request.language, live=False).to_bytes()


def cells_of(
    request: Request,
    mortality: MortalityTable | None,
    curve: Curve | None,
    life_cycle: LifeCycle,
    compensation: ByAge | None,
    folder: Path,
) -> Cells:
    """For a workbook in `folder`. The tables are the request's own, as they were read."""
    fund, scenarios = request.fund, request.scenarios
    files = {
        "member_file": fund.members,
        "mapping": None if isinstance(fund.mapping, MemberMapping) else fund.mapping,
        "cash_flow_file": fund.cash_flows,
        "experience_file": fund.experience,
        "partner_file": fund.partner_frequencies,
        "parameter_file": scenarios.parameters,
        "p_files": scenarios.p_files,
        "q_files": scenarios.q_files,
    }
    return {
        template_inputs.DATE: [[template_inputs.day_number(valuation_date(fund.date))]],
        **{input_name(name): [[value]] for name, value in joined_settings(fund.terms, request.plan).items()},
        **{input_name(key): [[_named(given, folder)]] for key, given in files.items()},
        **input_tables.table_cells(life_cycle, compensation, request.fundings),
        **inflation_cells(scenarios),
        **MEMBER_FILE.as_cells(fund.options),
        **(_mapping_cells(fund.mapping, folder) if isinstance(fund.mapping, MemberMapping) else {}),
        **_curve_cells(curve),
        **_mortality_cells(mortality),
    }


def _mapping_cells(mapping: MemberMapping, folder: Path) -> Cells:
    joins = (replace(x, file=x.file and name_from(folder, mapping.folder / x.file)) for x in mapping.source.join)
    cells = mapping_cells(Review(replace(mapping, source=replace(mapping.source, join=tuple(joins)))), ENGLISH)
    return {name: rows for name, rows in cells.items() if name != OUTCOME}


def _curve_cells(curve: Curve | None) -> Cells:
    date = template_inputs.day_number(curve.date) if curve and curve.date else None
    cells: Cells = {RATES: [[None]], template_inputs.CURVE_SOURCE: [[None]], template_inputs.CURVE_DATE: [[date]]}
    if curve and ((curve.maturities % 1).any() or curve.maturities[-1] > limits.HORIZON_YEARS):
        return cells | {RATES: [[_NOT_RECORDED]]}
    return cells | template_inputs.curve_cells(curve) if curve else cells


def _mortality_cells(table: MortalityTable | None) -> Cells:
    try:
        cells = mortality_sheets.mortality_cells(table) if table and table.partners is table else {}
    except InputError:  # The table has more years than the sheet has room for.
        return {}
    # The ages before the table's first are NaN, which must become blank cells.
    return {name: to_cells(rows) for name, rows in cells.items()}


def _named(given: Any, folder: Path) -> str | None:
    if isinstance(given, str | Path):
        return name_from(folder, Path(given))
    if given is example_fund():
        return settings.EXAMPLE
    if isinstance(given, Sequence):
        return join(settings.SEPARATOR + " ", (name_from(folder, Path(each)) for each in given)) or None
    return None if given is None else _NOT_RECORDED


def name_from(folder: Path, file: Path) -> str:
    """A relative path if the file is near, and else its bare name: a report must not reveal its author's folders."""
    here, there = (each.resolve() for each in (folder, file))
    for up, common in enumerate([here, *here.parents[:-1]][: _MOST_FOLDERS_UP + 1]):
        if there.is_relative_to(common) and not (up and common in Path.home().parents):
            return "../" * up + there.relative_to(common).as_posix()
    return file.name
