"""What the codes in a column can stand for: a status, a sex, a marital status, yes or no, or a unit."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.roles import OPEN
from xlpension.messages.language import _, in_context
from xlpension.model.arrays import Ints
from xlpension.model.standard_rule.members import PARTNER, RETIRED, STATUSES, UNKNOWN
from xlpension.tables.cells import EMPTY_MARK, Cells

MOST_CODES = 2000
_UNKNOWN = in_context("members", "unknown")
STATUS_WORDS = {
    "active": in_context("status", "active"),
    "deferred": in_context("status", "deferred"),
    "disabled": in_context("status", "disabled"),
    "retired": in_context("status", "retired"),
    "partner": in_context("status", "partner"),
    "orphan": in_context("status", "orphan"),
}
# Each says more than the model's status, which stands beside it.
_FINER_STATUSES: dict[str, tuple[str, int]] = {
    "early_retired": (_("retired, and draws every pension"), RETIRED),
    "beneficiary": (_("retired or a survivor"), RETIRED),
    "in_payment": (_("retired or a survivor, and draws every pension"), RETIRED),
    "member_deceased": (_("deceased; the partner on this row draws the pension"), PARTNER),
    "unknown": (_UNKNOWN, UNKNOWN),
}


@dataclass(frozen=True, eq=False)
class CodeList:
    """`section` is its name in a mapping file. A code is read as its place among the `values`."""

    section: str
    values: Mapping[str, str]
    """Each with the words that a user sees."""
    letters: Mapping[str, str] = field(default_factory=dict)

    def index(self, *values: str) -> list[int]:
        return [list(self.values).index(value) for value in values]

    def lookup(self, listed: Mapping[str, str] | None) -> dict[str, str]:
        """By `key_of` a code. Where a mapping lacks the section, the codes must be the values' own names."""
        listed = {**self.letters, **{value: value for value in self.values}} if listed is None else listed
        return {key_of(code): value for code, value in listed.items() if value != OPEN}


def key_of(code: str) -> str:
    """Capitals and spaces make no difference to a code, and a mark such as NULL is an empty cell."""
    return "" if re.match(EMPTY_MARK, code) else " ".join(unicodedata.normalize("NFC", code).casefold().split())


def codes_in(cells: Cells) -> list[str]:
    return [code for code in cells.distinct[0][:MOST_CODES].to_pylist() if code]


def code_indices(cells: Cells, known: CodeList, listed: Mapping[str, str] | None) -> Ints:
    """For each cell its place among the values, or -1 if it is blank or not listed."""
    (texts, index_of), lookup = cells.distinct, known.lookup(listed)
    values = [lookup.get(key_of(text)) for text in texts[:MOST_CODES].to_pylist()]
    indices: NDArray[Any] = np.full(len(texts), -1, np.int8)
    indices[: len(values)] = [known.index(value)[0] if value else -1 for value in values]
    return indices[index_of]


def plain_statuses(indices: Ints) -> Ints:
    """The model's status for each index into STATUS; the last entry serves -1."""
    plain: NDArray[Any] = np.array(
        [*range(len(STATUSES)), *(status for __, status in _FINER_STATUSES.values()), UNKNOWN], np.int8
    )
    return plain[indices]


STATUS = CodeList("status", STATUS_WORDS | {name: words for name, (words, __) in _FINER_STATUSES.items()})
SEX = CodeList(
    "sex",
    {"male": in_context("sex", "male"), "female": in_context("sex", "female"), "unknown": _UNKNOWN},
    {"M": "male", "F": "female", "V": "female", "X": "unknown"},
)
MARITAL = CodeList(
    "marital_status", {"partner": in_context("members", "married"), "single": _("single"), "unknown": _UNKNOWN}
)
IN_PAYMENT = CodeList("in_payment", {"yes": _("is in payment"), "no": _("is not in payment")})
UNIT_CODES = CodeList("unit_codes", {unit: units.shown(unit) for unit in units.UNITS})
CODE_LISTS = {
    "status": STATUS,
    "sex": SEX,
    "partner_sex": SEX,
    "marital_status": MARITAL,
    "in_payment": IN_PAYMENT,
    "unit": UNIT_CODES,
}
"""By the role of their column."""
SECTIONS = {each.section: each for each in CODE_LISTS.values()}
