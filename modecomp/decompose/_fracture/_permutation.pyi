from modecomp.graph._csr import Graph
from modecomp.structures._arrays import Int32Array

def factorizing_permutation(graph: Graph) -> Int32Array: ...
