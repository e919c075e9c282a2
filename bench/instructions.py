"""Count the machine instructions of whole calls, with Valgrind. It needs no hardware counters.

Python starts slowly under Valgrind, so it starts once: this module, run as a program, loads each
graph and forks a child for each method, and one that does nothing. A child inherits the count so
far and reports it on exit. The difference from the idle child is the cost of the call.
"""

import gc
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from scipy import sparse

import modecomp as mc


def why_absent():
    return None if shutil.which("valgrind") else "valgrind is not on the PATH"


def count(files, methods, scratch):
    """For each .npz file, a list of each method's instructions. Reports go to `scratch`."""
    command = ["valgrind", "--quiet", "--tool=cachegrind", "--cache-sim=no"]
    command += [f"--cachegrind-out-file={scratch}/%p.count"]
    command += [sys.executable, "-m", __name__, ",".join(methods), *map(str, files)]
    done = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"counting instructions failed:\n{done.stderr}")
    counts = []
    for line in done.stdout.splitlines():
        idle, *busy = (_reported(scratch / f"{child}.count") for child in line.split())
        counts.append([total - idle for total in busy])
    return counts


def _reported(path):
    return int(re.search(rb"^summary: (\d+)", path.read_bytes(), re.MULTILINE)[1])


def _run_in_child(A, method):
    """Return the process number of the child, once it has ended."""
    child = os.fork()
    if child == 0:
        if method:
            mc.modular_decomposition(A, method=method)
        os._exit(0)
    if os.waitpid(child, 0)[1]:
        raise SystemExit(f"{method} failed")
    return child


if __name__ == "__main__":
    gc.disable()
    for file in sys.argv[2:]:
        A = sparse.load_npz(file)
        print(*(_run_in_child(A, method) for method in [None, *sys.argv[1].split(",")]), flush=True)
