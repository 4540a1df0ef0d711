"""`transition` as a whole process, against drawing its standard normals in numpy on one core."""

import sys
import tempfile
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.figure import Figure, fastest, run_process

MILLION, SCENARIOS, MONTHS, SHOCKS = 1_000_000, 10_000, 1_200, 5
_WRITE_MEMBERS = """
import sys, pandas as pd
from xlpension.model.transition.synthetic import synthetic_fund
members = pd.DataFrame(synthetic_fund(int(sys.argv[1])))
members.drop(columns="pension_base").to_csv(sys.argv[2], index=False)
members.to_csv(sys.argv[3], index=False)
"""
_PLAN = ("solidarity_reserve=5%", "reserve_from_excess_return=5%", "payout_spreading=3", "own_funds=1%")
_DESIGNS = list(product(("solidarity", "flexible"), ("2%", "4%", "6%"), ("1,memoryless", "5,dakpan")))


def _draw_normals() -> None:
    random, month = np.random.default_rng(1), np.empty((SHOCKS, 2 * SCENARIOS))
    for _ in range(MONTHS):
        random.standard_normal(out=month)


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder, program = Path(name), [sys.executable, "-m", "xlpension"]
        closed, open_ = folder / "closed.csv", folder / "open.csv"
        run_process([*program, "example", "-o", folder])
        # In a process of its own, since a child's peak memory starts from its parent's.
        run_process([sys.executable, "-c", _WRITE_MEMBERS, str(MILLION), closed, open_])
        options: list[str | Path] = ["--mortality", folder / "synthetic-mortality.csv", "--date", "2027-01-01"]
        options += ["--funding", "1.2", *(f"--set={each}" for each in _PLAN), "-o", folder / "transition.json"]

        rows = (f"design {number},{','.join(design)}\n" for number, design in enumerate(_DESIGNS, 1))
        variants = folder / "variants.csv"
        variants.write_text("name,contract,solidarity_reserve,payout_spreading,spreading_method\n" + "".join(rows))

        def run(members: Path, *more: str) -> tuple[float, float]:
            return run_process([*program, "transition", members, *options, f"--set=scenarios={SCENARIOS}", *more])

        rounds = [(fastest(_draw_normals, rounds=2)[0], *run(closed), *run(open_)) for _ in range(2)]
        normals, closed_time, _, open_time, memory = np.min(rounds, axis=0)
        _, more_memory = run(open_, f"--set=scenarios={4 * SCENARIOS}")
        designs_time, designs_memory = run(open_, f"--variants={variants}")

    def relative(name: str, seconds: float) -> Figure:
        return Figure(name, seconds / normals, f"{seconds:.1f} s against {normals:.2f} s", at_most=12)

    return [
        relative(
            "`transition`, 1 million members, 2 × 10,000 paths, closed fund, relative to the normals", closed_time
        ),
        relative("The same for an open fund with entrants", open_time),
        Figure("`transition`, peak memory for that open fund", memory, "", at_most=2, unit=" GB"),
        Figure("The same with 2 × 40,000 paths", more_memory, "", at_most=2, unit=" GB"),
        Figure(
            "`transition`, that open fund with twelve designs of the new contract, time relative to one run",
            designs_time / open_time,
            f"{designs_time:.1f} s against {open_time:.1f} s",
            at_most=5,
        ),
        Figure("The same, peak memory", designs_memory, "", at_most=2, unit=" GB"),
    ]
