"""Type aliases. Where a cost is annotated `float`, integer data gives an exact `int`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[Any]  # int64 for integer data, else float64
Reals = NDArray[np.float64]
Plan = NDArray[Any]  # plan[t, i] is the place of department i in period t; for Problem, an int32
Names = tuple[str, ...]
