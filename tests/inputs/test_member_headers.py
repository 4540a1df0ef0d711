"""Every column and title line of a member file is used, harmless, or named in a warning or a refusal."""

import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

from tests.inputs.member_tables import FUND, converter, renamed, text_of, warnings
from xlpension.messages.errors import InputError
from xlpension.messages.notes import is_warning
from xlpension.model.mortality import synthetic_table

HEADERS = tomllib.loads((Path(__file__).parents[1] / "data" / "member_files" / "headers.toml").read_text("utf-8"))
MONTHLY = FUND | {"OP": "500|750|1000|1500", "PP": "350|525|0|1050"}


def groups(name, key="cells"):
    lists = [(each[key], [header.strip() for header in each["headers"].split(",")]) for each in HEADERS[name]]
    return pytest.mark.parametrize((key, "headers"), lists, ids=[headers[0] for __, headers in lists])


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    return converter(tmp_path_factory.mktemp("members"), synthetic_table())


@pytest.fixture(scope="module")
def is_as_plain(converted):
    plain = converted(FUND)

    def compare(fund):
        has_same_warnings = warnings(fund) == warnings(plain)
        results = (each.conversion.personal_capital for each in (fund, plain))
        return has_same_warnings and np.allclose(*results, rtol=1e-12)

    return compare


@groups("harmless")
def test_a_harmless_column_changes_nothing(converted, is_as_plain, cells, headers):
    assert [header for header in headers if not is_as_plain(converted(FUND | {header: cells}))] == []


@groups("bearing")
def test_a_column_that_may_bear_on_a_pension_is_used_or_named_in_a_warning_or_refusal(
    converted, is_as_plain, cells, headers
):
    def is_accounted_for(header):
        try:
            fund = converted(FUND | {header: cells})
        except InputError as refusal:
            return header in str(refusal)
        is_used = not is_as_plain(fund) and not any("are not used" in note for note in fund.notes)
        return is_used or header in [each.column for each in fund.reading.stakes]

    assert [header for header in headers if not is_accounted_for(header)] == []


@groups("renamed", "column")
def test_a_column_is_known_by_its_other_names(converted, is_as_plain, column, headers):
    assert [header for header in headers if not is_as_plain(converted(renamed(column, header)))] == []


@pytest.mark.parametrize(
    "header",
    [
        "OP (haalbaar)", "OP (netto)", "OP (USD)", "OP (tot AOW)", "OP (bij gelijkblijvend dienstverband)",
        "Pension (at retirement)", "OP op pensioendatum", "Te bereiken OP", "OP vorig jaar", "OP per 4 weken",
    ],
)  # fmt: skip
def test_another_amount_is_not_taken_for_the_accrued_pension(converted, header):
    with pytest.raises(InputError, match=re.escape(f"what column {header!r} holds")):
        converted(renamed("OP", header))


def test_the_order_of_the_columns_does_not_matter(converted, is_as_plain):
    columns = FUND | {"OP (te bereiken)": "19000|9000|12000|18000", "Naam": "A|B|C|D", "Polisnummer": "4|3|2|1"}
    for seed in range(6):
        order = np.random.default_rng(seed).permutation(list(columns))
        fund = converted({header: columns[header] for header in order})
        assert is_as_plain(fund) and fund.ids.to_pylist() == ["A1", "A2", "A3", "A4"]


@pytest.mark.parametrize(
    "extra",
    [
        {"Ingegaan": "N|N|J|J"},
        {"Levenslang": "J", "Tijdelijk": "N", "Kortingsfactor": "", "Correctiefactor": "1"},
        {"Grondslag": "100|-50|0|0"},
        {"Grondslag": "100|n.v.t.|0|0"},
        {"Grondslag": "1|2|3|4", "Pensioengrondslag": "5|6|7|8"},
        {"OP per maand": "500|750|1000|1500"},
        {"Soort uitkering": "||Ouderdomspensioen|Ouderdomspensioen"},
        {"Statuscode": "1|2|3|3"},
        {"XYZ": "101|102|104|105"},
        {"opmerking TOP": "1500|4000|0|250"},
    ],
    ids=lambda extra: next(iter(extra)),
)
def test_a_column_that_the_others_make_harmless(converted, is_as_plain, extra):
    assert is_as_plain(converted(FUND | extra))


