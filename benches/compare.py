"""Prints the tables of docs/performance.md. Run it directly once `benches/build_peers` has built the peers."""

import argparse
import platform
import re
import tempfile
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path

import tomllib

import curves
import fits
import high_degrees
import leads
import lenses
import loops
import numba_loops
import small_calls
import whole_files
from timing import ICOSOLVE, TIME_LIMIT, TIME_SHARE, instruction_sets, run, settings

PARTS: dict[str, list[Callable[[Path], None]]] = {
    "loops": [loops.compare, numba_loops.compare],
    "leads": [leads.compare_quintics],
    "degrees": [leads.compare_degrees],
    "calls": [small_calls.compare],
    "curves": [curves.compare_chebyshev, curves.compare_bernstein, curves.compare_splines, curves.compare_counts],
    "lenses": [lenses.compare, fits.compare],
    "high": [high_degrees.compare],
    "scaling": [whole_files.compare],
}


def processor() -> str:
    path = Path("/proc/cpuinfo")
    if not path.exists():
        return platform.processor()
    fields = dict(re.findall(r"^(model name|cpu family|model)\s*: (.*)$", path.read_text(), re.MULTILINE))
    return ", ".join(f"{name} {value}" for name, value in fields.items()) or platform.machine()


def print_machine_and_method() -> None:
    crates = tomllib.loads((Path(__file__).parent / "peers/Cargo.lock").read_text())["package"]
    versions = [
        run(ICOSOLVE, "--version").strip(),
        *(run(compiler, "--version").splitlines()[0] for compiler in ["rustc", "cc"]),
        f"Python {platform.python_version()}",
        *(
            f"{name} {version(name)}"
            for name in ["numpy", "scipy", "numba", "python-flint", "VBMicrolensing", "MulensModel"]
        ),
        f"GSL {run('gsl-config', '--version').strip()}",
        *(
            f"{crate['name']} {crate['version']}"
            for crate in crates
            if crate["name"] in ["aberth", "kurbo", "polycool"]
        ),
    ]
    print(f"Processor: {processor()}. Instruction sets: {', '.join(instruction_sets().values())}.\n")
    print(f"Versions: {', '.join(versions)}.\n")
    print(
        f"The solvers take turns on the same rows, {settings.rows:,} unless a table needs more, and each time is the "
        f"best of {settings.rounds} rounds. A solver stops early once it has had {TIME_SHARE} s. A lead is the peer's "
        f"time divided by ours. A peer fails if it crashes or takes over {TIME_LIMIT:g} s. The peers' programs are "
        "built with native flags, whatever our instruction set; GSL, MPSolve and NumPy are as they were installed."
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/compare", description="Compares icosolve with its peers.")
    parser.add_argument("names", nargs="*", help=f".npy files of your own rows, or any of {', '.join(PARTS)}")
    parser.add_argument("--rounds", type=int, default=settings.rounds)
    parser.add_argument("--quick", action="store_true", help="tiny problems, only to see that everything runs")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    settings.rounds = arguments.rounds
    if arguments.quick:
        settings.is_quick = True
        settings.rows = 500

    files = [Path(name) for name in arguments.names if name not in PARTS]
    for file in files:
        if not file.is_file():
            parser.error(f"{file} is neither a file nor one of {', '.join(PARTS)}")
    tables = [table for name in arguments.names or PARTS for table in PARTS.get(name, [])]
    if files:
        tables.append(partial(leads.compare_files, files))
    print_machine_and_method()
    for table in tables:
        with tempfile.TemporaryDirectory() as folder:
            table(Path(folder))


if __name__ == "__main__":
    main()
