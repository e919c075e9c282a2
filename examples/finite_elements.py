"""Shrink a finite-element pattern by its twins, and find eigenvalues of a compressed graph.

In 3-D elasticity each point of the mesh has three unknowns, coupled to the same others. They are
twins, so the mesh can be recovered from the matrix alone, however the unknowns are numbered.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import eigsh

import modecomp as mc


def stiffness_pattern(side):
    """The pattern for a cube of hexahedra with `side` points an edge, in a random order."""
    line = sparse.diags([1.0, 1.0, 1.0], [-1, 0, 1], shape=(side, side))
    mesh = sparse.kron(sparse.kron(line, line), line)
    K = sparse.csr_array(sparse.kron(mesh, np.ones((3, 3))))
    shuffle = np.random.default_rng(0).permutation(K.shape[0])
    return K[shuffle][:, shuffle]


def bandwidth(K):
    rows, columns = K.nonzero()
    return abs(rows - columns).max()


def main(side=20):
    K = stiffness_pattern(side)
    point_of = mc.modular_decomposition(K).twin_classes("true")
    mesh = mc.quotient_graph(K, point_of)
    print(f"The matrix has {K.shape[0]:,} unknowns and {K.nnz:,} entries.")
    print(f"Its twins give a mesh of {mesh.shape[0]:,} points and {mesh.nnz:,} entries.")

    # Order the small graph, and let each unknown follow its point.
    rank = np.argsort(reverse_cuthill_mckee(mesh, symmetric_mode=True))
    order = np.argsort(rank[point_of])
    print(f"Ordering the mesh cuts the bandwidth from {bandwidth(K):,}", end=" ")
    print(f"to {bandwidth(K[order][:, order]):,}.")

    # A compressed graph is a LinearOperator for the pattern without its diagonal.
    C = mc.compress(K)
    (largest,) = eigsh(C, k=1, which="LA", return_eigenvectors=False)
    matrix_bytes = K.data.nbytes + K.indices.nbytes + K.indptr.nbytes
    print(f"Compressed, the graph takes {C.nbytes:,} bytes; the matrix takes {matrix_bytes:,}.")
    print(f"Its largest eigenvalue is {largest:.6f}.")


if __name__ == "__main__":
    main()
