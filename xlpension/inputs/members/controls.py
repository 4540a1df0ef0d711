"""The totals of a member file, against those from the administrator's letter."""

from dataclasses import dataclass

import numpy as np

from xlpension.inputs.mapping.declaration import COUNTED
from xlpension.inputs.mapping.parsing import TOTALLED
from xlpension.inputs.members.amounts import Amounts
from xlpension.inputs.members.people import People
from xlpension.messages.errors import InputError
from xlpension.messages.language import ENGLISH, Text, _, figure, join, say
from xlpension.model.arrays import Floats

_ROUNDING = 1e-6


@dataclass(frozen=True)
class Control:
    name: str
    expected: float
    found: float

    @property
    def words(self) -> str:
        return TOTALLED[self.name]

    def compared(self) -> str:
        expected, found = (
            figure(each, ",.12g" if self.name in COUNTED else ",.2f") for each in (self.expected, self.found)
        )
        return _("{expected} by the control total, {found} in the file", expected=expected, found=found)


def totals_of(
    people: People, amounts: list[Amounts], count: Floats | None, base: Floats | None = None
) -> dict[str, float]:
    """By role, in euros a year; each row counts for all the members that it stands for."""
    weights = np.ones(people.size) if count is None else np.nan_to_num(count)
    totals = {"members": float(weights.sum()), "rows": float(len(people.fields))}
    for each in amounts:
        euros = float((each.euros if count is None else each.euros * weights[people.of(each.rows)]).sum())
        for role in {each.meaning.role, each.column.role}:
            totals[role] = totals.get(role, 0.0) + euros
    return totals | ({} if base is None else {"pension_base": float((base * weights).sum())})


def checked_totals(people: People, totals: dict[str, float]) -> tuple[Control, ...]:
    layout = people.fields.layout
    controls = tuple(Control(name, expected, totals.get(name, 0.0)) for name, expected in layout.mapping.totals.items())
    lines = [
        Text(_key_or_words, each.name, each.words) + ": " + each.compared()
        for each in controls
        if abs(each.found - each.expected) > _ROUNDING + (0 if each.name in COUNTED else layout.mapping.tolerance)
    ]
    if lines:
        heading = _(
            "{place}: the control totals of {mapping} do not hold; check the units, the roles and the rows",
            place=layout.found.table.place,
            mapping=layout.mapping.name,
        )
        raise InputError(join("\n  ", [heading, *lines]))
    return controls


def _key_or_words(language: str, key: str, words: str) -> str:
    """In English the mapping's key reads as a word; a Dutch sheet has only the words."""
    return key if language == ENGLISH else say(words, language)
