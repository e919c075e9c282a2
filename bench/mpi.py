"""Runs of a module on several MPI ranks of this host."""

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path


def launcher():
    """The path of mpiexec, by preference the one that pip has put beside Python, or None."""
    folders = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    return shutil.which("mpiexec", path=folders) if importlib.util.find_spec("mpi4py") else None


def run_module(ranks, module, *arguments, time_limit):
    """Return what the ranks print. An error in one of them, or the time limit, ends them all."""
    command = [launcher(), "-n", str(ranks), sys.executable, "-m", "mpi4py", "-m", module]
    with subprocess.Popen(
        [*command, *map(str, arguments)],
        cwd=Path(__file__).parents[1],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            printed, _ = process.communicate(timeout=time_limit)
        finally:
            # Unlike a kill, this lets mpiexec end its ranks.
            process.terminate()
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command, printed)
    return printed
