"""Each variant as a request of its own, with its files read. What it does not change is not read again."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from xlpension.inputs.requests.economy import economy_key, read_economy
from xlpension.inputs.requests.fund import FundInputs, read_fund, with_priorities
from xlpension.inputs.requests.transition import Request, TransitionInputs, life_cycle_of
from xlpension.inputs.settings import checked_values
from xlpension.inputs.transition_settings import OF_WHOLE_RUN, SETTINGS, changed_settings
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.model.transition._variants import Variant
from xlpension.tables.options import DETECT

T = TypeVar("T")
_OF_SCENARIOS = {"parameters": "parameters", "scenario_file": "p_files", "q_file": "q_files"}


def variant_inputs(plan: TransitionInputs, variants: Sequence[Variant]) -> Iterator[tuple[Variant, TransitionInputs]]:
    """With each variant's settings checked, and under their own names."""
    known: dict[Hashable, Any] = {_fund_key(plan.request): plan.fund, _economy_key(plan.request): plan.economy}
    names: set[str] = set()

    def once(key: Hashable, read: Callable[[], T]) -> T:
        if key not in known:
            known[key] = read()
        return known[key]

    def read(request: Request) -> TransitionInputs:
        has_same_members = _members_key(request) == _members_key(plan.request)
        fund: FundInputs = once(
            _fund_key(request), lambda: read_fund(request.fund, plan.fund if has_same_members else None)
        )
        economy = once(_economy_key(request), lambda: read_economy(request.scenarios, request.plan, fund.basis.curve))
        life_cycle = plan.life_cycle if request.life_cycle is plan.request.life_cycle else life_cycle_of(request)
        return TransitionInputs(request, with_priorities(fund, request.fund), life_cycle, economy)

    for given in variants:
        with located(given.where):
            if given.name in names or not given.name.strip():
                raise InputError(_("each variant needs a name of its own"))
            names.add(given.name)
            variant = replace(given, settings=checked_values(given.settings, SETTINGS))
            inputs = read(_varied(plan.request, variant))
        yield variant, inputs


def _varied(request: Request, variant: Variant) -> Request:
    for name in OF_WHOLE_RUN:
        if variant.settings.get(name, getattr(request.plan, name)) != getattr(request.plan, name):
            raise InputError(_("{name} is for the run as a whole; a variant cannot change it", name=name))
    files = variant.files
    terms = replace(request.fund.terms, priorities=None) if "priorities" in files else request.fund.terms
    terms, plan = changed_settings(terms, request.plan, variant.settings)
    scenarios = replace(request.scenarios, **{field: files.pop(x) for x, field in _OF_SCENARIOS.items() if x in files})
    # One rate of inflation takes the place of the plan's rates by year.
    by_year: dict[str, Any] = {name: () for name in ("inflation", "break_even") if name in variant.settings}
    scenarios = replace(scenarios, **by_year)
    life_cycle = files.pop("life_cycle", request.life_cycle)
    # Beside a table of its own, a variant may set the plan's reserve to 0. Beside the plan's table it may not.
    stated = [name for name, value in variant.settings.items() if value is not None and "priorities" not in files]
    fund = replace(request.fund, terms=terms, stated=stated, **files)
    if "mortality" in files:
        fund = replace(fund, mortality_options=DETECT)
    return replace(request, fund=fund, plan=plan, life_cycle=life_cycle, scenarios=scenarios, variants=(), fundings=())


def _members_key(request: Request) -> Hashable:
    """All that a variant can change and that reading the members depends on."""
    fund, terms = request.fund, request.fund.terms
    of_terms = terms.orphan_end_age, terms.male_share is None, fund.cash_flows and terms.payments
    return _same(fund.mortality, fund.experience), of_terms


def _fund_key(request: Request) -> Hashable:
    fund = request.fund
    frequency = fund.partner_frequencies is not None and fund.terms.partner_frequency
    return _members_key(request), _same(fund.curve, fund.partner_frequencies, fund.compensation_table), frequency


def _economy_key(request: Request) -> Hashable:
    return economy_key(request.plan), _same(request.fund.curve, *vars(request.scenarios).values())


def _same(*given: Any) -> Hashable:
    """Files and numbers go by their value, and tables at hand by their identity."""
    return tuple(_same(*each) if isinstance(each, list | tuple | np.ndarray) else each for each in given)
