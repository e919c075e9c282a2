"""The input gate, and the view through which kernels read a graph."""
