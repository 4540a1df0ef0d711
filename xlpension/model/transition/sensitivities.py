"""The same plan at other funding ratios and on a higher and a lower curve."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Columns
from xlpension.model.standard_rule.terms import YES
from xlpension.model.transition._cases import Shifts, further_breaches, run_cases
from xlpension.model.transition.expectations import CONTRACTS, LEVELS
from xlpension.model.transition.findings import check_transition
from xlpension.model.transition.study import Study

_KEPT = (
    "age", "status", "birth_year", "provision", "capital", "old_value", "new_value", "effect", "effect_error",
    *(f"{contract}_{level}" for contract in CONTRACTS for level in LEVELS),
)  # fmt: skip


class Sensitivity(NamedTuple):
    funding: float
    curve_shift: float
    study: Study

    @property
    def name(self) -> str:
        return _name(self.funding, self.curve_shift)


def _name(funding: float, step: float) -> str:
    return _("at funding {funding:.1%} and curve {step:+.2%}", funding=funding, step=step)


def check_fundings(study: Study, fundings: Sequence[float]) -> None:
    """Refuse a ratio that was asked for and at which the fund cannot be converted, before any path is drawn."""
    terms = study.by_the_rule.terms
    if study.plan.band:  # The design will set the compensation.
        terms = replace(terms, compensation=0, compensation_eur=0)
    for funding in fundings:
        with located(_("other funding ratio {funding:.1%}", funding=funding)):
            study.under(replace(terms, F=funding, assets=None))


def sensitivity_cases(study: Study, fundings: Sequence[float], shifts: Shifts) -> tuple[list[Sensitivity], list[str]]:
    """Not yet calculated; and a warning for each that cannot be.

    Without `fundings` the plan's step gives one ratio on either side. The curve moves only if the plan asks for
    sensitivities.
    """
    plan, today = study.plan, study.by_the_rule.balance.funding
    is_asked = plan.sensitivities == YES
    if is_asked and not fundings:
        fundings = [round(today + sign * plan.funding_step, 10) for sign in (-1, 1)]
    steps = (-plan.curve_step, plan.curve_step) if is_asked else ()
    cases: list[Sensitivity] = []
    notes: list[str] = []
    for funding, step in (*((each, 0.0) for each in fundings), *((today, each) for each in steps)):
        try:
            case = shifts.moved(study, step) if step else study.at_funding(funding)
        except InputError as reason:
            notes.append(warning(_("no sensitivity {case}: {reason}", case=_name(funding, step), reason=reason)))
            continue
        follows = step and plan.funding_follows_curve == YES
        cases.append(Sensitivity(case.by_the_rule.balance.funding if follows else funding, step, case))
    return cases, notes


def sensitivity_table(cases: Sequence[Sensitivity]) -> Columns:
    """The cohorts of each case below one another."""
    tables: list[Columns] = []
    for funding, step, study in cases:
        table, size = study.cohort_table(), len(study.cohorts)
        tables.append(
            {"funding": np.full(size, funding), "curve_shift": np.full(size, step)} | {n: table[n] for n in _KEPT}
        )
    return {name: np.concatenate([table[name] for table in tables]) for name in (tables[0] if tables else ())}


def sensitivities(study: Study, fundings: Sequence[float] = ()) -> tuple[Columns, list[str]]:
    """That table, and notes on the cases that breach a limit or cannot be calculated."""
    cases, notes = sensitivity_cases(study, fundings, Shifts())
    run_cases([each.study for each in cases])
    notes += [
        _("{case}: {finding}", case=case.name, finding=finding.sentence)
        for case in cases
        for finding in further_breaches(check_transition(case.study), check_transition(study))
    ]
    return sensitivity_table(cases), notes
