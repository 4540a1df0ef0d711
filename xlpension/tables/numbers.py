"""Numbers as people type them, one at a time. `number_columns` applies the same patterns to a column."""

import math
import re

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables import remedies
from xlpension.tables.options import DETECT, ReadOptions

# Includes zero-width characters and the end-of-file mark of DOS.
SPACES = " \t\r\n\x1a\u00a0\u2007\u2009\u200b\u202f\ufeff"
# A pattern, its replacement, and characters without which it cannot match, so that a column can skip it.
# The patterns must mean the same to Python's re and to Arrow's RE2.
TIDYING = (
    ("[\u2212\u2010\u2011\u2012\u2013]", "-", "\u2212\u2010\u2011\u2012\u2013"),
    ("[\u00a0\u2007\u2009\u202f'\u2019]", " ", "\u00a0\u2007\u2009\u202f'\u2019"),
    (r"^(?:€ *-|- *€)$", "0", "-"),  # Zero in Excel's accounting format.
    (r"^([-+(]?) *(?:€|[Ee][Uu][Rr][Oo]?) *", r"\1", "€Uu"),
    (r" *(?:€|[Ee][Uu][Rr][Oo]?)([-)]?)$", r"\1", "€Uu"),
    (r"([0-9][.,])(?:--?|=)$", r"\1", "-="),
    (r"^\( *([^-+]*[^-+ ]) *\)$", r"-\1", "("),
    (r"^([0-9][0-9., ]*)-$", r"-\1", "-"),
    (r"^([-+]?) +", r"\1", " "),
    (r" +%$", "%", "%"),
)
GROUPING = {".": ",", ",": "."}
MARK_NAMES = {".": _("decimal point"), ",": _("decimal comma")}


def grammar(decimal: str) -> str:
    """The pattern of a tidied number with this decimal mark."""
    mark, group = f"[{decimal}]", f"[{GROUPING[decimal]}]"
    plain = f"(?:[0-9]+(?:{mark}[0-9]*)?|{mark}[0-9]+)"
    grouped = f"[1-9][0-9]{{0,2}}(?:(?:{group}[0-9]{{3}})+|(?: [0-9]{{3}})+)(?:{mark}[0-9]*)?"
    return f"^[-+]?(?:{plain}[eE][-+]?[0-9]{{1,3}}|(?:{plain}|{grouped})%?)$"


def readings(text: str) -> dict[str, float]:
    """The value of `text` under each decimal mark that makes it a number."""
    tidy = text.strip(SPACES)
    if len(tidy) > 400:
        return {}
    for pattern, replacement, __ in TIDYING:
        tidy = re.sub(pattern, replacement, tidy)
    values = {}
    for decimal, group in GROUPING.items():
        if re.fullmatch(grammar(decimal), tidy):
            # An exponent, unlike a division by 100, rounds once: 95% is exactly the float 0.95.
            plain = tidy.replace(group, "").replace(" ", "").replace(decimal, ".").replace("%", "e-2")
            if math.isfinite(float(plain)):
                values[decimal] = float(plain)
    return values


def parse_number(text: str, decimal: str | None = None) -> float:
    """The number in `text`, such as `0,95`, `95%` or `€ 1.234,50`.

    `decimal` is "." or ",". Without it `1.234` is refused.
    """
    values = readings(text)
    if not values:
        raise InputError(_("{text} is not a number; write it as 0.95, 0,95 or 95%", text=quote(text)))
    if decimal is not None:
        if decimal not in values:
            raise InputError(
                _(
                    "{text} is not a number with a {mark}",
                    text=quote(text),
                    mark=MARK_NAMES[decimal],
                )
            )
        return values[decimal]
    distinct = set(values.values())
    if len(distinct) > 1:
        raise InputError(quote(text) + " " + ambiguity(text))
    return distinct.pop()


def ambiguity(text: str, options: ReadOptions = DETECT) -> str:
    small, large = sorted(readings(text).values(), key=abs)
    return _(
        "can be {small:.15g} (with decimals) or {large:.15g} (with thousands); {remedy}",
        small=small,
        large=large,
        remedy=remedies.for_decimal(options),
    )


def quote(text: str) -> str:
    """A user's text in a message: quoted, on one line and of modest length."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
