"""Everything that a user reads is written in English inside `_`, and has its Dutch in `locale/`.

A `Text` is that English as an ordinary string, which also remembers how it was made. So one note can go to an
English terminal and into a Dutch report: whoever shows it calls `say`. An f-string, `str.join` or a slice
forgets the translation; use placeholders, `+`, `join` and `capitalised` instead.

>>> text = _("{name} is {found}; it must be {allowed}", name="N", found=2.5, allowed=_("a whole number"))
>>> text
'N is 2.5; it must be a whole number'
>>> say(text, "nl")
'N is 2,5; het moet een geheel getal zijn'
"""

import os
from collections.abc import Callable, Iterable
from functools import cache
from numbers import Real
from string import Formatter
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gettext import NullTranslations

DUTCH, ENGLISH = "nl", "en"
LANGUAGES = (DUTCH, ENGLISH)
"""The first is the default for a workbook."""
# Not a Path: importing pathlib would delay every start.
DOMAIN, LOCALE_FOLDER = "xlpension", os.path.join(os.path.dirname(os.path.dirname(__file__)), "locale")  # noqa: PTH118, PTH120
_DUTCH_MARKS = str.maketrans(".,", ",.")
_DUTCH_MONTHS = (
    "januari", "februari", "maart", "april", "mei", "juni",
    "juli", "augustus", "september", "oktober", "november", "december",
)  # fmt: skip


class Text(str):
    _render: Callable[..., str]
    _parts: tuple[Any, ...]

    def __new__(cls, render: Callable[..., str], *parts: Any) -> "Text":
        """`render(language, *parts)` gives the words."""
        text = super().__new__(cls, render(ENGLISH, *parts))
        text._render, text._parts = render, parts
        return text

    def made_by(self, render: Callable[..., str]) -> bool:
        return self._render is render

    def __reduce__(self) -> tuple[Any, ...]:
        return Text, (self._render, *self._parts)

    def __str__(self) -> str:
        """Itself, so that `str(refusal)` can still be translated."""
        return self

    def __add__(self, other: str) -> "Text":
        return join("", (self, other))

    def __radd__(self, other: str) -> "Text":
        return join("", (other, self))


def say(text: object, language: str) -> str:
    """The words in that language. What is not a `Text`, such as a user's own words, stays as it is."""
    text = str(text)
    return text._render(language, *text._parts) if isinstance(text, Text) else text


def _(message: str, /, **values: Any) -> Text:
    """`message` is a literal, with placeholders as in `str.format`. Dutch gets a decimal comma, and dates in words.

    A format with a bar chooses the words for one or for any other number: "{rows:,} {rows:row|rows}".
    """
    return Text(_translated, None, message, values)


def in_context(context: str, message: str, /, **values: Any) -> Text:
    """For English words that have another translation elsewhere."""
    return Text(_translated, context, message, values)


def translatable(message: str) -> Text:
    """For words that are no literal in the source, such as a docstring; `tools/catalogue.py` must know of them."""
    return Text(_translated, None, message, {})


def option(word: str) -> Text:
    """One of a `Choice`'s options: equal to the English word, and shown in the workbook's language."""
    return Text(_translated, "option", word, {})


def figure(number: float, form: str) -> Text:
    """A formatted number on its own."""
    return Text(_formatted, number, form)


def join(separator: str, parts: Iterable[object]) -> Text:
    return Text(_joined, separator, tuple(map(str, parts)))


def capitalised(text: str) -> Text:
    return Text(_capitalised, text)


def uncapitalised(text: str) -> Text:
    """A symbol such as S/A keeps its capitals."""
    return Text(_uncapitalised, text)


def in_both(text: str) -> tuple[str, ...]:
    """For recognising words that a workbook of either language may hold."""
    return tuple(say(text, language) for language in LANGUAGES)


def recognised(cell: Any, text: str) -> Any:
    """`text` if the cell holds it in either language, so that it can be translated again; otherwise the cell."""
    return text if cell in in_both(text) else cell


def known(language: object) -> str:
    """The language that a workbook's stamp names, or else the default."""
    return ENGLISH if language == ENGLISH else DUTCH


def command_line_language() -> str:
    return DUTCH if os.environ.get("XLPENSION_LANG", "").lower().startswith(DUTCH) else ENGLISH


@cache
def _catalogue(language: str) -> "NullTranslations":
    import gettext

    return gettext.translation(DOMAIN, LOCALE_FOLDER, [language])


def _translated(language: str, context: str | None, message: str, values: dict[str, Any]) -> str:
    if language != ENGLISH and message:
        catalogue = _catalogue(language)
        message = catalogue.pgettext(context, message) if context else catalogue.gettext(message)
    if not values:
        return message
    return "".join(
        words if name is None else words + _formatted(language, values[name], form or "", conversion)
        for words, name, form, conversion in Formatter().parse(message)
    )


def _formatted(language: str, value: Any, form: str, conversion: str | None = None) -> str:
    if "|" in form:
        return form.split("|")[0 if value == 1 else 1]
    if isinstance(value, str | BaseException):
        value = say(value, language)
    elif language == DUTCH and hasattr(value, "toordinal"):  # A date; importing datetime would delay every start.
        return f"{value.day} {_DUTCH_MONTHS[value.month - 1]} {value.year}"
    words = format(repr(value) if conversion == "r" else value, form)
    return words.translate(_DUTCH_MARKS) if language == DUTCH and isinstance(value, Real) else words


def _joined(language: str, separator: str, parts: tuple[str, ...]) -> str:
    return say(separator, language).join(say(part, language) for part in parts)


def _capitalised(language: str, text: str) -> str:
    words = say(text, language)
    return words[:1].upper() + words[1:]


def _uncapitalised(language: str, text: str) -> str:
    words = say(text, language)
    return words[:1].lower() + words[1:] if words[1:2].islower() else words
