"""Time the families on which some algorithm turns quadratic, at two sizes."""

from functools import partial

import modecomp as mc
from bench import families
from bench.instances import Instance, checked_tree
from bench.peers import crate
from bench.timing import Table, best_time, ratio

METHODS = ["sieve", "fracture"]


def run(options):
    columns = [f"{method}: growth" for method in options.methods]
    columns += [f"crate / {method}" for method in options.methods]
    print(f"Growth is the time at {options.edges:,} edges over the time at a tenth of that.\n")
    table = Table("family", *columns, width=28)
    for family in families.HARD:
        natural = [family(options.edges // 10), family(options.edges)]
        for suffix, pair in [("", natural), (", shuffled", list(map(families.shuffled, natural)))]:
            name = family.__name__ + suffix
            checked_tree(Instance(name, pair[1], {}), options.methods)
            small, large = (
                [best_time(partial(mc.modular_decomposition, A, method=m)) for m in options.methods]
                for A in pair
            )
            crate_time, _ = crate.run(pair[1])
            table.add(name, *map(ratio, large, small), *(ratio(crate_time, t) for t in large))
    table.summarize(*columns)
