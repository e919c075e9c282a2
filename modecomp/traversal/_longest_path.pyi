from modecomp.graph._csr import Graph
from modecomp.structures._arrays import Int32Array

def longest_path_along(graph: Graph, topological_order: Int32Array) -> Int32Array: ...
