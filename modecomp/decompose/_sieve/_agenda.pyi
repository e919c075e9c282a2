from modecomp.decompose._sieve._scanner import Scanner
from modecomp.tree._raw import RawTree

class Agenda:
    def __init__(self, scanner: Scanner, tree: RawTree) -> None: ...
