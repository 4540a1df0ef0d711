"""Result columns that carry their own number of decimals."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats, Ints

# By header: a numpy or Arrow array, a list, Cents or Fixed.
ResultColumns = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Fixed:
    """Numbers that are rounded to `decimals` places."""

    values: Floats
    decimals: int = 2

    def __len__(self) -> int:
        return len(self.values)

    def units(self, rows: slice) -> tuple[Ints, Bools]:
        """The values in units of the last decimal, and which of them exist."""
        values = np.asarray(self.values[rows], np.float64)
        valid = np.isfinite(values)
        units = (values if valid.all() else np.where(valid, values, 0)) * 10.0**self.decimals
        np.rint(units, out=units)
        if (largest := max(units.max(initial=0), -units.min(initial=0))) >= 2**63:
            raise InputError(
                _("a result of {largest:.3g} is too large; check the input", largest=largest / 10**self.decimals)
            )
        return units.astype(np.int64), valid


@dataclass(frozen=True, eq=False)
class Cents:
    """Euros, given as whole cents and written with exactly two decimals."""

    values: Ints
    decimals = 2

    def __len__(self) -> int:
        return len(self.values)

    def units(self, rows: slice) -> tuple[Ints, Bools]:
        cents = np.asarray(self.values[rows]).astype(np.int64, casting="safe", copy=False)
        return cents, np.ones(len(cents), np.bool_)


def row_count(columns: ResultColumns) -> int:
    lengths = {len(column) for column in columns.values()}
    if len(lengths) != 1:
        raise ValueError(f"result columns must have one length, not {sorted(lengths)}")
    return lengths.pop()
