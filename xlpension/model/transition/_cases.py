"""The plan beside its variants and sensitivities: putting each on its curve, and running all of them together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from xlpension.law.limits import BREACHED, Finding
from xlpension.messages.language import _
from xlpension.model.cp2022.paths import PathSource
from xlpension.model.standard_rule.terms import YES
from xlpension.model.transition.study import Study, run_together
from xlpension.running.progress import advance


@dataclass
class Shifts:
    """Moves studies to other curves. Those that move alike get the same paths, which are then drawn once."""

    _paths: dict[tuple[PathSource, PathSource, float], tuple[PathSource, PathSource]] = field(default_factory=dict)

    def moved(self, study: Study, change: float) -> Study:
        if not change:
            return study
        moved = study.shifted(change)
        q_paths, p_paths = self._paths.setdefault(
            (study.q_paths, study.p_paths, change), (moved.q_paths, moved.p_paths)
        )
        # Without compensation on today's curve there is no division to keep; a priority table may yet give some.
        granted = moved.granted if moved.granted is not None and moved.granted.any() else None
        moved = replace(moved, q_paths=q_paths, p_paths=p_paths, granted=granted)
        return moved.at_funding(followed_funding(study, moved)) if study.plan.funding_follows_curve == YES else moved


def followed_funding(before: Study, after: Study) -> float:
    """F′ = (F·V + hedge·(V′ − V))/V′: the assets gain the hedged part of the change in the provisions V."""
    old, new = (each.by_the_rule.balance.provisions - each.by_the_rule.balance.dc_inside for each in (before, after))
    funding = after.by_the_rule.terms.F
    assert funding is not None
    return (funding * old + before.plan.old_hedge * (new - old)) / new


def run_cases(studies: Sequence[Study]) -> None:
    """Those on the same paths go together, so the progress of their scenarios is that of all of them."""
    done = 0
    for source in dict.fromkeys(study.q_paths for study in studies):
        if len(studies) > 1:
            advance(_("cases"), done, len(studies))
        run_together(group := [study for study in studies if study.q_paths is source])
        done += len(group)
    if len(studies) > 1:
        advance(_("cases"), done, done)


def further_breaches(of_case: Sequence[Finding], of_plan: Sequence[Finding]) -> Iterator[Finding]:
    """The limits that a case breaches and the plan itself does not."""
    known = {each.name for each in of_plan if each.verdict == BREACHED}
    return (each for each in of_case if each.verdict == BREACHED and each.name not in known)
