from modecomp.graph._csr import Graph

class Separators:
    computed: int
    steps: int
    def __init__(self, graph: Graph, memory: int) -> None: ...
