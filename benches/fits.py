"""What a χ² in MulensModel gains from the lines that docs/lens.md gives."""

import re
from functools import partial
from pathlib import Path
from typing import Any

import MulensModel as mm
import numpy as np

from timing import print_heading, print_row, take_turns, timed

MANUAL = Path(__file__).resolve().parent.parent / "docs/lens.md"
PARAMETERS = {"t_0": 0.0, "u_0": 0.05, "t_E": 20.0, "s": 1.1, "q": 1e-3, "alpha": 230.0}
SOURCE_RADIUS = 3e-3


def point_source_methods() -> list[Any]:
    """MulensModel's own class, and the manual's."""
    own = mm.binarylens.BinaryLensPointSourceMagnification
    exec(re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.S)[0], {})
    return [own, mm.binarylens.BinaryLensPointSourceMagnification]


def event(epochs: int, finite_epochs: int) -> Any:
    """A planet's anomaly at the peak. The source is finite at so many epochs, within a day of it."""
    model = mm.Model(PARAMETERS | {"rho": SOURCE_RADIUS} if finite_epochs else PARAMETERS)
    baseline = np.linspace(1.1, 40, (epochs - finite_epochs) // 2)
    times = np.concatenate([-baseline[::-1], np.linspace(-0.9, 0.9, finite_epochs), baseline])
    if finite_epochs:
        model.set_magnification_methods([-1.0, "VBM", 1.0])
    data = mm.MulensData([times, np.ones(epochs) + 1 / (1 + times**2), np.full(epochs, 0.01)], phot_fmt="flux")
    return mm.Event([data], model)


def chi_squared(fit: Any, method: Any) -> float:
    mm.binarylens.BinaryLensPointSourceMagnification = method
    return float(fit.get_chi2())


def compare(_: Path) -> None:
    caption = "Microseconds for a χ² in MulensModel, with the widest instruction set."
    print_heading(caption, "Epochs", "With a finite source", "As installed", "With icosolve", "Gain")
    methods = point_source_methods()
    for epochs, finite_epochs in [(100, 0), (1000, 0), (10_000, 0), (1000, 50), (1000, 200)]:
        calls = [partial(chi_squared, event(epochs, finite_epochs), method) for method in methods]
        assert np.isclose(calls[0](), calls[1](), rtol=1e-6), "the two fits have other lenses"
        [[own, ours]] = take_turns([partial(timed, call) for call in calls])
        print_row(f"{epochs:,}", str(finite_epochs), own * 1e6, ours * 1e6, own / ours)
