"""One invented table and one invented curve in the layouts of their publishers, and what is implausible in them."""

import datetime as dt
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tests.harness.dutch import english_in
from tests.harness.scenarios import write_sheets
from tests.harness.xlsb import write_xlsb
from xlpension.inputs.curve import read_curve
from xlpension.inputs.mortality import read_mortality
from xlpension.inputs.mortality.experience import with_experience
from xlpension.inputs.requests.basis import BasisRequest, read_basis
from xlpension.messages.errors import InputError
from xlpension.messages.language import say
from xlpension.messages.notes import is_warning
from xlpension.model.mortality import MortalityTable
from xlpension.tables.ambiguity import AmbiguityError
from xlpension.tables.options import WITHOUT_FLAGS

pytestmark = pytest.mark.usefixtures("empty_folder")

DATE = dt.date(2027, 1, 1)
AGES = range(60, 106)
MEN, WOMEN = ([round(level * 1.1 ** (age - 60), 5) for age in AGES] for level in (0.008, 0.005))
BOTH = list(zip(AGES, MEN, WOMEN, strict=True))
CURVE = {1: 2.1, 2: 2.2, 10: 2.65, 30: 2.6}


def saved(*lines, name="t.csv"):
    """A line is text or a list of cells."""
    text = "\n".join(line if isinstance(line, str) else ";".join(map(str, line)) for line in lines)
    Path(name).write_text(text + "\n", encoding="utf-8")
    return name


def warnings_in(notes):
    assert not english_in([say(note, "nl").replace("Sterftekans", "") for note in notes if is_warning(note)])
    return " | ".join(filter(is_warning, notes))


def projection(deaths, factor=1):
    return [["x", 2026, 2027, 2028], *([age, *[q * factor] * 3] for age, q in zip(AGES, deaths, strict=True))]


def ag_sheets():
    return {
        "Voorblad": [["AG 2026"]],
        "qx mannen 2024": projection(MEN, 1.1),
        "qx vrouwen 2024": projection(WOMEN, 1.1),
        "qx mannen 2026": projection(MEN),
        "qx vrouwen 2026": projection(WOMEN),
        "epx mannen 2026": projection(MEN[::-1], 40),
        "Resterende jaren vrouwen": projection([20] * len(AGES)),
    }


def hmd(sex, deaths):
    title = f"Atlantis, Life tables (period 1x1), {sex}\tLast modified: 16 Feb 2026, MPv5 (May07)"
    rows = [
        f"  {year}   {age:>4}{'+' * (age == 105)}   0.5  {q * factor:.5f}  0.50  100000  1  99999  1  1.00"
        for year, factor in ((2023, 1.1), (2024, 1))
        for age, q in zip(AGES, deaths, strict=True)
    ]
    return saved(title, "", "  Year   Age   mx   qx   ax   lx   dx   Lx   Tx   ex", *rows, name=f"{sex[0]}ltper.txt")


def in_words(age):
    return f"{age} jaar" + " of ouder" * (age == 105)


