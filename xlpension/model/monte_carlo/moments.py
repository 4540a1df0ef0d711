"""Means and standard deviations by year, built up block by block."""

from dataclasses import dataclass

import numpy as np

from xlpension.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class Moments:
    """`count` is the number of scenarios with a value in each year; `squares` sums their squared deviations."""

    count: Floats
    centre: Floats
    squares: Floats

    @classmethod
    def of(cls, values: Floats) -> "Moments":
        """Years down, scenarios across; NaN does not count."""
        count, total = np.full(len(values), float(values.shape[1])), values.sum(axis=1)
        missing = np.isnan(values) if np.isnan(total).any() else None
        if missing is not None:
            count, total = count - missing.sum(axis=1), np.where(missing, 0, values).sum(axis=1)
        centre = total / np.maximum(count, 1)
        deviations = values - centre[:, None]
        if missing is not None:
            deviations[missing] = 0
        return cls(count, centre, np.einsum("ys,ys->y", deviations, deviations))

    def __add__(self, other: "Moments") -> "Moments":
        count, shift = self.count + other.count, other.centre - self.centre
        share = other.count / np.maximum(count, 1)
        return Moments(count, self.centre + share * shift, self.squares + other.squares + self.count * share * shift**2)

    @property
    def mean(self) -> Floats:
        return np.where(self.count > 0, self.centre, np.nan)

    @property
    def sd(self) -> Floats:
        return np.sqrt(self.squares / np.where(self.count > 1, self.count - 1, np.nan))

    @property
    def standard_error(self) -> Floats:
        return self.sd / np.sqrt(np.maximum(self.count, 1))
