"""The settings of a transition: those of the conversion and those of the plan, under one set of names."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from xlpension.model.standard_rule import terms
from xlpension.model.transition import plan

_OF_PLAN = {each.name for each in plan.SETTINGS}
# A transition always has a contract. It takes the arrears from its plan, for the old scheme and the catch-up alike.
SETTINGS = tuple(
    replace(each, blank="") if each is terms.CONTRACT else each
    for each in (*(each for each in terms.SETTINGS if each.name not in _OF_PLAN), *plan.SETTINGS)
)
OPTIONAL = tuple(each for each in SETTINGS if each.blank)
OF_WHOLE_RUN = ("sensitivities", "funding_step", "curve_step", "funding_range", "reserve_test")
"""A variant cannot change these."""


def split_settings(settings: Mapping[str, Any]) -> tuple[terms.Terms, plan.Plan]:
    """From the values of SETTINGS by name."""
    return (
        terms.Terms(**{name: value for name, value in settings.items() if name not in _OF_PLAN}),
        plan.Plan(**{name: value for name, value in settings.items() if name in _OF_PLAN}),
    )


def joined_settings(chosen: terms.Terms, planned: plan.Plan) -> dict[str, Any]:
    """The reverse, with None for what was left out."""
    values = {each.name: chosen.given(each) for each in terms.SETTINGS} | vars(planned)
    return values | {terms.CONTRACT.name: chosen.contract or terms.CONTRACT.default}


def overruled(settings: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A funding ratio takes the place of the assets, and the reverse."""
    means = (terms.FUNDING.name, terms.ASSETS.name)
    is_replaced = any(changes.get(name) is not None for name in means)
    return {**settings, **dict.fromkeys(means if is_replaced else ()), **changes}


def changed_settings(
    chosen: terms.Terms, planned: plan.Plan, changes: Mapping[str, Any]
) -> tuple[terms.Terms, plan.Plan]:
    changes = overruled({}, changes)
    return (
        replace(chosen, **{name: value for name, value in changes.items() if name not in _OF_PLAN}),
        replace(planned, **{name: value for name, value in changes.items() if name in _OF_PLAN}),
    )
