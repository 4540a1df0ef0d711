"""What a user can say about a file when the file itself leaves room for doubt."""

import codecs
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from xlpension.messages.errors import InputError
from xlpension.messages.language import _

DATE_ORDERS = ("dmy", "mdy", "ymd")


@dataclass(frozen=True)
class ReadOptions:
    """None means: take it from the file, and refuse where the file does not tell."""

    decimal: str | None = None
    encoding: str | None = None
    date_order: str | None = None
    sheet: str | None = None
    # A two-digit year is the latest year that ends in those digits and is not after this one.
    latest_year: int | None = None
    # For fund files only: keep the rows with these (header, value) pairs; leave out ages the model lacks.
    where: tuple[tuple[str, str], ...] = ()
    skip_other_ages: bool = False
    # How the flags for this file start, so that a refusal names one that works. None where there are no flags.
    flag_prefix: str | None = field(default="--", compare=False)
    # The options that have no flag for this file, though others have.
    lacks_flags: tuple[str, ...] = field(default=(), compare=False)
    # For a mortality table, a curve or a file to reconcile: the path of its mapping.
    mapping: Any = None
    # For mortality only: "per 1000" or the like, and whether its years are "calendar" or "birth" years.
    unit: str | None = None
    years: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(_("decimal is {decimal!r}; it must be '.' (point) or ',' (comma)", decimal=self.decimal))
        if self.date_order not in (None, *DATE_ORDERS):
            raise InputError(
                _(
                    "date order is {date_order!r}; it must be one of {allowed}",
                    date_order=self.date_order,
                    allowed=", ".join(DATE_ORDERS),
                )
            )
        if self.latest_year is not None and not 1950 <= self.latest_year <= 2200:
            raise InputError(
                _("latest year is {latest_year}; it must be a year from 1950 to 2200", latest_year=self.latest_year)
            )
        if self.encoding is not None:
            try:
                "a".encode(codecs.lookup(self.encoding).name)
            except (LookupError, UnicodeError):
                raise InputError(
                    _(
                        "encoding is {encoding!r}; it must be one such as utf-8, utf-16, cp1252 or cp850",
                        encoding=self.encoding,
                    )
                ) from None

    @property
    def mapping_files(self) -> list[Path]:
        return [Path(self.mapping)] if isinstance(self.mapping, str | Path) else []

    def flag(self, option: str) -> str | None:
        """The flag by which the user can set `option` for this file, such as --curve-sheet, if there is one."""
        return None if self.flag_prefix is None or option in self.lacks_flags else self.flag_prefix + option

    def for_file(self, name: str) -> "ReadOptions":
        """For a file that has flags of its own, which start with --NAME-."""
        if self.flag_prefix is None:
            return self
        return replace(self, flag_prefix=f"--{name}-", lacks_flags=("date-order", "latest-year"))


def chosen_sheets(names: list[str], sheet: str | None) -> list[str]:
    if sheet is None:
        return names
    found = [name for name in names if name.strip().casefold() == sheet.strip().casefold()]
    if not found:
        raise InputError(
            _("has no sheet {sheet!r}; its sheets are {sheets}", sheet=sheet, sheets=", ".join(map(repr, names)))
        )
    return found


DETECT = ReadOptions()
WITHOUT_FLAGS = ReadOptions(flag_prefix=None)
"""For a button: a refusal then says what to change in the file."""
