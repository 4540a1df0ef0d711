"""The names in a scenario file, for those who read it and those who write it."""

import re
from typing import Any

from numpy.typing import NDArray

from xlpension.tables.number_columns import Range
from xlpension.version import __version__

Arrays = dict[str, NDArray[Any]]
"""A file's content, under the names that an .npz file uses."""
SHEETS = {
    "parameters": "0_Parameters",
    "variance": "1_Toestandsvariabele_1",
    "short_rate": "2_Toestandsvariabele_2",
    "expected_inflation": "3_Toestandsvariabele_3",
    "equity": "4_Aandelenrendement",
    "euro_inflation": "5_Prijsinflatie_EU",
    "inflation": "6_Prijsinflatie_NL",
    "phi": "7_Renteparameter_phi_N",
    "psi": "8_Renteparameter_Psi_N",
    "real_phi": "9_Renteparameter_phi_R_EU",
    "real_psi": "10_Renteparameter_Psi_R",
    "dutch_real_phi": "11_Renteparameter_phi_R_NL",
    "deflator": "Deflator",  # As a generated Q set calls it. The name of DNB's own sheet is not known.
}
OTHER = "other:"
"""Before the name of any other sheet, or the rows of any other block, that has a row for each scenario."""
REAL_BONDS = ("real_phi", "real_psi", "dutch_real_phi")
STATES = ("variance", "short_rate", "expected_inflation")
RETURNS = ("equity", "euro_inflation", "inflation")
BY_SCENARIO = (*STATES, *RETURNS, "deflator")
RANGES = {
    "equity": Range(-0.999999, 20),
    "euro_inflation": Range(-0.5, 1),
    "inflation": Range(-0.5, 1),
    "deflator": Range(0, 1e30),
}
STAMP = re.compile(r"xlpension \S+ \| CP2022 \| (?P<measure>[PQ]) \| seed (?P<seed>\d+)")


def stamp(measure: str, seed: int) -> str:
    """Marks a file as generated. It is the same in every language."""
    return f"xlpension {__version__} | CP2022 | {measure.upper()} | seed {seed}"
