"""Time the families on which some algorithm turns quadratic, at two sizes."""

from functools import partial

import modecomp as mc
from bench import families
from bench.instances import Instance, checked_tree
from bench.peers import crate
from bench.timing import Table, peak_bytes, ratio, side_by_side, timer

METHODS = ["sieve", "fracture"]


def run(options):
    print(f"Each method's time at {options.edges:,} edges over its time at a tenth of that. Then")
    print("the same for the default's memory, and the crate's time over the default's.\n")
    columns = [*options.methods, "memory", "crate / default"]
    table = Table("family", *columns, width=28)
    for family in families.HARD:
        natural = [family(options.edges), family(options.edges // 10)]
        for suffix, pair in [("", natural), (", shuffled", list(map(families.shuffled, natural)))]:
            name = family.__name__ + suffix
            checked_tree(Instance(name, pair[0], {}), options.methods)
            times = side_by_side(
                crate.timer(pair[0]),
                timer(mc.modular_decomposition, pair[0]),
                *(
                    timer(mc.modular_decomposition, A, method=m)
                    for m in options.methods
                    for A in pair
                ),
                rounds=2,
            )
            peaks = [peak_bytes(partial(mc.modular_decomposition, A)) for A in pair]
            table.add(name, *map(ratio, times[2::2], times[3::2]), ratio(*peaks), ratio(*times[:2]))
    table.summarize(*columns)
    many_small_components(options.edges)


def many_small_components(count):
    print(f"\nThe default on {count:,} small components, and on single graphs as large.\n")
    table = Table("graph", "edges", "ns an edge", width=28)
    kinds = [families.small_components, families.uniform, families.power_law, families.grid]
    graphs = [family(7 * count) for family in kinds]
    times = side_by_side(*(timer(mc.modular_decomposition, A) for A in graphs))
    for family, A, time in zip(kinds, graphs, times, strict=True):
        table.add(family.__name__, A.nnz // 2, time * 2e9 / A.nnz)
