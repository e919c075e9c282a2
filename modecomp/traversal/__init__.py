"""Searches on plain and partially complemented graphs."""

__all__: list[str] = []
