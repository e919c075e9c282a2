"""Search and decompose a graph with half a trillion edges, without building it.

A sparse graph lists the pairs that conflict. Its complement joins all the pairs that do not, and
`complement` stands for it in the memory of the sparse graph.
"""

import numpy as np

import modecomp as mc
from modecomp.generators import random_modular_graph
from modecomp.traversal import breadth_first_forest, connected_components


def main(n=1_000_000):
    conflicts = random_modular_graph(n, n_edges=2 * n, rng=0)
    compatible = mc.complement(conflicts)
    entries = n * (n - 1) - conflicts.nnz
    print(f"The complement has {entries // 2:,} edges.")
    print(f"The indices of its matrix alone would take {8 * entries / 1e9:,.0f} GB.")

    count, _ = connected_components(compatible)
    print(f"Connected components: {count}")

    hub = np.diff(conflicts.indptr).argmax()
    _, parent = breadth_first_forest(compatible, hub)
    print(f"Vertex {hub}, which has the most conflicts, is compatible with", end=" ")
    print(f"{np.count_nonzero(parent == hub):,} others.\n")

    # A graph and its complement have the same modules. SERIES and PARALLEL change places.
    for name, graph in ("conflicts", conflicts), ("compatible", compatible):
        counts = np.bincount(mc.modular_decomposition(graph).node_type, minlength=4)
        print(f"{name:>10}: {counts[1]:,} parallel, {counts[2]:,} series, {counts[3]:,} prime")


if __name__ == "__main__":
    main()
