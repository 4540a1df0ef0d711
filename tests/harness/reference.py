"""Four cases from a separate, literal implementation of Balter (2019) at 50 digits."""

import json
from pathlib import Path

from xlpension.model.waarderingskader.inputs import Fund, Inputs

CASES = json.loads((Path(__file__).parents[1] / "data" / "waarderingskader.json").read_text())


def inputs_of(case):
    given = dict(CASES[case]["inputs"])
    return Inputs(fund=Fund(given.pop("counts")), **given)
