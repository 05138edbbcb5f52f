"""Compares icosolve with its peers on the same rows, in one run. `benches/compare` builds them and runs this."""

import json
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import high_degrees
import icosolve
import leads
import lenses
import small_calls
from timing import GSL, ICOSOLVE, RUST_PEERS, Array, Entry, generated, run, take_turns, timed

ROWS = 1_000_000
# The slower solvers take, and every solver is judged on, this many of the same rows.
SAMPLE = 200_000
FAMILIES = ["real", "complex", "lens", "bezier", "lagrange", "sparse", "clustered", "spread", "multiple", "extreme"]


def bench(source: Path, rows: int, method: str, threads: int, device: str = "cpu") -> float:
    flags = ["--sizes", rows, "--method", method, "--threads", threads, "--device", device]
    best, *_ = json.loads(run(ICOSOLVE, "bench", "--json", "--input", source, *flags))["results"]
    return 1 / float(best["sizes"][0]["rows_per_second"]["median"])


def solved(source: Path, *flags: object) -> Array:
    output = source.with_name("solved.npy")
    run(ICOSOLVE, "solve", source, "-o", output, *flags)
    return np.array(np.load(output)[:SAMPLE])


def whole_command(source: Path, rows: int, threads: int, *flags: str) -> float:
    output = source.with_stem("output")
    start = time.perf_counter()
    run(ICOSOLVE, "solve", source, "-o", output, "--threads", threads, *flags)
    seconds = time.perf_counter() - start
    output.unlink()
    return seconds / rows


def native_peer(name: str, command: list[object], rows: Path, all_roots: bool = True) -> Entry:
    output = rows.with_name(name.split()[0] + ".roots")
    return Entry(
        name,
        lambda: float(run(*command, rows, output, limit=leads.TIME_LIMIT)) / SAMPLE,
        lambda: np.fromfile(output, np.complex128).reshape(-1, 5),
        all_roots,
    )


def eigenvalues(rows: Array) -> Array:
    companions = np.zeros((len(rows), 5, 5), rows.dtype)
    companions[:, 0] = -rows[:, 1:] / rows[:, :1]
    companions[:, range(1, 5), range(4)] = 1
    return np.linalg.eigvals(companions)


def worst_errors(rows: Array, roots: Array) -> Array:
    """Each row's largest relative error, estimated by a Newton step in extended precision."""
    x = roots.astype(np.clongdouble)
    value, slope = np.zeros_like(x), np.zeros_like(x)
    for column in rows.T:
        value, slope = value * x + column[:, None], slope * x + value
    with np.errstate(invalid="ignore"):
        return np.array(np.nanmax(abs(value / (slope * x)), axis=1), dtype=float)


def entries_for(family: str, source: Path, sample: Array) -> list[Entry]:
    raw = source.with_name("ascending.raw")
    sample[:, ::-1].tofile(raw)
    text = generated(family, ROWS, source.with_suffix(".csv"))
    entries = [
        Entry(
            f"icosolve, {method}", partial(bench, source, ROWS, method, 1), partial(solved, source, "--method", method)
        )
        for method in ["iteration", "theta", "agm", "aberth"]
    ]
    entries.insert(1, Entry("icosolve, two threads", partial(bench, source, ROWS, "iteration", 2)))
    for adapter in run(ICOSOLVE, "devices").splitlines()[1:2]:
        name = "software adapter" if adapter.startswith("software") else "GPU"
        measure = partial(bench, source, ROWS, "iteration", 2, "gpu")
        entries.append(Entry(f"icosolve, {name}, two threads", measure, partial(solved, source, "--device", "gpu")))
    from_python = partial(icosolve.solve, np.load(source), threads=1)
    entries += [
        Entry("icosolve, from Python", lambda: timed(from_python) / ROWS, lambda: from_python()[:SAMPLE]),
        Entry("whole command, `.npy` to `.npy`", partial(whole_command, source, ROWS, 1)),
        Entry("whole command, CSV to CSV, two threads", partial(whole_command, text, ROWS, 2)),
        native_peer("aberth crate", [RUST_PEERS, f"aberth-{family}", 5], raw),
        Entry("NumPy eigvals", lambda: timed(lambda: eigenvalues(sample)) / SAMPLE, lambda: eigenvalues(sample), True),
    ]
    if family == "real":
        entries.append(native_peer("GSL", [GSL], raw))
        entries.append(native_peer("polycool (real roots only)", [RUST_PEERS, "polycool", 5], raw, all_roots=False))
        entries.append(Entry("whole command, `--real`", partial(whole_command, source, ROWS, 1, "--real")))
    return entries


