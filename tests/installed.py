"""Uses an installed package, with only NumPy beside it: `python tests/installed.py VERSION FOLDER`."""

import re
import sys
from pathlib import Path

import _icosolve_command
import numpy as np

import icosolve

version, folder = sys.argv[1:]
project = Path(__file__).parent.parent
assert icosolve.__version__ == version

# The first example is the one that needs no other package.
exec(re.search(r"```python\n(.*?)```", (project / "README.md").read_text("utf-8"), re.S)[1], {})

planted = np.sort(np.random.default_rng(0).permuted(np.tile(np.arange(-20.0, 21), (500, 1)), axis=1)[:, :5])
rows = np.array([np.poly(roots) for roots in planted])
np.testing.assert_allclose(icosolve.solve(rows), planted, rtol=1e-12)
np.testing.assert_allclose(icosolve.lens.magnification(0, *icosolve.lens.binary(1, 1)), 13 / 3, rtol=1e-8)

np.savetxt(f"{folder}/rows.csv", rows, delimiter=",")
sys.argv[1:] = ["solve", f"{folder}/rows.csv", "-o", f"{folder}/roots.npy"]
assert _icosolve_command.main() == 0
np.testing.assert_allclose(np.load(f"{folder}/roots.npy"), planted, rtol=1e-12)
