"""The limits on the payout of each contract: Pensioenwet 63a, and Besluit 1ca and 17a."""

import math
from collections.abc import Iterator

import numpy as np

from xlpension.law import LAW, Law
from xlpension.law.limits import SLACK, Finding
from xlpension.messages.language import _, join
from xlpension.model.standard_rule.legal_limits.limits import conversion_limits
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.rights import Entitlements
from xlpension.model.standard_rule.rule import Conversion
from xlpension.model.standard_rule.terms import CAP_MATURITY, CONTRACT, FLEXIBLE, SOLIDARITY, YES, Terms

LONGEST_PAYOUT_SPREADING = LAW.longest_payout_spreading
_USUAL_PENSION_AGE = 68
_POSSIBLE_DURATIONS = np.arange(5.0, 21)
_DECLINE_ARTICLES = {SOLIDARITY: "Pw 63a(3)", FLEXIBLE: "Pw 63a(2)", None: "Pw 63a"}
_SPREADING_ARTICLES = {SOLIDARITY: "Pw 63a(8)", FLEXIBLE: "Pw 63a(5), (7)", None: "Pw 63a"}


def payout_findings(conversion: Conversion, law: Law = LAW) -> Iterator[Finding]:
    """Those that apply."""
    terms = conversion.terms
    if terms.payout_spreading > 1:
        yield _spreading_in_equal_steps(terms, law)
    if terms.projection_rate is None and not terms.vaste_daling and not _adjusts_equally_and_spreads(terms):
        return
    if (maturity := terms.cap_maturity or payout_duration(conversion)) is not None:
        yield from _projection(terms, conversion.curve.zero_rate(maturity), maturity, law)
        return
    # Supplied cash flows come without a life table. A verdict stands if it is the same at every likely duration.
    by_limit: dict[str, list[Finding]] = {}
    for duration in _POSSIBLE_DURATIONS:
        for finding in _projection(terms, conversion.curve.zero_rate(duration), duration, law):
            by_limit.setdefault(finding.name, []).append(finding)
    for findings in by_limit.values():
        tightest = min(findings, key=lambda each: each.margin)
        yield tightest if len({each.verdict for each in findings}) == 1 else tightest.lacking(CAP_MATURITY)


def _spreading_in_equal_steps(terms: Terms, law: Law) -> Finding:
    limit = conversion_limits(law)["payout_spreading"].under(_SPREADING_ARTICLES[terms.contract])
    period, most = terms.payout_spreading, _longest_memoryless(law)
    remark = _("in equal steps; memoryless spreading may take at most {most} years", most=most)
    return limit.at_most(period, law.longest_payout_spreading, remark=remark if period > most else "")


def memoryless_spreading(terms: Terms, law: Law = LAW) -> Finding:
    """Taking 1/N of what is left each year never ends, so it is lawful only if its tail may be cut off.

    Besluit 1ca(7) allows that if enough lies in the first half of the period. We take the longest period, and ask
    the same of the flexible contract, for which the law sets that period but no rule for a tail.
    """
    period, half = terms.payout_spreading, law.longest_payout_spreading / 2
    remark = _(
        "memoryless spreading takes {early:.1%} of a result in the first {half:g} years and leaves {late:.1%} after "
        "{years}; its tail may be cut off only if that first share exceeds {least:.0%} (our reading); dakpan has no "
        "tail",
        early=1 - (1 - 1 / period) ** half,
        half=half,
        late=(1 - 1 / period) ** law.longest_payout_spreading,
        years=law.longest_payout_spreading,
        least=law.first_half_share,
    )
    article = "Pw 63a(5), (7)" if terms.contract == FLEXIBLE else "Pw 63a(8), Besluit 1ca(7)"
    limit = conversion_limits(law)["payout_spreading"].under(article)
    return limit.at_most(period, _longest_memoryless(law), remark=remark)


