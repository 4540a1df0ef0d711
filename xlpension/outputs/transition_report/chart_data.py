"""What only the charts read."""

from functools import partial
from typing import Any

import numpy as np

from xlpension.display.exhibit import Exhibit
from xlpension.model.arrays import Columns, Floats, rows_of
from xlpension.model.transition.market import share
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report.parts import AGES, GROUPS, PENSIONS, axis_labels, cohorts, fields, unlabelled

CHART_YEARS = 40
_LIFE_CYCLE_AGES, _MATURITIES = np.arange(20.0, 101), range(1, 101)


def _by_age(status: str, result: Transition) -> Columns:
    """A chart with bands needs every age, so those between two cohorts are interpolated."""
    group = rows_of(cohorts(result), cohorts(result)["status"] == status)
    if not len(group["age"]):
        return {}
    margin = 2 * group["effect_error"]
    drawn = {"effect": group["effect"], "ratio": share(group["capital"], group["provision"], np.nan)}
    drawn |= {"effect_low": group["effect"] - margin, "effect_high": group["effect"] + margin}
    for name in PENSIONS.split():
        drawn[name] = np.where(group["old_p50"] > 0, group[name], np.nan)
        drawn[name.replace("_p", "_relative_p")] = share(drawn[name], group["old_p50"], np.nan)
    ages = np.arange(group["age"].min(), group["age"].max() + 1)
    return {"age": ages, "label": axis_labels(ages)} | {
        name: _interpolated(ages, group["age"], values) for name, values in drawn.items()
    }


def _interpolated(at: Any, ages: Any, values: Any) -> Floats:
    known = np.isfinite(values)
    return np.interp(at, ages[known], values[known], np.nan, np.nan) if known.any() else np.full(len(at), np.nan)


def _years(first: int, result: Transition) -> Columns:
    years = result.tables["years"]
    return rows_of(years | {"label": axis_labels(years["year"])}, slice(first, CHART_YEARS + 1))


def _life_cycle(result: Transition) -> Columns:
    return dict(
        zip(("age", "equity", "hedge"), (_LIFE_CYCLE_AGES, *result.life_cycle.at(_LIFE_CYCLE_AGES)), strict=True)
    )


def _curve(result: Transition) -> dict[str, Any]:
    return {"year": _MATURITIES, "rate": list(map(result.curve.zero_rate, _MATURITIES))} if result.curve else {}


def unseen(name: str, across: str, columns: str, room: int, source: Any) -> Exhibit:
    return Exhibit("", fields(across) + unlabelled(columns), name=name, layout="charts", room=room, source=source)


_BY_AGE = f"label effect effect_low effect_high ratio {PENSIONS} {PENSIONS.replace('_p', '_relative_p')}"
_FANS = " ".join(f"{name}_p{level}" for name in ("reserve_share", "old_funding") for level in ("05", "50", "95"))
_FALLS = "old_fall_chance new_fall_chance old_fall_size new_fall_size"
BY_AGE_AND_YEAR = (
    *(unseen(f"chart_{status}", "age", _BY_AGE, AGES, partial(_by_age, status)) for status in GROUPS),
    unseen("chart_years", "year", f"label {_FANS}", CHART_YEARS + 1, partial(_years, 0)),
    unseen("chart_falls", "year", _FALLS, CHART_YEARS, partial(_years, 1)),
)
LIFE_CYCLE = unseen("chart_life_cycle", "age", "equity hedge", AGES, _life_cycle)
CURVE = unseen("chart_curve", "year", "rate", len(_MATURITIES), _curve)
