"""Whole commands: what a second thread gains on a file, and peak memory by GNU `time`."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from timing import (
    ICOSOLVE,
    Measure,
    columns,
    generated,
    instruction_sets,
    print_heading,
    print_row,
    run,
    settings,
    take_turns,
    timed,
)

# The usual share would leave a text file only one or two rounds.
FILE_TIME_SHARE = 10


def usage(folder: Path, output_name: str, *arguments: object, isa: str = "") -> tuple[float, float]:
    """One command's seconds and peak megabytes."""
    log = folder / f"{output_name}.memory"
    output = folder / output_name
    seconds = timed(partial(run, "time", "-f", "%M", "-o", log, ICOSOLVE, *arguments, "-o", output, isa=isa))
    output.unlink()
    return seconds, int(log.read_text()) * 1024 / 1e6


def compare_threads(source: Path, rows: int) -> None:
    peaks: dict[int, list[float]] = {1: [], 2: []}

    def measure(threads: int, isa: str) -> float:
        seconds, peak = usage(source.parent, f"roots{source.suffix}", "solve", source, "--threads", threads, isa=isa)
        peaks[threads].append(peak)
        return seconds

    def measures(threads: int) -> list[Measure]:
        return [partial(measure, threads, isa) for isa in instruction_sets()]

    def alone(copy: str) -> float:
        return usage(source.parent, f"{copy}{source.suffix}", "solve", source, "--threads", 1)[0]

    def two_commands() -> float:
        """They share nothing, so they show what the machine's second core is worth."""
        with ThreadPoolExecutor(2) as pool:
            return max(pool.map(alone, ["first", "second"])) / 2

    one, two, [apart] = take_turns(measures(1), measures(2), [two_commands], time_share=FILE_TIME_SHARE)
    name = f"`{source.suffix}` to `{source.suffix}`"
    print_row(name, *one / rows * 1e9, *two / rows * 1e9, *one / two, one[-1] / apart, max(peaks[1]), max(peaks[2]))


def compare(folder: Path) -> None:
    rows = 50 * settings.rows
    caption = f"`icosolve solve` on a file of {rows:,} `complex` quintics, in nanoseconds a row, start-up included."
    caption += f" Here a command stops early only after {FILE_TIME_SHARE} s."
    times = columns("One thread") + columns("Two") + columns("Gain")
    print_heading(caption, "Files", *times, "Gain of two commands", "Peak MB, one thread", "Peak MB, two")
    quintics = generated("complex", rows, folder / "quintics.npy")
    compare_threads(quintics, rows)
    compare_threads(generated("complex", rows, folder / "quintics.csv"), rows)

    print_heading("Peak memory, from one run each.", "Command", "MB")
    for count in [settings.rows, 20 * settings.rows]:
        _, peak = usage(folder, "roots.npy", "solve", generated("complex", count, folder / "rows.npy", 20))
        print_row(f"`solve`, `.npy` to `.npy`, {count:,} rows of degree 20", peak)
    if len(run(ICOSOLVE, "devices").splitlines()) > 1:
        for threads in [1, 64]:
            _, peak = usage(folder, "roots.npy", "solve", quintics, "--device", "gpu", "--threads", threads)
            print_row(f"`solve --device gpu --threads {threads}`, {rows:,} quintics", peak)
    for size in ["192x108"] if settings.is_quick else ["1920x1080", "4096x4096"]:
        _, peak = usage(folder, "basins.png", "basins", "--size", size, "--supersample", 1)
        print_row(f"`basins --size {size} --supersample 1`", peak)
