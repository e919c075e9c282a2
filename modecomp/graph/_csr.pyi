from modecomp.structures._arrays import IndexArray

class Graph:
    n: int
    entry_count: int
    indptr: IndexArray
    indices: IndexArray
    symmetric: bool
    has_diagonal: bool
    def __init__(
        self, indptr: IndexArray, indices: IndexArray, *, symmetric: bool, has_diagonal: bool
    ) -> None: ...
