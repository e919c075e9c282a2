from modecomp.decompose._dgm._restriction import Restriction

class ForcingGraph:
    def __init__(self, restriction: Restriction) -> None: ...
