from modecomp.graph._csr import Graph
from modecomp.optimize._clock import Clock
from modecomp.optimize._weights import Weights
from modecomp.structures._arrays import Int32Array

class Neighborhoods:
    degeneracy: int
    def __init__(self, graph: Graph, weights: Weights, clock: Clock) -> None: ...
    def heaviest_clique(self) -> Int32Array: ...
