"""The limits of the Pensioenwet, tested on a conversion. They inform; they do not certify."""

from xlpension.law import LAW, Law
from xlpension.law.limits import (
    BREACHED,
    MEMBERS,
    MET,
    NOT_APPLICABLE,
    NOT_TESTED,
    PERCENT,
    WORST_FIRST,
    YEARS,
    Finding,
    Limit,
)
from xlpension.messages.language import DUTCH, say
from xlpension.model.standard_rule.legal_limits.division import (
    AMPLE_FUNDING,
    LEAST_KEPT,
    LOWEST_FUNDING,
    MOST_USED,
    STANDARD_PERIOD,
    THIN_FUNDING,
    division_findings,
    division_notes,
)
from xlpension.model.standard_rule.legal_limits.limits import LIMITS, conversion_limits
from xlpension.model.standard_rule.legal_limits.payout import LONGEST_PAYOUT_SPREADING, payout_findings, payout_notes
from xlpension.model.standard_rule.rule import Conversion

__all__ = [
    "AMPLE_FUNDING", "BREACHED", "IN_DUTCH", "LEAST_KEPT", "LIMITS", "LONGEST_PAYOUT_SPREADING", "LOWEST_FUNDING",
    "MEMBERS", "MET", "MOST_USED", "NOT_APPLICABLE", "NOT_TESTED", "PERCENT", "STANDARD_PERIOD", "THIN_FUNDING",
    "WORST_FIRST", "YEARS", "Finding", "Limit", "check_limits", "legal_notes",
]  # fmt: skip
IN_DUTCH = {verdict: say(verdict, DUTCH) for verdict in WORST_FIRST}


def check_limits(conversion: Conversion, law: Law = LAW) -> list[Finding]:
    """One finding for each of LIMITS, in that order."""
    found = {each.name: each for each in (*division_findings(conversion, law), *payout_findings(conversion, law))}
    return [found.get(name) or limit.not_applicable() for name, limit in conversion_limits(law).items()]


def legal_notes(conversion: Conversion, law: Law = LAW) -> list[str]:
    """What the law asks of this conversion beside the limits, and what was assumed in testing them."""
    return [*division_notes(conversion, law), *payout_notes(conversion.terms, law)]
