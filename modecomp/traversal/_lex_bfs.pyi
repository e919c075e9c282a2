from modecomp.graph._csr import Graph
from modecomp.structures._arrays import Int32Array

def lex_bfs_slices(graph: Graph, start: int = 0) -> tuple[Int32Array, Int32Array]: ...
