"""Valuing a million members in memory, against pyliferisk on the same annuities."""

import numpy as np
import pyliferisk

from benchmarks.figure import Figure, fastest
from xlpension.model.curve import Curve
from xlpension.model.mortality import MortalityTable, synthetic_table
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.rights import Basis, Entitlements

SIZE, RATE = 1_000_000, 0.02


def measure() -> list[Figure]:
    random, deaths = np.random.default_rng(1), np.append(synthetic_table().men[:-1, 7], 1)
    ages, starts, pensions = random.integers(20, 100, SIZE), random.integers(65, 69, SIZE), random.uniform(1, 4e4, SIZE)
    members, table = Members(ages, pensions, starts), MortalityTable(deaths, deaths)
    rows = list(zip(ages.tolist(), np.maximum(starts - ages, 0).tolist(), pensions.tolist(), strict=True))

    def ours() -> np.ndarray:
        rights = Entitlements(members, Basis(table, 2027), "advance")
        return rights.values(Curve.flat(RATE).discount(rights.timing.horizons)[None])[0]

    def theirs() -> list[float]:
        basis = pyliferisk.Actuarial(qx=(1000 * deaths).tolist(), i=RATE)
        return [pension * pyliferisk.taax(basis, age, wait) for age, wait, pension in rows]

    np.testing.assert_allclose(ours(), theirs(), rtol=1e-10)
    fast, slow = fastest(ours, theirs)
    name = "Valuing 1 million members in memory, speed relative to pyliferisk"
    return [Figure(name, slow / fast, f"{1e3 * fast:.0f} ms against {1e3 * slow:.0f} ms", at_least=20)]
