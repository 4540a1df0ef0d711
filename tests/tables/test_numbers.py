from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlpension.messages.errors import InputError
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.number_columns import Range, parse_numbers
from xlpension.tables.numbers import parse_number, readings


def column(texts, *arguments, **keywords):
    values, findings = parse_numbers(Cells.of(arrow.from_texts(texts)), *arguments, **keywords)
    return values.tolist(), [f.describe(index) for f in findings for index in np.flatnonzero(f.mask)]


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "0,95": 0.95, "0.95": 0.95, "95%": 0.95, " 95 % ": 0.95, "0.035": 0.035, ",5": 0.5, "1,5E-3": 0.0015,
        "€ 1.234,50": 1234.5, "1,234.50 EUR": 1234.5, "1\u00a0234,5": 1234.5, "1'234.5": 1234.5,
        "1.234.567": 1234567, "1234,567": 1234.567, "\u22122": -2, "-€ 2": -2, "€ -2": -2, "(2,5)": -2.5,
        "2,50-": -2.5, "€ 1.500,-": 1500, "€ -": 0, "007": 7,
    }.items(),
)  # fmt: skip
def test_spellings(text, value):
    assert parse_number(text) == value
    assert column([text]) == ([value], [])


@pytest.mark.parametrize(
    "text",
    [
        "-",
        "nan",
        "inf",
        "1e999",
        "1_000",
        "0x10",
        "1,23,4",
        "12 34",
        "1.23,4",
        "--1",
        "5%%",
        "$5",
        "1-2",
        ".",
    ],
)
def test_not_numbers(text):
    with pytest.raises(InputError, match="not a number"):
        parse_number(text)
    assert column([text])[1] == ["which is not a number"]


@pytest.mark.parametrize("text", ["1.234", "1,234", "€ 12.500"])
def test_a_lone_group_of_three_is_refused(text):
    with pytest.raises(InputError, match="--decimal"):
        parse_number(text)
    assert "--decimal" in column([text, "12"])[1][0]


def test_what_settles_a_column():
    assert column(["1.234", "5,5"]) == ([1234, 5.5], [])
    assert column(["1.234", "5.5"]) == ([1.234, 5.5], [])
    assert column(["1.234", "1.000.000"]) == ([1234, 1e6], [])
    assert column(["1.234"] * 1500 + ["5,5"])[0][0] == 1234
    assert column(["1.234"], ",") == ([1234], [])
    assert column(["1.234"], file_mark=lambda: ",") == ([1234], [])
    assert column(["3.236", "3.363"], expected=Range(-5, 20)) == ([3.236, 3.363], [])
    assert column(["1.234", "2.000", "3.111"], expected=Range(whole=True)) == ([1234, 2000, 3111], [])
    assert column(["3,236", "3,363"], delimiter=";") == ([3.236, 3.363], [])


def test_what_does_not_settle_a_column():
    assert "--decimal" in column(["12.500", "13.750"], delimiter=",")[1][0]
    assert "--decimal" in column(["1,234", "950", "2,345"], delimiter=";")[1][0]
    assert "--decimal" in column(["1.500", "2.500", "900.000"], expected=Range(0, 1e5))[1][0]


def test_mixed_marks_blame_the_minority():
    values, faults = column(["1,5", "2.5", "3,5"])
    assert values[::2] == [1.5, 3.5]
    assert faults == ["but other cells have a decimal comma; write all numbers the same way"]


@given(
    st.lists(st.decimals(-(10**11), 10**11, places=2), min_size=1),
    st.sampled_from([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u202f")]),
    st.sampled_from(["{}", "€ {}", "{} EUR", " {} ", "{}%"]),
)
def test_formatted_amounts_come_back_exactly(amounts, marks, frame):
    swap = str.maketrans({".": marks[0], ",": marks[1]})
    texts = [frame.format(f"{amount:,.2f}".translate(swap)) for amount in amounts]
    expected = [float(amount / Decimal(100 if "%" in frame else 1)) for amount in amounts]
    assert column(texts) == (expected, [])
    assert [parse_number(text) for text in texts] == expected


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False)))
def test_every_float_comes_back(numbers):
    assert column([repr(number) for number in numbers], ".") == (numbers, [])


@settings(max_examples=300)
@given(
    st.lists(st.lists(st.sampled_from([*"019.,-+ %€e()='\u2212\u00a0", "234", "EUR"]), max_size=6).map("".join)),
    st.sampled_from(".,"),
)
def test_a_column_reads_as_its_cells_do(texts, mark):
    expected = [readings(text).get(mark, np.nan) for text in texts]
    np.testing.assert_array_equal(column(texts, mark)[0], expected)
    np.testing.assert_array_equal([column([text], mark)[0][0] for text in texts], expected)
