"""What each rank of the MPI tests runs. A failed assertion aborts them all."""

import contextlib
import io
import itertools
import signal
from functools import partial
from unittest import mock

import numpy as np
import pytest
from mpi4py import MPI
from scipy import sparse

import modecomp as mc
from modecomp.classes._weakly_chordal._schedule import Edges, _Share
from modecomp.generators import random_permutation_graph
from tests.classes.definitions import complement
from tests.classes.weak_graphs import hiding, ring, slow_member

WORLD = MPI.COMM_WORLD
IS_LAST = WORLD.rank == WORLD.size - 1
MEMBER = random_permutation_graph(300, n_edges=4000, rng=0)
recognize = partial(mc.recognize, name="weakly_chordal")


def same_answers_as_alone(comm):
    rng = np.random.default_rng(0)
    tiny = [np.zeros((0, 0)), [[0]], [[0, 1], [1, 0]], ring(4), ring(5), complement(ring(6))]
    hidden = [hiding(pattern, 300, 4000, rng)[0] for pattern in (ring(30), complement(ring(12)))]
    for A, workers in itertools.product([*tiny, MEMBER, *hidden], [1, 1 + comm.rank]):
        alone = recognize(A)
        assert recognize(A, comm=comm, workers=workers) == alone
        assert mc.is_weakly_chordal(A, comm=comm, workers=workers) is alone.member


def other_communicators():
    half = WORLD.Split(WORLD.rank % 2, -WORLD.rank)
    assert mc.is_weakly_chordal(ring(4 + WORLD.rank % 2), comm=half) == (WORLD.rank % 2 == 0)
    if WORLD.size > 1:
        leaders = WORLD.allgather((WORLD.rank % 2, half.rank))
        bridge = half.Create_intercomm(0, WORLD, leaders.index((1 - WORLD.rank % 2, 0)))
        with pytest.raises(TypeError, match="not an intercommunicator"):
            mc.is_weakly_chordal(MEMBER, comm=bridge)
        bridge.Free()
    half.Free()
    with pytest.raises(ValueError, match="freed"):
        mc.is_weakly_chordal(MEMBER, comm=half)
    with pytest.raises(TypeError, match="intracommunicator, not str"):
        mc.is_weakly_chordal(MEMBER, comm="world")


@contextlib.contextmanager
def watched_chunks(on_chunk=lambda share, chunk: None):
    """Give the list of the chunks that this rank takes."""
    taken, next_chunk = [], _Share._next_chunk

    def watch(share, passed):
        if chunk := next_chunk(share, passed):
            taken.append(chunk)
            on_chunk(share, len(taken))
        return chunk

    with mock.patch.object(_Share, "_next_chunk", watch):
        yield taken


def edges_are_spread_evenly():
    with watched_chunks() as taken:
        assert mc.is_weakly_chordal(MEMBER, comm=WORLD, workers=2)
    shares = WORLD.allgather([edge for chunk in taken for edge in range(*chunk)])
    edges = sorted(itertools.chain(*shares))
    assert len(edges) > 3000
    assert edges == list(range(len(edges)))
    assert max(map(len, shares)) - min(map(len, shares)) <= 32


def one_bar():
    with contextlib.redirect_stderr(io.StringIO()) as printed:
        mc.is_weakly_chordal(MEMBER, comm=WORLD, progress=True)
    assert "100%" in printed.getvalue() if WORLD.rank == 0 else printed.getvalue() == ""


def different_graphs():
    assert not mc.is_weakly_chordal(ring(6) + WORLD.rank * np.eye(6), comm=WORLD)
    for other in ring(7), sparse.block_diag([ring(3), ring(3)]):
        with pytest.raises(ValueError, match=f"same graph.*rank {WORLD.size - 1}"):
            recognize(other if IS_LAST else ring(6), comm=WORLD)


def raises_from_last(error):
    if IS_LAST:
        return pytest.raises(error)
    return pytest.raises(RuntimeError, match=f"rank {WORLD.size - 1} raised {error.__name__}")


def one_rank_raises():
    for call in recognize, mc.is_weakly_chordal:
        with raises_from_last(ValueError):
            call([[0, 1], [0, 0]] if IS_LAST else MEMBER, comm=WORLD)
        with raises_from_last(TypeError):
            call(MEMBER, comm=WORLD, workers="two" if IS_LAST else 2)
    with raises_from_last(ValueError):
        recognize(MEMBER, comm=WORLD, labels="abc" if IS_LAST else None)
    broken = mock.patch.object(Edges, "new_test", side_effect=MemoryError)
    with raises_from_last(MemoryError), broken if IS_LAST else contextlib.nullcontext():
        recognize(MEMBER, comm=WORLD)


def one_rank_stops_all():
    A = slow_member()

    def fail(share, count):
        if IS_LAST and count == 3:
            share.stop_at(0)

    def interrupt(share, count):
        if IS_LAST and count == 3:
            signal.raise_signal(signal.SIGINT)

    # Each rank has over a thousand chunks.
    with watched_chunks(fail) as taken:
        assert not mc.is_weakly_chordal(A, comm=WORLD)
    assert len(taken) < 900
    with watched_chunks(interrupt) as taken, raises_from_last(KeyboardInterrupt):
        mc.is_weakly_chordal(A, comm=WORLD)
    assert len(taken) < 900


def interrupt_within_a_round():
    """The last rank hears Ctrl-C in the very round that brings the errors of the others."""

    class Interrupted(MPI.Intracomm):
        def allgather(self, value):
            reports = super().allgather(value)
            signal.raise_signal(signal.SIGINT)
            return reports

    with pytest.raises(KeyboardInterrupt if IS_LAST else TypeError):
        recognize(MEMBER if IS_LAST else "graph", comm=Interrupted(WORLD) if IS_LAST else WORLD)


def main():
    # A message of the caller's own is under way throughout.
    request = WORLD.isend(WORLD.rank, (WORLD.rank + 1) % WORLD.size)
    other_communicators()
    edges_are_spread_evenly()
    one_bar()
    one_rank_raises()
    if WORLD.size > 1:
        different_graphs()
        one_rank_stops_all()
        interrupt_within_a_round()
    same_answers_as_alone(WORLD)
    assert WORLD.recv() == (WORLD.rank - 1) % WORLD.size
    request.wait()
    assert not WORLD.iprobe()
    finished = WORLD.allreduce(1)
    if WORLD.rank == 0:
        print(f"{finished} finished")


if __name__ == "__main__":
    main()
