"""Recognition of graph classes, with certificates."""

__all__: list[str] = []
