"""The tree of modules: its arrays, their canonical numbering and the queries."""
