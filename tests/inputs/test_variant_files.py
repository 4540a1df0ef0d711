"""The tables of variants and of bands."""

from pathlib import Path

import pytest
import xlsxwriter

from xlpension.inputs.bands import read_bands
from xlpension.inputs.variants import read_variants
from xlpension.messages.errors import InputError
from xlpension.model.transition._bands import Band

pytestmark = pytest.mark.usefixtures("empty_folder")
BANDS = "status,from_age,to_age,measure,low,high\n"


def saved(text, name="table.csv", encoding="utf-8"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, encoding=encoding)
    return Path(name)


def test_a_dutch_table_of_variants_with_files_beside_it():
    saved("", "in/cyclus.csv")
    text = "Onze varianten\n\nNaam;Dekkingsgraad (%);N;Premieregeling;Levenscyclus;Rente;projection_rate;Opmerking\n"
    text += "één;112,5;;flexibel;cyclus.csv;;geen;zie nota\nplan;;;;;;;\ntwee;;5;;;2,5%;;\n"
    variants, __ = read_variants(saved(text, "in/varianten.csv", "cp1252"))
    assert [(each.name, each.settings, each.files) for each in variants] == [
        ("één", {"F": 1.125, "contract": "flexible", "projection_rate": None}, {"life_cycle": Path("in/cyclus.csv")}),
        ("plan", {}, {}),
        ("twee", {"N": 5}, {"curve": 0.025}),
    ]


def test_one_workbook_holds_both_tables():
    with xlsxwriter.Workbook("plan.xlsx") as book:
        for rows in ([["name", "funding"], [2027, 1.025]], [BANDS.strip().split(","), [None, 25, None, "p50", -0.05]]):
            sheet = book.add_worksheet()
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    assert [(each.name, each.settings) for each in read_variants("plan.xlsx")[0]] == [("2027", {"F": 1.025})]
    assert read_bands("plan.xlsx")[0] == [Band("p50", -0.05, from_age=25)]


def test_bands_in_dutch_words():
    text = "Status;Vanaf leeftijd;Tot en met;Maatstaf;Ondergrens (%);Bovengrens (%)\n"
    text += "Slapers;;67;Netto profijt;-2,5;\nalle;68;;slecht weer;;10\n"
    assert read_bands(saved(text))[0] == [
        Band("effect", -0.025, None, "deferred", None, 67),
        Band("p05", None, 0.1, "all", 68),
    ]


def test_a_bound_that_lacks_its_percent_sign_gets_a_warning():
    assert "row 2 has a bound of 500%; for 5%, write the % sign" in read_bands(saved(BANDS + ",,,effect,,5\n"))[1][-1]


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [
        (read_variants, "name,funding\na,110%\nb,112\n", "row 3: column 'funding': .*112%"),
        (read_variants, "name,contract,N\na,other,2.5\n", "(?s)2 problems.*column 'N'"),
        (read_variants, "name,N\na,none\n", "row 2: column 'N'"),
        (read_variants, "name,N\na,#N/A\n", "row 2: column 'N'"),
        (read_variants, "name,q_file\na,\nb,q.npz\n", "row 3: column 'q_file': q.npz: no such file"),
        (read_variants, "name,N\na,5\na,6\n", "row 3: name is 'a', as in row 2"),
        (read_variants, "name,N\na,5\n,6\n", "row 3: name is empty"),
        (read_variants, "name,contrakt\na,flexible\n", "column 'contrakt' is unknown"),
        (read_variants, "name,funding\na,1,05\n", "row 2: has more cells"),
        (read_variants, "name\n" + "".join(f"v{n}\n" for n in range(101)), "101 rows"),
        (read_bands, BANDS + "active,,,p25,0,\n", "row 2: column 'measure'"),
        (read_bands, BANDS + "active,,,,0,\n", "row 2: column 'measure'"),
        (read_bands, BANDS + ",,,effect,0,\nlazy,,,effect,0,\n", "row 3: column 'status'"),
        (read_bands, BANDS + ",25.5,,effect,0,\n", "row 2: column 'from_age'"),
        (read_bands, BANDS + ",,,effect,-5,\n", "row 2: column 'low': .*write -5%"),
        (read_bands, BANDS + ",,,effect,5%,1%\n", "row 2: low .* and high "),
        (read_bands, BANDS + ",60,30,effect,0,\n", "row 2: from.age.* is 60 and to_age"),
        (read_bands, BANDS + "active,,,effect,,\n", "row 2: low .* both empty"),
        (read_bands, "measure,low,hihg\neffect,0,1%\n", "column 'hihg' is unknown"),
    ],
)
def test_a_bad_row_is_refused_by_row_and_column(read, text, words):
    with pytest.raises(InputError, match=f"^table.csv: .*{words}" if "(?s)" not in words else words):
        read(saved(text))
