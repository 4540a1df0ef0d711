"""Who gains and who loses."""

import datetime as dt
from collections.abc import Iterator

import numpy as np

from xlpension.display.chart import Chart, Line, Shade
from xlpension.display.exhibit import Exhibit, Field
from xlpension.display.report import PROSE, Page, Paragraph, as_columns
from xlpension.messages.language import _, in_context, join
from xlpension.model.arrays import Columns, rows_of
from xlpension.model.standard_rule.terms import FLEXIBLE
from xlpension.model.transition.plan import VBA
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import age_groups, parts
from xlpension.outputs.transition_report.parts import OUTCOME, cohorts, fields, mean_effect
from xlpension.outputs.transition_words import FIELDS, in_words

_YOUNG = 25
_EFFECT = _("Effect on netto profijt")
_MEANING = _("Netto profijt, new less old, as a share of the market value of the old benefits (Besluit 46e(4)).")


def _outcome(result: Transition) -> Iterator[str]:
    summary, table = result.summary, cohorts(result)
    is_flexible = summary["contract"] == FLEXIBLE
    yield _(
        "On {date}, {members:,.0f} {members:member moves|members move} to {contract} by {method}, at "
        "a funding ratio of {funding:.1%}.",
        date=dt.date.fromisoformat(summary["date"]),
        members=summary["members"],
        contract=_("the flexibele premieregeling") if is_flexible else _("the solidaire premieregeling"),
        method=_("the vba-methode (our reading)") if summary["method"] == VBA else _("the standard rule"),
        funding=summary["funding_ratio"],
    )
    yield _(
        "Against staying in the old scheme, their netto profijt together changes by {effect:+.1%} of the value of "
        "their old benefits, with a standard error of {error:.2%}.",
        effect=summary["effect"],
        error=summary["effect_error"],
    )
    if "effect_if_shared" in summary:
        yield _(
            "At the horizon the old scheme leaves {left:.1%} of today's assets to nobody, which makes every effect "
            "look better. If that were shared out in the old scheme, the overall effect would be {effect:+.1%}.",
            left=summary["old_left_share"],
            effect=summary["effect_if_shared"],
        )
    effect, margin, members = table["effect"], 2 * table["effect_error"], table["members"]
    lowest, highest = (_effect_of(table, int(row)) for row in (np.nanargmin(effect), np.nanargmax(effect)))
    yield _("By cohort the effect runs from {lowest} to {highest}.", lowest=lowest, highest=highest)
    yield _(
        "{gain:.0%} of the members are in a cohort that gains, and {loss:.0%} in one that loses, by more than two "
        "standard errors.",
        gain=members[effect > margin].sum() / members.sum(),
        loss=members[effect < -margin].sum() / members.sum(),
    )


def _effect_of(table: Columns, row: int) -> str:
    return _(
        "{effect:+.1%} ({status}, born in {year})",
        effect=table["effect"][row],
        status=in_words(str(table["status"][row])),
        year=table["birth_year"][row],
    )


def _two_measures(table: Columns) -> Iterator[str]:
    """With the cohort for which they differ most, if they point opposite ways."""
    yield _(
        "Netto profijt is a market value: it counts no reward for taking risk, and bad years weigh heavily in it. The "
        "expected pension is the median of scenarios in which risk is rewarded."
    )
    expected, bad = (age_groups.change(table, level) for level in ("p50", "p05"))
    gap = np.where((table["effect"] < 0) & (expected > 0) & np.isfinite(bad), expected - table["effect"], 0)
    if gap.any():
        row = int(gap.argmax())
        yield _(
            "So an effect of {effect} can stand beside an expected pension of {expected:+.0%}: that higher median is "
            "the reward for risk, and not a gain in value. In bad weather the same pension changes by {bad:+.0%}.",
            effect=_effect_of(table, row),
            expected=expected[row],
            bad=bad[row],
        )


def _the_young(table: Columns) -> Iterator[str]:
    young = rows_of(table, (table["age"] < _YOUNG) & (table["provision"] > 0))
    is_orphan, pays = young["status"] == "orphan", young["pension_base"] > 0
    waiting = rows_of(young, np.isin(young["status"], ("active", "deferred")) & ~pays)
    old, new, provision = (waiting[name].sum() for name in ("old_value", "new_value", "provision"))
    if old > max(new, provision):
        yield _(
            "The effect dips to {effect:+.1%} for those who accrue no more. Their old pension has the longest time to "
            "be indexed, so at market value it is worth {old:.0%} of their provision, against {new:.0%} in the new "
            "scheme.",
            effect=mean_effect(waiting),
            old=old / provision,
            new=new / provision,
        )
    if pays.any():
        paying = rows_of(young, pays)
        yield _(
            "Employees have an effect of {effect:+.1%}. Their provision is only {share:.0%} of the value of their old "
            "benefits, so future contributions and any compensation decide it.",
            effect=mean_effect(paying),
            share=paying["provision"].sum() / paying["old_value"].sum(),
        )
    if is_orphan.any():
        yield _(
            "Orphans have an effect of {effect:+.1%}, on pensions that end within years. A line for all statuses "
            "together therefore has a kink at these ages.",
            effect=mean_effect(rows_of(young, is_orphan)),
        )


def _explanations(result: Transition) -> Iterator[Paragraph]:
    yield from ((_("Two measures"), each) for each in _two_measures(cohorts(result)))
    yield from ((_("Below age {age}", age=_YOUNG), each) for each in _the_young(cohorts(result)))


def _with_its_error(status: str) -> Chart:
    band = Shade(_("two standard errors"), "effect_low", "effect_high")
    line = Line("effect", FIELDS["effect"].header, parts.GROUP_COLOURS[status], shades=[band])
    return Chart(join(": ", (parts.GROUPS[status], line.label)), [line], "+.1%", over=f"chart_{status}", rows=16)


_BOARD = parts.for_the_board(
    _("Who gains and who loses"),
    _MEANING,
    Exhibit(
        _("By status and age"),
        fields(
            *age_groups.FIELDS,
            "members effect",
            Field(_("change of the pension in bad weather"), "+.0%", "change_p05"),
            Field(_("change of the expected pension"), "+.0%", "change_p50"),
            Field(_("change of the pension in good weather"), "+.0%", "change_p95"),
        ),
        name="board_effects",
        room=age_groups.ROOM,
        source=age_groups.table,
    ),
    Exhibit(
        _("How to read this"),
        PROSE,
        name="explanations",
        layout="prose",
        room=20,
        source=lambda result: as_columns(_explanations(result)),
    ),
    says=lambda result: ((OUTCOME, each) for each in _outcome(result)),
)
_ANNEX = Page(
    in_context("transition", "Effects"),
    _EFFECT,
    _MEANING,
    [
        *map(_with_its_error, parts.GROUPS),
        parts.by_status(_("Side by side"), "effect")._replace(rows=16),
        Exhibit(
            parts.BY_COHORT,
            fields(parts.COHORT, "members old_value old_net new_net effect effect_error gross_effect"),
            name="effects",
            note=_("Euros are for the whole cohort."),
            layout="long",
            room=parts.COHORTS,
            source=cohorts,
        ),
    ],
    widths=parts.WIDTHS,
)
PLACE, PAGES = 10, [_BOARD, _ANNEX]
