"""Mortality, curves and amounts by a mapping; years of birth; and the layouts of the SOA, EIOPA and the ECB."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import xlpension
from tests.harness.scenarios import write_sheets
from xlpension import InputError, ReadOptions, read_curve, read_mortality
from xlpension.cli.main import main
from xlpension.messages.notes import is_warning

pytestmark = pytest.mark.usefixtures("empty_folder")

AGES, BORN = range(50, 111), range(1915, 2011)
RATES = {1: 2.1, 2: 2.2, 10: 2.65, 30: 2.6}


def q(age, year=2027, level=0.003):
    return round(level * 1.09 ** (age - 50) * 0.99 ** (year - 2027), 8)


def saved(*lines, name="t.csv"):
    text = "\n".join(line if isinstance(line, str) else ";".join(map(str, line)) for line in lines)
    Path(name).write_text(text + "\n", encoding="utf-8")
    return name


def mapped(*lines):
    return ReadOptions(mapping=saved(*lines, name="m.toml"))


def by_birth(corner="leeftijd", known=lambda year: True):
    return [[corner, *BORN], *([age, *(q(age, b + age) if known(b + age) else "" for b in BORN)] for age in AGES)]


def warnings_of(table):
    return " | ".join(filter(is_warning, table.notes))


BY_BIRTH = {
    "title": lambda: (saved("Sterftekansen per geboortejaar", *by_birth()), ReadOptions()),
    "corner": lambda: (saved(*by_birth("age / year of birth")), ReadOptions()),
    "name of the file": lambda: (saved(*by_birth(), name="qx_birth_cohort.csv"), ReadOptions()),
    "empty past": lambda: (saved("geboortejaar", *by_birth(known=range(2022, 2101).__contains__)), ReadOptions()),
    "long": lambda: (
        saved("geboortejaar;x;qx", *([b, age, q(age, b + age)] for b in BORN for age in AGES if b + age > 2020)),
        ReadOptions(),
    ),
    "ages across": lambda: (
        saved(["Birth year", *AGES], *([b, *(q(x, b + x) for x in AGES)] for b in BORN)), ReadOptions()
    ),
    "only the years mapped": lambda: (saved(*by_birth()), mapped("[units]", 'years = "birth"')),
    "all mapped": lambda: (
        saved(*by_birth("Ldt")),
        mapped("[units]", 'years = "birth"', "[columns]", 'Ldt = "age"', '"1900..2020" = "q"'),
    ),
}  # fmt: skip


@pytest.mark.parametrize("make", BY_BIRTH.values(), ids=BY_BIRTH)
def test_someone_born_in_1967_follows_that_column(make):
    table = read_mortality(*make())
    expected = np.cumprod([1, *(1 - q(age, 1967 + age) for age in range(60, 110))])
    assert table.survival([60], 2027, 0.5)[0, :51] == pytest.approx(expected, rel=1e-12)
    assert "years of birth 191" in table.notes[0] and not warnings_of(table)


@pytest.mark.parametrize("title", ["", "Generatietafel", "per geboortejaar en kalenderjaar"])
def test_years_that_may_be_either_are_never_taken_in_silence(title):
    name = saved(title, *by_birth())
    if title:
        with pytest.raises(InputError, match=r"calendar years or years of birth.*--mortality-mapping"):
            read_mortality(name)
    else:
        assert "taken for calendar years" in warnings_of(read_mortality(name))
    table = read_mortality(name, ReadOptions(years="calendar"))
    assert (table.first_year, table.men[0, 0]) == (1915, q(50, 1965)) and "birth" not in warnings_of(table)


def test_a_generation_table_that_starts_today_is_by_calendar_year():
    table = read_mortality(saved("Generatietafel", ["x", 2026, 2027], *([x, q(x, 2026), q(x)] for x in AGES)))
    assert table.first_year == 2026 and not warnings_of(table)


@pytest.mark.parametrize("scale", [100, 1000, 100_000])
def test_a_unit_is_proved_by_certain_death_or_else_asked_for(scale):
    rows = [[age, f"{q(age) * scale:.8f}"] for age in AGES]
    assert read_mortality(saved("age;qx", *rows, [111, scale])).men[10, 0] == pytest.approx(q(60))
    with pytest.raises(InputError, match=f"no probability; if these are deaths per {scale:,}"):
        read_mortality(saved("age;qx", *rows))
    assert read_mortality(saved(f"per {scale}", "age;qx", *rows)).men[10, 0] == pytest.approx(q(60))


@pytest.mark.parametrize(("last", "is_early"), [(99, True), (100, True), (110, False)])
def test_a_table_that_stops_early_gets_a_warning(last, is_early):
    table = read_mortality(saved("age;qx", *([age, q(age)] for age in range(50, last + 1))))
    assert (f"ends at age {last}" in warnings_of(table)) == is_early


ODD = [["Ldt", "H", "D", "Nr"], *([x, f"{1000 * q(x):.5f}", f"{1000 * q(x, level=0.002):.5f}", 7] for x in AGES)]
ODD_MAPPING = ["[units]", 'values = "per 1000"', "[columns]", 'Ldt = "age"', 'H = "q_male"', 'D = "q_female"']
LONG = [["L", "S", "Tafel", "W"], *([x, s, t, q(x, level=f * v)] for x in AGES for s, v in ((1, 0.003), (2, 0.002))
                                    for t, f in (("A", 1), ("B", 0.5)))]  # fmt: skip
MAPPED = {
    "columns": lambda: (saved("A title", *ODD), mapped(*ODD_MAPPING, 'Nr = "ignore"')),
    "no header": lambda: (
        saved(*([x, q(x), q(x, level=0.002)] for x in AGES)),
        mapped("[source]", "header_rows = 0", "[columns]", '"[A]" = "age"', '"[B]" = "q_male"', '"[C]" = "q_female"'),
    ),
    "codes and rows": lambda: (
        saved(*LONG),
        mapped('rows.keep = { Tafel = ["a"] }', 'sex = { 1 = "male", 2 = "female" }',
               'columns = { L = "age", S = "sex", Tafel = "ignore", W = "q" }'),
    ),
    "sheets": lambda: (
        write_sheets("t.xlsx", {name: [["L", "W"], *([x, q(x, level=level)] for x in AGES)]
                                for name, level in (("Een", 0.002), ("Twee", 0.003), ("Drie", 0.001))}),
        mapped('source.sheets = ["Een", "Twee"]', 'sex = { Een = "female", Twee = "male" }',
               'columns = { L = "age", W = "q" }'),
    ),
}  # fmt: skip


@pytest.mark.parametrize("make", MAPPED.values(), ids=MAPPED)
def test_mortality_by_a_mapping(make):
    table = read_mortality(*make())
    assert table.men[:, 0] == pytest.approx([q(x) for x in AGES])
    assert table.women[:, 0] == pytest.approx([q(x, level=0.002) for x in AGES])
    assert any("m.toml, SHA-256" in note for note in table.notes)


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        (ODD_MAPPING, "does not list 'Nr'"),
        ([*ODD_MAPPING, 'Nr = "?"'], r"m.toml: \[columns\] 'Nr': is still open"),
        ([*ODD_MAPPING, 'Nr = "age"'], "one column the role age"),
        ([*ODD_MAPPING, 'Nr = "rate"'], "unknown value 'rate'"),
        ([*ODD_MAPPING, 'Nr = "ignore"', 'Z = "year"'], "has no column 'Z'"),
        ([*ODD_MAPPING[2:], 'Nr = "ignore"'], "deaths per 1,000"),
        ([*ODD_MAPPING[:4], 'H = "lx"', 'D = "ignore"', 'Nr = "ignore"'], "never rises"),
        (['kind = "curve"'], 'kind = "mortality"'),
        (["units = 3"], "must be a section"),
        (["rows.keep = { Nr = [8] }", *ODD_MAPPING, 'Nr = "ignore"'], "leaves no row"),
    ],
)
def test_a_mapping_is_closed(lines, reason):
    with pytest.raises(InputError, match=reason):
        read_mortality(saved(*ODD), mapped(*lines))


def test_a_table_of_the_soa_and_the_ultimate_part_of_a_select_one():
    about = [
        'Table Name:,"2015 Basic – Female, ANB"',
        "Content Type:,Insured",
        "",
        "Table # ,1",
        "Scaling Factor:,0",
        "",
    ]
    ultimate = ["Row\\Column,1", *(f"{x},{q(x)}" for x in AGES)]
    select = ["Row\\Column,1,2", *(f"{x},{q(x) / 2},{q(x) / 3}" for x in AGES), "", "Table # ,2", ""]
    for lines in (ultimate, select + ultimate):
        assert read_mortality("unisex=" + saved(*about, *lines)).men[:, 0].tolist() == [q(x) for x in AGES]
    with pytest.raises(InputError, match="of women only"):
        read_mortality("t.csv")
    with pytest.raises(InputError, match="not one of death probabilities"):
        read_mortality(saved(*about, *select))


def test_the_real_tables_that_need_more_than_a_header(public_data):
    assert read_curve(public_data / "EIOPA_curves_as_csv.csv").rates[[0, -1]].tolist() == [0.03472, 0.03278]
    assert read_curve(public_data / "EIOPA_curves_as_csv.csv", column="Iceland").rates[0] == 0.08226
    assert read_mortality(f"unisex={public_data / 'SOA_t17.csv'}").men[[0, 99], 0].tolist() == [0.00245, 0.64743]
    with pytest.raises(InputError, match=r"different tables .* --mortality-mapping"):
        read_mortality(public_data / "USA_Annuities_1994GAR.csv")
    roles = 'Age = "age", qx1994 = "q_male", qy1994 = "q_female", '
    roles += ", ".join(f'{header} = "ignore"' for header in ("AAx", "AAy", "Male", "Female"))
    table = read_mortality(public_data / "USA_Annuities_1994GAR.csv", mapped(f"columns = {{ {roles} }}"))
    assert (table.men[0, 0], table.women[0, 0]) == (0.000592, 0.000531)


KEY = "YC.B.U2.EUR.4F.G_N_A.SV_C_YM."
ECB = [
    f"{KEY}{code}_{n}Y,{code}_{n}Y,2026-12-31,{r + more}"
    for code, more in (("SR", 0), ("IF", 1))
    for n, r in RATES.items()
]
CONTINUOUS = {
    "long": lambda: (saved("KEY,DATA_TYPE_FM,TIME_PERIOD,OBS_VALUE", *ECB), ReadOptions()),
    "keys only": lambda: (saved("KEY,X,TIME_PERIOD,OBS_VALUE", *ECB), ReadOptions()),
    "wide": lambda: (
        saved(["DATE", "TIME PERIOD", *(f"Spot ({KEY}SR_{n}Y)" for n in RATES)], ["2026-12-31", "", *RATES.values()]),
        ReadOptions(),
    ),
    "mapped": lambda: (
        saved("Pt;Niveau;Bod", *([12 * n, 100 * r, 1] for n, r in RATES.items())),
        mapped('units = { rates = "basis points", maturities = "months", compounding = "continuous" }',
               'columns = { Pt = "maturity", Niveau = "rate", Bod = "ignore" }'),
    ),
}  # fmt: skip


@pytest.mark.parametrize("make", CONTINUOUS.values(), ids=CONTINUOUS)
def test_continuous_rates_discount_as_such(make):
    curve = read_curve(*make())
    assert curve.discount(list(RATES)) == pytest.approx([math.exp(-n * r / 100) for n, r in RATES.items()])
    assert "continuous" in curve.notes[0] and not warnings_of(curve)


def test_two_curves_of_the_ecb_in_one_file_are_a_choice():
    name = saved("KEY,X,TIME_PERIOD,OBS_VALUE", *ECB, *(row.replace("G_N_A", "G_N_C") + "9" for row in ECB))
    with pytest.raises(InputError, match=r"'G_N_A', 'G_N_C'.*--curve-column"):
        read_curve(name)
    assert read_curve(name, column="G_N_C").rates[0] == pytest.approx(math.expm1(0.0219))


def test_amounts_by_a_mapping():
    ours = saved("id;provision;capital", "1;1500.00;1800.00", "2;700.00;900.00", name="ours.csv")
    theirs = saved(
        "Bedragen x 1.000", "K;A;B;Run", "1;1,0;1,2;nieuw", "1;0,5;0,6;nieuw", "2;0,7;0,9;nieuw", "2;9;9;oud"
    )
    lines = ['rows = { drop = { Run = ["oud"] }, repeats = "add" }', 'units.amounts = "thousands"']
    mapping = saved(*lines, 'columns = { K = "id", A = "provision", B = "capital", Run = "ignore" }', name="m.toml")
    assert main(["reconcile", ours, theirs, "--mapping", mapping]) == 0
    assert any("leaves out: 1" in note for note in xlpension.reconcile(ours, theirs, mapping=mapping).notes)


def test_the_flags_of_convert_take_mappings(capsys):
    members = saved("id;age;sex;pension;pension_age", "1;109;M;1000;67", name="members.csv")
    table = [saved(*ODD), "--mortality-mapping", saved(*ODD_MAPPING, 'Nr = "ignore"', name="m.toml")]
    roles = 'columns = { A = "maturity", B = "rate" }'
    curve = [saved("A;B", "1;2,5", "30;2,5", name="c.csv"), "--curve-mapping", saved(roles, name="c.toml")]
    twin = saved("age;male;female", *([x, q(x), q(x, level=0.002)] for x in AGES), name="twin.csv")
    printed = []
    for basis in (["--mortality", *table, "--curve", *curve], ["--mortality", twin, "--rate", "2.5%"]):
        assert main(["convert", members, *basis, "--date", "2027-01-01", "--funding", "100%", "-o", "out.csv"]) == 0
        printed.append(Path("out.csv").read_text())
    assert printed[0] == printed[1] and "c.toml, SHA-256" in capsys.readouterr().err


def inspected(capsys, *arguments):
    assert main(["inspect", *map(str, arguments), "--date", "2027-01-01", "--json", "-o", "proposal.toml"]) == 0
    return json.loads(capsys.readouterr().out), Path("proposal.toml").read_text(encoding="utf-8")


READABLE = {
    "period": (
        lambda: saved("leeftijd;man;vrouw;lx", *([x, q(x), q(x) / 2, 999 - x] for x in AGES)),
        '"man" = "q_male"',
    ),
    "by birth": (lambda: BY_BIRTH["title"]()[0], '"1915..2010" = "q"'),
    "ages across": (lambda: BY_BIRTH["ages across"]()[0], '"50..110" = "q"'),
    "curve": (lambda: saved("looptijd;rente;bron", *([n, r, "DNB"] for n, r in RATES.items())), 'rates = "percent"'),
    "ecb": (lambda: CONTINUOUS["long"]()[0], "# [columns]"),
    "amounts": (lambda: saved("id;Voorziening;Naam", "1;100,50;A", "2;7;B"), '"Voorziening" = "provision"'),
}


@pytest.mark.parametrize(("make", "line"), READABLE.values(), ids=READABLE)
def test_inspect_tells_the_kind_and_its_proposal_changes_no_figure(capsys, make, line):
    found, text = inspected(capsys, name := make())
    assert found["readable"] and found["figures"] and line in text
    Path("proposal.toml").rename("m.toml")
    assert inspected(capsys, name, "--mapping", "m.toml")[0]["figures"] == found["figures"]


@pytest.mark.parametrize(
    ("make", "flags", "answers", "figure"),
    [
        (lambda: saved(*ODD), ["--as", "mortality"], ["per 1000", "q_male", "q_female", "ignore"], q(65)),
        (lambda: saved("age;qx", *([x, f"{1000 * q(x):.5f}"] for x in AGES)), [], ["per 1000"], q(65)),
        (lambda: saved("Generatietafel", *by_birth()), [], ["birth"], q(65)),
        (lambda: saved("x;qx;Sterftekans", *([x, q(x) / 2, q(x)] for x in AGES)), [], ["ignore", "q"], q(65)),
        (lambda: saved(*RATES.items()), ["--as", "curve"], ["percent", "years", "rate"], 0.021),
        (lambda: saved("Z;A", "a;1,5", "b;2"), ["--as", "amounts"], ["id", "provision"], 2),
    ],
)
def test_what_a_file_does_not_settle_is_left_open(capsys, make, flags, answers, figure):
    found, text = inspected(capsys, name := make(), *flags)
    assert not found["readable"] and text.count('"?"') == len(answers), text
    assert main(["inspect", name, "--mapping", "proposal.toml"]) == 1 and "still open" in capsys.readouterr().err
    for answer in answers:
        text = text.replace('"?"', f'"{answer}"', 1)
    found = inspected(capsys, name, "--mapping", saved(text, name="m.toml"))[0]
    assert found["figures"][0]["value"] == pytest.approx(figure)


def test_a_member_file_with_open_questions_stays_a_member_file(capsys):
    found = inspected(capsys, saved("Nr;Geboortedatum;OPLL;Voorziening", "1;1960-01-31;100;1500"))[0]
    assert not found["readable"] and "kind" not in found
