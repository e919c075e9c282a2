from collections.abc import Sequence

from modecomp.graph._lists import Lists
from modecomp.structures._arrays import Int32Array

def depth_first(
    union: Sequence[Lists], start: int = -1
) -> tuple[Int32Array, Int32Array, Int32Array]: ...
