"""Quotient graphs and compression."""

__all__: list[str] = []
