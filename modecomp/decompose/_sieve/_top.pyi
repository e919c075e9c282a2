from modecomp.decompose._sieve._scanner import Scanner

class TopFinder:
    def __init__(self, scanner: Scanner) -> None: ...
