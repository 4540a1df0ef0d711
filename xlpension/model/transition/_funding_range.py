"""The funding ratios at which a plan holds: no limit is breached, and every cohort is within its bands."""

from collections.abc import Callable, Sequence
from itertools import groupby, pairwise

import numpy as np

from xlpension.law.limits import BREACHED
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.model.arrays import Columns
from xlpension.model.transition._bands import Band, band_table, cohorts_outside
from xlpension.model.transition.findings import check_transition
from xlpension.model.transition.plan import VBA
from xlpension.model.transition.study import Study, run_together
from xlpension.running.progress import advance

# Funding ratios are counted in tenths of a point.
_WHOLE = 1000
_LOWEST, _HIGHEST = 850, 1500
_LIMITS_STEP, _LIMITS_PRECISION = 10, 1
# A band takes a full run at each ratio, and its estimates are less sharp than a limit.
_BANDS_STEP, _BANDS_PRECISION = 50, 5

Reasons = dict[int, str]
"""Why the plan fails at each ratio that was tried; empty where it holds."""


def funding_range(study: Study, bands: Sequence[Band]) -> Columns:
    """A row for each unbroken range: its ends `low` and `high`, and what fails just `below` and `above` it.

    `above` is empty where the search ends. If the plan holds nowhere, one row without ends says what fails today.
    """
    table = study.by_the_rule.terms.priorities
    today = round(_WHOLE * study.by_the_rule.balance.funding)
    knots = {today, *(round(_WHOLE * each) for each in (table.funding if table else ()))}
    points = sorted({*range(_LOWEST, max(_HIGHEST, *knots) + 1, _LIMITS_STEP), *knots})
    if study.plan.method == VBA:  # Its capitals, and so its limits, need the paths too.
        reasons: Reasons = dict.fromkeys(points, "")
    else:
        reasons = _search(points, lambda some: _on_limits(study, some), _LIMITS_PRECISION, {})
    if bands or study.plan.method == VBA:
        ends = {end for run in _runs(reasons) for end in (run[0], run[-1])}
        lawful = [at for run in _runs(reasons) for at in run if at in ends | knots or not at % _BANDS_STEP]
        failed = {at: reason for at, reason in reasons.items() if reason}
        reasons = _search(lawful, lambda some: _on_paths(study, bands, some), _BANDS_PRECISION, failed)
    tried = sorted(reasons)
    before, after = dict(zip(tried[1:], tried, strict=False)), dict(pairwise(tried))
    rows = [
        (
            run[0] / _WHOLE,
            run[-1] / _WHOLE,
            reasons.get(before.get(run[0], 0), ""),
            reasons.get(after.get(run[-1], 0), ""),
        )
        for run in _runs(reasons)
    ]
    low, high, below, above = zip(
        *(rows or [(np.nan, np.nan, _("at today's ratio: {reason}", reason=reasons[today]), "")]), strict=True
    )
    return {
        "low": np.array(low),
        "high": np.array(high),
        "below": np.array(below, object),
        "above": np.array(above, object),
    }


def _search(points: list[int], judge: Callable[[list[int]], list[str]], precision: int, known: Reasons) -> Reasons:
    """Tries the points, and then halves each gap across which the verdict changes."""
    reasons = dict(known)
    while points:
        reasons.update(zip(points, judge(points), strict=True))
        gaps = (gap for gap in pairwise(sorted(reasons)) if bool(reasons[gap[0]]) != bool(reasons[gap[1]]))
        points = [(low + high) // 2 for low, high in gaps if high - low > precision]
    return reasons


def _runs(reasons: Reasons) -> list[list[int]]:
    return [list(run) for fails, run in groupby(sorted(reasons), lambda at: bool(reasons[at])) if not fails]


def _on_limits(study: Study, points: list[int]) -> list[str]:
    reasons = []
    for done, point in enumerate(points):
        advance(_("funding ratios"), done, len(points))
        case = _at(study, point)
        reasons.append(case if isinstance(case, str) else _breaches(case))
    return reasons


def _on_paths(study: Study, bands: Sequence[Band], points: list[int]) -> list[str]:
    cases = [_at(study, point) for point in points]
    run_together([case for case in cases if isinstance(case, Study)])
    return [case if isinstance(case, str) else _breaches(case) or _misses(case, bands) for case in cases]


def _at(study: Study, point: int) -> Study | str:
    try:
        return study.at_funding(point / _WHOLE)
    except InputError:
        return _("the fund cannot be converted")


def _breaches(study: Study) -> str:
    articles = dict.fromkeys(each.limit.article for each in check_transition(study) if each.verdict == BREACHED)
    return _("a breach of {articles}", articles=join("; ", articles)) if articles else ""


def _misses(study: Study, bands: Sequence[Band]) -> str:
    count = cohorts_outside(band_table(bands, study.cohort_table())) if bands else 0
    return _("cohorts outside a band: {count}", count=count) if count else ""
