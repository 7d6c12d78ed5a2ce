"""Short names for the array types of the kernels."""

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.bool_]
Cells = NDArray[np.int16]  # shifts by index, or OFF
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float32]
Doubles = NDArray[np.float64]
