"""Mortality tables, experience factors and curves, as people save them."""

import datetime as dt
from pathlib import Path

import numpy as np
import pytest

from tests.harness.scenarios import write_sheets
from xlpension.inputs.curve import read_curve
from xlpension.inputs.mortality import read_mortality
from xlpension.inputs.mortality.experience import with_experience
from xlpension.messages.errors import InputError

pytestmark = pytest.mark.usefixtures("empty_folder")

MEN, WOMEN = [[0.2, 0.1], [0.4, 0.3]], [[0.02, 0.01], [0.04, 0.03]]
DNB = "Periode;Looptijd;Waarde\n" + "".join(
    f"{day};{years} jaar;{rate},{years}00\n" for day, rate in (("30-11-2026", 2), ("31-12-2026", 3)) for years in (2, 1)
)


def saved(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


def rows(deaths):
    return [["leeftijd", 2026, 2027], *([60 + age, *row] for age, row in enumerate(deaths))]


def wide(name, deaths):
    return saved(name, "\n".join(";".join(map(str, row)).replace(".", ",") for row in rows(deaths)))


@pytest.mark.parametrize(
    "sources",
    [
        lambda: [wide("AG_vrouwen.csv", WOMEN), wide("AG_mannen.csv", MEN)],
        lambda: [f"female={wide('a.csv', WOMEN)}", f"male={wide('b.csv', MEN)}"],
        lambda: [write_sheets("t.xlsx", {"Toelichting": [["Tafel"]], "Vrouwen": rows(WOMEN), "Mannen": rows(MEN)})],
        lambda: [saved("t.csv", "sex,age,2026,2027\nF,60,.02,.01\nF,61,.04,.03\nM,60,.2,.1\nM,61,.4,.3\n")],
        lambda: [saved("t.csv", "jaar,x,man,vrouw\n2026,60,.2,.02\n2027,60,.1,.01\n2026,61,.4,.04\n2027,61,.3,.03\n")],
    ],
)
def test_layouts_of_one_cohort_table(sources):
    table = read_mortality(sources())
    assert (table.men.tolist(), table.women.tolist(), table.first_age, table.first_year) == (MEN, WOMEN, 60, 2026)


def test_survivors_become_death_probabilities():
    assert read_mortality([saved("t.csv", "age,lx\n0,1000\n1,900\n2,450\n")]).men.ravel() == pytest.approx(
        [0.1, 0.5, 1]
    )


@pytest.mark.parametrize(
    ("sources", "message"),
    [
        (lambda: [wide("a.csv", MEN), wide("b.csv", WOMEN)], "say which is which"),
        (lambda: [wide("male.csv", MEN)], "has the mortality of men only"),
        (lambda: [wide("male.csv", [[0.01] * 2] * 9), wide("female.csv", [[0.3] * 2] * 9)], "may be swapped"),
        (lambda: [saved("t.csv", "age,q\n60,0.1\n62,0.2\n")], "age 61 is missing"),
        (lambda: [saved("t.csv", "age,q\n60,0.1\n61,12\n")], "row 3: age 61 has 12"),
    ],
)
def test_a_doubtful_table_is_refused(sources, message):
    with pytest.raises(InputError, match=message):
        read_mortality(sources())


def test_the_public_tables_as_they_are(public_data):
    for year in (2022, 2024):
        files = sorted(public_data.glob(f"AG{year}*.csv"))
        table = read_mortality(files)
        for deaths, path in zip((table.women, table.men), files, strict=True):
            assert (deaths == np.loadtxt(path, delimiter=",", skiprows=1, encoding="utf-8-sig")[:, 1:]).all()
        if year == 2022:
            copy = read_mortality([public_data / "Oxylo_AG2022.xlsx"])
            assert copy.survival([65], 2027, 0.5) == pytest.approx(table.survival([65], 2027, 0.5), abs=1e-4)
    period = read_mortality([public_data / "Oxylo_GB1015WO.xlsx"])
    assert (period.first_year, period.men[0, 0], period.women[0, 0]) == (None, 0.0040102, 0.0033124)
    assert not any(str(public_data) in note for note in period.notes)


def test_the_public_curves_as_they_are(public_data):
    for path in public_data.glob("*rts*.csv"):
        assert (read_curve(path).rates == np.loadtxt(path, delimiter=",", skiprows=1)[:, 1]).all()


def test_experience_factors(tmp_path):
    table = read_mortality([wide("male.csv", MEN), wide("female.csv", WOMEN)])
    scaled = with_experience(table, tmp_path / saved("f.csv", "Leeftijd;Man;Vrouw\n61;3;50%\n"))
    assert (scaled.men[:, 0], scaled.women[:, 0]) == (pytest.approx([0.2, 1]), pytest.approx([0.02, 0.02]))
    with pytest.raises(InputError, match=r"row 2: factor is '?85"):
        with_experience(table, tmp_path / saved("f.csv", "age,factor\n61,85\n"))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("maturity,zero_rate\n1,0.031\n2,0.032\n", {}),
        ("looptijd;rente\n1;3,1\n2;3,2\n", {}),
        ("looptijd;rente (%)\n1;3,1%\n2;3,2%\n", {}),
        ("maturity,rate (%)\n1,0.031\n2,0.032\n", {"unit": "fraction"}),
        (DNB, {"date": dt.date(2027, 1, 1)}),
        (DNB, {"period": "2026-12-31"}),
    ],
)
def test_spellings_of_one_curve(text, options):
    assert read_curve(saved("c.csv", text), **options).rates == pytest.approx([0.031, 0.032])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("maturity,rate\n1,-0.2\n2,0.15\n", "can be 0.2% or 20%; mend it, or give --curve-unit"),
        ("maturity,rate (%)\n1,0.03\n", "give --curve-unit"),
        ("maturity,rate\n1,0.032\n2,0.33\n3,0.034\n", "row 3: the largest rate"),
        ("maturity,rate\n1,3.2\n2,0.033\n3,3.4\n", "row 3: .* far from both its neighbours"),
        ("maturity,rate\n1,3%\n2,3\n", "row 3"),
        ("maturity,rate\n1,0.03\n1,0.04\n", "row 3"),
        (DNB, "no curve for 2026-07-01, but for 30-11-2026, 31-12-2026; choose one with --curve-period"),
    ],
)
def test_a_doubtful_curve_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_curve(saved("c.csv", text), date=dt.date(2026, 7, 1))