MORTALITY = {
    "AG": lambda: write_sheets("t.xlsx", ag_sheets()),
    "AG, binary": lambda: write_xlsb("t.xlsb", ag_sheets()),
    "HMD": lambda: [hmd("Females", WOMEN), hmd("Males", MEN)],
    "StatLine, sexes above": lambda: saved(
        '"Levensverwachting; geslacht, leeftijd"',
        "",
        ";Geslacht;Mannen;Mannen;Vrouwen;Vrouwen",
        ";Onderwerp;Sterftekans;Levensverwachting;Sterftekans;Levensverwachting",
        "Leeftijd (op 31 december);Perioden;kans;jaar;kans;jaar",
        *([in_words(age), "2016 tot 2021", 0.9, 20, 0.9, 20] for age in AGES),
        *([in_words(age), "2021 tot 2026", men, 20, women, 22] for age, men, women in BOTH),
        "Bron: CBS",
    ),
    "StatLine, sexes in rows": lambda: saved(
        "Geslacht;Leeftijd (op 31 december);Perioden;Sterftekans (kans);Levenden (tafelbevolking) (aantal)",
        *(
            [sex, in_words(age), "2025*", q, 1000 - age]
            for age, men, women in BOTH
            for sex, q in (("Totaal mannen en vrouwen", 0.5), ("Mannen", men), ("Vrouwen", women))
        ),
    ),
    "StatLine, periods above": lambda: saved(
        ";Sterftekans;;;Sterftekans",
        ";Mannen;;Vrouwen;",
        ";2016 tot 2021;2021 tot 2026;2016 tot 2021;2021 tot 2026",
        "Leeftijd;kans;kans;kans;kans",
        *([age, 0.9, men, 0.9, women] for age, men, women in BOTH),
    ),
    "merged sexes": lambda: saved(";Vrouwen;;Mannen;", "x;qx;ex;qx;ex", *([age, w, 20, m, 20] for age, m, w in BOTH)),
    "per mille in the title": lambda: saved(
        "Sterftekansen per 1.000",
        "",
        "leeftijd;man;vrouw",
        *([a, f"{1000 * m:.2f}", f"{1000 * w:.2f}"] for a, m, w in BOTH),
    ),
    "percent in header and cells": lambda: saved(
        "age;male (%);female (%)", *([age, f"{100 * m:.4f}%", f"{100 * w:.4f}"] for age, m, w in BOTH)
    ),
    "qx and qy": lambda: saved("x/y;qx;qy", *BOTH),
    "sheets qx and qy": lambda: write_sheets("t.xlsx", {"qy": projection(WOMEN), "qx": projection(MEN)}),
    "edition in the header": lambda: saved("Leeftijd;AG2026 heren;AG2026 dames", *BOTH),
    "side by side": lambda: saved("Vrouwen;;;Mannen;", "y;q;;x;q", *([a, w, "", a, m] for a, m, w in BOTH)),
    "below each other": lambda: saved("Vrouwen", *projection(WOMEN), "", "Mannen", "", *projection(MEN), "Bron: AG"),
    "years across by R, below each other": lambda: saved(
        *(
            line
            for sex, deaths in (("Men", MEN), ("Women", WOMEN))
            for line in (sex, ";X2026;X2027;X2028", *projection(deaths)[1:])
        )
    ),
    "ages across an empty corner": lambda: [
        saved(["", *AGES], [2026, *q], [2027, *q], name=f"{sex}ltper.csv") for sex, q in (("f", WOMEN), ("m", MEN))
    ],
    "ages across": lambda: saved(
        ["geslacht", "jaar", *AGES],
        *([sex, year, *q] for sex, q in (("M", MEN), ("V", WOMEN)) for year in (2026, 2027)),
    ),
    "select": lambda: saved(
        "sex;x;q[x];q[x-1]+1;qx", *([sex, a, q / 2, q / 1.5, q] for a, m, w in BOTH for sex, q in (("M", m), ("F", w)))
    ),
}


@pytest.mark.parametrize("layout", MORTALITY)
def test_layouts_of_one_table(layout):
    table = read_mortality(MORTALITY[layout]())
    assert (table.first_age, table.men[:, -1], table.women[:, 0]) == (60, pytest.approx(MEN), pytest.approx(WOMEN))
    assert not warnings_in(table.notes)


@pytest.mark.parametrize(
    ("layout", "note"),
    [
        ("AG", "'qx mannen 2024': not used: there is a later table"),
        ("AG", "'epx mannen 2026', 'Resterende jaren vrouwen'"),
        ("HMD", "qx of the last year, 2024"),
        ("StatLine, sexes above", "on 31 December"),
        ("StatLine, sexes above", "the latest is used, 2021-2026"),
        ("StatLine, sexes above", "'Bron: CBS'"),
        ("merged sexes", "columns that are not used: 'ex', 'ex'"),
        ("per mille in the title", "per 1,000"),
        ("select", "not 'q[x]'"),
    ],
)
def test_each_choice_is_noted(layout, note):
    assert note in "\n".join(read_mortality(MORTALITY[layout]()).notes)


