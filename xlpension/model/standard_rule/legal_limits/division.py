"""The limits on how the assets are divided: annex 2a, Pensioenwet 150n and 150o, and Besluit 46d."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from xlpension.law import LAW, Law
from xlpension.law.limits import BREACHED, MET, SLACK, Finding
from xlpension.messages.language import _, join
from xlpension.messages.notes import warning
from xlpension.model.arrays import Floats
from xlpension.model.parameters import Choice
from xlpension.model.standard_rule.assumptions import has_hidden_pensions
from xlpension.model.standard_rule.legal_limits.limits import conversion_limits
from xlpension.model.standard_rule.members import ACCRUING, STATUSES, Members
from xlpension.model.standard_rule.rule import HALF_CENT, Conversion, quotient
from xlpension.model.standard_rule.terms import FLEXIBLE, OLD_ARREARS, OWN_FUNDS, Q_SHAPE, SOLIDARITY, YES

# Released names; the checks read the `law` that they are given.
STANDARD_PERIOD, RESERVE_CAP = LAW.standard_period, LAW.reserve_cap
LOWEST_FUNDING, THIN_FUNDING, AMPLE_FUNDING = LAW.lowest_funding, LAW.thin_funding, LAW.ample_funding
LEAST_KEPT, MOST_USED = LAW.least_kept, LAW.most_used
_CENT = 0.01
_OF_PROVISIONS = _("as a share of the provisions")
_STATUS = Choice("status", _("who is a pensioner"), STATUSES[0], STATUSES)
_FLOWS_APART = Choice("cash_flows", _("the cash flows of each pension in payment apart"), YES, (YES,))
_RESERVE_ARTICLES = {SOLIDARITY: "Pw 10d(1)", FLEXIBLE: "Pw 10e(1)", None: "Pw 10d(1), 10e(1)"}


@dataclass(frozen=True)
class _Uses:
    """What the assets are used for, as shares of `provisions`."""

    provisions: float
    """In euros, without DC capital. Inside the rule, that would pull every ratio towards one that passes."""
    funding: float
    own_funds: float
    operational_reserve: float
    reserves: float
    """The solidarity or risk-sharing reserve and the compensation: all that 150n(7) and (8) name."""
    top_ups: float
    """Shifts that raise pensioners towards their provision, if the funding is thin."""
    overshoot: float
    """What those same pensioners get beyond their provision."""
    other_shifts: float
    slack: float
    """The assets and each deduction are rounded to the cent."""
    is_thin: bool
    """Whether the funding ratio is so low that 150n(8) applies."""


def _uses(conversion: Conversion, law: Law) -> _Uses:
    balance, members = conversion.balance, conversion.members
    provisions, funding = balance.provisions, balance.funding
    if balance.dc_inside and provisions - balance.dc_inside > _CENT:
        provisions -= balance.dc_inside
        funding = (funding * balance.provisions - balance.dc_inside) / provisions
    taken = {name: cents * _CENT / provisions for name, cents in balance.deductions.items()}
    reserves = taken["solidarity_reserve"] + taken["compensation"]
    slack = SLACK + 2 * _CENT / provisions
    own_funds, is_thin = taken["own_funds"], funding < law.thin_funding - slack
    uses = _Uses(provisions, funding, own_funds, taken["operational_reserve"], reserves, 0, 0, 0, slack, is_thin)
    if members.shift is None:
        return uses
    received = np.maximum(members.shift, 0)
    shortfall = _pensioners_shortfall(conversion, members.shift) if uses.is_thin else np.zeros(len(received))
    # A top-up is given in whole cents, and the provision is not.
    top_up = np.where(shortfall > HALF_CENT, np.minimum(received, shortfall + _CENT), 0)
    rest = received - top_up
    shares = [members.total(each) / provisions for each in (top_up, rest * (top_up > 0), rest)]
    return replace(uses, top_ups=shares[0], overshoot=shares[1], other_shifts=shares[2])


def _pensioners_shortfall(conversion: Conversion, shift: Floats) -> Floats:
    """What the rule leaves each short of their provision. Before the pension age only a pension in payment counts."""
    started, retired = conversion.in_payment, conversion.members.in_payment
    if started is None or retired is None:
        return np.zeros(len(shift))
    whole = conversion.provision - (conversion.capital - shift)
    return np.where(retired & (started.provision > 0), whole, np.minimum(started.provision - started.standard, whole))


def division_findings(conversion: Conversion, law: Law = LAW) -> Iterator[Finding]:
    """Those that apply."""
    uses = _uses(conversion, law)
    yield from _period(conversion, uses, law)
    remark = _("without the DC capital") if uses.provisions < conversion.balance.provisions else ""
    yield conversion_limits(law)["funding"].at_least(uses.funding, law.lowest_funding, uses.slack, remark)
    yield from _outcomes(conversion, law)
    yield from _reserves(uses, conversion.terms.own_funds_given, law)
    yield from _equal_adjustment(conversion, law)
    if uses.other_shifts:
        yield _other_shifts(conversion, uses, law)


def _period(conversion: Conversion, uses: _Uses, law: Law) -> Iterator[Finding]:
    limits, period, standard = conversion_limits(law), conversion.terms.N, law.standard_period
    if period != standard and conversion.terms.N_justified == YES:
        yield limits["period"].judged(period, standard, 0, remark=_("the fund states that it is justified"))
    else:
        yield limits["period"].judged(period, standard, -abs(period - standard))
    if period > standard:
        finding = limits["longer_period"].at_least(conversion.balance.funding_after, 1, uses.slack)
        # The assets must exceed the provisions; to equal them is not enough.
        yield finding if finding.margin else replace(finding, verdict=BREACHED)


def _outcomes(conversion: Conversion, law: Law) -> Iterator[Finding]:
    capital, provision, total = conversion.capital, conversion.provision, conversion.members.total
    room = capital - np.minimum(law.floor_share * conversion.standard, provision)
    least = room.min(where=conversion.members.weighted(provision) > 0, initial=np.inf)
    remark = _("members below it; the least room is € {euros:,.2f}", euros=round(least, 2) + 0.0)
    if short := _short_before_reserves(conversion, law):
        stricter = _(
            "{count:,.10g} {count:member|members} would fall short if the standard outcome were "
            "measured before filling the reserve "
            "and the compensation",
            count=short,
        )
        remark = join("; ", (remark, stricter))
    yield conversion_limits(law)["floor"].at_most(total(room < -_CENT), 0, remark=remark)
    gain = capital - provision
    # Rounding the deductions to cents must not count as a loss or a gain.
    if total(gain < -_CENT):
        remark = _("members above their provision")
        yield conversion_limits(law)["no_gain_beside_loss"].at_most(total(gain > _CENT), 0, remark=remark)


def _short_before_reserves(conversion: Conversion, law: Law) -> float:
    """The stricter reading of Pw 150o(2), which unlike 150n(6) does not say "after filling the reserves"."""
    deductions, total = conversion.balance.deductions, conversion.members.total
    if not (filled := (deductions["solidarity_reserve"] + deductions["compensation"]) * _CENT):
        return 0
    spread = conversion.values.per_person(lambda part: part.spread)
    unfilled = conversion.standard + filled * spread / total(spread)
    return total(conversion.capital < np.minimum(law.floor_share * unfilled, conversion.provision) - _CENT)


def _reserves(uses: _Uses, own_funds_given: bool, law: Law) -> list[Finding]:
    """150n(7) is the rule, and 150n(8) its exception when the funding is thin."""
    surplus = max(uses.funding - 1 - uses.own_funds, 0)
    rule = conversion_limits(law)["reserves"].at_most(uses.reserves, surplus, uses.slack, _OF_PROVISIONS)
    # Own funds only leave less room. So without them a breach stands, but "met" cannot be said.
    if rule.verdict == MET and not own_funds_given:
        rule = rule.lacking(OWN_FUNDS)
    by_rule = [rule] if uses.reserves else []
    if not uses.is_thin or not (uses.top_ups or (by_rule and rule.verdict != MET)):
        return by_rule
    limit = conversion_limits(law)["reserves_when_thin"]
    remark = _("with top-ups of pensioners, as a share of the provisions") if uses.top_ups else _OF_PROVISIONS
    exception = limit.at_most(uses.reserves + uses.top_ups, law.most_used, uses.slack, remark)
    if exception.verdict == MET and rule.verdict == BREACHED:
        by_rule = []
    if exception.verdict == MET and uses.overshoot:
        exception = limit.at_most(uses.overshoot, 0, 0, _("pensioners are topped up beyond their provision"))
    return [*by_rule, exception]


def _equal_adjustment(conversion: Conversion, law: Law) -> Iterator[Finding]:
    if conversion.terms.equal_adjustment != YES or (started := conversion.in_payment) is None:
        return
    if (counted := conversion.members.weighted(started.price) > 0).any():
        change, cent = conversion.payment_change[counted], _CENT / started.price[counted]
        gap = np.ptp(change) if (change - cent).max() > (change + cent).min() else 0
        finding = conversion_limits(law)["equal_adjustment"].at_most(gap, 0, remark=_("largest less smallest change"))
        yield finding.lacking(_FLOWS_APART) if finding.verdict == MET and has_hidden_pensions(conversion) else finding


def _other_shifts(conversion: Conversion, uses: _Uses, law: Law) -> Finding:
    """Pw 150n(6) has two routes, and either will do.

    Its threshold for ample funding is measured before the reserves are filled. Besluit 46d(3) measures only the band
    below that threshold afterwards, so a fund can be above the one and inside the other.
    """
    limit, after = conversion_limits(law)["shifts"], uses.funding - uses.reserves
    measured = _("funding of {funding:.2%} after reserve and compensation, Besluit 46d(3)", funding=after)
    remark = _("share of the assets moved, at {measured}", measured=measured)
    # Of the assets in the funding ratio: DC capital and guarantees make no room for shifts.
    moved = uses.other_shifts / uses.funding
    is_in_band = law.lowest_for_shifts - uses.slack <= after <= law.ample_funding + uses.slack
    routes = [limit.at_most(moved, law.most_shifted, uses.slack, remark)] if is_in_band else []
    if uses.funding > law.ample_funding + uses.slack:
        routes.append(_least_kept(conversion, uses, law))
    if routes:
        return next((each for each in routes if each.verdict == MET), routes[0])
    finding = limit.at_most(moved, 0, 0, remark)
    return finding.lacking(_STATUS) if _may_be_top_ups(conversion, uses, law) else finding


def _least_kept(conversion: Conversion, uses: _Uses, law: Law) -> Finding:
    counted = conversion.members.weighted(conversion.standard) > 0
    kept = quotient(conversion.capital, conversion.standard)[counted]
    # Each may miss by half a cent, so the member with the least share need not be the one who is short.
    slack = SLACK + HALF_CENT / conversion.standard[counted]
    worst = np.argmin(np.where(kept + slack < law.least_kept, kept - 1, kept))
    measured = _("funding of {funding:.2%} before reserve and compensation", funding=uses.funding)
    remark = _("least share of the standard outcome, at {measured}", measured=measured)
    return conversion_limits(law)["shifts"].at_least(kept[worst], law.least_kept, slack[worst], remark)


def _may_be_top_ups(conversion: Conversion, uses: _Uses, law: Law) -> bool:
    """Supplied cash flows need not tell who is a pensioner. Then a shift may be a lawful top-up."""
    shift = conversion.members.shift
    if shift is None or conversion.in_payment is not None or not uses.is_thin:
        return False
    stay_within = (conversion.capital <= conversion.provision + _CENT)[shift > 0].all()
    return bool(stay_within) and uses.reserves + uses.other_shifts <= law.most_used + uses.slack


def division_notes(conversion: Conversion, law: Law = LAW) -> Iterator[str]:
    uses, balance, terms = _uses(conversion, law), conversion.balance, conversion.terms
    if not terms.own_funds_given:
        yield _("the minimum own funds were not given and are taken as 0; give {setting}", setting=OWN_FUNDS.title)
    elif not uses.own_funds:
        yield _("the minimum own funds are given as 0, which only a fully insured fund may do (Pw 131)")
    if terms.q_shape != Q_SHAPE.default:
        yield _("a linear q is not the standard rule of annex 2a; the limits are tested as if it were")
    reserve = balance.deductions["solidarity_reserve"]
    for_pensions = reserve + balance.assets - sum(balance.deductions.values())
    if reserve > law.reserve_cap * for_pensions + 1:
        yield _(
            "the reserve of {reserve:,.2f} is {share:.1%} of reserve plus capital; it may start above the cap of "
            "{reserve_cap} ({cap}), but must be down to it by {reserve_cap_date} ({article})",
            reserve=reserve * _CENT,
            share=reserve / for_pensions,
            cap=_RESERVE_ARTICLES[terms.contract],
            article=law.article("reserve_cap_date"),
            **law.words,
        )
    without = balance.funding_after + uses.operational_reserve * uses.provisions / balance.provisions
    if balance.funding_after < 1 - uses.slack <= without:
        yield _(
            "the operational reserve alone takes members below their provisions: they get {after:.2%} of them, "
            "against {without:.2%} without it",
            after=balance.funding_after,
            without=without,
        )
    if uses.top_ups:
        yield _(
            "pensioners are topped up by {amount:,.2f} under Pw 150n(8); the transition plan must provide for that",
            amount=uses.top_ups * uses.provisions,
        )
    yield from _lowered_catch_up(conversion, law)
    if misplaced := _compensation_without_accrual(conversion.members):
        yield _(
            "{amount:,.2f} of the compensation goes to members who no longer accrue. It is tested as compensation, "
            "which is meant for employees (Pw 150f); otherwise it is a shift",
            amount=misplaced,
        )


def _lowered_catch_up(conversion: Conversion, law: Law) -> Iterator[str]:
    asked, granted, arrears = conversion.catch_up
    if asked - granted < HALF_CENT:
        return
    if not arrears:
        reason = _("nobody has missed indexation; give it for each member, or as {setting}", setting=OLD_ARREARS.title)
    elif arrears - granted < HALF_CENT:
        reason = _("that is all the missed indexation")
    else:
        reason = _("more would leave someone below {least_kept} of their standard outcome", **law.words)
    lowered = _("the catch-up is lowered from {asked:,.2f} to {granted:,.2f}", asked=asked, granted=granted)
    yield warning(join(": ", (lowered, reason)))


def _compensation_without_accrual(members: Members) -> float:
    if members.compensation is None or members.status is None:
        return 0.0
    return members.total(members.compensation * ~np.isin(members.status, ACCRUING))
