"""The skeleton method: the ancestors of one vertex, then the modules beside them. O(n + m log n).

Spinner, "A Practical Evaluation of Modular Decomposition Algorithms", section 3.2.
"""

from modecomp.decompose._skeleton._spines import skeleton

__all__ = ["skeleton"]
