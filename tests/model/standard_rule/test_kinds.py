"""Every kind of pension against a loop over single payments, which shares no code with the model."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from tests.model.standard_rule.funds import TABLE, as_rows, convert, random_fund
from xlpension.messages.errors import InputError
from xlpension.model.curve import Curve
from xlpension.model.standard_rule import pensions as kinds
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.standard_rule.members import ORPHAN, PARTNER, RETIRED, Members
from xlpension.model.standard_rule.pensions import KINDS, Pensions

MALE, RATE, LOADING, CHILDREN = 0.6, 0.02, 0.03, 1.5
FREQUENCIES = ByAge(30, np.linspace(0.5, 0.9, 41))


@cache
def whole_years(is_partner, sex, age):
    table = TABLE.partners if is_partner else TABLE
    deaths, chances = (table.men, table.women)[sex], [1.0]
    for k in range(200):
        chances.append(0 if age + k >= 120 else chances[-1] * (1 - deaths[age + k, min(7 + k, 80)]))
    return chances


def alive(is_partner, sex, age, h):
    if sex < 0:
        return MALE * alive(is_partner, 0, age, h) + (1 - MALE) * alive(is_partner, 1, age, h)
    chances, k = whole_years(is_partner, sex, int(age)), int(h)
    return chances[k] + (h - k) * (chances[k + 1] - chances[k])


def known(value, default):
    return default if math.isnan(value) else value


def chance_of_payment(fund, row, h):
    table = fund.further
    who, kind, end = table.member[row], table.kind[row], known(table.end_age[row], 999)
    age = fund.age[who]
    if kind < kinds.LATENT_PARTNER:
        start = known(table.start_age[row], fund.pension_age[who] if kind <= kinds.TEMPORARY else 0)
        return (start < age + h < end) * alive(kind == kinds.PARTNER_IN_PAYMENT, -1, age, h)
    if kind == kinds.LATENT_ORPHAN:
        child = table.beneficiary_age[row]
        number = CHILDREN if math.isnan(child) else 1
        return number * (known(child, max(age - 30, 0)) + h < 25) * (1 - alive(False, -1, age, h))
    other, sex, frequency = fund.ex_partner_age[who], -1, 1
    if kind == kinds.LATENT_PARTNER:
        other, sex = fund.partner_age[who], fund.partner_sex[who]
        by_age = 0.5 + 0.01 * min(max(age - 30, 0), 40)
        frequency = known(fund.has_partner[who], by_age if math.isnan(other) and sex < 0 else 1)
    chance = 0
    for share, own, partner in [(1, -1, sex)] if sex >= 0 else [(MALE, 0, 1), (1 - MALE, 1, 0)]:
        years = known(other, age + (3, -3)[partner])
        chance += share * (years + h < end) * (1 - alive(False, own, age, h)) * alive(True, partner, years, h)
    return frequency * chance


@pytest.mark.parametrize(("payments", "per_year", "size"), [("monthly", 12, 6), ("mid-year", 1, 40)])
def test_every_kind_against_a_plain_loop(payments, per_year, size):
    fund = random_fund(per_year, size, months=1)
    result = convert(
        fund, FREQUENCIES, curve=Curve.flat(RATE), payments=payments, expense_loading=LOADING, children=CHILDREN
    )
    rows, provision, spread = as_rows(fund), np.zeros((8, size)), np.zeros(size)
    table = rows.further
    for row, (who, kind, amount) in enumerate(zip(table.member, table.kind, table.amount, strict=True)):
        for k in range(112 * per_year):
            h = (k + 0.5) / per_year
            value = amount * (1 + LOADING) * chance_of_payment(rows, row, h) / per_year / (1 + RATE) ** h
            provision[kind, who] += value
            spread[who] += value * min((int(h) + 1) / 10, 1)
    assert list(result.provision_by_kind) == list(KINDS[:8])
    assert np.array(list(result.provision_by_kind.values())) == pytest.approx(provision, rel=1e-10, abs=1e-8)
    x = 0.2 * provision.sum() / spread.sum()
    assert result.capital == pytest.approx(provision.sum(axis=0) + x * spread, rel=1e-10)


def test_many_couples_are_valued_as_each_would_be_alone():
    """Enough couples for several blocks, with whole months and with ages that never repeat."""
    random = np.random.default_rng(3)
    for size, grid in ((20_000, 12), (300, 1e6)):
        age = np.round(random.uniform(25, 90, size) * grid) / grid
        partner = np.round((age + random.uniform(-9, 9, size)) * grid) / grid
        columns = {"age": age, "pension": np.zeros(size), "pension_age": np.full(size, 67), "partner_age": partner}
        result = convert(Members(**columns, partner_pension=np.ones(size)))
        for index in random.integers(0, size, 4):
            assert result.trace(index)["provision"].sum() == pytest.approx(result.provision[index], rel=1e-11)


def test_the_partners_sex_can_be_left_unused():
    fund = replace(random_fund(1), has_partner=np.ones(24))
    ignored, unknown = convert(fund, use_partner_sex="no"), convert(replace(fund, partner_sex=None))
    assert ignored.capital == pytest.approx(unknown.capital, rel=1e-12)
    assert np.abs(convert(fund).capital - unknown.capital).max() > 100


def test_a_survivors_pension_is_of_that_kind_in_any_column():
    shared = {"age": [70, 12, 70], "pension_age": [70, 12, 67], "end_age": [151, 25, 151]}
    by_status = convert(Members(**shared, pension=[900, 300, 500], status=[PARTNER, ORPHAN, RETIRED]))
    by_column = convert(Members(**shared, pension=[0, 0, 500], survivor_pension=[900, 300, 0]))
    assert list(by_status.provision_by_kind) == ["old_age", "partner_in_payment", "orphan_in_payment"]
    for kind, values in by_status.provision_by_kind.items():
        assert by_column.provision_by_kind[kind] == pytest.approx(values)


def test_a_disability_pension_ends_at_the_pension_age():
    disabled = convert(Members([50], [0], [67], further=Pensions([0], [kinds.DISABILITY], [100])))
    assert disabled.provision == pytest.approx(convert(Members([50], [100], [50], end_age=[67])).provision)
    assert disabled.benefits["first_benefit"] == 0


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"kind": [kinds.TEMPORARY]}, "temporary or bridging pension of member number 1 needs an end age"),
        ({"kind": [kinds.DISABILITY]}, "disability pension of member number 1 needs an end age"),
        ({"kind": [kinds.FROM_DC]}, "kind of pension"),
        ({"member": [1]}, "must belong to a member"),
        ({"amount": [-1]}, "yearly pension"),
        ({"end_age": [70, 71]}, "equally long"),
    ],
)
def test_a_pension_that_cannot_be_valued_is_refused(table, message):
    with pytest.raises(InputError, match=message):
        convert(Members([70], [100], [67], further=Pensions(**{"member": [0], "kind": [0], "amount": [1]} | table)))
