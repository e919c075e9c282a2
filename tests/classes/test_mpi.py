"""Weak chordality on real MPI ranks. A launch is dear, so each runs all of on_ranks.py."""

import pytest

from bench import mpi


@pytest.mark.skipif(not mpi.launcher(), reason="mpi4py or mpiexec is not installed")
@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_on_ranks(ranks):
    assert mpi.run_module(ranks, "tests.classes.on_ranks", time_limit=120) == f"{ranks} finished\n"
