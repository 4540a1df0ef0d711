from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlpension.messages.errors import InputError
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.dates import parse_date, parse_dates
from xlpension.tables.options import ReadOptions


def column(texts, **options):
    dates, findings = parse_dates(Cells.of(arrow.from_texts(texts)), ReadOptions(**options))
    return dates.tolist(), [f.describe(index) for f in findings for index in np.flatnonzero(f.mask)]


@pytest.mark.parametrize(
    "text",
    [
        "1960-03-21", "1960/3/21", "19600321", "21031960", "21-3-1960", "21.03.1960", "3/21/1960",
        "21 mrt. 1960",
        "21-MAR-1960", "March 21st, 1960", "maandag 21 maart 1960", "1960-03-21T00:00:00Z",
        "21-3-1960 0:00",
    ],
)  # fmt: skip
def test_spellings(text):
    assert parse_date(text) == date(1960, 3, 21)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("01/02/1960", "--date-order"),
        ("21-03-60", "--latest-year"),
        ("1961-02-29", "not a date"),
        ("9999-12-31", "not a date"),
        ("1960", "not a date"),
        ("21995", "Excel's day number"),
        ("1960-03-20T23:00:00Z", "next day"),
        ("", "empty"),
    ],
)
def test_refusals(text, reason):
    with pytest.raises(InputError, match=reason):
        parse_date(text)


def test_the_column_or_an_option_settles_the_order():
    assert column(["01/02/1960", "13/02/1960", ""]) == ([date(1960, 2, 1), date(1960, 2, 13), None], [])
    assert column(["01/02/1960", "02/13/1960"]) == ([date(1960, 1, 2), date(1960, 2, 13)], [])
    assert column(["01/02/1960"], date_order="mdy") == ([date(1960, 1, 2)], [])
    assert column(["05-05-1960"]) == ([date(1960, 5, 5)], [])
    assert "--date-order" in column(["01/02/1960", "1960-02-13"])[1][0]


@pytest.mark.parametrize("texts", [["13/02/1960", "02/13/1960"], ["13/02/1960", "14/02/1960", "02/13/1960"]])
def test_two_orders_in_one_column_are_refused(texts):
    assert "another order" in column(texts)[1][-1]


def test_two_digit_years_end_at_the_given_year():
    dates, _ = column(["01-02-25", "01-02-26"], date_order="dmy", latest_year=2025)
    assert dates == [date(2025, 2, 1), date(1926, 2, 1)]


@given(
    st.lists(st.dates(date(1850, 1, 1), date(2200, 12, 31)), min_size=1),
    st.sampled_from(["%Y-%m-%d", "%Y%m%d", "%d-%m-%Y", "%d%m%Y", "%m/%d/%Y", "%d %b %Y", "%B %d, %Y"]),
)
def test_dates_are_read_rightly_or_refused_for_their_order(dates, form):
    texts = [day.strftime(form) for day in dates]
    read, faults = column(texts)
    if faults:
        assert all(day.day <= 12 for day in dates)
        read, faults = column(texts, date_order="mdy" if form.startswith("%m") else "dmy")
    assert (read, faults) == (dates, [])


@given(st.lists(st.text("0129-/. :mei²", max_size=12)))
def test_any_text_is_a_date_a_blank_or_reported(texts):
    dates, faults = column(texts, date_order="dmy")
    assert len(faults) == sum(day is None and bool(text.strip()) for day, text in zip(dates, texts, strict=True))
