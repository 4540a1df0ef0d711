"""The statutory ceiling on the vaste daling (Pensioenwet art. 63a)."""

LARGEST_COUNTED_EXPOSURE = 0.35
# A vaste daling that equals the cap by construction must not be flagged for its last bits.
CAP_TOLERANCE = 1e-12


def vaste_daling_cap(premium: float, exposure: float) -> float:
    """min(w, 35%)·(μ − r), footnote 6 of Balter (2019).

    >>> round(vaste_daling_cap(premium=0.04, exposure=0.5), 6)
    0.014
    """
    return min(exposure, LARGEST_COUNTED_EXPOSURE) * premium
