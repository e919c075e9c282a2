from modecomp.graph._csr import Graph
from modecomp.structures._arrays import Int32Array
from modecomp.tree._raw import RawTree

def assemble_slices(graph: Graph, order: Int32Array, sizes: Int32Array) -> RawTree: ...
