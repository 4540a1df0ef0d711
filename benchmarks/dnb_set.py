"""Reading a Q set of the size of DNB's CSV: 100,000 scenarios of 100 years. It takes 1.3 GB on the disk."""

import os
import sys
import tempfile
from pathlib import Path
from unittest import mock

import numpy as np

from benchmarks.figure import Figure, run_process
from xlpension.model.cp2022.generator import generated_paths
from xlpension.outputs.scenario_files import bond_sheets, by_scenario

PATHS, DRAWN, YEARS = 100_000, 2500, 100
_READ = "import sys; from xlpension.inputs.scenario_sets.paths import read_paths; read_paths(sys.argv[1], 'q', {})"
_PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1], header=None)"


def write_set(path: Path) -> None:
    """The same paths over and over, since only their number matters here."""
    source = generated_paths("q", DRAWN, YEARS)
    series, bonds = by_scenario(source.block(0)), bond_sheets(source)
    discount = series.pop("deflator")[:, 1:]
    real_phi = bonds["phi"] + np.arange(1, YEARS + 1)[:, None] * np.log(1.02)
    blocks = [*series.values(), bonds["phi"], bonds["psi"], real_phi, bonds["psi"], real_phi, discount]
    with path.open("w") as file:
        for block in blocks:
            text = "".join(",".join(f"{value:.15g}" for value in row) + "\n" for row in block.tolist())
            file.writelines([text] * (PATHS // DRAWN if len(block) == DRAWN else 1))


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, XLPENSION_CACHE="off"):
        write_set(path := Path(folder, "q.csv"))
        size = f"{path.stat().st_size / 1e9:.2f} GB"
        scripts = (_READ.format(10_000), _READ.format(None), _PANDAS)
        some, whole, pandas = (run_process([sys.executable, "-c", script, path]) for script in scripts)
    return [
        Figure("DNB's Q set as CSV, peak memory for the first 10,000 scenarios", some[1], size, at_most=1, unit=" GB"),
        Figure("The same for all 100,000", whole[1], size, at_most=1, unit=" GB"),
        Figure(
            "The first 10,000 with their tests, time relative to pandas' read",
            some[0] / pandas[0],
            f"{some[0]:.1f} s against {pandas[0]:.1f} s; all take {whole[0]:.1f} s",
        ),
    ]
