import csv

import pytest

from xlpension.inputs.fund import read_fund
from xlpension.messages.errors import InputError
from xlpension.tables.options import ReadOptions

SPLIT = "leeftijd;geslacht;aantal\n30;M;1\n30;V;2\n30;T;3\n31;M;4\n31;V;5\n31;T;9\n"


@pytest.fixture
def fund(tmp_path):
    def read(content, **options):
        (tmp_path / "fund.csv").write_text(content, encoding="utf-8")
        return read_fund(tmp_path / "fund.csv", ReadOptions(**options))

    return read


def members(fund):
    return {int(age): count for age, count in zip(fund.ages, fund.counts, strict=True) if count}


def test_ages_left_out_have_no_members_and_the_default_entitlement(fund):
    read = fund("Leeftijd;Aantal deelnemers;Aanspraak (€)\n67;1.200;9.000,50\n25;3;0\n46;0;\n20;0;0\n")
    assert members(read) == {25: 3, 67: 1200}
    # Age 46 is halfway from 25 to 67.
    assert read.entitlements[[46 - 25, 67 - 25, 68 - 25]].tolist() == [50, 9000.5, 100]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("age,count\n30,1\n31,1\n30.0,2\n", "row 4: age is '30.0', as in row 2"),
        ("age,count\n30,1\n90,1\n", "row 3: age is '90'; .* 25 to 87, .*--skip-other-ages"),
        ("age,count\n30.5,1\n", "row 2: age is '30.5'; it must be a whole number"),
        ("age,count\n30,-1\n", "row 2: count is '-1'"),
        ("age,count\n30,1\nTotal,9\n", "row 3: this is a totals row"),
        ("age,count\n30,1\n,1\n", "row 3: age is empty"),
        ("age,count\nx,1\n", "row 2: age is 'x'"),
        ("age,count\n30,0\n", "no members"),
        ("age,count,entitlement\n30,1,\n", "row 2: entitlement is empty"),
        ("age,count,entitelment\n30,1,5\n", "'entitelment' may be the entitlement"),
        (SPLIT, "rows 2 and 3 both have age 30, .* --where geslacht=T"),
    ],
)
def test_refusals(fund, content, reason):
    with pytest.raises(InputError, match=reason):
        fund(content)


def test_selecting_rows(fund):
    assert members(fund(SPLIT, where=(("Geslacht", "t"),))) == {30: 3, 31: 9}
    assert members(fund("age,count\n30,1\n90,1\n", skip_other_ages=True)) == {30: 1}
    with pytest.raises(InputError, match="no row has geslacht 'F'; it has M, V, T"):
        fund(SPLIT, where=(("geslacht", "F"),))
    with pytest.raises(InputError, match="no column 'jaar'"):
        fund(SPLIT, where=(("jaar", "2025"),))


def test_the_dutch_population(public_data):
    path = public_data / "bevolking_leeftijd_NL.csv"
    with pytest.raises(InputError, match="--where geslacht=T --where jaar=2025"):
        read_fund(path)
    rows = csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=";")
    expected = {int(age): int(count) for age, sex, year, count in rows if (sex, year) == ("T", "2025")}
    fund = read_fund(path, ReadOptions(where=(("jaar", "2025"), ("geslacht", "T")), skip_other_ages=True))
    assert members(fund) == {age: expected[age] for age in range(25, 88)}
