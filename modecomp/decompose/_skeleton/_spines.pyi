from modecomp.graph._csr import Graph
from modecomp.tree._raw import RawTree

def skeleton(graph: Graph) -> RawTree: ...
