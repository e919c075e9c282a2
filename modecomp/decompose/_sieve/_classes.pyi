from modecomp.decompose._sieve._agenda import Agenda

class Classes:
    def __init__(self, agenda: Agenda, budget: int) -> None: ...
