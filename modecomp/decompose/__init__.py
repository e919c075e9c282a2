"""The decomposition methods, and the functions that run them."""