@pytest.mark.parametrize("measure", ["q", "lx"])
@pytest.mark.parametrize("filler", ["", None, "NA", "-"])
def test_one_sex_ends_before_the_other(measure, filler):
    men, women, end = ([0.5, 1], [0.5, 0.5, 0.5, 1], 1) if measure == "q" else ([8, 4], [8, 4, 2, 1], 0)
    men += [end if filler is None else filler] * 2
    table = read_mortality(saved(f"x;{measure} man;{measure} vrouw", *zip(range(100, 104), men, women, strict=True)))
    assert (table.men.ravel().tolist(), table.women.ravel().tolist()) == ([0.5, 1, 1, 1], [0.5, 0.5, 0.5, 1])
    assert table.with_experience([0.5] * 4, [0.5] * 4).men.ravel().tolist() == [0.25, 1, 1, 1]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["x;q[x];q[x]+1;qx+2", "60;.1;.2;.3"], r"select table \('q\[x\]'"),
        (["Age;Duration 0;Duration 1;Durations 2+", "60;.1;.2;.3"], "select table"),
        (["x;l[x];l[x]+1;Ultimate", "60;9;8;7"], "select table"),
        (["x;man;vrouw", "60;.1;.1", "61;;.2"], "row 3: age 61 is empty"),
        (["x;man;vrouw", "100;.1;.1", "101;;.2", "102;.3;.3"], "row 3: age 101 is empty"),
        (["x;man;vrouw", "60;.1;.1", "61;NA;.2"], "row 3: age 61 is empty"),
        (["x;qx;y;qy", "60;.1;63;.1"], "several columns"),
        (["Man", "x;q", "60;.1", "Vrouw", "x;q", "60;?"], "row 6"),
        (["x;q", "60-64;.1"], "not a number"),
        (["Life tables (cohort 1x1)", "Year;Age;mx;qx;ax", "1900;0;.1;.1;.5"], "years of birth"),
    ],
)
def test_what_cannot_be_read_is_refused(lines, message):
    with pytest.raises(InputError, match=message):
        read_mortality(saved(*lines))


def test_the_hmd_table_of_both_sexes_serves_for_everybody():
    table = read_mortality(hmd("Total", MEN))
    assert table.men[:, 0] == pytest.approx(MEN) and table.women[:, 0] == pytest.approx(MEN)


def test_one_sheet_for_both_sexes_gets_a_warning():
    book = write_sheets("t.xlsx", {"A": projection(MEN), "B": projection(WOMEN)})
    table = read_mortality([f"male={book}", f"female={book}"], replace(WITHOUT_FLAGS, sheet="B"))
    assert "sheet 'B' serves for both" in warnings_in(table.notes)


def test_each_alternative_sheet_can_be_chosen():
    sheets = {
        f"{name} {sex}": projection(q, f)
        for name, f in (("Laag", 1), ("Hoog", 1.5))
        for sex, q in (("man", MEN), ("vrouw", WOMEN))
    }
    with pytest.raises(AmbiguityError) as caught:
        read_mortality(write_sheets("t.xlsx", sheets), WITHOUT_FLAGS)
    assert (caught.value.option, caught.value.alternatives) == ("sheet", ("Laag man", "Hoog man"))
    assert "--" not in str(caught.value)
    table = read_mortality("t.xlsx", replace(WITHOUT_FLAGS, sheet="Hoog man"))
    assert (table.men[0, 0], table.women[0, 0]) == pytest.approx((0.012, 0.0075))


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        (lambda: saved("x;man;vrouw", *BOTH[:31]), "ends at age 90"),
        (lambda: saved("x;man;vrouw", *([a, 1 if a >= 85 else m, w] for a, m, w in BOTH)), "ends at age 85"),
        (lambda: saved("x;lx", *([age, max(88 - age, 0)] for age in AGES)), "ends at age 87"),
        (lambda: saved("x;man;vrouw", *([a, m / 100, w / 100] for a, m, w in BOTH)), "check its unit"),
        (lambda: saved("x;man;vrouw", *([a, 1 - m, 1 - w] for a, m, w in BOTH)), "check its unit"),
        (lambda: saved("x;vrouw;man", *BOTH), "may be swapped"),
        (lambda: saved("x;man;vrouw", *BOTH, name="AG2014.csv"), "dates from 2014"),
        (lambda: saved("GBM/V 2005-2010", "x;man;vrouw", *BOTH), "dates from 2010"),
        (lambda: saved("x;man;vrouw", *BOTH, name="tafel 2060.csv"), "that of 2060"),
        (lambda: saved("x;2030;2031", *BOTH), "starts in 2030"),
        (lambda: saved("x;2027;2028", *BOTH), "ends in 2028"),
        (lambda: saved("x;man;vrouw;ervaringsfactor", *([*row, 0.8] for row in BOTH)), "'ervaringsfactor'"),
    ],
)
def test_an_implausible_table_gets_a_warning(table, warning):
    assert warning in warnings_in(read_basis(BasisRequest(DATE, table())).notes)


