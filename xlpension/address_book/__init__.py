"""Where each released defined name is, and since which format: one CSV file for each kind of workbook.

Lines are only ever appended, by `python -m tools.addresses`. A name that has no line yet belongs to the newest format.
"""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

FORMAT_VERSION = 3
FOLDER = Path(__file__).parent


class Entry(NamedTuple):
    name: str
    sheet: str
    """As a Dutch workbook calls it."""
    cells: str
    first_format: int
    copied_to: str = ""
    """Formats 1 and 2 keep the inputs of the last calculation in shared blocks: the defined name of its block."""
    copy_row: int = 0
    copied_as: str = ""
    """Either "value" or "checksum"."""


@cache
def entries(kind: str) -> dict[str, Entry]:
    """By name; none for a kind that has no file, such as a report."""
    path = next((each for each in FOLDER.glob("*.csv") if each.stem == kind), None)
    __, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines()) if path else [[]]
    return {row[0]: Entry(row[0], row[1], row[2], int(row[3]), row[4], int(row[5] or 0), row[6]) for row in rows}


def first_format(kind: str, name: str) -> int:
    entry = entries(kind).get(name)
    return entry.first_format if entry else FORMAT_VERSION
