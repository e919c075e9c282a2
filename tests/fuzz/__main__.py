"""Feed the package random and damaged input for some time. Exits with 1 if a trial fails."""

import argparse
import faulthandler
import sys
import time
import traceback
import warnings
from collections import Counter

from tests.fuzz import TARGETS, run_trial

MEMORY_BYTES = 3 << 30
SECONDS_A_TRIAL = 30
FAILURES_SHOWN = 5


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz", description=__doc__)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--trial", type=int, help="run this one trial of the seed again")
    parser.add_argument("--verbose", action="store_true", help="number the trials, to find a crash")
    options = parser.parse_args(arguments)
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    faulthandler.enable()
    warnings.simplefilter("error")

    outcomes, deadline = Counter(), time.monotonic() + options.seconds
    for number in range(sys.maxsize) if options.trial is None else [options.trial]:
        if options.verbose:
            print(number, flush=True)
        faulthandler.dump_traceback_later(SECONDS_A_TRIAL, exit=True)
        try:
            accepted = run_trial(options.target, options.seed, number)
            outcomes["accepted" if accepted else "refused"] += 1
        except Exception:
            outcomes["failed"] += 1
            if outcomes["failed"] <= FAILURES_SHOWN:
                print(f"--seed {options.seed} --trial {number} fails:", flush=True)
                traceback.print_exc(file=sys.stdout)
        if time.monotonic() > deadline:
            break
    faulthandler.cancel_dump_traceback_later()
    counts = ", ".join(f"{outcomes[key]:,} {key}" for key in ("accepted", "refused", "failed"))
    print(f"{options.target}, seed {options.seed}: {counts}")
    return int(outcomes["failed"] > 0)


if __name__ == "__main__":
    sys.exit(main())
