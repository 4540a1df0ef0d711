"""What must hold for any fund, on seeded funds that have every kind of pension."""

from dataclasses import replace

import numpy as np
import pytest

from tests.model.standard_rule.funds import CURVE, as_persons, as_rows, convert, random_fund
from xlpension.messages.errors import InputError
from xlpension.model.standard_rule import cohort_flows, summaries
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.standard_rule.compensation import with_compensation
from xlpension.model.standard_rule.legal_limits import check_limits
from xlpension.model.standard_rule.members import ACTIVE, DEFERRED, Members
from xlpension.model.standard_rule.rights import CashFlows

CHOICES = [
    {},
    {"equal_adjustment": "yes", "F": 0.93, "payments": "mid-year"},
    {"equal_adjustment": "yes", "vaste_daling": 0.007, "expense_loading": 0.02},
    {"equal_adjustment": "yes", "projection_rate": 0.04, "payments": "advance", "N": 4},
    {"vaste_daling": 0.007, "q_shape": "linear"},
]
seeded = pytest.mark.parametrize(("seed", "choices"), list(enumerate(2 * CHOICES)))


@seeded
def test_splitting_a_person_changes_no_total(seed, choices):
    fund = random_fund(seed)
    whole, in_rows = convert(fund, **choices), convert(as_rows(fund), **choices)
    persons, owner = as_persons(fund)
    apart = convert(persons, **choices)
    for name in ("provision", "price", "capital"):
        assert np.bincount(owner, getattr(apart, name)) == pytest.approx(getattr(whole, name), rel=1e-11)
        assert getattr(in_rows, name) == pytest.approx(getattr(whole, name), rel=1e-11)
    assert [each.verdict for each in check_limits(in_rows)] == [each.verdict for each in check_limits(whole)]
    assert in_rows.benefits["first_benefit"] == pytest.approx(whole.benefits["first_benefit"], rel=1e-11)
    assert in_rows.partner_pension_after == pytest.approx(whole.partner_pension_after, rel=1e-11)


@seeded
def test_at_full_funding_each_kind_gets_its_price_and_keeps_its_pension(seed, choices):
    """The condition is a projection on the curve; a higher one raises the first benefits."""
    persons, _ = as_persons(random_fund(seed))
    fair = convert(persons, **choices | {"F": 1, "vaste_daling": 0, "projection_rate": None})
    assert fair.capital == pytest.approx(fair.provision, rel=1e-11)
    assert fair.benefit_change[fair.provision > 0] == pytest.approx(1, rel=1e-11)
    declining = convert(persons, **choices | {"F": 1, "vaste_daling": 0.01, "projection_rate": None})
    price, provision = (np.bincount(persons.further.kind, each)[:7] for each in (declining.price, declining.provision))
    assert (price < provision).all()


@seeded
def test_personal_capital_and_reserves_add_up_to_the_assets(seed, choices):
    random = np.random.default_rng(seed)
    extras = {name: random.uniform(0, 2e4, 24).round(2) for name in ("dc_capital", "guarantee", "compensation")}
    fund = replace(random_fund(seed), **extras, shift=np.append([500, -500], np.zeros(22)))
    inside, outside = (convert(fund, dc_in_rule=where, own_funds=0.01, **choices) for where in ("yes", "no"))
    for result in (inside, outside):
        assert result.personal_cents.sum() + result.balance.deductions["own_funds"] == outside.balance.assets
        assert np.abs(result.personal_cents - 100 * result.personal_capital).max() < 1.01
        assert sum(result.provision_by_kind.values()) == pytest.approx(result.provision)
        assert summaries.by_cohort(result)["personal_capital"].sum() == pytest.approx(result.personal_capital.sum())
    assert inside.provision_by_kind["dc"] == pytest.approx(fund.dc_capital)


@seeded
def test_equal_adjustment_changes_each_pension_in_payment_alike_and_no_other(seed, choices):
    persons, _ = as_persons(random_fund(seed))
    plain, equal = (convert(persons, **choices | {"equal_adjustment": word}) for word in ("no", "yes"))
    table = persons.further
    start = np.where(np.isnan(table.start_age), np.where(table.kind <= 1, persons.pension_age, 0), table.start_age)
    started = (table.kind < 5) & (start <= persons.age)
    assert np.ptp(equal.benefit_change[started]) < 1e-12 < np.ptp(plain.benefit_change[started])
    assert equal.capital[~started] == pytest.approx(plain.capital[~started], rel=1e-12)
    assert np.array_equal(np.isfinite(equal.payment_change), started)
    whole = convert(random_fund(seed), **choices | {"equal_adjustment": "yes"}).payment_change
    assert whole[np.isfinite(whole)] == pytest.approx(equal.benefit_change[started][0], rel=1e-11)


