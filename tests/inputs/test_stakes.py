"""A proposed reading passes over nothing in silence, whatever the headers say."""

import random
import re

import pytest

from tests.inputs.member_tables import FUND, converter, text_of
from xlpension.jobs.inspect import inspect_members
from xlpension.messages.errors import InputError
from xlpension.messages.notes import is_warning
from xlpension.model.mortality import synthetic_table

LONG = "Nr;Leeftijd;Geslacht;Soort;Bedrag;Pensioenleeftijd;{}\n1;50;M;OP;{};68;{}\n"
LONG += "1;50;M;OP;{};68;{}\n2;60;M;OP;900;68;{}\n"
# With these a guess would call a column harmless.
MISLEADING = ("Salaris", "Premie", "Afdeling", "Opmerking", "Mutatiecode", "Voorziening", "Werkgever", "Reserve")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("members")


@pytest.fixture(scope="module")
def converted(folder):
    return converter(folder, synthetic_table())


def provisions(fund):
    return fund.conversion.figures()["provisions"]


def test_the_largest_stake_comes_first_and_names_need_no_line(converted):
    extra = {
        "factor": "1|0,5|1|1",
        "Naam": "Jansen|Bos|Vos|Jansen",
        "Tewerkstelling": "A|A|A|B",
        "Huisnummer": "12|145|3|1020",
        "Reserve": "50000|70000|0|30000",
        "Fonds": "X",
        "Boekjaar": "2026",
        "Partner pension (contribution-free)": "100|200|0|0",
    }
    fund = converted(FUND | extra)
    assert provisions(fund) == provisions(converted(FUND))
    expected = [("Reserve", 150_000), ("Tewerkstelling", 18_000 + 12_600), ("factor", (9000 + 6300) / 2)]
    assert [(each.column, each.euros) for each in fund.reading.stakes] == [*expected, (list(extra)[-1], 300)]
    assert [note for note in fund.notes if is_warning(note)] == [each.note for each in fund.reading.stakes]


def test_a_head_count_says_how_many_members_it_makes(converted):
    (stake,) = converted(FUND | {"Aantal": "10|1|1|1"}).reading.stakes
    assert "13 members of 4 rows" in stake.note and stake.euros == 9 * (6000 + 4200)


def test_group_totals_under_a_plain_header_are_refused(converted):
    with pytest.raises(InputError, match="'OP' holds: beside the count in 'Aantal'"):
        converted(FUND | {"Aantal": "10|20|5|8", "OP": "60000|180000|60000|144000"})


@pytest.mark.parametrize(
    "cells",
    [
        ("Regeling", 1000, "A", 950, "B", "A"),
        ("Qx", 1000, "basis", 120, "extra", "basis"),
        ("Qx", 1000, "2020-01-01", 30, "2026-01-01", "2020-01-01"),
    ],
)
def test_parts_are_added_up_with_the_column_that_tells_them_apart(converted, cells):
    fund = converted(LONG.format(*cells))
    assert fund.conversion.members.pension.tolist() == [cells[1] + cells[3], 900]
    assert any(each.euros == cells[3] and f"differ in {cells[0]!r}" in each.note for each in fund.reading.stakes)


@pytest.mark.parametrize(
    "cells",
    [
        ("Qx", 600, "0", 1000, "1", "1"),
        ("Qx", 800, "2025-12-31", 1000, "", ""),
        ("Qx", 800, "2025", 1000, "2026", "2026"),
        ("Qx", 950, "oud", 1000, "nieuw", "nieuw"),
        ("Qx", 950, "7", 1000, "8", "3"),
    ],
)
def test_history_is_refused_under_any_header(converted, cells):
    with pytest.raises(InputError, match="row 3 repeats the pension of row 2, and they differ in 'Qx'"):
        converted(LONG.format(*cells))


def test_a_file_without_a_header_loses_no_member(converted, folder):
    text = text_of(FUND).partition("\n")[2]
    with pytest.raises(InputError, match="first row looks like a member"):
        converted(text)
    offered = re.sub(r'(?m)^# (?=")', "", inspect_members(folder / "members.csv", date="2027-01-01").mapping)
    for letter, role in {"A": "id", "E": "pension", "G": "partner_pension"}.items():
        offered = re.sub(rf'"\[{letter}\]" = .*', f'"[{letter}]" = "{role}"', offered)
    assert provisions(converted(text, offered)) == provisions(converted(FUND))


def test_a_negative_booking_is_refused_with_the_way_on(converted):
    with pytest.raises(InputError, match="row 3: bookings may be negative if a mapping"):
        converted(LONG.format("Qx", 1000, "a", -30, "b", "a"))


