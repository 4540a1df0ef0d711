"""The limits that the Pensioenwet (Pw) and its Besluit set on a conversion, in words."""

from functools import cache

from xlpension.law import LAW, Law
from xlpension.law.limits import MEMBERS, PERCENT, YEARS, Limit, by_name
from xlpension.messages.language import _


@cache
def conversion_limits(law: Law) -> dict[str, Limit]:
    """Saved workbooks find a limit by its row, so a new one goes at the end."""
    annex, words = law.article("standard_period"), law.words
    return by_name(
        ("period", annex, YEARS,
         _("The spreading period is {standard_period} years, or another is justified", **words)),
        ("longer_period", annex, PERCENT,
         _("A longer period only if the assets under the rule exceed the provisions")),
        ("funding", law.article("lowest_funding"), PERCENT,
         _("The funding ratio is at least {lowest_funding}", **words)),
        ("floor", law.article("floor_share"), MEMBERS,
         _("Nobody gets less than the lower of {floor_share} of the standard outcome and their provision", **words)),
        ("no_gain_beside_loss", "Pw 150o(3)", MEMBERS,
         _("If anyone gets less than their provision, nobody gets more than theirs")),
        ("reserves", "Pw 150n(7)", PERCENT,
         _("Reserves and compensation come from assets above provisions and minimum own funds")),
        ("reserves_when_thin", law.article("most_used"), PERCENT,
         _("Below {thin_funding} funding, reserves and compensation take at most {most_used}", **words)),
        ("equal_adjustment", "Pw 150n(5)", PERCENT,
         _("Capital shifted among pensioners makes their benefits change equally")),
        ("shifts", law.article("least_kept"), PERCENT,
         _("Other shifts: above {ample_funding} funding all keep {least_kept}; from {lowest_for_shifts} at most "
           "{most_shifted} of assets moves", **words)),
        ("vaste_daling", "Pw 63a", PERCENT,
         _("The vaste daling is at most {decline_share} × (equity parameter − risk-free rate)", **words)),
        ("investment_policy", "Pw 63a", PERCENT,
         _("The vaste daling fits the investment policy: at most w × equity premium")),
        ("payout_spreading", "Pw 63a", YEARS,
         _("Shocks to benefits are spread over at most {longest_payout_spreading} years", **words)),
        ("equal_and_spread", "Besluit 1ca(2)", PERCENT,
         _("A solidarity contract that adjusts equally and spreads projects at no more than the risk-free rate")),
        ("flexible_projection", "Pw 63a(6), (7)", PERCENT,
         _("A flexible contract projects at the risk-free rate")),
    )  # fmt: skip


LIMITS = conversion_limits(LAW)
