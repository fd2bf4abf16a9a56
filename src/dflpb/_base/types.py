"""Type aliases. Where a cost is annotated `float`, integer data gives an exact `int`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[Any]  # int64 for integer data, else float64
Reals = NDArray[np.float64]
Plan = NDArray[np.int32]  # plan[t, i] is the location of department i in period t
Names = tuple[str, ...]
