from modecomp.graph._csr import Graph
from modecomp.structures._arrays import Int32Array

def has_no_splitter(graph: Graph, members: Int32Array) -> bool: ...