@seeded
def test_each_pensions_years_multiply_out(seed, choices):
    result = convert(replace(random_fund(seed, 8), dc_capital=np.full(8, 900)), dc_in_rule="yes", **choices)
    for index in range(8):
        by_kind, capital = dict.fromkeys(result.provision_by_kind, 0), 0
        for pension in result.trace_pensions(index):
            facts, year = dict(pension.facts), pension.years
            scale = facts["Yearly amount"] * facts.get("Frequency", 1) * (1 + facts.get("Expense loading", 0))
            by_kind[pension.kind] += (scale * year["chance"] * year["discount"]).sum()
            capital += (year["provision"] * (1 + result.x * year["q"])).sum()
        assert by_kind == pytest.approx({kind: each[index] for kind, each in result.provision_by_kind.items()})
        assert capital == pytest.approx(result.standard[index]) == result.trace(index)["capital"].sum()


@seeded
def test_flows_by_cohort_are_the_sum_of_the_members_years(seed, choices):
    fund, codes = replace(random_fund(seed, 8), count=np.arange(8)), np.arange(8) % 3
    result = convert(fund, **choices)
    expected = np.zeros((3, result.rights.timing.years))
    for index in range(8):
        flows = result.trace(index)["cash_flow"]
        expected[codes[index], : len(flows)] += index * flows
    assert sum(cohort_flows.by_cohort(result.rights, codes, 3)) == pytest.approx(expected, abs=1e-7)
    _, latent = cohort_flows.by_cohort(result.rights, codes, 3, CURVE.discount(result.rights.timing.horizons))
    kinds = ("latent_partner", "special_partner", "latent_orphan")
    assert latent.sum() == pytest.approx(sum(fund.total(result.provision_by_kind[kind]) for kind in kinds))


def test_accrual_is_paid_like_a_pension_already_accrued():
    fund, codes = replace(random_fund(1), further=None), np.arange(24) % 3
    amounts = fund.pension * (fund.age < 60)
    rights = convert(replace(fund, pension=amounts, partner_pension=amounts)).rights
    accrued = cohort_flows.per_unit_accrual(convert(fund).rights, codes, 3, amounts)
    assert np.array(accrued) == pytest.approx(np.array(cohort_flows.by_cohort(rights, codes, 3)))


def test_supplied_flows_by_cohort():
    flows = CashFlows(Members(), 2, np.array([0, 1, 1]), np.array([0, 0, 2]), np.array([100.0, 50, 70]))
    own, latent = cohort_flows.by_cohort(flows, np.array([1, 0]), 2)
    assert own.tolist() == [[50, 0, 70], [100, 0, 0]] and not latent.any()


def test_compensation_by_age_goes_to_those_who_accrue():
    ages, statuses = [39.9, 40, 41.9, 42, 41], [ACTIVE] * 4 + [DEFERRED]
    fund = Members(ages, [1e4] * 5, [68] * 5, status=statuses, pension_base=[30_000] * 5)
    result = convert(with_compensation(fund, ByAge(40, np.array([0.05, 0.1]))))
    assert result.compensation.tolist() == [0, 1500, 3000, 0, 0]
    assert result.capital == pytest.approx(convert(fund, compensation_eur=4500).capital)


@pytest.mark.parametrize(("column", "setting"), [("compensation", "compensation_eur"), ("guarantee", "guarantees")])
def test_a_funds_total_includes_what_its_members_have(column, setting):
    fund = Members([50], [1e4], [68], **{column: [1000]})
    assert convert(fund, **{setting: 1000}).balance.lines() == convert(fund).balance.lines()
    with pytest.raises(InputError, match=r"but the members have 1,000\.00"):
        convert(fund, **{setting: 999.99})


def test_a_pensioner_has_no_bad_weather_benefit():
    result = convert(Members([60, 70], [100, 100], [67, 67]))
    bad, first = result.benefits["bad_weather_benefit"], result.benefits["first_benefit"]
    assert bad[0] < first[0] and np.isnan(bad[1])
