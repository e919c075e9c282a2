"""The data structures that the algorithms run on."""

from modecomp.structures._ordered_partition import OrderedPartition
from modecomp.structures._stacks import ComplementStack, SetComplementStack

__all__ = ["ComplementStack", "OrderedPartition", "SetComplementStack"]
