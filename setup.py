"""Compile every .pyx file of the package.

MODECOMP_CHECKED=1 builds with bounds checks on. Each kind of build has its own folder under
build/, so that neither reuses the other's files.
"""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("MODECOMP_CHECKED") == "1"
BUILD_FOLDER = "build/checked" if CHECKED else "build/fast"
JOBS = os.cpu_count() or 1

# Cython's memoryview runtime is compiled once, into this module, and not into every other.
RUNTIME_MODULE = "modecomp._cython_runtime"

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "show_performance_hints": not CHECKED,
}


def extension(name, sources):
    flags = [] if sys.platform == "win32" else ["-O1" if CHECKED else "-O3", "-g0"]
    return Extension(
        name,
        sources,
        include_dirs=["modecomp/graph"],
        depends=["modecomp/graph/_simd.h"] if sources else [],
        extra_compile_args=flags,
    )


kernels = [
    extension(".".join(path.with_suffix("").parts), [path.as_posix()])
    for path in sorted(Path("modecomp").rglob("*.pyx"))
]

if __name__ == "__main__":
    setup(
        ext_modules=cythonize(
            [extension(RUNTIME_MODULE, []), *kernels],
            build_dir=BUILD_FOLDER,
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=RUNTIME_MODULE,
            nthreads=JOBS,
        ),
        options={"build": {"build_base": BUILD_FOLDER}, "build_ext": {"parallel": JOBS}},
    )
