"""Views of a tree, made from its arrays alone."""
