from modecomp.graph._csr import Graph
from modecomp.optimize._clock import Clock
from modecomp.optimize._weights import Weights
from modecomp.structures._arrays import Int32Array

def heaviest_antichain(
    graph: Graph, order: Int32Array, weights: Weights, clock: Clock
) -> Int32Array: ...
