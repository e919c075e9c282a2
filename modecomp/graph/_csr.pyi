import numpy as np
from numpy.typing import NDArray

from modecomp.structures._arrays import IndexArray

class Graph:
    n: int
    entry_count: int
    indptr: IndexArray
    indices: IndexArray
    symmetric: bool
    has_diagonal: bool
    complemented: NDArray[np.bool_] | None
    def __init__(
        self,
        indptr: IndexArray,
        indices: IndexArray,
        *,
        symmetric: bool,
        has_diagonal: bool,
        complemented: NDArray[np.bool_] | None = None,
    ) -> None: ...
