from modecomp.graph._csr import Graph

class VertexPartitioner:
    def __init__(self, graph: Graph, transposed: Graph) -> None: ...