def compare_with_peers(family: str, folder: Path) -> None:
    source = generated(family, ROWS, folder / "rows.npy")
    sample = np.load(source)[:SAMPLE]
    entries = entries_for(family, source, sample)
    take_turns(entries)
    fastest = min(entry.median for entry in entries if entry.is_all_roots_peer)
    print(f"\n| Family `{family}` | ns per row (range) | Times the fastest all-roots peer | Worst relative error |")
    print("|---|--:|--:|--:|")
    for entry in entries:
        error = f"{np.nanmax(worst_errors(sample, entry.roots())):.0e}" if entry.roots else ""
        times = f"{entry.median * 1e9:.0f} ({min(entry.times) * 1e9:.0f}-{max(entry.times) * 1e9:.0f})"
        print(f"| {entry.name} | {times} | {fastest / entry.median:.1f} | {error} |", flush=True)
    gain = statistics.median(one / two for one, two in zip(entries[0].times, entries[1].times, strict=True))
    print(f"\nRun back to back, two threads give a median of {gain:.2f} times one.")


def compare_families(folder: Path) -> None:
    sources = {family: generated(family, 50_000, folder / f"{family}.npy") for family in FAMILIES}
    entries = [Entry(family, partial(bench, source, 50_000, "iteration", 1)) for family, source in sources.items()]
    take_turns(entries)
    print("\n| Family | ns per row | Times `complex` |\n|---|--:|--:|")
    for entry in entries:
        print(f"| `{entry.name}` | {entry.median * 1e9:.0f} | {entry.median / entries[1].median:.1f} |")


def peak_megabytes(source: Path, *flags: object) -> float:
    log = source.with_name("memory.txt")
    run("time", "-f", "%M", "-o", log, ICOSOLVE, "solve", source, "-o", source.with_stem("output"), *flags)
    source.with_stem("output").unlink()
    return int(log.read_text()) / 1000


def check_scaling(folder: Path) -> None:
    sources = {rows: generated("complex", rows, folder / f"{rows}.npy") for rows in (ROWS // 2, 5 * ROWS)}
    entries = [Entry(f"{rows:,}", partial(whole_command, source, 1, 1)) for rows, source in sources.items()]
    take_turns(entries)
    print("\n| Rows, `.npy` to `.npy` on one thread | Seconds | Peak memory, MB |\n|--:|--:|--:|")
    for entry, source in zip(entries, sources.values(), strict=True):
        print(f"| {entry.name} | {entry.median:.3f} | {peak_megabytes(source, '--threads', 1):.1f} |")
    start_up = statistics.median(timed(lambda: run(ICOSOLVE, "solve", "--poly", "x^5 - x - 1")) for _ in range(21))
    print(f"\n`solve --poly` answers in {start_up * 1e3:.1f} ms.")


def main() -> None:
    parts: dict[str, Callable[[Path], None]] = {
        "leads": leads.compare_families,
        "degrees": leads.compare_degrees,
        "high": high_degrees.compare,
        "calls": small_calls.compare,
        "lenses": lenses.compare,
        "real": partial(compare_with_peers, "real"),
        "complex": partial(compare_with_peers, "complex"),
        "families": compare_families,
        "scaling": check_scaling,
    }
    files = [Path(name) for name in sys.argv[1:] if name not in parts]
    for file in files:
        if not file.is_file():
            sys.exit(f"{file} is neither a file nor one of {', '.join(parts)}")
    chosen = [parts[name] for name in sys.argv[1:] or parts if name in parts]
    for part in chosen + ([partial(leads.compare_files, files)] if files else []):
        with tempfile.TemporaryDirectory() as folder:
            part(Path(folder))


if __name__ == "__main__":
    main()
