"""A small fund in Dutch, to vary. Nobody dies before 100 and there is no interest, so a provision is a sum."""

import numpy as np

from xlpension.jobs.convert import convert
from xlpension.messages.notes import is_warning
from xlpension.model.mortality import MortalityTable
from xlpension.model.standard_rule.terms import Terms

UNTIL_99 = MortalityTable(np.zeros(100), np.zeros(100))
TERMS = Terms(F=1.1, payments="advance")
FUND = {
    "Nummer": "A1|A2|A3|A4",
    "Geboortedatum": "1982-01-01|1967-01-01|1961-01-01|1952-01-01",
    "Geslacht": "M|V|V|M",
    "Status": "actief|slaper|gepensioneerd|gepensioneerd",
    "OP": "6000|9000|12000|18000",
    "Pensioenleeftijd": "68|67|65|65",
    "PP": "4200|6300|0|12600",
}


def text_of(columns, title=""):
    """Each column's cells are joined by `|`; a single cell stands for all rows."""
    cells = [each.split("|") for each in columns.values()]
    size = max(map(len, cells))
    rows = zip(*(each * size if len(each) == 1 else each for each in cells), strict=True)
    return title + "".join(";".join(row) + "\n" for row in (columns, *rows))


def renamed(old, new, cells=None):
    return {new if name == old else name: cells if cells and name == old else FUND[name] for name in FUND}


def warnings(fund):
    """Those that are no line of the table of what is at stake, and not about the invented mortality."""
    at_stake = [each.note for each in fund.reading.stakes]
    return [note for note in fund.notes if is_warning(note) and note not in at_stake and "mortality" not in note]


def converter(folder, mortality=UNTIL_99):
    def converted(members, mapping=None):
        """`members` is columns or text, and `mapping` text."""
        path, toml = folder / "members.csv", folder / "mapping.toml"
        path.write_text(members if isinstance(members, str) else text_of(members), encoding="utf-8")
        toml.write_text(mapping or "", encoding="utf-8")
        return convert(path, mortality, 0, "2027-01-01", TERMS, mapping=toml if mapping else None)

    return converted
