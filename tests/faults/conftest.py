import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture(scope="session")
def allocator(tmp_path_factory):
    """allocator.pyx, compiled."""
    pytest.importorskip("Cython")
    folder = tmp_path_factory.mktemp("allocator")
    shutil.copy(Path(__file__).with_name("allocator.pyx"), folder)
    flags = f"-O0 -w -Wno-incompatible-pointer-types -I{np.get_include()}"
    command = [sys.executable, "-m", "Cython.Build.Cythonize", "-3iq", "allocator.pyx"]
    subprocess.run(command, cwd=folder, env=os.environ | {"CFLAGS": flags}, check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        return importlib.import_module("allocator")
