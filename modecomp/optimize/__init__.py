"""Exact optimisation over the tree."""

__all__: list[str] = []
