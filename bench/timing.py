"""How a call is measured, and how results are printed."""

import gc
import statistics
import time
import tracemalloc
from functools import partial

SECONDS_A_TURN = 0.1


def best_time(call, *, runs=3, seconds=0.25):
    """The fastest of at least `runs` calls, and of as many more as fit into `seconds`."""
    gc.collect()
    times, deadline = [], time.perf_counter() + seconds
    while len(times) < runs or time.perf_counter() < deadline:
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
        del result
    return min(times)


def side_by_side(*timers, rounds=3):
    """The best result of each timer, taken in turns so that a slow spell hits all alike."""
    results = [[timer() for timer in timers] for _ in range(rounds)]
    return [None if None in times else min(times) for times in zip(*results, strict=True)]


def timer(function, *arguments, **options):
    """A timer for `side_by_side`."""
    call = partial(function, *arguments, **options)
    return partial(best_time, call, runs=1, seconds=SECONDS_A_TURN)


def peak_bytes(call):
    """All work arrays are NumPy's, so tracemalloc sees them, touched or not."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


class Table:
    """Prints each row as it comes, in Markdown. None is printed as a dash."""

    def __init__(self, title, *columns, width=24):
        self.columns = columns
        self.widths = [width, *(max(len(column), 9) for column in columns)]
        self.rows = []
        self._print(title, columns)
        self._print("-" * width, ["-" * (size - 1) + ":" for size in self.widths[1:]])

    def add(self, name, *values):
        self.rows.append(values)
        self._print(name, map(_format, values))

    def summarize(self, *columns):
        """Print the geometric mean and the extremes of some columns."""
        for name, statistic in [
            ("geometric mean", statistics.geometric_mean),
            ("least", min),
            ("most", max),
        ]:
            cells = []
            for index, column in enumerate(self.columns):
                values = [row[index] for row in self.rows if row[index] is not None]
                cells.append(_format(statistic(values)) if values and column in columns else "")
            self._print(f"**{name}**", cells)

    def _print(self, name, cells):
        padded = [cell.rjust(size) for cell, size in zip(cells, self.widths[1:], strict=True)]
        print("|", " | ".join([name.ljust(self.widths[0]), *padded]), "|", flush=True)


def _format(value):
    if value is None:
        return "-"
    if isinstance(value, float):
        return (
            f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"
        )
    return f"{value:,}" if isinstance(value, int) else value


def ratio(numerator, denominator):
    return None if numerator is None or denominator is None else numerator / denominator
