"""The cohorts in a few groups, for the board: by ten years of age, and each small status as a whole."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from xlpension.display.exhibit import Field
from xlpension.messages.language import _
from xlpension.model.arrays import Columns, Floats, rows_of
from xlpension.model.transition.market import share
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report.parts import GROUPS, PENSIONS, cohorts, mean_effect

FIELDS = ("status", Field(_("age"), name="ages"))
_BOUNDS = range(25, 86, 10)
ROOM = 30


def change(of: Columns, level: str) -> Floats:
    """Of the pension at that percentile, new over old."""
    return share(of[f"new_{level}"], of[f"old_{level}"], np.nan) - 1


def table(result: Transition) -> Columns:
    rows = list(map(_together, _groups(cohorts(result))))
    found = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    return found | {f"change_{level}": change(found, level) for level in ("p05", "p50", "p95")}


def _groups(every: Columns) -> Iterator[Columns]:
    for status in dict.fromkeys(every["status"].tolist()):
        own = rows_of(every, every["status"] == status)
        decades = np.searchsorted(_BOUNDS, own["age"], side="right") * (status in GROUPS)
        yield from (rows_of(own, decades == each) for each in np.unique(decades))


def _together(group: Columns) -> dict[str, Any]:
    """A pension is the mean per member, over the cohorts that have an expectation."""
    known = rows_of(group, np.isfinite(group["old_p50"]) & np.isfinite(group["new_p50"]))
    members, youngest, oldest = known["members"], group["age"].min(), group["age"].max()
    return {
        "status": group["status"][0],
        "ages": f"{youngest}–{oldest}" if youngest < oldest else str(youngest),
        "members": group["members"].sum(),
        "effect": mean_effect(group),
        **{name: known[name] @ members / members.sum() if members.any() else np.nan for name in PENSIONS.split()},
    }
