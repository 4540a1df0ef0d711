"""Wide and long member files. With nobody dying before 100 and no interest, a provision is years times amount."""

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.inputs.member_tables import FUND, TERMS, UNTIL_99, converter, renamed
from xlpension.cli.main import main
from xlpension.inputs.suggest.code_words import status_named
from xlpension.jobs.convert import convert
from xlpension.messages.errors import InputError
from xlpension.messages.notes import is_warning
from xlpension.model.mortality import synthetic_table

LONG = "Nr;Geboortedatum;Geslacht;Status;Soort;Bedrag;Ingangsleeftijd;Eindleeftijd\n"


@pytest.fixture
def converted(tmp_path):
    return converter(tmp_path)


def by_kind(fund):
    """Of the pensions on a member's own life."""
    kinds = fund.conversion.provision_by_kind
    own = ("old_age", "temporary", "disability", "partner_in_payment", "orphan_in_payment")
    return {kind: kinds[kind].round(6).tolist() for kind in own if kind in kinds and kinds[kind].any()}


@pytest.mark.parametrize(
    "text",
    [
        LONG + "1;1977-01-01;M;actief;OP;10;68;\n2;1977-01-01;V;nabestaande;PP;10;;\n3;2007-01-01;V;wees;WZP;10;;\n"
        "1;1977-01-01;M;premievrij;OP;10;65;\n1;;;;TOP;10;62;67\n4;1977-01-01;M;arbeidsongeschikt;AOP;10;;68\n",
        "Nr;Geboortedatum;Geslacht;Pensioensoort;Jaarbedrag;Ingangsdatum;Einddatum\n"
        "1;1977-01-01;M;Ouderdomspensioen;10;2045-01-01;9999-12-31\n1;1977-01-01;M;Ouderdomspensioen;10;2042-01-01;\n"
        "1;1977-01-01;M;Overbruggingspensioen;10;2039-01-01;2043-12-31\n"
        "2;1977-01-01;V;Ingegaan partnerpensioen;10;2020-05-01;\n3;2007-01-01;V;Ingegaan wezenpensioen;10;;\n"
        "4;1977-01-01;V;Arbeidsongeschiktheidspensioen;10;2020-05-01;2045-01-01\n",
        "member_id;age;gender;benefit_type;annual_amount;start_age;end_age\n1;50;M;old_age;10;68;\n1;50;M;OP65;10;;\n"
        "1;50;M;bridging;10;62;67\n2;50;F;partner_in_payment;10;;\n3;20;F;orphan_in_payment;10;;\n"
        "4;50;M;disability;10;;68\n",
        "Nr;Leeftijd;Geslacht;Status;OP65;OP68;TOP;Ingang TOP;Einde TOP;Ingegaan PP;Ingegaan WzP;AOP tot 68\n"
        "1;50;M;actief;10;10;10;62;67;;;\n2;50;V;partner;;;;;;10;;\n3;20;V;wees;;;;;;;10;\n4;50;M;AO;;;;;;;;10\n",
        "Nr;Leeftijd;Geslacht;Status;OP 1;Pensioenleeftijd 1;OP 2;Pensioenleeftijd 2;TOP 62-67;NP;Wezenpensioen;"
        "AOP;Eindleeftijd AOP\n1;50;M;actief;10;65;10;68;10;;;;\n2;50;V;weduwe;0;;;;;10;;;\n3;20;V;wees;0;;;;;;10;;\n"
        "4;50;M;WIA;0;;;;;;;10;68\n",
    ],
    ids=["long", "long with dates", "long in English", "wide", "wide with numbered columns"],
)
def test_one_fund_in_several_layouts(converted, text):
    assert by_kind(converted(text)) == {
        "old_age": [10 * 32 + 10 * 35, 0, 0, 0],
        "temporary": [10 * 5, 0, 0, 0],
        "disability": [0, 0, 0, 10 * 18],
        "partner_in_payment": [0, 10 * 50, 0, 0],
        "orphan_in_payment": [0, 0, 10 * 5, 0],
    }


