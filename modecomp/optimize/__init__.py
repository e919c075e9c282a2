"""Exact independent sets, cliques and colourings."""
