"""The legal values in force on a date, as `values.toml` states them."""

import datetime as dt
import tomllib
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from xlpension.messages.language import DUTCH, Text, figure, say

VALUES_FILE = Path(__file__).with_name("values.toml")


class Source(NamedTuple):
    """What a value means, and where and since when the law gives it."""

    topic: str
    meaning: str
    unit: str
    article: str
    since: dt.date
    checked: dt.date


@dataclass(frozen=True, kw_only=True, eq=False)
class Law:
    """Rates are fractions. `values.toml` explains each; `dataclasses.replace` gives a law with another value."""

    standard_period: int
    lowest_funding: float
    floor_share: float
    ample_funding: float
    least_kept: float
    lowest_for_shifts: float
    most_shifted: float
    thin_funding: float
    most_used: float
    compensation_end: dt.date

    reserve_cap: float
    reserve_cap_date: dt.date
    most_for_reserve: float
    most_equity: float
    decline_share: float
    longest_payout_spreading: int
    first_half_share: float

    indexation_floor: float
    catch_up_share: float
    recovery_years: int
    readings_below_minimum: int

    equity_return: float
    equity_cost: float
    bond_cost: float
    price_inflation: float
    wage_inflation: float

    q_scenarios: int
    vba_scenarios: int
    p_scenarios: int
    member_scenarios: int
    horizon: int
    bad_weather: float
    expected_weather: float
    good_weather: float
    pensioners_years_ahead: int

    text_of: dt.date
    """The date of the consolidated statutes that were read."""
    sources: dict[str, Source] = field(repr=False)

    @property
    def net_equity_return(self) -> float:
        """The highest rate at which lasting indexation may be discounted (FTK 15(3))."""
        return round(self.equity_return - self.equity_cost, 12)

    def article(self, name: str) -> str:
        return self.sources[name].article

    @cached_property
    def words(self) -> dict[str, Text]:
        """Each value as a message prints it: `_("at least {lowest_funding}", **law.words)`."""
        units = {name: source.unit for name, source in self.sources.items()}
        units |= {"text_of": "date", "net_equity_return": "%"}
        return {name: Text(_in_words, getattr(self, name), unit) for name, unit in units.items()}


def _in_words(language: str, value: Any, unit: str) -> str:
    if unit == "date":
        return say(figure(value, ""), DUTCH) if language == DUTCH else f"{value.day} {value:%B %Y}"
    return say(figure(100 * value, "g") + "%" if unit == "%" else figure(value, ","), language)


def law_on(date: dt.date, file: Path = VALUES_FILE) -> Law:
    """A trial on the figures of a day before an article began is held to that article's first value."""
    starts = (line["since"] for entry in _read(file)[1].values() for line in entry["values"])
    return _law_since(max((start for start in starts if start <= date), default=dt.date.min), file)


@cache
def _read(file: Path) -> tuple[dt.date, dict[str, Any]]:
    entries = tomllib.loads(file.read_text(encoding="utf-8"))
    return entries.pop("text_of"), entries


@cache
def _law_since(date: dt.date, file: Path) -> Law:
    (text_of, entries), values, sources = _read(file), {}, {}
    for name, entry in entries.items():
        lines = sorted(entry["values"], key=lambda line: line["since"])
        line = dict(next((line for line in reversed(lines) if line["since"] <= date), lines[0]))
        values[name] = line.pop("value")
        sources[name] = Source(entry["topic"], entry["meaning"], entry["unit"], **line)
    return Law(**values, text_of=text_of, sources=sources)


LAW = law_on(dt.date.max)
"""The latest values: the defaults of settings, and the law of a calculation that has no valuation date."""
