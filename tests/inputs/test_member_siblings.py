"""Columns that only their contents or their neighbours explain, each against a plainer file with the same pensions."""

import pytest

from tests.inputs.member_tables import FUND, converter, renamed, text_of, warnings
from xlpension.inputs.suggest.code_words import status_named
from xlpension.messages.errors import InputError
from xlpension.model.mortality import synthetic_table

PART, ORPHANS, MARITAL = "1500|4000|0|0", "800|0|0|0", "gehuwd|ongehuwd|ongehuwd|gehuwd"
EARLY = FUND | {"Pensioenleeftijd": "68|67,25|67|65"}
DAY_FIRST = {"Geboortedatum": "21-04-1982|01-01-1967|01-01-1961|01-01-1952"}
LONG = {"Nr": "1|2|3|4", "Geboortedatum": "1982-01-01|1982-01-01|1967-01-01|1967-01-01", "Geslacht": "M"}
LONG |= {"Pensioen": "6000|4200|9000|6300", "Pensioenleeftijd": "68"}


@pytest.fixture
def converted(tmp_path):
    return converter(tmp_path, synthetic_table())


def provisions(fund):
    return fund.conversion.figures()["provisions"]


@pytest.mark.parametrize(
    ("members", "twin"),
    [
        (renamed("PP", "PP1", "4000|6000|0|12000") | {"PP2": "200|300|0|600"}, FUND),
        (renamed("OP", "OP 1", "4500|5000|12000|18000") | {"OP 2": PART}, FUND),
        (FUND | {"OP oude regeling": PART, "Pensioenleeftijd oude regeling": "65"}, FUND | {"OP65": PART}),
        (FUND | {"OP (oude regeling, 65)": PART}, FUND | {"OP65": PART}),
        (FUND | {"WP": ORPHANS}, FUND | {"Wezenpensioen": ORPHANS}),
        (renamed("PP", "WP") | {"WzP": ORPHANS}, FUND | {"Wezenpensioen": ORPHANS}),
        (renamed("Pensioenleeftijd", "Leeftijd op pensioendatum"), FUND),
        (renamed("Pensioenleeftijd", "Age at retirement"), FUND),
        (renamed("Nummer", "Deelnr."), FUND),
        ({("Groep" if name == "Status" else name): cells for name, cells in EARLY.items()}, EARLY),
        (FUND | {"Huwelijkse staat": MARITAL}, FUND | {"marital_status": MARITAL}),
        (FUND | {"Relatie": MARITAL}, FUND | {"marital_status": MARITAL}),
        (FUND | {"Deelnemer": "Jansen|Jansen|Bos|Vos"}, FUND),
        (FUND | {"Toelichting": "OP|OP|OP|PP"}, FUND),
        (FUND | {"Dienstjaren": "20", "Maanden": "0|3|0|11"}, FUND),
        ({"PP": ""} | FUND | {"Pensioenleeftijd": "68|67|67|65", "Maanden": "0|3|0|0"}, EARLY),
        (EARLY | {"Pensioenleeftijd": "68|67 3/12|804 maanden|65"}, EARLY),
        (
            renamed("Pensioenleeftijd", "Pensioendatum", "01-05-2050|01-01-2034|01-01-2026|01-01-2017") | DAY_FIRST,
            FUND | DAY_FIRST,
        ),
        (text_of(FUND | {"OP": "1500|2250|3000|4500", "PP": "1050|1575|0|3150"}, "Bedragen per 3 maanden\n"), FUND),
        (text_of(FUND) + "Totaal;;;;45000;;23100\n", FUND),
        (text_of(FUND) + "\n;;;;45000;;\n", FUND),
        (text_of(FUND, "Bedragen in euro's en centen\n"), FUND),
        (text_of(FUND | {"OP": "500|750|1000|1500", "PP": "350|525|0|1050"}, "Amounts in EUR pm\n"), FUND),
    ],
)
def test_a_file_has_the_provisions_of_its_twin(converted, members, twin):
    fund = converted(members)
    assert not warnings(fund)
    assert provisions(fund) == pytest.approx(provisions(converted(twin)), abs=0.02)


@pytest.mark.parametrize(
    ("members", "named"),
    [
        (renamed("PP", "WP"), "WP may be"),
        (LONG | {"Soort": "1|2|1|2"}, "Soort"),
        (renamed("PP", "PP1") | {"PP2": FUND["PP"]}, "PP2"),
        (renamed("OP", "Opgebouwd OP") | {"Pensioen op 68": "19000|9000|12000|18000"}, "Pensioen op 68"),
        (FUND | {"Maanden": "0|3|0|0"}, "Maanden"),
        (FUND | {"Einddatum tijdelijk pensioen": "||2031-01-01|"}, "Einddatum tijdelijk pensioen"),
        (FUND | {"Aantal jaren": "||3|"}, "Aantal jaren"),
        (FUND | {"Opmerking": "||tijdelijk tot 70|"}, "Opmerking"),
        (text_of(FUND, "Bedragen per half jaar\n"), "per half jaar"),
        (text_of(FUND, "Semi-annual amounts\n"), "Semi-annual"),
        (text_of(FUND) + "Totaal;;;;55000;;23100\n", "row 6: this is a totals row"),
        (text_of(FUND, "Frequency: monthly\n"), "Frequency: monthly"),
    ],
)
def test_what_stays_unclear_is_refused_by_name(converted, members, named):
    with pytest.raises(InputError, match=named):
        converted(members)


def test_a_part_without_its_own_pension_age_is_added_with_a_warning(converted):
    fund = converted(FUND | {"OP": "4500|5000|12000|18000", "OP oude regeling": PART})
    assert "OP oude regeling" in warnings(fund)[0]
    assert provisions(fund) == pytest.approx(provisions(converted(FUND)), abs=0.02)


@pytest.mark.parametrize(("header", "third"), [("Toelichting", "WzP"), ("Soort", "WP")])
def test_kinds_are_read_under_a_vague_header(converted, header, third):
    fund = converted(LONG | {"Nr": "1|1|2|2", header: f"OP|{third}|OP|Latent PP"})
    twin = converted(LONG | {"Nr": "1|1|2|2", "kind": "pension|orphan_pension|pension|latent_partner_pension"})
    assert provisions(fund) == pytest.approx(provisions(twin))


def test_small_deferred_pensions_do_not_look_monthly(converted):
    small = FUND | {"OP": "300|450|1200|800", "PP": "210|315|0|560", "Pensioenleeftijd": "68"}
    assert not warnings(converted(small | {"Status": "slaper"}))
    assert "look monthly" in warnings(converted(small))[0]


def test_a_kind_may_name_its_scheme(converted):
    members = LONG | {"Nr": "1|1|2|2", "Pensioenleeftijd": "68|65|68|65"}
    fund = converted(members | {"Soort": "OP|OP oude regeling|OP|Excedentpensioen"})
    assert provisions(fund) == pytest.approx(provisions(converted(members)))


@pytest.mark.parametrize(
    ("word", "status"),
    [
        ("Prepensioen", "retired"),
        ("Early retirement", "retired"),
        ("Deferred pensioner", "deferred"),
        ("Paid-up", "deferred"),
        ("Actieve deelneemster", "active"),
        ("Gewezen werkneemster", "deferred"),
        ("Actief (deeltijd)", "active"),
    ],
)
def test_more_status_words(word, status):
    assert status_named(word) == status
