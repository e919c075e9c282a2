"""Choose the most valuable bookings of a laboratory, with a proof that no choice is better.

Two requests clash if they overlap in time and need the same instrument or the same technician.
A schedule is an independent set of that graph.
"""

import numpy as np

import modecomp as mc

INSTRUMENTS = ["microscope", "sequencer", "spectrometer", "centrifuge"]


def random_requests(count, days):
    rng = np.random.default_rng(0)
    start = 24 * rng.integers(days, size=count) + rng.integers(8, 16, count)
    hours = rng.integers(1, 4, count)
    columns = {
        "start": start,
        "end": start + hours,
        "instrument": rng.choice(INSTRUMENTS, count),
        "technician": rng.integers(3, size=count),
        "value": hours * rng.integers(10, 50, count),
    }
    return np.rec.fromarrays(columns.values(), names=list(columns))


def clashes(requests):
    a, b = requests[:, None], requests[None, :]
    overlap = (a.start < b.end) & (b.start < a.end)
    return overlap & ((a.instrument == b.instrument) | (a.technician == b.technician))


def most_valuable_first(A, values):
    taken = []
    for request in np.argsort(-values, kind="stable"):
        if not A[request, taken].any():
            taken.append(request)
    return taken


def main(count=1000, days=20):
    requests = random_requests(count, days)
    A = clashes(requests)
    print(f"Of {count:,} requests, no search has to weigh more than", end=" ")
    print(f"{mc.modular_decomposition(A).modular_width} at once: the graph's modular width.")

    best = requests[mc.maximum_independent_set(A, requests.value)]
    greedy = requests[most_valuable_first(A, requests.value)]
    print(f"The best schedule is worth {best.value.sum():,}.")
    print(f"Taking the most valuable first gives {greedy.value.sum():,}.\n\nThe first day:")
    for start, end, instrument, technician, _ in np.sort(best[best.start < 24]):
        print(f"  {start:2}:00 to {end:2}:00  {instrument:12}  technician {technician}")


if __name__ == "__main__":
    main()
