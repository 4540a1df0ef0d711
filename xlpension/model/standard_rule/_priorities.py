"""The priority table (invaarstaffel): what the assets are used for, by funding ratio."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.parameters import Parameter
from xlpension.model.standard_rule import terms

FUNDING = Parameter(
    "funding", terms.FUNDING.words, 1, 0, terms.FUNDING.high, percent=True, exclusive=True,
    help=_("The funding ratio, before deductions, at which this row applies."),
)  # fmt: skip
USES = tuple(
    Parameter(each.name, each.words, 0, 0, 1, percent=True, aliases=each.aliases, help=each.help)
    for each in (*terms.DEDUCTIONS, terms.CATCH_UP)
)
MOST_ROWS = 200
"""So many fit in the yellow cells of a workbook and of a report."""
_ROW = _("row")


@dataclass(frozen=True)
class Priorities:
    """For each funding ratio before deductions, the shares of the provisions that go to each use.

    Values are linear between the rows and constant beyond them. A use that is None is left to its setting.

    >>> Priorities(funding=[1.1, 1.3], solidarity_reserve=[0.02, 0.06]).at(1.15)
    {'solidarity_reserve': 0.03}
    """

    funding: Any
    own_funds: Any = None
    operational_reserve: Any = None
    solidarity_reserve: Any = None
    compensation: Any = None
    catch_up: Any = None

    def __post_init__(self) -> None:
        funding = FUNDING.check_all(self.funding, _ROW)
        columns = {each.name: each.check_all(getattr(self, each.name), _ROW) for each in self.uses}
        if not len(funding) or not columns or any(len(each) != len(funding) for each in columns.values()):
            raise InputError(_("a priority table needs funding ratios, and beside each a share for at least one use"))
        if len(funding) > MOST_ROWS:
            raise InputError(_("a priority table may have at most {most} rows", most=MOST_ROWS))
        ratios, order = np.unique(funding, return_index=True)
        if len(ratios) < len(funding):
            twice = funding[np.setdiff1d(np.arange(len(funding)), order)[0]]
            raise InputError(_("the priority table has a funding ratio of {funding:.2%} twice", funding=twice))
        for name, values in {FUNDING.name: funding, **columns}.items():
            vars(self)[name] = tuple(values[order].tolist())

    @property
    def uses(self) -> tuple[Parameter, ...]:
        """Those that the table sets."""
        return tuple(each for each in USES if getattr(self, each.name) is not None)

    def refuse_any_of(self, given: Collection[str]) -> None:
        """`given` are the names of settings that the user has stated."""
        for each in self.uses:
            if each.name in given or f"{each.name}_eur" in given:
                raise InputError(
                    _("{setting} is given as a setting and in the priority table; give it once", setting=each.title)
                )

    def rows(self) -> list[dict[str, float]]:
        return [{FUNDING.name: funding, **self.at(funding)} for funding in self.funding]

    def at(self, funding: float) -> dict[str, float]:
        # Rounded, so that a share is the one a user would type, and a message shows no binary noise.
        shares = {each.name: np.interp(funding, self.funding, getattr(self, each.name)) for each in self.uses}
        return {name: round(float(share), 14) for name, share in shares.items()}
