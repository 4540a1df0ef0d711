"""The statutory ceiling on the vaste daling (Pensioenwet art. 63a)."""

from xlpension.law import LAW, Law

LARGEST_COUNTED_EXPOSURE = LAW.decline_share
# A vaste daling that equals the cap by construction must not be flagged for its last bits.
CAP_TOLERANCE = 1e-12


def vaste_daling_cap(premium: float, exposure: float, law: Law = LAW) -> float:
    """min(w, 35%)·(μ − r), footnote 6 of Balter (2019).

    >>> round(vaste_daling_cap(premium=0.04, exposure=0.5), 6)
    0.014
    """
    return min(exposure, law.decline_share) * premium
