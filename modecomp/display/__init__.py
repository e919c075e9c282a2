"""Views of a tree, made from its arrays alone."""


def require_matplotlib() -> None:
    """Call this before importing a file that draws: those alone load Matplotlib."""
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        raise ImportError("pictures need Matplotlib: pip install matplotlib") from error
