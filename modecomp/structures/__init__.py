"""The data structures that the algorithms run on."""

__all__: list[str] = []
