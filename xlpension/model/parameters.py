"""A parameter is declared once; its checks, `--set` name, yellow cell and help text all follow from that."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from xlpension.errors import InputError
from xlpension.model.arrays import Floats

_IN_DUTCH = {"yes": "ja", "no": "nee"}


def show(number: float) -> str:
    """A number as a spreadsheet joins it to text."""
    return f"{number + 0.0:.15g}"


@dataclass(frozen=True)
class _Named(ABC):
    name: str
    english: str
    dutch: str
    aliases: tuple[str, ...] = field(default=(), kw_only=True)

    @cached_property
    def title(self) -> str:
        spelled_out = self.name.replace("_", " ") == self.english
        return self.english if spelled_out else f"{self.name} ({self.english})"

    @property
    @abstractmethod
    def allowed(self) -> str:
        """What a valid value is, in words."""

    def refusal(self, found: str, where: str = "") -> InputError:
        return InputError(f"{self.title}{where} is {found}; it must be {self.allowed}")


@dataclass(frozen=True)
class Parameter(_Named):
    """A number between `low` and `high`, both allowed unless `exclusive`."""

    default: float
    low: float
    high: float
    whole: bool = False
    percent: bool = False
    exclusive: bool = False

    @property
    def allowed(self) -> str:
        low, high = (f"{100 * x:.12g}%" if self.percent else show(x) for x in (self.low, self.high))
        span = f"above {low} and below {high}" if self.exclusive else f"from {low} to {high}"
        kind = "a whole number" if self.whole else "a fraction" if self.percent else "a number"
        return f"{kind} {span}"

    def check(self, value: object, where: str = "") -> float:
        """The value as a float, or a refusal by name."""
        if type(value) is not float and (isinstance(value, bool) or not isinstance(value, Real)):
            raise self.refusal(repr(value), where)
        number = float(value)
        inside = self.low < number < self.high if self.exclusive else self.low <= number <= self.high
        if not inside or (self.whole and number != math.floor(number)):
            raise self.refusal(show(number), where)
        return number

    def check_all(self, values: ArrayLike, unit: str = "position", first: int = 1) -> Floats:
        """The values as a vector; a refusal names the first bad one as `unit` number `first` + index."""
        try:
            numbers = np.asarray(values, dtype=np.float64).ravel()
        except (TypeError, ValueError):
            raise self.refusal("not a list of numbers") from None
        if self.exclusive:
            good = (numbers > self.low) & (numbers < self.high)
        else:
            good = (numbers >= self.low) & (numbers <= self.high)
        if self.whole:
            good &= numbers == np.floor(numbers)
        if not good.all():
            index = int(np.argmin(good))
            raise self.refusal(show(numbers[index]), f" at {unit} {first + index}")
        return numbers


@dataclass(frozen=True)
class Choice(_Named):
    """One word out of a fixed list."""

    default: str
    options: tuple[str, ...]

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(self.options)

    def check(self, value: object, where: str = "") -> str:
        """The option that `value` spells, in any case, or a refusal by name."""
        for option in self.options:
            if isinstance(value, str) and value.strip().casefold() in (option.casefold(), _IN_DUTCH.get(option)):
                return option
        raise self.refusal(repr(value), where)


Setting = Parameter | Choice


def check_fields(frozen_instance: object, settings: Iterable[Setting]) -> None:
    """Replace each field that is named after a setting by its checked value."""
    for setting in settings:
        value = setting.check(getattr(frozen_instance, setting.name))
        is_whole = isinstance(setting, Parameter) and setting.whole
        object.__setattr__(frozen_instance, setting.name, int(value) if is_whole else value)
