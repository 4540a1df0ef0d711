"""The tables and figures that a transition gives beside its effects and expectations."""

from dataclasses import replace

import numpy as np

from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.standard_rule.terms import YES
from xlpension.model.transition._reserve_test import FAILING, reserve_test
from xlpension.model.transition.findings import has_reserve
from xlpension.model.transition.plan import VBA
from xlpension.model.transition.study import Study
from xlpension.model.transition.values import ENTRANTS, LEFT, MEMBERS
from xlpension.outputs.transition import Transition

_NOTABLE = 0.01
"""Of the assets. A smaller remainder hardly moves the effects."""


def with_further_figures(result: Transition, study: Study) -> Transition:
    """Pensions over time, the pension objective, the shifts, and what the old scheme leaves to nobody."""
    expectations, conversion = study.expectations, study.by_the_rule
    tables, summary = result.tables | {"over_time": expectations.over_time}, result.summary | _left_to_nobody(study)
    if table := expectations.objective:
        tables["objective"] = table
        names = {"objective_chance": "chance", "objective_chance_error": "chance_error", "objective_median": "p50"}
        summary |= {name: float(table[column][-1]) for name, column in names.items()}
    if conversion.members.shift is not None and study.plan.method != VBA:
        tables["cohorts"] = tables["cohorts"] | {"shift": study.cohorts.total(conversion.members.shift)}
        summary["catch_up"] = round(conversion.catch_up.granted, 2)
    return replace(result, tables=tables, summary=summary)


def _left_to_nobody(study: Study) -> dict[str, float]:
    """Members and entrants would share it by the value of their old benefits."""
    table = study.values.table
    left, members, entrants = table["old_net"][LEFT], table["old_value"][MEMBERS], table["old_value"][ENTRANTS]
    if (share := left / study.projection.opening.assets) <= _NOTABLE:
        return {}
    theirs = left * members / (members + entrants)
    effect = (table["effect_eur"][MEMBERS] - theirs) / (members + theirs)
    return {"old_left_share": float(share), "effect_if_shared": float(effect)}


def with_reserve_test(result: Transition, study: Study) -> Transition:
    """If the plan asks for it."""
    if study.plan.reserve_test != YES:
        return result
    if not has_reserve(study):
        return replace(result, notes=(*result.notes, warning(_("the plan has no reserve to test"))))
    table = reserve_test(study)
    summary = result.summary | {"failing_generations": int(np.isin(table["verdict"], FAILING).sum())}
    return replace(result, tables=result.tables | {"reserve_test": table}, summary=summary)
