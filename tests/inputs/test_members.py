"""Member files and supplied cash flows. Nobody dies before 100 and there is no interest, so values are sums."""

import datetime as dt
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlpension.jobs.convert import convert
from xlpension.messages.errors import InputError
from xlpension.model.mortality import MortalityTable, synthetic_table
from xlpension.model.standard_rule.terms import Terms

UNTIL_99 = MortalityTable(np.zeros(100), np.zeros(100))
TERMS = Terms(F=1.1, payments="advance")


@pytest.fixture
def converted(tmp_path):
    def from_text(members, flows=None, mortality=UNTIL_99, terms=TERMS, date="2027-01-01"):
        for name, text in (("members.csv", members), ("flows.csv", flows)):
            (tmp_path / name).write_text(text or "", encoding="utf-8")
        source = tmp_path / "members.csv" if members else None
        return convert(
            source, None if flows else mortality, 0, date, terms, cash_flows=flows and tmp_path / "flows.csv"
        )

    return from_text


def test_every_kind_of_pension_with_dutch_headers(converted):
    fund = converted(
        "Deelnemersnummer;Geboortedatum;Status;Ouderdomspensioen;Pensioenleeftijd;Eindleeftijd;Wezenpensioen;"
        "Ingegaan partnerpensioen;Afdeling\n"
        "001;01-01-1987;actief;1.000,00;68;;;;A\n"
        "002;01-01-1967;slaper;500,00;62;67;;;A\n"
        "003;01-01-1963;gepensioneerd;100,00;68;;;;B\n"
        "004;01-01-1977;nabestaande;10,00;;;;;B\n"
        "005;01-01-2007;;;;;7,00;;B\n"
        "006;31-12-1946;;;;;;3,00;B\n"
    )
    table = fund.to_pandas()
    assert table.id.tolist() == ["001", "002", "003", "004", "005", "006"]
    assert table.provision.tolist() == [32_000, 2_500, 3_600, 500, 35, 60]
    assert any("1 retired members are below" in note for note in fund.notes)
    assert any("'Afdeling'" in note for note in fund.notes)


@given(st.dates(dt.date(1935, 1, 1), dt.date(2020, 1, 1)), st.dates(dt.date(2026, 1, 1), dt.date(2028, 12, 31)))
def test_a_birth_date_gives_the_age_in_whole_months(born, today):
    months = round(
        12
        * convert({"id": ["a"], "birth_date": [born], "pension": [1], "pension_age": [67]}, UNTIL_99, 0, today, TERMS)
        .to_pandas()
        .age[0]
    )
    assert born + pd.DateOffset(months=months) <= pd.Timestamp(today) < born + pd.DateOffset(months=months + 1)


def test_sex_sets_the_funds_mix_but_nobodys_own_capital(converted):
    text = "id,age,pension,pension_age,geslacht\n1,50,300,68,M\n2,50,100,68,V\n3,50,10,68,\n"
    fund = converted(text, mortality=synthetic_table())
    assert fund.conversion.terms.male_share == 0.75
    assert fund.conversion.capital / [3, 1, 0.1] == pytest.approx([fund.conversion.capital[1]] * 3, rel=1e-14)
    with pytest.raises(InputError, match="--male-share"):
        converted("id,age,pension,pension_age\n1,50,300,68\n", mortality=synthetic_table())


