"""Equity exposure and interest protection by age: the toedelingsregels, or the flexible contract's life cycle."""

from dataclasses import dataclass

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats, frozen
from xlpension.model.parameters import Parameter
from xlpension.model.standard_rule.members import AGE

# Wider than the law allows, so that a breach is reported with its article.
EQUITY = Parameter(
    "equity", _("equity exposure"), 0.35, 0, 3, percent=True,
    help=_("The part of the capital that shares in the return on equity at this age."),
)  # fmt: skip
HEDGE = Parameter(
    "hedge", _("interest protection"), 1, 0, 2, percent=True,
    help=_("The part of the pension's interest risk that is hedged at this age."),
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class LifeCycle:
    """Fractions of capital at rising ages: linear in between, and constant before the first and after the last."""

    age: Floats
    equity: Floats
    hedge: Floats
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for setting in (AGE, EQUITY, HEDGE):
            vars(self)[setting.name] = frozen(setting.check_all(getattr(self, setting.name)))
        if not 0 < len(self.age) == len(self.equity) == len(self.hedge) or (np.diff(self.age) <= 0).any():
            raise InputError(_("a life cycle must have rising ages, each with an equity exposure and a hedge"))

    def at(self, ages: Floats) -> tuple[Floats, Floats]:
        """The equity exposure w and the interest protection β."""
        return np.interp(ages, self.age, self.equity), np.interp(ages, self.age, self.hedge)


DEFAULT = LifeCycle(
    np.array([40.0, 68]),
    np.array([1, 0.35]),
    np.array([0.25, 1]),
    (_("life cycle: an example, from 100% equity and a 25% hedge up to age 40, to 35% and 100% from age 68"),),
)
