"""The words by which a cell, a header, a sheet or a file names a sex."""

import re
from collections.abc import Sequence

from xlpension.messages.language import _

MEN, WOMEN, UNISEX = "men", "women", "unisex"
SEXES = {
    MEN: ("m", "man", "male", "males", "mannen", "mannelijk", "heer", "heren", "gbm"),
    WOMEN: ("f", "v", "vrouw", "female", "females", "woman", "vrouwen", "vrouwelijk", "mevrouw", "dames", "gbv"),
    UNISEX: ("sekseneutraal",),
}
SEX_HEADERS = ("geslacht", "gender", "sekse", "m/v", "m/f")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+")
_SEX_OF = {word: sex for sex, words in SEXES.items() for word in (sex, *words)}
# The file names of the Human Mortality Database.
_SEX_OF |= {"mltper": MEN, "fltper": WOMEN}


def named_sex(text: str) -> str | None:
    """The one sex that `text` names in a word of its own, as in `AG2024_female` or `qxMannen`."""
    # The v of `table_v2` is a version.
    words = _WORD.findall(re.sub(r"(?<![A-Za-z])[vV]\.? ?[0-9]+", " ", text))
    named = [word.lower() for word in words if word.lower() in _SEX_OF]
    # A lone letter may be part of a code, so a whole word goes first.
    found = {_SEX_OF[word] for word in [word for word in named if len(word) > 1] or named}
    return found.pop() if len(found) == 1 else None


def sexes_by_letter(labels: Sequence[str]) -> list[str | None]:
    """Actuaries write qx for men beside qy for women. On its own, qx may be anybody's."""
    found = [re.search(r"(?<![a-z])[ql][_ (]*([xy])(?![a-z])", label.lower()) for label in labels]
    sexes = [{"x": MEN, "y": WOMEN}[match[1]] if match else None for match in found]
    return sexes if MEN in sexes and WOMEN in sexes else [None] * len(labels)


def split_label(source: str) -> tuple[str | None, str]:
    """`male=table.csv` as the sex and the rest."""
    label, equals, rest = source.partition("=")
    sex = _SEX_OF.get(label.strip().lower()) if equals else None
    return (sex, rest) if sex else (None, source)


def without_sex(text: str) -> str:
    """What the names of a men's and a women's sheet have in common."""
    return " ".join(word.lower() for word in _WORD.findall(text) if word.lower() not in _SEX_OF)


def as_spelled(code: str) -> str:
    """What to type for a sex, in the reader's language. Any other code stays as it is."""
    return {MEN: _("men"), WOMEN: _("women")}.get(code, code)


def in_words(sex: str | None) -> str:
    return {MEN: _("men"), WOMEN: _("women"), UNISEX: _("everybody"), None: _("an unnamed sex")}[sex]
