from modecomp.optimize._clock import Clock

class CliqueSearch:
    def __init__(self, limbs: int, clock: Clock) -> None: ...
