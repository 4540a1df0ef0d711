"""Appends to the address book the defined names of the shipped workbooks that it lacks.

Run `python -m xlpension.addin.shipped workbooks` first. Lines of a format that is not frozen yet are written anew.
"""

import csv
import sys
from pathlib import Path

from xlpension.address_book import FOLDER, FORMAT_VERSION, Entry, entries
from xlpension.tables.options import DETECT
from xlpension.tables.workbook_outline import read_outline
from xlpension.workbook.saved_cells import stated_kind

ROOT = Path(__file__).parents[1]


def addresses_in(folder: Path) -> dict[str, dict[str, tuple[str, str]]]:
    """By kind of workbook and then by name, the sheet and the cells."""
    found: dict[str, dict[str, tuple[str, str]]] = {}
    for outline in map(read_outline, sorted(folder.glob("*.xls[xm]"))):
        names = {name: target for name, target in outline.names.items() if target and not name.startswith("_xlnm")}
        found.setdefault(str(stated_kind(outline, DETECT)), {}).update(names)
    return found


def main() -> None:
    is_frozen = (ROOT / "tests" / "data" / f"format{FORMAT_VERSION}").is_dir()
    for kind, names in addresses_in(ROOT / "workbooks").items():
        kept = {name: each for name, each in entries(kind).items() if is_frozen or each.first_format < FORMAT_VERSION}
        added = [Entry(name, *place, FORMAT_VERSION) for name, place in names.items() if name not in kept]
        if added and is_frozen:
            sys.exit(f"Saved workbooks of format {FORMAT_VERSION} lack {added[0].name}. Raise FORMAT_VERSION first.")
        with (FOLDER / f"{kind}.csv").open("w", encoding="utf-8", newline="") as file:
            rows = ([part or "" for part in each] for each in (*kept.values(), *added))
            csv.writer(file, lineterminator="\n").writerows([Entry._fields, *rows])


if __name__ == "__main__":
    main()
