"""An invented fund, to try things on."""

import numpy as np

from xlpension.model.arrays import Columns
from xlpension.model.standard_rule.members import ACTIVE, DEFERRED, ORPHAN, PARTNER, RETIRED, STATUSES

VALUATION_DATE = np.datetime64("2027-01-01")


def synthetic_members(size: int) -> Columns:
    """The columns of a member file. The same size gives the same members with any version of numpy."""
    # Multiples of irrational numbers are spread evenly and need no random generator.
    position, salary, kind, sex, day = np.outer(np.sqrt([2, 3, 5, 7, 11]), np.arange(1, size + 1)) % 1
    age = np.interp(position, [0, 0.01, 0.06, 0.68, 0.95, 1], [8, 21, 27, 68, 86, 99])
    status = np.select(
        [age < 21, (age >= 60) & (kind < 0.12), age >= 68, kind < 0.55], [ORPHAN, PARTNER, RETIRED, ACTIVE], DEFERRED
    )
    accrued = np.clip((age - 20) / 48, 0, 1) * (6_000 + 30_000 * salary**2)
    pension = np.select(
        [status == ORPHAN, status == PARTNER, status == DEFERRED], [2_400, 0.6 * accrued, 0.4 * accrued], accrued
    )
    born = VALUATION_DATE.astype("datetime64[M]") - np.ceil(12 * age).astype(np.int64)
    return {
        "id": np.array([f"SYN{number:05d}" for number in range(1, size + 1)]),
        "birth_date": born.astype("datetime64[D]") + (28 * day).astype(np.int64),
        "sex": np.where(sex < 0.55, "M", "F"),
        "status": np.array(STATUSES)[status],
        "pension": np.round(pension, 2),
        "pension_age": np.where(status == RETIRED, 67, np.where(status < RETIRED, 68, np.nan)),
        "partner_pension": np.round(np.where(status < PARTNER, 0.5 * pension, 0), 2),
    }
