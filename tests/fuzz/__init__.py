"""Random, mostly damaged input must give a right answer, a ValueError or a TypeError.

A target is a module with `trial(rng)`, which returns whether its input was accepted and raises
on any other outcome. ``python -m tests.fuzz --help`` tells how to run one for some time.
"""

import numpy as np

from tests.fuzz import files, matrices, trees

TARGETS = {"files": files, "matrices": matrices, "trees": trees}


def run_trial(target, seed, number):
    return TARGETS[target].trial(np.random.default_rng([seed, number]))
