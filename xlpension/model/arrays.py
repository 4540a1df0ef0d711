"""Array types shared by the models."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def frozen(values: ArrayLike) -> Floats:
    """A read-only copy, so that a frozen dataclass cannot change through its arrays."""
    copy = np.array(values, dtype=np.float64)
    copy.flags.writeable = False
    return copy
