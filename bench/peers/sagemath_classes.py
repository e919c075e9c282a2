"""SageMath's recognisers of graph classes, from the package passagemath-graphs."""

import multiprocessing

from scipy import sparse

from bench.timing import best_time


def run(A, name, time_limit):
    """Return SageMath's answer and its time, or None if one call takes longer than the limit."""
    # In a process of its own, since some of its loops cannot be interrupted.
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_measure, args=(A, name, sender))
    process.start()
    sender.close()
    try:
        receiver.recv()
        if not receiver.poll(time_limit):
            return None
        return receiver.recv(), receiver.recv()
    finally:
        process.kill()
        process.join()
        receiver.close()


def _measure(A, name, sender):
    import passagemath_graphs  # noqa: F401 (initialises SageMath)
    from sage.graphs.graph import Graph

    edges = list(zip(*(ends.tolist() for ends in sparse.triu(A).nonzero()), strict=True))
    graph = Graph([range(A.shape[0]), edges], format="vertices_and_edges")
    recognizer, answers = getattr(graph, f"is_{name}"), []
    sender.send("the graph is built")
    seconds = best_time(lambda: answers.append(recognizer()), runs=1, seconds=0)
    sender.send(bool(answers[0]))
    sender.send(seconds if seconds > 1 else best_time(recognizer))
