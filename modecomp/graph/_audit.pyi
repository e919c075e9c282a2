from typing import NamedTuple

from modecomp.structures._arrays import IndexArray

VECTORIZED: bool

class Findings(NamedTuple):
    in_range: bool
    sorted: bool
    symmetric: bool
    has_diagonal: bool

def audit_pattern(
    indptr: IndexArray, indices: IndexArray, *, workers: int = 1, vectorized: bool = ...
) -> Findings: ...
