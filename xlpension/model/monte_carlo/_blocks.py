"""What every simulation does with its blocks of scenarios: report progress, and take quantiles over all of them."""

from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import closing
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from xlpension.model.arrays import Columns
from xlpension.running.progress import advance

T = TypeVar("T")


def with_progress(results: Generator[T, None, None], unit: str, size: int, total: int) -> Iterator[T]:
    """Each of the `results` stands for `size` of the `total` scenarios. Cancelling stops the work behind them."""
    with closing(results):
        for number, result in enumerate(results, 1):
            advance(unit, min(number * size, total), total)
            yield result


def quantile_columns(name: str, samples: Iterable[NDArray[np.floating]], levels: Mapping[str, float]) -> Columns:
    """A column `name_suffix` for each of the `levels`, with a row for each sample. NaN does not count."""
    wanted, present = list(levels.values()), (row[~np.isnan(row)] for row in samples)
    table = np.array([np.quantile(row, wanted) if len(row) else np.full(len(wanted), np.nan) for row in present])
    table = table.reshape(-1, len(wanted))
    return {f"{name}_{suffix}": column.astype(np.float64) for suffix, column in zip(levels, table.T, strict=True)}
