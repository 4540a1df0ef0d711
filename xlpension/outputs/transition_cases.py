"""What variants and bands add to the result of a transition."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlpension.messages.language import _
from xlpension.messages.notes import is_warning, warning
from xlpension.model.transition._bands import Band, band_notes, band_table, cohorts_outside
from xlpension.model.transition._cases import further_breaches
from xlpension.outputs.transition import Transition


def with_bands(result: Transition, bands: Sequence[Band]) -> Transition:
    if not bands:
        return result
    cohorts = result.tables["cohorts"]
    table = band_table(bands, cohorts)
    return replace(
        result,
        bands=bands,
        tables=result.tables | {"bands": table},
        summary=result.summary | {"outside_bands": cohorts_outside(table)},
        notes=(*result.notes, *band_notes(bands, cohorts, table)),
    )


def with_variants(plan: Transition, cases: Sequence[Transition], count: int, notes: Sequence[str]) -> Transition:
    """The first `count` of the `cases` are variants, and the others sensitivities."""
    cases = [replace(case, is_sensitivity=index >= count) for index, case in enumerate(cases)]
    notes, seen = [*plan.notes, *notes], set(map(_without_figures, plan.notes))
    for case in cases:
        breaches = further_breaches(case.limits, plan.limits)
        notes += [_("{case}: {finding}", case=case.name, finding=each.sentence) for each in breaches]
        if not case.is_sensitivity:
            own = (note for note in case.notes if is_warning(note) and _without_figures(note) not in seen)
            notes += [warning(_("variant {name}: {note}", name=case.name, note=note)) for note in own]
    if not cases:
        return replace(plan, notes=tuple(notes))
    breaching = sum(bool(case.summary["limits_breached"]) for case in cases)
    cohorts = [case.tables["cohorts"] for case in cases]
    table = {"name": np.repeat(np.array([case.name for case in cases], object), [len(x["age"]) for x in cohorts])}
    table |= {
        name: np.concatenate([x[name] for x in cohorts]) for name in cohorts[0] if all(name in x for x in cohorts)
    }
    return replace(
        plan,
        variants=cases,
        tables=plan.tables | {"variants": table},
        summary=plan.summary | {"cases_with_breach": breaching},
        notes=tuple(notes),
    )


def _without_figures(note: str) -> str:
    """A warning that the plan has too, with other figures, is not repeated for each variant."""
    return re.sub(r"[-+]?\d[\d.,]*", "", note)