FLAT = MortalityTable([0.1] * 4, [0.1] * 4, 64)


def scaled(*lines):
    return with_experience(FLAT, saved(*lines))


def factors(table):
    return (10 * np.hstack([table.men, table.women]).T).round(9).tolist()


@pytest.mark.parametrize(
    "lines",
    [
        ["leeftijd;vrouwen;mannen", "66;0,9;0,7", "65;0,9;0,7", "Bron: fonds"],
        ["x;Factor man (%);Factor vrouw (%)", "65 jaar;70;90", "66 jaar;70;90"],
        ["Ervaringssterfte in procenten", "leeftijdsklasse;man;vrouw", "65-66;70;90"],
        ["age;gender;experience factor", "65;F;.9", "65;M;.7", "66;M;.7", "66;F;.9"],
    ],
)
def test_layouts_of_experience_factors(lines):
    table = scaled(*lines)
    assert factors(table) == factors(table.partners) == [[1, 0.7, 0.7, 1], [1, 0.9, 0.9, 1]]
    assert not warnings_in(table.notes)


@pytest.mark.parametrize(
    ("lines", "is_doubtful"),
    [
        (["age;male;female;male partner;female partner", "66+;.7;.9;1.2;1.1"], False),
        (["leeftijd;weduwe;weduwnaar;man;vrouw", "66+;1.1;1.2;.7;.9"], False),
        (["leeftijd;man;vrouw;partner van man;partner van vrouw", "66+;.7;.9;1.1;1.2"], False),
        (["x;HV man;HV vrouw;MV man;MV vrouw", "66+;.7;.9;1.2;1.1"], True),
        ([";Hoofdverzekerde;;Medeverzekerde;", "x;man;vrouw;man;vrouw", "66+;.7;.9;1.2;1.1"], True),
        (["rol;x;man;vrouw", "deelnemer;66+;.7;.9", "partner;66+;1.2;1.1"], False),
    ],
)
def test_factors_for_partners(lines, is_doubtful):
    table = scaled(*lines)
    assert factors(table) == [[1, 1, 0.7, 0.7], [1, 1, 0.9, 0.9]]
    assert factors(table.partners) == [[1, 1, 1.2, 1.2], [1, 1, 1.1, 1.1]]
    assert ("partner's own" in warnings_in(table.notes)) == is_doubtful


def test_a_sheet_of_factors_for_each_sex():
    sheets = {sheet: [["leeftijd", "factor"], ["65-66", each]] for sheet, each in (("Vrouwen", 0.9), ("Mannen", 0.7))}
    table = with_experience(FLAT, write_sheets("t.xlsx", sheets))
    assert factors(table) == [[1, 0.7, 0.7, 1], [1, 0.9, 0.9, 1]] and not warnings_in(table.notes)


