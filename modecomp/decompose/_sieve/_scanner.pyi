from modecomp.graph._csr import Graph

class Scanner:
    def __init__(self, graph: Graph, multiplier: int, vectorized: bool) -> None: ...