@pytest.mark.parametrize(
    ("text", "provisions"),
    [
        (LONG + "1;1957-01-01;V;gepensioneerd;OP;10;65;\n1;1957-01-01;V;nabestaande;PP;7;;\n", [17 * 30]),
        (LONG + "1;1964-01-01;V;gepensioneerd;TOP;7;62;67\n1;1964-01-01;V;slaper;OP;10;67;\n", [7 * 4 + 10 * 33]),
        (LONG + "1;1977-01-01;V;partner;PP;7;;\n1;1977-01-01;V;actief;OP;10;68;\n", [7 * 50 + 10 * 32]),
        (
            "Nr;Leeftijd;Geslacht;Status;Aanspraak OP;Uitkering per maand;Pensioenleeftijd\n"
            "1;50;M;actief;10;;68\n2;70;M;gepensioneerd;;10;65\n",
            [320, 3600],
        ),
        (
            ";;;Opgebouwd;;Te bereiken;;\nNr;Leeftijd;Geslacht;OP;PP;OP;PP;Pensioenleeftijd\n1;50;M;10;0;20;14;68\n",
            [320],
        ),
        ("Nr;Leeftijd;Geslacht;OP;Pensioenleeftijd\n;jaar;;per maand;jaar\n1;50;M;10;68\n", [3840]),
        ("Nr;Leeftijd;Geslacht;OP (centen per kwartaal);Pensioenleeftijd\n1;50;M;250;68\n", [320]),
        ("Nr;Leeftijd;Geslacht;OP;Eenheid;Pensioenleeftijd\n1;50;M;10;jaar;68\n2;50;M;10;maand;68\n", [320, 3840]),
        ("Nr;Leeftijd;Geslacht;OP;Pensioenleeftijd;TOP;Eindleeftijd\n1;50;M;10;68;;70\n", [20]),
        ("Nr;Leeftijd;Geslacht;Status;OP65;AOP;Eindleeftijd\n1;50;M;AO;10;1;68\n", [350 + 18]),
        ("Nr;Leeftijd;Geslacht;TOP;TOP vanaf;TOP tot\n1;50;M;10;62;67\n", [50]),
        ("id;Deelnemer;Leeftijd;Geslacht;Recht;Hoogte\n1;A;50;M;OP65;10\n2;A;50;M;OP68;10\n", [670]),
        (LONG + "1;1957-01-01;M;ingegaan;OP;10;n.v.t.;\n1;1957-01-01;M;latent;PP;0;-;\n", [300]),
        ("Nr;Leeftijd;Geslacht;OP65;OP68;Totaal OP\n1;50;M;10;10;20\n", [670]),
        ("Nr;Leeftijd;Geslacht;OP;Pensioenleeftijd jaren;Pensioenleeftijd maanden\n1;50;M;12;67;0\n", [396]),
        (
            "Nr;Leeftijd;Geslacht;Status;OP;Pensioenleeftijd;Overlijdensdatum\n1;70;V;nabestaande;10;;2020-01-01\n",
            [300],
        ),
    ],
)
def test_other_layouts(converted, text, provisions):
    assert converted(text).conversion.provision.tolist() == pytest.approx(provisions)


@pytest.mark.parametrize(
    "age", ["67j3m", "67 jr 3 mnd", "67+3", "67 years 3 months", "67 en 3 maanden", "67,25", "67-03"]
)
def test_a_pension_age_in_years_and_months(converted, age):
    assert converted(FUND | {"Pensioenleeftijd": age}).conversion.members.pension_age[0] == 67.25


def test_months_after_a_comma_where_the_header_says_so(converted):
    members = converted(
        renamed("Pensioenleeftijd", "Pensioenleeftijd (jj,mm)", "67,03|66,10|65|65,00")
    ).conversion.members
    assert members.pension_age.tolist() == pytest.approx([67.25, 66 + 10 / 12, 65, 65])


