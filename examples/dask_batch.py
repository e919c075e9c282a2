"""Decompose many graphs on a dask.distributed cluster: at what density do the modules vanish?

Trees pickle, so they come back from the workers as they are. For a cluster of many machines,
hand `survey` a client of its scheduler.
"""

import numpy as np
from dask.distributed import Client, LocalCluster
from scipy import sparse

import modecomp as mc

DEGREES = [0.5, 1, 2, 4, 8, 16]


def random_tree(seed, n, degree):
    """The decomposition of a random graph. A real batch would call `mc.read_graph` here."""
    ends = np.random.default_rng(seed).integers(n, size=(2, int(n * degree / 2)))
    A = sparse.coo_array((np.ones(ends.shape[1]), tuple(ends)), shape=(n, n))
    return mc.modular_decomposition(A, directed=False)


def survey(client, n, count):
    batches = [client.map(random_tree, range(count), n=n, degree=degree) for degree in DEGREES]
    print("mean degree  modular width  prime graphs")
    for degree, batch in zip(DEGREES, batches, strict=True):
        widths = np.array([tree.modular_width for tree in client.gather(batch)])
        print(f"{degree:11}  {widths.mean():13,.1f}  {np.mean(widths == n):12.0%}")


def main(n=10_000, count=50):
    # Decomposing releases the GIL, so threads share the work as well as processes do.
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # Any free port for its metrics.
    )
    with cluster, Client(cluster) as client:
        survey(client, n, count)


if __name__ == "__main__":
    main()
