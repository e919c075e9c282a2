"""The other implementations. Each gives its time and its counts of inner nodes."""
