"""Run a benchmark and print its table. Every tree is checked before it is timed."""

import argparse
from pathlib import Path

from bench.compare import compare
from bench.overhead import overhead
from bench.scaling import scaling

# Each benchmark with the methods that it times by default.
BENCHMARKS = {
    "compare": (compare, ["fracture"]),
    "scaling": (scaling, ["sieve", "fracture"]),
    "overhead": (overhead, ["sieve", "fracture"]),
}


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("benchmark", nargs="?", choices=BENCHMARKS, default="compare")
    parser.add_argument("--folder", type=Path, help="graph files; by default graphs are generated")
    parser.add_argument("--edges", type=int, default=1_000_000, help="size of generated graphs")
    parser.add_argument("--methods", nargs="*", help="the methods to time")
    parser.add_argument("--no-sage", action="store_true", help="leave out SageMath")
    options = parser.parse_args(arguments)
    if options.folder and not options.folder.is_dir():
        parser.error(f"{options.folder} is not a folder")
    run, methods = BENCHMARKS[options.benchmark]
    if options.methods is None:
        options.methods = methods
    run(options)


if __name__ == "__main__":
    main()
