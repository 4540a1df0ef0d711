"""What a column holds, judged by its cells, where its header does not tell."""

import datetime as dt
import re

import numpy as np

from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.codes import MARITAL
from xlpension.inputs.mapping.roles import UNUSED, Meaning
from xlpension.inputs.members.layout import NOTHING, filled, sample
from xlpension.inputs.suggest.code_words import recognised, status_named
from xlpension.inputs.suggest.columns import Doubt
from xlpension.inputs.suggest.header_meanings import ABOUT_HAVING_A_PARTNER, ABOUT_PARTNER, HAS_DIED, KINDS
from xlpension.inputs.suggest.unit_words import unit_named
from xlpension.inputs.suggest.vocabulary import DATE, read_words
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.dates import parse_dates
from xlpension.tables.number_columns import parse_numbers
from xlpension.tables.numbers import readings
from xlpension.tables.options import ReadOptions

_MOST_CODES = 60
YES = r"(?i)^(?:ja?|y|yes|x|1|true|waar)$"
_LIFELONG = r"(?i)levenslang|life.?long|for life"
_CURRENCIES = r"USD|GBP|CHF|ANG|NLG|AWG|SRD|CAD|AUD|JPY|SEK|NOK|DKK|PLN|[$£]"
MAY_BE_AMOUNTS = Doubt(_("it has numbers that may be amounts of pension"))
_IN_THE_FUTURE = Doubt(_("it has dates in the future, which may be the start or end of a pension"))
_AGES_OF_RETIRING = (55, 75)


def numbers_in(cells: Cells) -> Floats | None:
    """The column as numbers, NaN where it has none; None if it is mostly text. `1.500` is taken for 1500."""
    texts = [
        text
        for text in sample(cells, is_thorough=False) or sample(cells)
        if not re.match(NOTHING, text) or readings(text)
    ]
    if not texts or 2 * sum(bool(readings(text)) for text in texts) < len(texts):
        return None
    numbers, findings = parse_numbers(cells)
    if len(findings) > 1:  # The decimal mark is in doubt.
        numbers = max((parse_numbers(cells, mark)[0] for mark in ".,"), key=lambda each: np.nansum(np.abs(each)))
    return numbers


def names_kinds(texts: list[str]) -> bool:
    """Whether most of the texts are kinds of pension, such as OP and PP."""
    named = [read_words(text) for text in texts[:_MOST_CODES]]
    are_kinds = [words.has(*KINDS) and (words.has("pension", "old_age") or len(texts) > 1) for words in named]
    is_sure = any(words.has("pension", "old_age") and words.has(*KINDS) and not words.unknown for words in named)
    return is_sure and 2 * sum(are_kinds) >= len(named)


def names_statuses(texts: list[str]) -> bool:
    """One unknown word, such as `overleden`, must not hide a column of statuses."""
    named = [status for text in texts[:_MOST_CODES] if (status := status_named(text))]
    return len(named) == len(texts) or (2 * len(named) >= len(texts) and len(set(named)) > 1)


def content_meaning(header: str, cells: Cells, today: dt.date) -> Meaning | Doubt:
    texts, words = sample(cells), read_words(header)
    if not texts:
        return UNUSED
    if len(texts) <= _MOST_CODES:
        if names_kinds(texts):
            return Meaning("kind")
        if names_statuses(texts) and not words.has("partner"):
            return Meaning("status")
        is_flag = all(recognised(MARITAL, text) or text in "01" for text in texts)
        if is_flag and words.only("partner") and words.ideas:
            return Meaning("marital_status")
        if (is_flag and words.has("partner")) or any(is_marital(text) for text in texts):
            return ABOUT_HAVING_A_PARTNER
        if meaning := _unit_meaning(header, texts) or _circumstance_in(texts):
            return meaning
    is_lifelong = [bool(re.fullmatch(_LIFELONG, text)) for text in texts]
    if (any(is_lifelong) and not all(is_lifelong)) or (re.fullmatch(_LIFELONG, header) and not _all_say_yes(texts)):
        return Doubt(_("it may say how long a pension runs; give an end age or an end date"))
    if not filled(cells).any():
        return UNUSED
    is_sort = words.has("cover") or (words.has("pension", "amount") and words.has("code", "status", "sort"))
    if is_sort and len(texts) > 1 and not words.has("scheme"):
        return Doubt(_("it may say something about a pension's kind or unit"), Meaning("kind"))
    numbers = [max(found.values(), key=abs) for text in texts if (found := readings(text))]
    is_mostly_numbers = 2 * len(numbers) >= sum(not re.match(NOTHING, text) for text in texts)
    if numbers and is_mostly_numbers and not all(re.fullmatch("(19|20)[0-9]{6}", text) for text in texts):
        return _number_meaning(header, np.array(numbers), today.year + 1)
    days = parse_dates(Cells.of(arrow.from_texts(texts)), ReadOptions(date_order="dmy"))[0]
    # The day of an export or of the next letter lies a little ahead.
    soon = today + dt.timedelta(0 if words.has("end", "total") or "verval" in header.lower() else 366)
    months = (re.fullmatch(r"[01]?[0-9][-/](20[0-9]{2})|(20[0-9]{2})[-/][01][0-9]", text) for text in texts)
    if (days > np.datetime64(soon)).any() or any(int(each[1] or each[2]) > soon.year for each in months if each):
        return _IN_THE_FUTURE
    if words.has("partner") and words.only("partner", "date") and not np.isnat(days).all():
        return ABOUT_PARTNER
    if any(re.fullmatch(r"(?i)(5[5-9]|6[0-9]|7[0-5]) ?(j|y)[a-z0-9 ]*", text) for text in texts):
        return Doubt(_("it has ages at which a pension may start or end"))
    return UNUSED


