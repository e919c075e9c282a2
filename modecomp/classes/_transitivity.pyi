from modecomp.graph._csr import Graph
from modecomp.structures._arrays import Int32Array

def find_violation(
    graph: Graph, order: Int32Array, complement: bool
) -> tuple[int, int, int] | None: ...
