"""The same plan at other funding ratios and on a higher and a lower curve."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from xlpension.errors import InputError, located
from xlpension.language import _
from xlpension.model.arrays import Columns
from xlpension.model.standard_rule.legal_limits import BREACHED
from xlpension.model.standard_rule.terms import YES
from xlpension.model.transition.expectations import CONTRACTS, LEVELS
from xlpension.model.transition.findings import check_transition
from xlpension.model.transition.study import Study
from xlpension.notes import warning
from xlpension.progress import advance

_KEPT = (
    "age", "status", "birth_year", "provision", "capital", "old_value", "new_value", "effect", "effect_error",
    *(f"{contract}_{level}" for contract in CONTRACTS for level in LEVELS),
)  # fmt: skip


def check_fundings(study: Study, fundings: Sequence[float]) -> None:
    """Refuse a ratio that was asked for and at which the fund cannot be converted, before any path is drawn."""
    terms = study.by_the_rule.terms
    if study.plan.band:  # The design will set the compensation.
        terms = replace(terms, compensation=0, compensation_eur=0)
    for funding in fundings:
        with located(_("other funding ratio {funding:.1%}", funding=funding)):
            study.under(replace(terms, F=funding, assets=None))


def sensitivities(study: Study, fundings: Sequence[float] = ()) -> tuple[Columns, list[str]]:
    """The cohorts of each case below one another, and notes on cases that breach a limit or cannot be calculated.

    Without `fundings` the plan's step gives one ratio on either side. The curve moves only if the plan asks for
    sensitivities.
    """
    plan, funding = study.plan, study.by_the_rule.balance.funding
    is_asked = plan.sensitivities == YES
    if is_asked and not fundings:
        fundings = [round(funding + sign * plan.funding_step, 10) for sign in (-1, 1)]
    cases: list[tuple[float, float, Callable[[], Study]]] = [(f, 0.0, partial(study.at_funding, f)) for f in fundings]
    if is_asked:
        cases += [(funding, step, partial(study.shifted, step)) for step in (-plan.curve_step, plan.curve_step)]
    tables: list[Columns] = []
    notes: list[str] = []
    for done, (ratio, step, make) in enumerate(cases):
        advance(_("sensitivities"), done, len(cases))
        name = _("at funding {funding:.1%} and curve {step:+.2%}", funding=ratio, step=step)
        try:
            case = make()
        except InputError as reason:
            notes.append(warning(_("no sensitivity {case}: {reason}", case=name, reason=reason)))
            continue
        table, size = case.cohort_table(), len(case.cohorts)
        tables.append(
            {"funding": np.full(size, ratio), "curve_shift": np.full(size, step)} | {n: table[n] for n in _KEPT}
        )
        notes += [
            _("{case}: {finding}", case=name, finding=finding.sentence)
            for finding, before in zip(check_transition(case), check_transition(study), strict=True)
            if finding.verdict == BREACHED != before.verdict
        ]
    names = tables[0] if tables else ()
    return {name: np.concatenate([table[name] for table in tables]) for name in names}, notes
