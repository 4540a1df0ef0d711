"""The units that a header, a title or a cell names."""

from xlpension.inputs.mapping.units import PERIODS, SIZES
from xlpension.inputs.suggest.vocabulary import Words, read_words

_UNSUPPORTED = ("odd_period", "millions")
UNIT_IDEAS = (*PERIODS, *SIZES, *_UNSUPPORTED)


def is_clear(words: Words) -> bool:
    """Whether the words name at most one period and one size, and those can be converted."""
    return not words.has(*_UNSUPPORTED) and all(len(words.ideas & set(each)) < 2 for each in (PERIODS, SIZES))


def unit_in(words: Words) -> str | None:
    """Such as `cents per month`; None if the words name no unit."""
    parts = [size for size in SIZES if words.has(size)] + [f"per {each}" for each in PERIODS if words.has(each)]
    return " ".join(parts) or None


def unit_named(text: str) -> str | None:
    """The unit, if `text` is nothing else."""
    words = read_words({"m": "month", "j": "year", "y": "year", "k": "quarter", "q": "quarter"}.get(text.lower(), text))
    if not words.only(*UNIT_IDEAS, "amount") or words.numbers or not is_clear(words):
        return None
    return unit_in(words) or ("euros" if "eur" in text.lower() or "€" in text else None)
