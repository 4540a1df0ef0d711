"""The released import path of `xlpension.law.limits`."""

from xlpension.law.limits import (
    BREACHED,
    MEMBERS,
    MET,
    NOT_APPLICABLE,
    NOT_TESTED,
    PERCENT,
    SLACK,
    WORST_FIRST,
    YEARS,
    Finding,
    Limit,
)

__all__ = [
    "BREACHED", "MEMBERS", "MET", "NOT_APPLICABLE", "NOT_TESTED", "PERCENT", "SLACK", "WORST_FIRST", "YEARS", "Finding",
    "Limit",
]  # fmt: skip
