"""Print the modules of a real network, then time a graph with a million vertices."""

import textwrap
import time

import networkx as nx

import modecomp as mc
from modecomp.generators import random_modular_graph


def print_tree(tree):
    unprinted = [tree.root]
    while unprinted:
        node = unprinted.pop()
        children = tree.children(node)
        names = ", ".join(tree.labels[children[children < tree.n_vertices]])
        indent = "    " * tree.depth[node]
        line = f"{mc.NodeType(tree.node_type[node]).name}: {names}"
        print(textwrap.fill(line, 88, initial_indent=indent, subsequent_indent=indent + "  "))
        unprinted.extend(children[children >= tree.n_vertices][::-1])


def main(n=1_000_000):
    print("Who meets whom in Les Miserables (Knuth, The Stanford GraphBase).")
    print("Everyone else meets either all of a group or none of it.\n")
    print_tree(mc.modular_decomposition(nx.les_miserables_graph()))

    A = random_modular_graph(n, n_edges=4 * n, rng=0)
    start = time.perf_counter()
    tree = mc.modular_decomposition(A)
    seconds = time.perf_counter() - start
    print(f"\nA random graph with {n:,} vertices and {A.nnz // 2:,} edges took {seconds:.3f} s.")
    print(f"Its tree has {tree.n_nodes - n:,} inner nodes and depth {tree.depth.max()}.")


if __name__ == "__main__":
    main()
