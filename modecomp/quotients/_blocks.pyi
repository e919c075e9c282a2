from modecomp.graph._csr import Graph
from modecomp.structures._arrays import IndexArray, Int32Array

def induced_blocks(
    graph: Graph, start: Int32Array, representative: Int32Array
) -> tuple[IndexArray, IndexArray]: ...
