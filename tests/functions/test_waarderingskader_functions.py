"""Through xlwings' real conversion, as Excel would call them."""

import datetime as dt
import math
from decimal import Decimal

import numpy as np
import pytest

from tests.harness.reference import CASES
from tests.harness.udf_server import MISSING, NOT_AVAILABLE, SPILL, PythonError, column
from xlpension.functions.catalogue import by_topic

CASE = CASES["deficit_with_opslag"]
EXPECTED = CASE["expected"]
X0 = EXPECTED["x_0"]
COUNTS = column([100.0] * 63)
GIVEN = {name: float(v) for name, v in CASE["inputs"].items() if name != "counts"} | {
    "counts": COUNTS, "alpha": 0.05, "age": 67.0, "fan_age": 67.0, "vaste_daling": 0.0,
}  # fmt: skip
FUNCTIONS = {function.name: function for function in by_topic()["Waarderingskader"]}


@pytest.fixture
def call(udf_server):
    def by_name(name, **changes):
        given = GIVEN | changes
        return udf_server.call(name, *(given.get(argument.name, MISSING) for argument in FUNCTIONS[name].arguments))

    return by_name


def cell(address):
    return EXPECTED["cells"][address]


@pytest.mark.parametrize(
    ("name", "shape", "position", "expected"),
    [
        ("WK_Q", (21, 1), (3, 0), 0.3),
        ("WK_LAMBDA", (1, 1), (0, 0), EXPECTED["Lambda_0"]),
        ("WK_X0", (1, 1), (0, 0), X0),
        ("WK_CAPITAL", (63, 3), (15, 1), EXPECTED["capital_per_member"]["40"]),
        ("WK_A0", (21, 1), (2, 0), 0.01 + cell("X6")),
        ("WK_A0_APPROX", (21, 1), (2, 0), 0.01 + X0 / 10),
        ("WK_VD", (21, 1), (1, 0), cell("X5")),
        ("WK_DECLINE", (21, 1), (2, 0), 2 * cell("X6") - cell("X5")),
        ("WK_Y", (21, 1), (3, 0), EXPECTED["y"]["3"]),
        ("WK_CAP", (1, 1), (0, 0), 0.014),
        ("WK_CAP_BREACH", (21, 1), (2, 0), 1),
        ("WK_W0", (21, 21), (2, 0), cell("U54") * math.exp(-2 * 0.024)),
        ("WK_FIRST_BENEFIT", (63, 1), (50, 0), 100 * math.exp(0.02)),
        ("WK_EXPECTED", (21, 21), (3, 1), cell("V55")),
        ("WK_QUANTILE", (21, 21), (3, 1), cell("V78")),
        ("WK_FAN", (21, 3), (5, 2), cell("U103")),
        # At 86 one payment follows, so the constant and the horizon-dependent vaste daling coincide.
        ("WK_CONSTANT_VD", (63, 1), (61, 0), cell("X5")),
        ("WK_INCOME_JUMP", (63, 1), (15, 0), -X0),
    ],
)
def test_each_function_gives_its_table(call, name, shape, position, expected):
    rows = call(name)
    assert (len(rows), len(rows[0])) == shape
    assert rows[position[0]][position[1]] == pytest.approx(expected, rel=1e-10)


def test_status_is_ok_or_the_reason(call):
    assert call("WK_STATUS") == [["OK"]]
    assert call("WK_STATUS", alpha2=1.0)[0][0].startswith("alpha2 (quantile 2) is 1;")


def test_shared_arguments_keep_one_order():
    order = "N premium w sigma r F b alpha alpha1 alpha2 age fan_age vaste_daling counts entitlements horizons ages"
    order = [*order.split(), "pension_age", "last_age", "youngest_age", "headers"]
    # WK_OTHER_PAYOUT has alpha and vaste_daling as options, which must follow the counts.
    for function in (each for name, each in FUNCTIONS.items() if name != "WK_OTHER_PAYOUT"):
        names = [argument.name for argument in function.arguments]
        assert names == sorted(names, key=order.index)


def test_rows_columns_currency_cells_and_blank_options_are_all_taken(call):
    assert call("WK_X0", counts=((100.0,) * 63,), F=Decimal("0.95"), pension_age=None) == [[pytest.approx(X0)]]
    assert call("WK_VD", horizons=2.0) == [[pytest.approx(cell("X6"))]]
    assert np.ravel(call("WK_VD", horizons=((2.0, 1.0),))) == pytest.approx([cell("X6"), cell("X5")])


def test_workers_and_other_ages(call):
    table = call("WK_EXPECTED", ages=((46.0, 87.0),))
    assert (len(table), table[0], table[1]) == (42, ["", 100], ["", ""])
    assert table[21][0] == pytest.approx(50 * (1 - X0) * math.exp(21 * 0.014))
    two_ages = {"counts": column([1.0, 0.0]), "youngest_age": 64.0, "pension_age": 64.0, "last_age": 65.0}
    assert call("WK_X0", N=1.0, r=0.0, F=0.9, **two_ages) == [[pytest.approx(0.2)]]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"F": None}, "F .* is blank"),
        ({"F": "0.95"}, "F .* is text"),
        ({"F": NOT_AVAILABLE}, "F .* is an error value"),
        ({"F": SPILL}, "F .* is an error value"),
        ({"F": True}, "F .* is a logical value"),
        ({"F": dt.datetime(2027, 1, 1)}, "F .* is a date"),
        ({"F": 95.0}, "F .* is 95;"),
        ({"F": 0.1}, "must be above 19.97%"),
        ({"F": column([0.9, 1.0])}, "must be a single cell"),
        ({"b": 0.9}, "must be below 68.5%"),
        ({"N": 2.5}, "N .* is 2.5"),
        ({"pension_age": NOT_AVAILABLE}, "pension age is an error value"),
        ({"counts": column([100.0] * 62 + [-1.0])}, "at age 87 is -1"),
        ({"counts": column([None] + [100.0] * 62)}, "at age 25 is blank"),
        ({"counts": column([0.0] * 63)}, "the fund is empty"),
        ({"counts": ((1.0, 2.0), (3.0, 4.0))}, "one row or one column"),
        ({"counts": column([None] * 300_000)}, "select only the cells in use"),
        ({"horizons": 63.0}, "horizons .* is 63"),
    ],
)
def test_bad_cells_are_refused_with_a_reason(call, changes, reason):
    with pytest.raises(PythonError, match=f"InputError: .*{reason}"):
        call("WK_VD", **changes)


def test_a_logical_count_is_not_served_from_the_cache(call):
    call("WK_X0", counts=column([1.0] * 63))
    with pytest.raises(PythonError, match="logical"):
        call("WK_X0", counts=column([True] + [1.0] * 62))


def test_no_function_gives_a_number_for_a_blank_argument(call):
    for function in FUNCTIONS.values():
        for argument in (each for each in function.arguments if not each.optional):
            if function.reports_status:
                assert "is blank" in call(function.name, **{argument.name: None})[0][0]
                continue
            with pytest.raises(PythonError, match="is blank"):
                call(function.name, **{argument.name: None})


def test_only_y_is_undefined_at_full_funding(call):
    with pytest.raises(PythonError, match="undefined at F = 100%"):
        call("WK_Y", F=1.0)
    assert call("WK_VD", F=1.0)[2] == [pytest.approx(0.01)]
