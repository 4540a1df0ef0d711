"""The papers derive their identities for independent returns and a constant rate. Does an economy offer those?"""

from collections.abc import Sequence

from xlpension.messages.language import _, join
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.paths import TypicalYear
from xlpension.model.scenarios.stored import ScenarioSet
from xlpension.model.scenarios.var import EQUITY, Var
from xlpension.model.scenarios.variants import Cointegrated, WithCrises


def rate_moves(year: TypicalYear) -> bool:
    return year.sd(year.safe) > 1e-7


def departures(economy: Economy) -> list[str]:
    """Each way in which the scenarios depart from those conditions, in words. Crises leave both intact."""
    source = economy.generator()
    while isinstance(source, Cointegrated | WithCrises):
        source = source.base
    causes: list[str] = []
    if rate_moves(source.typical_year()):
        causes.append(_("the short rate moves"))
    if not isinstance(source, Var):
        causes.append(_("these scenarios' returns need not be independent"))
    elif abs(source.coefficients[EQUITY] @ source.long_run_covariance).max() > 1e-14:
        causes.append(_("equity returns depend on the year before"))
    if economy.kappa:
        causes.append(_("cointegration makes returns depend on earlier years"))
    return causes


def in_one_clause(causes: Sequence[str]) -> str:
    *first, last = causes
    return join(_(" and "), (join(", ", first), last)) if first else last


def available(economy: Economy, wanted: int) -> int:
    """As many scenarios as are wanted, or all that a stored set has."""
    return min(wanted, economy.source.count) if isinstance(economy.source, ScenarioSet) else wanted
