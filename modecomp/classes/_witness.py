"""What a recogniser hands back when it is asked for a proof."""

from typing import NamedTuple

from modecomp.structures._arrays import Int32Array


class Witness(NamedTuple):
    kind: str
    array: Int32Array
