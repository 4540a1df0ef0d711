"""A parameter is declared once; its checks, `--set` name, yellow cell and help text all follow from that."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import DUTCH, ENGLISH, Text, _, figure, join, option, say
from xlpension.model.arrays import Floats

POSITION = _("position")
IN_YEARS, IN_EUROS = _("in years"), _("in euros")
_UNBOUNDED = 1e9
"""A bound from here on only guards against absurd amounts."""
_SYMBOL = re.compile(r"(\w|alpha|beta|gamma|kappa|omega|rho|sigma|theta)\d?")


def show(number: float) -> str:
    """A number as a spreadsheet joins it to text."""
    return figure(number + 0.0, ".15g")


def _as_float(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def at_position(unit: str, number: int) -> str:
    """The `where` of a refusal."""
    return " " + _("at {unit} {number}", unit=unit, number=number)


def _title(language: str, name: str, words: str) -> str:
    """A name that is an English word is left out in Dutch, where the words themselves serve as a name."""
    words = say(words, language)
    is_shown = name.replace("_", " ") != words if language == ENGLISH else _SYMBOL.fullmatch(name)
    return f"{name} ({words})" if is_shown else words


@dataclass(frozen=True)
class _Named(ABC):
    name: str
    words: str
    """The name in words, made with `_`. Both languages are accepted wherever `name` is."""
    aliases: tuple[str, ...] = field(default=(), kw_only=True)
    help: str = field(default="", kw_only=True, compare=False)
    """One sentence on what it means, for the prompt of its yellow cell and for the reference."""
    group: str = field(default="", kw_only=True, compare=False)
    """The heading that it stands under."""
    blank: str = field(default="", kw_only=True, compare=False)
    """What applies if it is left out, in words. Without these, it always has a value."""
    zero: str = field(default="", kw_only=True, compare=False)
    """The word that a cell shows for a 0 that is no amount, but asks for a value to be worked out."""

    @property
    def english(self) -> str:
        return say(self.words, ENGLISH)

    @property
    def dutch(self) -> str:
        return say(self.words, DUTCH)

    @cached_property
    def title(self) -> str:
        return Text(_title, self.name, self.words)

    def shown(self, value: Any) -> Any:
        """The value as a yellow cell holds it."""
        return value

    @property
    @abstractmethod
    def allowed(self) -> str:
        """What a valid value is, in words."""

    @property
    def range(self) -> str:
        """What is allowed and in which unit, as a prompt says it."""
        return self.allowed

    def refusal(self, found: str, where: str = "") -> InputError:
        return InputError(
            _("{name} is {found}; it must be {allowed}", name=self.title + where, found=found, allowed=self.allowed)
        )


@dataclass(frozen=True)
class Parameter(_Named):
    """A number between `low` and `high`, both allowed unless `exclusive`."""

    default: float
    low: float
    high: float
    whole: bool = False
    percent: bool = False
    exclusive: bool = False
    unit: str = field(default="", kw_only=True, compare=False)

    @property
    def allowed(self) -> str:
        return self._within(_("a whole number") if self.whole else _("a fraction") if self.percent else _("a number"))

    @property
    def range(self) -> str:
        if self.percent:
            return self._within(_("a percentage"))
        if self.high < _UNBOUNDED or self.whole:
            within = self.allowed
        else:
            within = (
                _("a number")
                if self.low < 0
                else _("a number above 0")
                if self.exclusive
                else _("a number of 0 or more")
            )
        return join(", ", filter(None, (within, self.unit)))

    def _within(self, kind: str) -> str:
        low, high = (figure(100 * x, ".12g") + "%" if self.percent else show(x) for x in (self.low, self.high))
        if self.exclusive:
            return _("{kind} above {low} and below {high}", kind=kind, low=low, high=high)
        return _("{kind} from {low} to {high}", kind=kind, low=low, high=high)

    def allows(self, number: float) -> bool:
        inside = self.low < number < self.high if self.exclusive else self.low <= number <= self.high
        return inside and not (self.whole and number != math.floor(number))

    def _outside(self, number: float, where: str) -> InputError:
        refusal = self.refusal(show(number), where)
        if self.percent and self.allows(number / 100):
            return InputError(_("{refusal} (for a percentage, write {number}%)", refusal=refusal, number=show(number)))
        return refusal

    def check(self, value: object, where: str = "") -> float:
        """The value as a float, or a refusal by name."""
        if type(value) is not float and (isinstance(value, bool) or not isinstance(value, Real)):
            raise self.refusal(repr(value), where)
        number = _as_float(value)
        if not self.allows(number):
            raise self._outside(number, where)
        return number

    def check_all(self, values: ArrayLike, unit: str = POSITION, first: int = 1) -> Floats:
        """The values as a vector; a refusal names the first bad one as `unit` number `first` + index."""
        try:
            numbers = np.asarray(values, dtype=np.float64).ravel()
        except (TypeError, ValueError, OverflowError):
            raise self.refusal(_("not a list of numbers")) from None
        if self.exclusive:
            good = (numbers > self.low) & (numbers < self.high)
        else:
            good = (numbers >= self.low) & (numbers <= self.high)
        if self.whole:
            good &= numbers == np.floor(numbers)
        if not good.all():
            index = int(np.argmin(good))
            raise self._outside(float(numbers[index]), at_position(unit, first + index))
        return numbers


@dataclass(frozen=True)
class Choice(_Named):
    """One word out of a fixed list."""

    default: str
    options: tuple[str, ...]

    @property
    def allowed(self) -> str:
        return _("one of {options}", options=join(", ", map(option, self.options)))

    def check(self, value: object, where: str = "") -> str:
        """The option that `value` spells, in either language and any case, or a refusal by name."""
        if (found := self._find(value)) is None:
            raise self.refusal(show(_as_float(value)) if type(value) is int else repr(value), where)
        return found

    def shown(self, value: Any) -> Any:
        found = self._find(value)
        return value if found is None else option(found)

    def _find(self, value: object) -> str | None:
        spelling = value.strip().casefold() if isinstance(value, str) else None
        spelled = ((each, say(option(each), language)) for language in (ENGLISH, DUTCH) for each in self.options)
        return next((each for each, words in spelled if words.casefold() == spelling), None)


Setting = Parameter | Choice


def check_fields(frozen_instance: object, settings: Iterable[Setting]) -> None:
    """Replace each field that is named after a setting by its checked value."""
    for setting in settings:
        value = setting.check(getattr(frozen_instance, setting.name))
        is_whole = isinstance(setting, Parameter) and setting.whole
        object.__setattr__(frozen_instance, setting.name, int(value) if is_whole else value)