def test_all_bad_rows_are_reported_together(converted):
    with pytest.raises(InputError) as refusal:
        converted(
            "id,birth_date,pension,pension_age,status,partner_pension\n"
            "1,1960-01-01,10,67,,\n1,1960-01-01,10,67,,\n3,1960-02-30,10,67,,\n4,1960-01-01,-5,67,,\n"
            "5,1960-01-01,,67,,7\n6,1900-01-01,10,67,,\n7,2030-01-01,10,67,,\n8,1980-01-01,10,,active,\n"
            "9,1960-01-01,10,,partner,5\n10,1990-01-01,10,,orphan,\n11,1960-01-01,10,67,dood,\nTotaal,,70,,,\n"
        )
    heading, *lines = str(refusal.value).splitlines()
    causes = [
        "as in row 2",
        "not a date",
        "'-5'",
        "is empty",
        "ages 0 to 99",
        "after the valuation date",
        "has not started",
    ]
    causes += ["latent", "would end at 25", "one of active", "totals row"]
    assert "members.csv: 11 problems" in heading
    for row, (line, cause) in enumerate(zip(lines, causes, strict=True), 3):
        assert f"row {row}: " in line and cause in line


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,birth_date,pension,pension_age\n1,01-02-1960,10,67\n", "--date-order"),
        ("id,pension,pension_age\n1,10,67\n", "no column age"),
        ("id,age,pension,pension_age,Nabestaandenpensioen\n1,40,10,67,7\n", "not clear what column 'Nabest"),
        ("id,age,pension,pension_age,status\n1,45,10,0,actief\n", "row 2: pension_age is '0'"),
        ("id,age,pension,pension_age\n1,45,10,67\nGemiddelde fonds,45,10,67\n", "row 3: this is a totals row"),
        ("id,age,birth_date,pension,pension_age\n1,40,1960-01-01,10,67\n", "the birth date makes it 67.00"),
    ],
)
def test_a_doubtful_file_is_refused(converted, text, message):
    with pytest.raises(InputError, match=message):
        converted(text)


@pytest.mark.parametrize(
    ("members", "flows"),
    [
        (None, "id,year,amount\nb,1,100\na,1,50\na,3,50\n"),
        ("id,leeftijd\nb,80\na,70\n", "id;jaar;kasstroom\na;2029;50\na;2027;50\nb;2027;100\n"),
        ("id\nb\na\n", "id,2027,2028,2029\na,50,,50\nb,100,0,\n"),
    ],
)
def test_layouts_of_supplied_cash_flows(converted, members, flows):
    table = converted(members, flows, terms=Terms(assets=225, N=2)).to_pandas()
    assert (table.id.tolist(), table.capital.tolist()) == (["b", "a"], [110, 115])


@pytest.mark.parametrize(
    ("flows", "date", "message"),
    [
        ("id,year,amount\na,1,5\n", "2027-01-01", "has no row for 1 member, such as 'b'"),
        ("id,year,amount\na,1,5\nb,1,5\nc,1,5\n", "2027-01-01", "row 4: id is 'c'; the member file has no such"),
        ("id,year,amount\na,1,5\nb,1,5\nb,1,6\n", "2027-01-01", "row 4: .*as in row 3"),
        ("id,year,amount\na,0,5\nb,1,5\n", "2027-01-01", "row 2: .*from 1 to"),
        ("id,2027,2028+\na,5,5\nb,5,5\n", "2027-01-01", "column '2028\\+' has numbers"),
        ("id,1,3\na,5,5\nb,5,5\n", "2027-01-01", "must follow each other"),
        ("id,2027\na,5\nb,-5\n", "2027-01-01", "row 3: 2027 is '-5'"),
        ("id,2027\na,5\nb,5\n", "2027-07-01", "number the years from that date"),
    ],
)
def test_bad_cash_flows_are_refused(converted, flows, date, message):
    with pytest.raises(InputError, match=message):
        converted("id\na\nb\n", flows, date=date)


def test_ids_that_look_alike_need_a_member_file(converted):
    with pytest.raises(InputError, match="the ids 'ab' and 'AB'"):
        converted(None, "id,year,amount\nab,1,5\nAB,2,5\n")


def test_brackets_say_which_partner_pension(converted):
    fund = converted(
        "id,age,pension,pension_age,Partnerpensioen (latent),Partnerpensioen (ingegaan)\n1,90,0,,0,10\n",
        terms=replace(TERMS, male_share=0.5),
    )
    assert fund.conversion.provision.tolist() == [100]


def test_a_data_frame_with_categories_and_whole_number_ids():
    frame = pd.DataFrame(
        {"id": [7], "age": 90, "pension": 10, "pension_age": 95, "status": pd.Categorical(["retired"])}
    )
    assert convert(frame, UNTIL_99, 0, np.datetime64("2027-01-01"), TERMS).explain(7)["cash_flow"].sum() == 100
