"""The rule exactly on its boundaries, where a test with ordinary ages and amounts cannot tell < from ≤."""

import numpy as np
import pytest

from tests.model.standard_rule.test_legal_limits import convert
from xlpension.messages.errors import InputError
from xlpension.model.curve import Curve
from xlpension.model.standard_rule import pensions
from xlpension.model.standard_rule.balance import apportion
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.standard_rule.compensation import with_compensation
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.rights import CashFlows
from xlpension.model.standard_rule.rule import apply_rule
from xlpension.model.standard_rule.terms import Terms
from xlpension.model.standard_rule.timing import Timing


def test_a_monthly_payment_is_due_from_the_moment_that_it_falls():
    """Payments fall after ½, 1½, 2½ … months."""
    months = np.array([0, 0.5, 0.51, 1.25, 1.5, 1.51])
    assert Timing("monthly", 2).periods_before(months / 12).tolist() == [0, 0, 1, 1, 1, 2]


def test_a_deficit_is_refused_only_where_a_payment_would_turn_negative():
    """One payment of 100 in the second year has q = 0.2, so x = −2.5 halves it."""
    flows = CashFlows(Members(), 1, np.array([0]), np.array([1]), np.array([100.0]), "mid-year")
    assert apply_rule(flows, Curve.flat(0), Terms(F=0.5)).x == pytest.approx(-2.5)


def test_a_shift_may_take_all_of_a_capital_and_no_more():
    def moving(euros):
        flows = CashFlows(Members(shift=[-euros, euros]), 2, np.arange(2), np.ones(2, int), np.full(2, 64.0), "advance")
        return apply_rule(flows, Curve.flat(0), Terms(F=1, payments="advance"))

    assert moving(64).cents.tolist() == [0, 12_800]
    with pytest.raises(InputError, match="at most their capital"):
        moving(64.01)


def test_a_deduction_is_no_share_of_dc_capital_inside_the_rule():
    conversion = convert(own_funds=0.01, dc_in_rule="yes", columns={"dc_capital": [400_000, 0, 0, 0]})
    assert conversion.figures()["own_funds"] == -4000


def test_of_equal_remainders_the_earlier_rows_get_the_cent():
    assert apportion(np.full(3, 0.005), 2).tolist() == [1, 1, 0]


def test_a_pension_is_in_payment_on_the_birthday_itself():
    assert Members([66.99, 67], [1, 1], [67, 67]).in_payment.tolist() == [False, True]


def test_compensation_goes_by_completed_years():
    members = Members([39.99, 40, 41.99, 42], [1] * 4, [67] * 4, pension_base=[100] * 4)
    assert with_compensation(members, ByAge(40, np.array([0.1, 0.2]))).compensation.tolist() == [0, 10, 20, 0]


@pytest.mark.parametrize(("end_age", "extra"), [(70, 0), (70.5, 500)])
def test_a_temporary_pension_that_ends_on_the_pension_date_is_not_in_the_first_benefit(end_age, extra):
    bridge = pensions.Pensions([1], [pensions.TEMPORARY], [500], [65], [end_age])
    first = convert(F=1, columns={"further": bridge}).benefits["first_benefit"]
    assert first[1] == pytest.approx(1e5 / 9.5 + extra)


def test_a_shift_is_shared_between_a_members_pensions_by_their_capital():
    survivor = {"survivor_pension": [0, 3000, 0, 0]}
    plain, moved = (convert(N=10, columns=survivor, shift=shift) for shift in (None, [-5000, 5000, 0, 0]))
    gain = moved.in_payment.capital[1] - plain.in_payment.capital[1]
    assert gain == pytest.approx(5000 * plain.in_payment.capital[1] / plain.capital[1], rel=1e-12)