@pytest.mark.parametrize(
    ("status", "words"),
    [
        ("active", "Actieve deelnemer|ACT|1 - Actief|In dienst|Vrijwillige voortzetter"),
        ("deferred", "Gew. deelnemer|Slaper (premievrij)|Niet actief|Oud-deelnemer|Deferred member|Preserved"),
        ("disabled", "Arbeidsongeschikt (WIA)|AO premievrij|Gedeeltelijk arbeidsongeschikt"),
        ("retired", "Gepens.|Pensioengerechtigde|Ingegaan OP|Met pensioen|Early retiree"),
        ("partner", "Partnerpensioen ingegaan|Nabestaande partner|Weduwnaar"),
        (None, "Overleden|Niet gepensioneerd|Deeltijd gepensioneerd|Ex-partner|A|1"),
    ],
)
def test_words_for_a_status(status, words):
    assert {word: status_named(word) for word in words.split("|")} == dict.fromkeys(words.split("|"), status)


@pytest.mark.parametrize(
    ("columns", "name", "expected"),
    [
        ({"Geb.dat. partner": "1985-01-01|00-00-0000|n.v.t.|9999-12-31"}, "partner_age", [42, np.nan, np.nan, np.nan]),
        ({"PARTNER_GEBDAT": "19850101|||19570101"}, "partner_age", [42, np.nan, np.nan, 70]),
        ({"Geboortedatum echtgeno(o)t(e)": "1985-01-01"}, "partner_age", [42] * 4),
        ({"SpouseDOB": "1985-01-01"}, "partner_age", [42] * 4),
        ({"GebDatP": "1985-01-01"}, "partner_age", [42] * 4),
        ({"Spouse gender": "F|M||F"}, "partner_sex", [1, 0, -1, 1]),
        ({"Burg.st.": "Gehuwd|Gescheiden|onbekend|Geregistreerd partnerschap"}, "has_partner", [1, 0, np.nan, 1]),
        ({"Partner aanwezig": "J|N|N|J"}, "has_partner", [1, 0, 0, 1]),
        ({"has_partner": "1|0|0|1"}, "has_partner", [1, 0, 0, 1]),
    ],
)
def test_columns_about_the_partner(converted, columns, name, expected):
    np.testing.assert_array_equal(getattr(converted(FUND | columns).conversion.members, name), expected)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Geboortedatum begunstigde", "1985-01-01"),
        ("Partner", "1985-01-01"),
        ("Gezinssituatie", "gehuwd|alleen|alleen|gehuwd"),
        ("Geboortejaar partner", "1985"),
        ("Leeftijdsverschil", "3"),
        ("Alleenstaand", "N"),
        ("Partnerfrequentie", "0,8"),
        ("Burgerlijke staat", "1|0|1|1"),
    ],
)
def test_an_unclear_column_about_the_partner_matters_only_with_a_partner_pension(converted, header, cells):
    with pytest.raises(InputError, match=header):
        converted(FUND | {header: cells})
    without = {name: column for name, column in FUND.items() if name != "PP"} | {header: cells}
    assert converted(without).conversion.provision[0] == 6000 * 32


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "Nr;Leeftijd;Geslacht;OP;Pensioenleeftijd;TOP;Eindleeftijd\n1;50;M;10;65;5;68\n"
            "2;50;M;10;65;0;70\n3;50;M;1;65;;\n",
            "row 3: Eindleeftijd is '70'; on other rows",
        ),
        ("Nr;Leeftijd;Geslacht;Soort;Bedrag;Ingangsdatum\n1;70;V;PP;10;2020-01-01\n", "row 2: .* has started"),
        ("Nr;Leeftijd;Geslacht;Soort;Aanspraak;Pensioenleeftijd\n1;50;M;1;10;68\n2;50;M;2;7;68\n", "column 'Soort'"),
        ("Nr;Leeftijd;Geslacht;Code;Aanspraak;Pensioenleeftijd\n1;50;M;1;10;68\n2;50;M;2;7;68\n", "column 'Code'"),
        (
            "Nr;Leeftijd;Geslacht;Soort;Bedrag;Jaar\n1;50;M;OP68;9;2025\n1;50;M;OP68;10;2026\n",
            "row 3 repeats the pension of row 2, and they differ in 'Jaar'",
        ),
        ("Nr;Leeftijd;Geslacht;Soort;Bedrag;Basis\n1;50;M;OP68;9;opbouw\n1;50;M;OP68;20;te bereiken\n", "'Basis'"),
        ("Nr;Leeftijd;Geslacht;OP68;PP;Geslacht 2\n1;50;M;10;7;V\n", "'Geslacht 2'"),
        ("Nr;Leeftijd;Geslacht;OP68;PP\n1;50;M;10;70%\n", "'70%'; it must be in euros"),
        ("Nr;Leeftijd;Geslacht;OP;Pensioenleeftijd (jj,mm)\n1;50;M;10;66,1\n", "1 month or 10"),
        ("Nr;Leeftijd;Geslacht;OP68\n1;50;M;10\n1;50;M;10\n", "the same pension as in row 2"),
    ],
)
def test_what_can_be_read_in_two_ways_is_refused(converted, tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        converted(text)
    unedited = tmp_path / "written.toml"
    assert main(["inspect", str(tmp_path / "members.csv"), "--date", "2027-01-01", "-o", str(unedited)]) == 0
    with pytest.raises(InputError):
        converted(text, unedited.read_text("utf-8"))


def test_a_lone_partner_pension_without_a_status_gets_a_warning(converted):
    fund = converted("Nr;Leeftijd;Geslacht;Soort;Bedrag;Pensioenleeftijd\n1;50;M;OP;10;68\n2;70;V;PP;7;\n")
    assert any("only a partner pension" in note for note in fund.notes if is_warning(note))


WIDE = "Nr;Leeftijd;Geslacht;Status;"


@pytest.mark.parametrize(
    ("text", "provisions", "words"),
    [
        (WIDE + "TOP 62-67;OP67\n1;63;M;gepensioneerd;7;10\n", [7 * 4 + 10 * 33], "wait for their later"),
        (WIDE + "OP65;OP68\n1;66;M;retired;7;10\n2;66;M;retired;0;10\n", [7 * 34 + 10 * 32, 340], "1 pensions of"),
        (WIDE + "TOP 62-67;OP67\n1;63;M;vervroegd gepensioneerd;7;10\n", [7 * 4 + 10 * 37], "if the later one waits"),
        (
            LONG + "1;1961-01-01;M;gepensioneerd;OP;8;65;70\n1;1961-01-01;M;gepensioneerd;OP;6;70;\n",
            [8 * 4 + 6 * 30],
            "wait for their later",
        ),
        (
            LONG + "1;1961-01-01;M;gepensioneerd;OP;7;68;\n1;1961-01-01;M;actief;OP;10;68;\n",
            [7 * 34 + 10 * 32],
            "partly retired",
        ),
        (LONG + "1;1977-01-01;M;actief;OP;5;68;\n" * 2, [320], "row 3 repeats row 2"),
        (LONG + "1;1977-01-01;V;ingegaan;PP;7;;\n", [350], "only a partner pension"),
        (WIDE + "OP;Pensioenleeftijd;BPP\n1;50;V;uitkerend;0;;7\n", [350], "only a partner pension"),
        (WIDE + "OP;Pensioenleeftijd;PP\n1;50;V;;0;;7\n2;50;V;;10;68;0\n", [None, 320], "valued as latent"),
        (WIDE + "Code;Aanspraak;Pensioenleeftijd\n1;50;M;;A;10;68\n2;51;M;;B;10;68\n", [320, 320], "'Code'"),
        (WIDE + "Soort;Waarde;Pensioenleeftijd\n1;50;M;;OP;10;68\n", [320], "'Waarde'"),
        (WIDE + "OP65 per maand;OP68\n1;50;M;;1;10\n", [12 * 35 + 320], "but 'OP68'"),
    ],
)
def test_the_likelier_reading_is_taken_with_a_warning(converted, text, provisions, words):
    fund = converted(text)
    assert all(want in (None, got) for want, got in zip(provisions, fund.conversion.provision, strict=True))
    assert any(words in note for note in fund.notes if is_warning(note))


@pytest.mark.parametrize("columns", [{"PP65": "1|2|0|3", "PP68": "4199|6298|0|12597"}, {}])
def test_partner_pensions_of_several_schemes_add_up_once(tmp_path, columns):
    converted = converter(tmp_path, synthetic_table())
    parts = {"PP65": "200|300|0|600", "PP68": "4000|6000|0|12000"}
    members = {name: cells for name, cells in FUND.items() if name != "PP"} | columns if columns else FUND | parts
    assert converted(members).conversion.provision == pytest.approx(converted(FUND).conversion.provision)


def test_capital_without_a_pension_pays_until_the_end_age(converted):
    fund = converted("id;age;sex;pension;pension_age;end_age;dc_capital\n1;50;M;10;68;;\n2;50;M;0;68;78;100\n")
    assert fund.conversion.members.end_age[1] == 78


def test_rows_that_contradict_each_other_are_reported_together(converted):
    rows = {
        "1;1977-01-01;M;actief;OP;10;68;": None,
        "1;1978-01-01;M;actief;PP;7;;": "row 2 has '1977-01-01'",
        "1;1977-01-01;V;actief;WZP;7;;": "row 2 has 'M'",
        "2;1977-01-01;M;actief;OP;10;68;": None,
        "2;1977-01-01;M;gepensioneerd;PP;7;;": "has 'actief'",
        "3;1977-01-01;M;actief;TOP;10;62;": "needs an end",
        "5;1977-01-01;V;actief;;10;68;": "must be a kind of pension",
        "6;1977-01-01;V;actief;OP;tien;68;": "not a number",
    }
    with pytest.raises(InputError) as refusal:
        converted(LONG + "".join(row.strip() + "\n" for row in rows))
    expected = [(number, cause) for number, cause in enumerate(rows.values(), 2) if cause]
    for line, (number, cause) in zip(str(refusal.value).splitlines()[1:], expected, strict=True):
        assert f"row {number}: " in line and cause in line


def test_the_other_sheets_of_a_workbook_are_named(tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "Actieven": [["Nr", "Leeftijd", "Geslacht", "OP", "Pensioenleeftijd"], [1, 50, "M", 10, 68]],
        "Gepensioneerden": [["Nr", "Leeftijd", "Uitbetaald"], [2, 70, 10]],
        "Uitleg": [["Gemaakt door de uitvoerder"]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "members.xlsx")
    notes = convert(tmp_path / "members.xlsx", UNTIL_99, 0, "2027-01-01", TERMS).notes
    named = {name: [is_warning(note) for note in notes if repr(name) in note] for name in sheets}
    assert named == {"Actieven": [], "Gepensioneerden": [True], "Uitleg": [False]}


_PENSIONS = {"OP65": ("OP", 65, None), "OP68": ("OP", 68, None), "TOP 62-67": ("TOP", 62, 67)}
_PENSIONS |= {kind: (kind, None, None) for kind in ("PP", "BPP", "WZP")}
_PERSON = st.tuples(st.integers(30, 66), st.lists(st.integers(1, 9000), min_size=6, max_size=6))


@settings(max_examples=15)
@given(st.lists(_PERSON, min_size=1, max_size=4), st.randoms(use_true_random=False))
def test_splitting_people_over_rows_or_columns_changes_no_capital(people, random):
    def capitals(rows):
        columns = {name: [row[name] for row in rows] for name in rows[0]}
        table = convert(columns, synthetic_table(), 0.02, "2027-01-01", TERMS).to_pandas()
        return table.groupby(table.id.str[0]).capital.sum().tolist()

    wide, long = [], []
    for number, (age, amounts) in enumerate(people):
        person = {"id": str(number), "age": age, "sex": "MF"[number % 2], "status": "active", "partner_age": age - 2}
        wide.append(person | dict(zip(_PENSIONS, amounts, strict=True)))
        for (kind, start, end), amount in zip(_PENSIONS.values(), amounts, strict=True):
            for part in (0.25, 0.75):
                long.append(person | {"kind": kind, "amount": part * amount, "start_age": start, "end_age": end})
    random.shuffle(long)
    assert capitals(long) == pytest.approx(capitals(wide), abs=0.011)
