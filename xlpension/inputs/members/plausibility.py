"""Warnings about a member file that can be read, but may not mean what it seems to."""

from collections.abc import Sequence

import numpy as np

from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.roles import AMOUNT_ROLES, END_ROLES, IGNORE, PENSION_ROLES, START_ROLES
from xlpension.inputs.members.holdings import Holding
from xlpension.inputs.members.layout import Layout, filled
from xlpension.messages.language import _, join
from xlpension.messages.notes import warning
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.standard_rule.members import DEFERRED, RETIRED
from xlpension.model.standard_rule.pensions import LATENT_PARTNER
from xlpension.tables.numbers import quote

# Judged on those who have had time to accrue. The bounds are far from what funds report, not a norm.
_ACCRUED_BY, _FEWEST = 45, 3
_LOW_MEDIAN, _LOW_NINTH_DECILE, _HIGH_MEDIAN = 1_800, 3_500, 75_000
_NEAR_PENSION, _FAR_BELOW = 55, 6
_LOW_PARTNER_SHARE = 0.075
_SAMPLE = 20_000


def size_warnings(age: Floats, pension: Floats, status: Ints | None, holdings: list[Holding]) -> list[str]:
    """`pension` is each person's own. One warning at most, since one wrong unit would set off several."""
    step = max(len(age) // _SAMPLE, 1)
    statuses = (np.zeros(len(age)) if status is None else status)[::step]
    retired = statuses == RETIRED
    return (
        _all_amounts(age[::step], pension[::step], statuses == DEFERRED)
        or _one_column(holdings)
        or _partner_pensions(pension[::step], holdings)
        or _in_payment(age[::step], pension[::step], retired)
    )


def _all_amounts(age: Floats, pension: Floats, deferred: Bools) -> list[str]:
    older, everybody = pension[(age >= _ACCRUED_BY) & (pension > 0)], pension[pension > 0]
    if len(everybody) and (median := _quantile(everybody, 0.5)) > _HIGH_MEDIAN:
        words = _(
            "the amounts look as if they are in cents: the median pension is {median:,.0f} euros a year. If so, map "
            '[units] amounts = "cents"',
            median=median,
        )
        return [warning(words)]
    # Deferred pensions are often small, so where they are the most, the others must be small too.
    others = pension[(age >= _ACCRUED_BY) & (pension > 0) & ~deferred]
    if _are_small(older) and (2 * len(others) >= len(older) or _are_small(others)):
        words = _(
            "the amounts look monthly: the median pension from age {age} is {median:,.0f} euros a year. If so, map "
            '[units] amounts = "per month"',
            age=_ACCRUED_BY,
            median=_quantile(older, 0.5),
        )
        return [warning(words)]
    return []


def _are_small(pensions: Floats) -> bool:
    if len(pensions) < _FEWEST:
        return False
    return _quantile(pensions, 0.5) < _LOW_MEDIAN and _quantile(pensions, 0.9) < _LOW_NINTH_DECILE


def _one_column(holdings: list[Holding]) -> list[str]:
    for each in holdings:
        if len(each.euros) >= _FEWEST and (median := _quantile(each.euros, 0.5)) > _HIGH_MEDIAN:
            words = _(
                "column {header!r} looks as if it is in cents: its median is {median:,.0f} euros a year",
                header=each.column.label,
                median=median,
            )
            return [warning(words)]
    return []


def _partner_pensions(pension: Floats, holdings: list[Holding]) -> list[str]:
    """The usual partner pension is 70% of the member's, so a monthly one is 6% of a yearly one."""
    own, latent = pension[pension > 0], [each for each in holdings if each.kind == LATENT_PARTNER]
    if len(latent) != 1 or min(len(latent[0].euros), len(own)) < _FEWEST:
        return []
    if (median := _quantile(latent[0].euros, 0.5)) >= _LOW_PARTNER_SHARE * _quantile(own, 0.5):
        return []
    words = _(
        "the partner pensions in column {header!r} look monthly, or like percentages: their median is {median:,.2f} "
        "euros a year, against {own:,.0f} for the members' own pensions",
        header=latent[0].column.label,
        median=median,
        own=_quantile(own, 0.5),
    )
    return [warning(words)]


def _in_payment(age: Floats, pension: Floats, retired: Bools) -> list[str]:
    """Many systems keep entitlements per year, but pensions in payment per month."""
    paid, waiting = pension[retired & (pension > 0)], pension[~retired & (age >= _NEAR_PENSION) & (pension > 0)]
    if min(len(paid), len(waiting)) < _FEWEST or _quantile(paid, 0.5) * _FAR_BELOW > _quantile(waiting, 0.5):
        return []
    words = _(
        "the pensions in payment look monthly: their median is {paid:,.0f} euros a year, against {waiting:,.0f} for "
        "other members from age {age}",
        paid=_quantile(paid, 0.5),
        waiting=_quantile(waiting, 0.5),
        age=_NEAR_PENSION,
    )
    return [warning(words)]


def _quantile(values: Floats, level: float) -> float:
    ordered = np.sort(values[:: max(len(values) // _SAMPLE, 1)])
    return float(ordered[int(level * len(ordered))])


def unit_warnings(layout: Layout) -> list[str]:
    """A unit in one header, as in `OP per maand; PP`, may be meant for the next as well."""
    pensions = layout.having(*PENSION_ROLES)
    scaled = [column for column in pensions if units.scale(column.meaning.unit) != 1]
    bare = (
        [quote(column.label) for column in pensions if not column.meaning.unit and filled(column.cells).any()]
        if scaled
        else []
    )
    if not bare or layout.mapping.unit or layout.the("unit"):
        return []
    words = _(
        "column {header!r} is read {unit}, but {others} in euros per year; if that is wrong, give each its unit",
        header=scaled[0].label,
        unit=units.shown(scaled[0].meaning.unit or ""),
        others=", ".join(bare),
    )
    return [warning(words)]


def column_notes(layout: Layout, idle_roles: Sequence[str]) -> list[str]:
    """Every column that is not plainly what its name says, and every column that is not used."""
    notes: list[str] = [
        _("column {header!r} is read {unit}", header=column.label, unit=units.shown(column.meaning.unit))
        for column in layout.columns
        if column.meaning.unit and units.scale(column.meaning.unit) != 1
    ]
    meanings = {column.label: column.meaning for column in layout.having(*AMOUNT_ROLES, *START_ROLES, *END_ROLES)}
    if read := [
        _("{header!r} as {what}", header=text, what=meaning.described())
        for text, meaning in (meanings | layout.kinds).items()
        if meaning.role not in (text, IGNORE)
    ]:
        notes.append(_("the member file is read with {columns}", columns=join(", ", read)))
    if column := layout.the("unit"):
        notes.append(_("amounts are read in the unit that column {header!r} gives", header=column.label))
    if left_out := [code for code, meaning in layout.kinds.items() if meaning.role == IGNORE]:
        notes.append(_("kinds of pension that are left out: {codes}", codes=", ".join(map(quote, left_out))))
    factors = {each for column in layout.columns for each in column.meaning.times}
    if unused := [quote(column.label) for column in layout.having(IGNORE, *idle_roles) if column.label not in factors]:
        notes.append(_("member columns that are not used: {headers}", headers=", ".join(unused)))
    return notes