@pytest.mark.parametrize(
    "title",
    [
        "Deelnemersbestand Pensioenfonds De Eendracht", "Stand per 31-12-2026", "Maandrapportage december 2026",
        "Bedragen in euro per jaar", "Salaris per maand", "Export per maand december 2026", "Monthly extract",
        "Aangemaakt op 15-01-2027 door J. Jansen", "Pensioenen per jaar, salarissen per maand", "Week 52",
        "Uitbetaling vindt maandelijks plaats", "Jaarbedragen (worden per maand uitbetaald)", "Duizendpoot BV",
        "Totaal vermogen € 1,1 miljoen",
    ],
)  # fmt: skip
def test_a_harmless_title(converted, is_as_plain, title):
    assert is_as_plain(converted(text_of(FUND, f"{title}\n\n")))


@pytest.mark.parametrize(
    "line",
    [
        "Bedragen per maand", "In maandbedragen", "Bedragen in € p/m", "Monthly pensions in EUR", "Eenheid: EUR/maand",
        "Aanspraken op maandbasis", "Bruto maandbedragen per 31-12-2026", "(bedragen p.m.)", "Pensioen per mnd",
        "All figures are monthly", "Amounts in EUR pcm", "Periode bedragen: maand", "in euro / mnd",
        "Bedragen per kalendermaand",
    ],
)  # fmt: skip
def test_a_title_or_footnote_gives_the_unit(converted, is_as_plain, line):
    for text in (text_of(MONTHLY, f"{line}\n"), f"{text_of(MONTHLY)}\n{line}\n"):
        fund = converted(text)
        assert is_as_plain(fund) and any(line in note for note in fund.notes)


@pytest.mark.parametrize(
    "title",
    [
        "OP per maand", "Bedragen per 4 weken", "Bedragen in USD", "Bedragen in guldens", "Bedragen x 100",
        "Netto bedragen", "Bedragen per dag", "Te bereiken aanspraken", "Bedragen exclusief vakantiegeld",
        "Bedragen boven € 1.000",
    ],
)  # fmt: skip
def test_a_title_that_cannot_be_applied_is_refused(converted, title):
    with pytest.raises(InputError, match=title):
        converted(text_of(FUND, f"{title}\n"))


@pytest.mark.parametrize("title", ["Latente partnerpensioenen", "Tijdelijke ouderdomspensioenen", "Bridging pensions"])
def test_a_title_that_names_another_kind_is_refused(converted, title):
    with pytest.raises(InputError, match=title):
        converted(f"{title}\nNr;Leeftijd;Geslacht;Bedrag;Pensioenleeftijd\n1;50;M;10;62\n")


@pytest.mark.parametrize(
    ("members", "words"),
    [
        (MONTHLY, "look monthly"),
        (FUND | {"OP": "600000|900000|1200000|1800000"}, "in cents"),
        (FUND | {"PP": "420000|630000|0|1260000"}, "'PP' looks as if it is in cents"),
        (FUND | {"PP": MONTHLY["PP"]}, "'PP' look monthly"),
        (text_of(FUND, "Stand per 31-12-2025\n"), "31-12-2025"),
        (FUND | {"Peildatum": "2025-12-31"}, "2025-12-31"),
        (
            {"Nr": "1|2|3|4|5|6", "Leeftijd": "60", "Geslacht": "M", "Pensioenleeftijd": "68"}
            | {"Status": "actief|actief|actief|retired|retired|retired", "OP": "9000|9100|9200|800|810|820"},
            "in payment look monthly",
        ),
    ],
)
def test_an_implausible_file_gets_a_warning(converted, members, words):
    assert any(words in note for note in converted(members).notes if is_warning(note))