def _longest_memoryless(law: Law) -> int:
    """The largest whole N for which 1 − (1 − 1/N)^(half the period) exceeds the share asked of the first half."""
    return math.ceil(1 / (1 - (1 - law.first_half_share) ** (2 / law.longest_payout_spreading))) - 1


def payout_duration(conversion: Conversion) -> float | None:
    """Of a level, lifelong pension that starts today at the fund's pension age; None without a life table."""
    if not isinstance(rights := conversion.rights, Entitlements):
        return None
    table = rights.basis.mortality
    age = np.clip([_pension_age(conversion)], table.first_age, table.last_age)
    pension = Entitlements(Members(age, np.ones(1), age), rights.basis, rights.payments)
    horizons = pension.timing.horizons
    discount = conversion.curve.discount(horizons)
    (value,), (weighted,) = pension.values(np.array([discount, discount * horizons]))
    return max(float(weighted / value), CAP_MATURITY.low)


def _pension_age(conversion: Conversion) -> float:
    """The mean, by provision, of those who have yet to reach it."""
    members = conversion.members
    if members.age is None or members.pension_age is None:
        return _USUAL_PENSION_AGE
    weights = conversion.provision * (members.age < members.pension_age)
    total = members.total(weights)
    return members.total(weights * members.pension_age) / total if total > 0 else _USUAL_PENSION_AGE


def _adjusts_equally_and_spreads(terms: Terms) -> bool:
    return terms.equal_adjustment == YES and terms.payout_spreading > 1 and terms.contract != FLEXIBLE


def _projection(terms: Terms, risk_free: float, maturity: float, law: Law) -> Iterator[Finding]:
    limits = conversion_limits(law)
    rate = risk_free + terms.vaste_daling if terms.projection_rate is None else terms.projection_rate
    basis = _("risk-free rate {rate:.3%} at {maturity:.2f} years", rate=risk_free, maturity=maturity)
    if terms.contract == FLEXIBLE and terms.projection_rate is not None:
        remark = join("; ", (basis, _("it may have a vaste daling instead")))
        yield limits["flexible_projection"].judged(rate, risk_free, -abs(rate - risk_free), remark=remark)
        return
    if (decline := rate - risk_free) > SLACK:
        article = _DECLINE_ARTICLES[terms.contract]
        if terms.projection_rate is not None or terms.contract == SOLIDARITY:
            measured: str = join("; ", (_("projection rate less risk-free rate"), basis))
        else:
            measured = basis
        cap = law.decline_share * (terms.equity_parameter - risk_free)
        yield limits["vaste_daling"].under(article).at_most(decline, cap, remark=measured)
        policy = _("w is {w:.1%} and the equity premium {premium:.2%}", w=terms.w, premium=terms.premium)
        yield limits["investment_policy"].under(article).at_most(decline, terms.w * terms.premium, remark=policy)
    if _adjusts_equally_and_spreads(terms):
        finding = limits["equal_and_spread"].at_most(rate, risk_free, remark=basis)
        # A projection rate implies the solidarity contract. A vaste daling is lawful here only in the flexible one.
        yield finding.lacking(CONTRACT) if terms.contract is None and terms.vaste_daling > 0 else finding


def payout_notes(terms: Terms, law: Law = LAW) -> Iterator[str]:
    if terms.equity_parameter > law.equity_return:
        yield _(
            "the equity parameter of {given:.2%} exceeds the law's {equity_return} ({article}); the limits are tested "
            "with the given one",
            given=terms.equity_parameter,
            article=law.article("equity_return"),
            **law.words,
        )
    if terms.contract is None and terms.projection_rate is not None:
        yield _("no contract was given; the projection rate is tested as that of a solidarity contract (Pw 63a(3))")
    if terms.contract == SOLIDARITY and terms.vaste_daling:
        yield _(
            "a solidarity contract has no vaste daling; it is read as a projection rate of the curve plus "
            "{decline:.3%} (Pw 63a(3))",
            decline=terms.vaste_daling,
        )
