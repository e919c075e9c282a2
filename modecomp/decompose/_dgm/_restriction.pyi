from modecomp.decompose._dgm._forest import Forest
from modecomp.decompose._dgm._recursion import ActiveEdges

class Restriction:
    def __init__(self, forest: Forest, edges: ActiveEdges) -> None: ...
