"""Short names for the array types of the kernels."""

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.bool_]
Cells = NDArray[np.int16]  # shifts by index, or OFF
Shorts = NDArray[np.int16]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float32]
Doubles = NDArray[np.float64]
Records = NDArray[np.void]  # each has named fields, which a kernel reads as attributes


def whole_records(count: int, fields: str) -> Records:
    """Records of whole numbers, all 0. `fields` holds their names, with spaces between."""
    return np.zeros(count, (np.record, [(name, np.int64) for name in fields.split()]))
