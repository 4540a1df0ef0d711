"""The file of legal values, and that checks, messages and the manual follow it."""

import datetime as dt
from dataclasses import fields, replace

import pytest

from tests.model.standard_rule.test_legal_limits import between_the_young, convert
from tools.legal_values import DOCS, current
from xlpension.law import LAW, Law, law_on
from xlpension.law.values import VALUES_FILE
from xlpension.messages.language import say
from xlpension.model.standard_rule.legal_limits import check_limits, legal_notes


def test_each_value_has_its_article_and_dates_and_the_type_of_its_unit():
    declared = {each.name: each.type for each in fields(Law)}
    assert set(declared) - set(LAW.sources) == {"text_of", "sources"}
    for name, source in LAW.sources.items():
        assert type(getattr(LAW, name)) is declared[name] is {"%": float, "date": dt.date}.get(source.unit, int)
        assert source.article.startswith(("Pw ", "Besluit ", "Regeling ", "FTK ")) and source.meaning.endswith(".")
        assert source.since <= LAW.text_of <= source.checked


@pytest.mark.parametrize(
    ("day", "value", "article"),
    [("2020-12-31", 0.9, "Pw 150o(1)"), ("2027-12-31", 0.9, "Pw 150o(1)"), ("2028-01-01", 0.925, "Pw 150z")],
)
def test_an_amendment_applies_from_its_start_date(tmp_path, day, value, article):
    amendment = '{ value = 0.925, article = "Pw 150z", since = 2028-01-01, checked = 2028-01-02 }, '
    text, file = VALUES_FILE.read_text(encoding="utf-8"), tmp_path / "amended.toml"
    file.write_text(text.replace("{ value = 0.9,", amendment + "{ value = 0.9,"), encoding="utf-8")
    law = law_on(dt.date.fromisoformat(day), file)
    (found,) = (each for each in check_limits(convert(F=0.91), law) if each.name == "funding")
    assert (found.bound, found.limit.article, found.verdict == "met") == (value, article, value == 0.9)
    assert say(found.limit.words, "nl").endswith("90%" if value == 0.9 else "92,5%")


@pytest.mark.parametrize(
    ("change", "limit", "given"),
    [
        ({"standard_period": 12}, "period", {"N": 10}),
        ({"floor_share": 0.97}, "floor", {"F": 1, "shift": between_the_young(4000)}),
        ({"least_kept": 0.97}, "shifts", {"shift": between_the_young(5000)}),
        ({"ample_funding": 1.15}, "shifts", {"F": 1.12, "compensation": 0.08, "shift": between_the_young(10)}),
        ({"lowest_for_shifts": 1.07}, "shifts", {"F": 1.06, "shift": between_the_young(10)}),
        ({"most_shifted": 0.04}, "shifts", {"F": 1.08, "shift": between_the_young(20_000)}),
        ({"most_used": 0.04}, "reserves_when_thin", {"F": 1.02, "compensation": 0.045}),
        ({"decline_share": 0.1}, "vaste_daling", {"vaste_daling": 0.01}),
        ({"longest_payout_spreading": 5}, "payout_spreading", {"payout_spreading": 6}),
    ],
)
def test_a_limit_reads_the_law_that_it_is_given(change, limit, given):
    laws, conversion = (LAW, replace(LAW, **change)), convert(**given)
    now, then = ({each.name: each for each in check_limits(conversion, law)}[limit] for law in laws)
    assert (now.verdict, then.verdict) == ("met", "breached") and now.limit.words != then.limit.words


def test_a_note_prints_the_law_that_it_is_given():
    law = replace(LAW, reserve_cap=0.1, reserve_cap_date=dt.date(2040, 3, 1))
    (note,) = legal_notes(convert(own_funds=0.01, solidarity_reserve=0.15), law)
    assert "cap of 10%" in note and "by 1 March 2040" in note and "1 maart 2040" in say(note, "nl")


def test_the_manual_prints_the_current_values():
    pages = {path.relative_to(DOCS).as_posix(): path.read_text(encoding="utf-8") for path in DOCS.rglob("*.md")}
    assert [name for name, page in pages.items() if current(page) != page] == [], "run: python -m tools.legal_values"
    amended = replace(LAW, standard_period=12, lowest_funding=0.85)
    changed = {name for name, page in pages.items() if current(page, amended) != page}
    assert changed >= {"law.md", "legal-limits.md", "methods/standard-rule.md"}