def test_doubtful_experience_factors():
    assert "seems to be for men" in warnings_in(scaled("Ervaringssterfte mannen", "x;factor", "65;.9").notes)
    assert "'hoog inkomen'" in warnings_in(scaled("x;factor;hoog inkomen", "65;.9;.7").notes)
    assert "around 0.10" in warnings_in(scaled("x;factor", "65;.1").notes)
    for lines, message in (
        (["x;man", "65;.9"], "no factors for women"),
        (["x;factor;man;vrouw", "65;.9;.9;.9"], "the same people"),
        (["x;factor", "60-65;.9", "65;.8"], "row 3: .* row 2 gives that age"),
        (["x;factor", "60-63;.9", "65;.8"], "age 64 is missing"),
        (["x;factor;partner man", "65;.9;1"], "women among the partners"),
    ):
        with pytest.raises(InputError, match=message):
            scaled(*lines)


def eiopa():
    def sheet(shift):
        parameters = [["", name, 1, 1] for name in ("Coupon_freq", "LLP", "Convergence", "UFR", "alpha", "CRA")]
        head = [[""], ["", "Main menu", "Euro", "Sweden"], ["", "", "EUR_31_12_2026_SWP_LLP_20", "SE_31_12_2026"]]
        return [*head, *parameters, ["", "VA"], *(["", n, rate / 100 + shift, 0.03] for n, rate in CURVE.items())]

    return write_sheets(
        "t.xlsx", {"Main_Menu": [["Menu"]], "RFR_spot_with_VA": sheet(0.002), "RFR_spot_no_VA": sheet(0)}
    )


CURVES = {
    "EIOPA": eiopa,
    "DNB's API": lambda: saved(
        "value;maturityInYears;period",
        *(
            [rate + shift, n, day]
            for day, shift in (("2026-12-31T00:00:00", 0), ("2026-11-30T00:00:00", 1))
            for n, rate in CURVE.items()
        ),
    ),
    "months as periods": lambda: saved(
        "Periode;Looptijd;Waarde",
        *([m, f"{n} jaar", r + s] for m, s in (("2026-11", 1), ("2026-12", 0)) for n, r in CURVE.items()),
    ),
    "dates across": lambda: saved(
        "Looptijd;dec 2026;nov 2026", *([n, r, 1] for n, r in CURVE.items()), "60;;1", "Bron: DNB"
    ),
    "day numbers across": lambda: write_sheets(
        "t.xlsx", {"RTS": [["Looptijd", 46356, 46387], *([n, 1, r] for n, r in CURVE.items())]}
    ),
    "maturities across": lambda: saved(
        ["Datum", *(f"{n}Y" for n in CURVE)], ["30-11-2026", 1, 1, 1, 1], ["31-12-2026", *CURVE.values()]
    ),
    "tenors": lambda: saved(
        "Tenor;Zero rate", *zip(("12m", "1Y12M", "10 yrs", "360 maanden"), CURVE.values(), strict=True)
    ),
    "months": lambda: saved("Looptijd (maanden);Rente", *([12 * n, r] for n, r in CURVE.items())),
    "months by letter": lambda: saved("Tenor (M);Rate", *([12 * n, r] for n, r in CURVE.items())),
    "days": lambda: saved("Tenor (days);Rate", *([365 * n, r] for n, r in CURVE.items())),
    "units in the title": lambda: saved(
        "Looptijden in maanden, rente in basispunten", "looptijd;rente", *([12 * n, 100 * r] for n, r in CURVE.items())
    ),
    "letters, from today": lambda: saved("t;r", "0;0", *CURVE.items()),
    "empty corner": lambda: saved(";30-11-2026;31-12-2026", *([n, 1, r] for n, r in CURVE.items())),
    "a sheet for each date": lambda: write_sheets(
        "t.xlsx",
        {
            day: [["looptijd", "rente"], *([n, r + shift] for n, r in CURVE.items())]
            for day, shift in (("2026-11-30", 1), ("2026-12-31", 0))
        },
    ),
    "basis points": lambda: saved("maturity;rate (bp)", *([n, round(100 * r)] for n, r in CURVE.items())),
    "own header": lambda: saved(
        "looptijd;DNB-rente incl. UFR;disconteringsfactor", *([n, r, 0.9] for n, r in CURVE.items())
    ),
    "binary": lambda: write_xlsb("t.xlsb", {"RTS": [["looptijd", "rente"], *map(list, CURVE.items())]}),
}


