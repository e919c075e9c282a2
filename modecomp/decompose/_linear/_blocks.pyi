from modecomp.decompose._linear._forest import Forest
from modecomp.structures._arrays import Int32Array

class Layout:
    def __init__(self, forest: Forest, sizes: Int32Array) -> None: ...