def is_marital(text: str) -> bool:
    return read_words(text).has("marital", "single") and recognised(MARITAL, text) is not None


def _circumstance_in(texts: list[str]) -> Doubt | None:
    """Codes that take rows out of the accrued pensions."""
    named = [words for words in map(read_words, texts) if words.ideas]
    others = [words for words in named if words.has("not_accrued") and words.only("not_accrued", "pension", "cover")]
    # `Risk` alone may as well be a department.
    if any(words.spelled not in (("risk",), ("risico",)) for words in others) or (
        others and any(words.has("accrued", "accrual") for words in named)
    ):
        return Doubt(_("it may mark amounts that are projected or insured on a risk basis; if so, drop those rows"))
    return HAS_DIED if any(words.only("death") for words in named) else None


def _all_say_yes(texts: list[str]) -> bool:
    return all(re.fullmatch(YES, text) or re.fullmatch(_LIFELONG, text) for text in texts)


def _unit_meaning(header: str, texts: list[str]) -> Meaning | Doubt | None:
    words = read_words(header)
    if words.has("currency") or ("EUR" in texts and any(re.fullmatch(_CURRENCIES, text) for text in texts)):
        is_euro = all(re.fullmatch("(?i)€|eur(o|os)?|978", text) for text in texts)
        return UNUSED if is_euro else Doubt(_("it has another currency than the euro"))
    is_about_unit = words.has("unit") or (words.has("amount") and not words.has("code")) or header.lower() == "per"
    named = [unit_named(text) if is_about_unit or len(text) > 1 else None for text in texts]
    if not any(named) and not any(read_words(text).has("odd_period") for text in texts):
        is_number_of_terms = words.has("unit") and set(texts) <= {"1", "2", "4", "12", "13", "52"} and texts != ["1"]
        if is_number_of_terms and not words.has("paying"):
            return Doubt(_("it may say something about a pension's kind or unit"))
        return None
    if all(unit and units.scale(unit) == 1 for unit in named) or words.has("paying"):
        return UNUSED
    if re.search("(?i)freq|termijn|periodicit", header):
        return Doubt(_("it may be how often the pension is paid, or the unit of the amounts"))
    # A bare `Periode` may as well be that of the pay.
    if all(named) and (words.has("pension", "amount") or re.search("(?i)eenheid|unit|^per$", header)):
        return Meaning("unit")
    return Doubt(_("it may say something about a pension's kind or unit"))


def _number_meaning(header: str, numbers: Floats, next_year: int) -> Meaning | Doubt:
    """Numbers that are left out get a warning with their sum, which would say nothing of ages and years."""
    words, given = read_words(header), np.abs(numbers[numbers != 0])
    if not len(given) or words.has("code", "sort", "status", "number", "unit"):
        return UNUSED
    is_whole = bool((given == np.floor(given)).all())
    if is_whole and given.min() >= 1900 and given.max() <= 2100 and not words.has("pension", "amount", "extra"):
        return UNUSED if given.max() <= next_year else _IN_THE_FUTURE
    if given.min() >= _AGES_OF_RETIRING[0] and given.max() <= _AGES_OF_RETIRING[1]:
        return Doubt(_("it has ages at which a pension may start or end"))
    is_named_so = words.has("pension", "amount", "extra", "temporary", "accrual")
    return MAY_BE_AMOUNTS if is_named_so and given.max() >= 10 else UNUSED


def are_ages(cells: Cells) -> bool:
    """As under `Ingang OP`, which might as well head dates."""
    texts = sample(cells, is_thorough=False)
    return bool(texts) and all(re.fullmatch(r"[0-9]{2}([.,][0-9]+| ?[jy].*)?|0", text) for text in texts)


def are_ends(cells: Cells) -> bool:
    """Whether the column holds ages at which a pension ends, or dates."""
    texts = [text for text in sample(cells, is_thorough=False) if not re.match(NOTHING, text)]
    is_age = r"(1[89]|2[0-9]|[67][0-9])([.,][0-9]+| ?[jy].*)?"
    return bool(texts) and all(re.fullmatch(is_age, text) or DATE.match(text) for text in texts)


def changes_nothing(header: str, cells: Cells) -> bool:
    """Whether the column is empty, or a factor that is 1 throughout."""
    if not filled(cells).any():
        return True
    is_factor = read_words(header).has("factor") and not re.search("(?i)korting|reduc|uitruil|vereven", header)
    ones = {1.0, 100.0} if re.search("(?i)%|perc|pct", header) else {1.0}
    return is_factor and all(ones & set(readings(text).values()) for text in sample(cells))


def is_paid_in_terms(header: str, cells: Cells) -> bool:
    """Such as `Betaalfrequentie` with `maand`."""
    return read_words(header).has("paying") and any(
        read_words(text).has("month", "quarter", "odd_period") for text in sample(cells, is_thorough=False)
    )