@pytest.mark.parametrize("layout", CURVES)
def test_layouts_of_one_curve(layout):
    curve = read_curve(CURVES[layout](), date=DATE)
    assert dict(zip(curve.maturities, 100 * curve.rates, strict=True)) == pytest.approx(CURVE)
    assert not warnings_in(curve.notes)


def test_discount_factors_are_not_taken_for_percentages():
    with pytest.raises(InputError, match="discount factors"):
        read_curve(saved("maturity;value", *([n, round((1 + r / 100) ** -n, 5)] for n, r in CURVE.items())))


def plain_curve(*titles, header="looptijd;rente", name="t.csv", factor=1):
    return saved(*titles, header, *([n, f"{factor * rate:.7f}"] for n, rate in CURVE.items()), name=name)


@pytest.mark.parametrize(
    ("curve", "warning"),
    [
        (lambda: plain_curve("RTS per 30 september 2026"), "of 2026-09-30, long before"),
        (lambda: plain_curve(name="rts_20251231.csv"), "of 2025-12-31, long before"),
        (lambda: plain_curve(name="rts 2025.csv"), "of 2025-12-31, long before"),
        (lambda: plain_curve(header="looptijd;31-12-2025"), "long before"),
        (lambda: plain_curve(header="looptijd;rente (31-12-2025)"), "long before"),
        (lambda: plain_curve("RTS ultimo 2025", "Afgedrukt op 28-12-2026"), "of 2025-12-31, long before"),
        (lambda: saved("valuation date;term;rate", "20251231;30;2,1"), "of 2025-12-31, long before"),
        (lambda: plain_curve("Stand 2027-03-31"), "after the valuation date"),
        (lambda: plain_curve(header="looptijd;forward rate"), "says 'forward'"),
        (lambda: plain_curve("Reële rente"), "says 'Reële'"),
        (lambda: plain_curve("Swaprente"), "says 'Swaprente'"),
        (lambda: plain_curve(factor=5), "reaches 13.25%"),
        (lambda: plain_curve(factor=0.0001), "divided by 100 twice"),
        (lambda: saved("looptijd;rente", "1;2,1", "10;2,6"), "ends at 10 years"),
        (lambda: saved("looptijd;rente;rente met UFR", "30;2,1;2,6"), "'rente met UFR'"),
    ],
)
def test_an_implausible_curve_gets_a_warning(curve, warning):
    assert warning in warnings_in(read_basis(BasisRequest(DATE, curve=read_curve(curve()))).notes)


@pytest.mark.parametrize("name", ["rts_2026-11-30.csv", "rts 2026.csv", "rts 2027.csv", "cp2022 2026q4.csv"])
def test_a_recent_curve_gets_none(name):
    assert not warnings_in(read_curve(plain_curve(name=name), date=DATE).notes)


@pytest.mark.parametrize(
    ("lines", "option", "alternatives", "rate"),
    [
        (["looptijd;rente", "30;0,2"], "unit", ("fraction", "percent"), 0.002),
        (["looptijd;30-6-2026;31-7-2026", "30;1;2"], "period", ("30-6-2026", "31-7-2026"), 0.02),
        (["looptijd;rente laag;rente hoog", "30;1;3"], "column", ("rente laag", "rente hoog"), 0.03),
    ],
)
def test_an_ambiguous_curve_offers_its_alternatives(lines, option, alternatives, rate):
    with pytest.raises(AmbiguityError, match=f"--curve-{option}"):
        read_curve(saved(*lines), date=DATE)
    with pytest.raises(AmbiguityError) as caught:
        read_curve("t.csv", WITHOUT_FLAGS, date=DATE)
    assert (caught.value.option, caught.value.alternatives, "--" in str(caught.value)) == (option, alternatives, False)
    assert read_curve("t.csv", date=DATE, **{option: alternatives[1]}).rates == pytest.approx([rate])


def test_another_country_of_eiopa():
    assert read_curve(eiopa(), column="sweden").rates.tolist() == [0.03] * 4
