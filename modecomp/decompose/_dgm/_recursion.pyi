from modecomp.graph._csr import Graph
from modecomp.structures._arrays import Int32Array

class RecursionTree:
    boss: Int32Array
    def __init__(self, graph: Graph) -> None: ...

class ActiveEdges:
    def __init__(self, recursion: RecursionTree) -> None: ...
