import numpy as np
from numpy.typing import NDArray

from modecomp.graph._csr import Graph
from modecomp.structures._arrays import Int32Array

def disjoint_union(
    graph: Graph, start: Int32Array, vertices: Int32Array, complemented: NDArray[np.bool_]
) -> Graph: ...
