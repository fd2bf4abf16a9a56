import numpy as np
from numpy.typing import NDArray

_Singles = NDArray[np.float32]
_Doubles = NDArray[np.float64]

def digest(
    basis: _Singles,
    charges: _Singles,
    digest: _Singles,
    state: _Singles,
    source: _Singles,
    scale: float,
    factor: float,
) -> None: ...
def relax(
    basis: _Singles,
    charges: _Singles,
    digest: _Singles,
    state: _Singles,
    source: _Singles,
    scale: float,
    step: float,
) -> None: ...
def expand(basis: _Doubles, charges: _Doubles, digest: _Doubles, multipliers: _Doubles) -> None: ...
