"""A life cycle, or toedelingsregels: the equity exposure and the interest hedge by age."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from xlpension.inputs.ages import AGE, with_plain_ages
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.contracts.terms import CYCLE_EQUITY
from xlpension.model.parameters import Parameter
from xlpension.model.transition.life_cycle import EQUITY, HEDGE, LifeCycle
from xlpension.tables import arrow
from xlpension.tables.leftovers import leftover_notes, says_percent
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folders
from xlpension.tables.reader import Column, Table, read_table

_EQUITY_NAMES = ("aandelen", "equity exposure", "aandelenexposure", "zakelijke waarden", "overrendement")
_HEDGE_NAMES = ("renteafdekking", "interest protection", "interest hedge", "rentebescherming", "beschermingsrendement")


def read_life_cycle(path: str | Path, options: ReadOptions = DETECT) -> LifeCycle:
    """The columns are age, equity and hedge, as fractions or percentages."""
    equity = Column(EQUITY.name, _EQUITY_NAMES, low=0, high=100 * EQUITY.high)
    hedge = Column(HEDGE.name, _HEDGE_NAMES, low=0, high=100 * HEDGE.high)
    table = with_plain_ages(read_table(Path(path), (AGE, equity, hedge), options))
    ages = table.numbers(AGE.name)
    exposures, hedges = _fractions(table, EQUITY.name, EQUITY), _fractions(table, HEDGE.name, HEDGE)
    table.reject_duplicates(AGE.name, ages)
    table.check()
    note = _(
        "life cycle: {name}, ages {first:g} to {last:g}; linear between its ages, and constant beyond them",
        name=Path(path).name,
        first=ages.min(),
        last=ages.max(),
    )
    order = np.argsort(ages)
    return LifeCycle(ages[order], exposures[order], hedges[order], (note,))


def read_equity_by_age(
    path: str | Path, options: ReadOptions = DETECT, notes: list[str] | None = None
) -> dict[float, float]:
    """The life cycle of the three contracts, which have no hedge. Adds to `notes` what it did not use."""
    equity = Column(EQUITY.name, (*_EQUITY_NAMES, "w"), low=0, high=100 * CYCLE_EQUITY.high)
    table = with_plain_ages(read_table(Path(path), (replace(AGE, whole=False), equity), options))
    ages, shares = table.numbers(AGE.name), _fractions(table, EQUITY.name, CYCLE_EQUITY)
    table.reject_duplicates(AGE.name, ages)
    table.check()
    if notes is not None:
        notes += without_folders(leftover_notes(table), Path(path))
    return dict(sorted(zip(ages.tolist(), shares.tolist(), strict=True)))


def _fractions(table: Table, name: str, setting: Parameter) -> Floats:
    """Bare numbers are fractions, unless the header or a title says percent and some are too large to be one."""
    values, is_bare = table.numbers(name, allow_blank=False), ~arrow.matches(table.text(name, allow_blank=True), "%")
    if says_percent(table, name) and (values[is_bare] > setting.high).any():
        values = np.where(is_bare, values / 100, values)
    table.reject(values > setting.high, name, _("it must be {allowed}; write 35% or 0.35", allowed=setting.allowed))
    return values