def scrambled(seed):
    """A known fund, the same with unknown headers, extra columns and flagged rows, and the headers that matter."""
    dice = random.Random(seed)
    used = set()

    def header():
        while (
            name := dice.choice([*MISLEADING, *("".join(dice.choices("bdfgklmvxz", k=5)) for __ in range(8))])
        ) in used:
            pass
        used.add(name)
        return name

    def person(number):
        age = dice.randint(30, 85)
        pension = dice.randint(2000, 30_000)
        return {
            "Nummer": number, "Geboortedatum": f"{2026 - age}-03-15", "Geslacht": dice.choice("MV"), "OP": pension,
            "Status": "gepensioneerd" if age > 68 else "actief", "Pensioenleeftijd": 68, "PP": pension // 2,
        }  # fmt: skip

    fund = [person(1000 + number) for number in range(12)]
    rows, bearing = [dict(row) for row in fund], []
    if dice.random() < 0.4:  # A part of the pension has a column of its own.
        bearing.append(name := header())
        for row in rows:
            row[name] = row["OP"] // 3 * (row["Nummer"] % 2)
            row["OP"] -= row[name]
    if dice.random() < 0.4:  # Some rows do not count.
        bearing.append(name := header())
        counts, lapsed = dice.choice([("", "weg"), ("J", "N"), (0, 1), ("A", "Q"), ("", "2024-05-01")])
        old = {**rows[0], "OP": rows[0]["OP"] - 90} if dice.random() < 0.5 else dict.fromkeys(rows[0], 0) | person(2000)
        rows = [*(row | {name: counts} for row in rows), old | {name: lapsed}]
    for __ in range(dice.randint(0, 2)):
        name, choices = header(), dice.choice([range(100, 90_000), "ABC", [0.5, 0.8, 1]])
        rows = [row | {name: dice.choice(choices)} for row in rows]
    names = {name: header() if name in FUND and dice.random() < 0.1 else name for name in rows[0]}
    bearing += [new for old, new in names.items() if old not in (new, "Status")]  # A status shows in its cells.
    order = dice.sample(list(names), len(names))

    def text(rows, names):
        return text_of({new: "|".join(str(row[old]) for row in rows) for old, new in names.items()})

    return text(fund, dict(zip(FUND, FUND, strict=True))), text(rows, {old: names[old] for old in order}), bearing


def test_a_scrambled_fund_gives_its_total_a_warning_by_name_or_a_refusal(converted, folder):
    outcomes = []
    for seed in range(40):
        plain, text, bearing = scrambled(seed)
        right = provisions(converted(plain))
        try:
            fund = converted(text)
        except InputError:
            outcomes.append("refused")
            continue
        if provisions(fund) == pytest.approx(right):
            outcomes.append("right")
            continue
        outcomes.append("warned")
        warnings = " ".join(filter(is_warning, fund.notes))
        assert bearing and all(repr(name) in warnings for name in bearing), seed
        if set(MISLEADING).isdisjoint(bearing):
            offered = re.sub(r'(?m)^# (?=")', "", inspect_members(folder / "members.csv", date="2027-01-01").mapping)
            with pytest.raises(InputError):
                converted(text, offered)
    assert min(map(outcomes.count, ("right", "warned", "refused"))) >= 3


def fund_of_forty(header, cells):
    columns = {"id": map(str, range(40)), "age": ["50"], "sex": ["male"], "pension": ["100"], "pension_age": ["68"]}
    return {name: "|".join(each) for name, each in (columns | {header: cells}).items()}


@pytest.mark.parametrize(
    ("header", "cells", "euros"),
    [
        ("Geldig tot", ["9999-12-31"] * 25 + [f"{2000 + row}-01-20" for row in range(15)], 1500),
        ("Regelingnaam", ["Basis"] * 25 + ["Excedent"] * 10 + ["Afgekocht"] * 5, 1500),
        ("Telt mee", ["J"] * 25 + ["j"] * 10 + ["N"] * 5, 1500),
        ("PC xq", [str(500 + row) for row in range(40)], 20_780),
        ("Xq", [f"{500 + row:07}" for row in range(40)], 20_780),
        ("Xq", [f"{500 + row} EUR p.j." for row in range(40)], 20_780),
        ("Woonplaats", ["Ede"] * 25 + ["Epe"] * 10 + ["Urk"] * 5, None),
        ("BSN partner", [str(111_222_333 + 977 * row) for row in range(40)], None),
        ("Xq", [f"{1980 + row}-01-20" for row in range(40)], None),
    ],
)
def test_flags_and_amounts_get_their_line_however_they_are_written(tmp_path, header, cells, euros):
    stakes = converter(tmp_path)(fund_of_forty(header, cells)).reading.stakes
    assert [each.euros for each in stakes] == ([euros] if euros else [])
