#!/usr/bin/env python3
"""The cost of statistics, stages and a large figure, and serial dilution against R. Needs R with deSolve; 5 to 10 minutes."""
import argparse
import csv
import os
import pathlib
import shutil
import statistics
import subprocess
import sys
import tempfile
from typing import NamedTuple

HERE = pathlib.Path(__file__).resolve().parent
CASES = HERE.parents[1] / "tests/Support/experiments"
REPEATS = 3


class Timing(NamedTuple):
    """The mean seconds of a run, without the first run, which compiles; and the peak MB of the process."""

    seconds: float
    peak_mb: float


def read(path: pathlib.Path) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def peak_mb_of(command: list[str]) -> float:
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} ended with status {status}")
    return float(usage.ru_maxrss) / 1024


def run(tool: str, folder: pathlib.Path, model: str, campaign: str) -> Timing:
    shutil.rmtree(folder / "out", ignore_errors=True)
    (folder / "m.model").write_text(model)
    (folder / "c.toml").write_text(f'model = "m.model"\n{campaign}')
    peak_mb = peak_mb_of([tool, "run", str(folder / "c.toml"), "--out", str(folder / "out"), "--workers", "1", "--quiet"])
    seconds = sorted(float(row["seconds"]) for row in read(folder / "out/timings.csv"))
    return Timing(statistics.mean(seconds[:-1]), peak_mb)


def time_statistics(tool: str, folder: pathlib.Path) -> None:
    lines = (CASES / "food-chain.model").read_text().splitlines()
    additions: dict[str, list[str]] = {
        "nothing": [],
        "mean, sd, min and max": [line for line in lines if "time_" in line],
        "peaks": [line for line in lines if line.startswith("peaks")],
        "lyapunov": [line for line in lines if "lyapunov" in line],
    }
    plain = [line for line in lines if not line.startswith(("measure", "peaks"))]
    campaigns: dict[str, tuple[list[str], str]] = {
        # A stage with a length is not tested for chaos afterwards, which would take longer than the run and hide the rest.
        "chaos": (["stage whole for 2e4"], "[factors]\nb1 = { from = 3, to = 3.04, count = 60 }"),
        "cycle": ([], "[factors]\nb1 = { from = 2.15, to = 2.25, count = 300 }"),
    }
    for motion, (ending, campaign) in campaigns.items():
        seconds: dict[str, list[float]] = {name: [] for name in additions}
        for name in [*additions] * REPEATS:
            seconds[name].append(run(tool, folder, "\n".join(plain + ending + additions[name]), campaign).seconds)
        medians = {name: statistics.median(times) for name, times in seconds.items()}
        base = medians.pop("nothing")
        added = "; ".join(f"{name} {time / base - 1:+.0%}" for name, time in medians.items())
        print(f"food chain, {motion}: {1e3 * base:.1f} ms a run; {added}")


def time_stages(tool: str, folder: pathlib.Path) -> None:
    model = (CASES / "grazing.model").read_text()
    for stages in (2_000, 20_000, 100_000):
        campaign = f"[parameters]\nsteps = {stages // 2}\nrecord_variables = []\n[factors]\nK = [9, 10, 11]"
        timing = run(tool, folder, model, campaign)
        print(f"{stages} stages in turn: {1e6 * timing.seconds / stages:.0f} microseconds each, {timing.peak_mb:.0f} MB")


def solve_in_r(dilutions: list[float], rtol: str, atol: str) -> tuple[float, list[list[float]]]:
    """The seconds of a run, and each run's final densities."""
    command = ["Rscript", str(HERE / "baseline/dilution.R"), str(CASES / "dilution/uptake.csv"), rtol, atol]
    lines = subprocess.run([*command, *map(str, dilutions)], capture_output=True, text=True, check=True).stdout.splitlines()
    return float(lines[-1]) / len(dilutions), [[float(field) for field in line.split()] for line in lines[:-1]]


def largest_error(ends: list[list[float]], exact: list[list[float]]) -> float:
    """Relative to the largest density of each run."""
    return max(abs(value - truth) / max(right) for end, right in zip(ends, exact) for value, truth in zip(end, right))


def time_dilution(tool: str, folder: pathlib.Path) -> None:
    # R takes a sample of the levels.
    levels = [80 + step / 500 for step in range(20_000)]
    dilutions = levels[::500]
    exact = solve_in_r(dilutions, "1e-12", "1e-20")[1]
    shutil.copy(CASES / "dilution/uptake.csv", folder)
    for ours, rtol, atol in [("1e-5", "1e-6", "1e-6"), ("1e-8", "1e-8", "1e-12")]:
        campaign = (f"[parameters]\nuptake = {{ file = 'uptake.csv' }}\nend_time = 480\nrtol = {ours}\n"
                    f"[factors]\ndilution = {levels}")
        pairs = [(run(tool, folder, (CASES / "dilution.model").read_text(), campaign).seconds, solve_in_r(dilutions, rtol, atol))
                 for _ in range(REPEATS)]
        own, theirs = statistics.median(pair[0] for pair in pairs), statistics.median(pair[1][0] for pair in pairs)
        states = [row for row in read(folder / "out/states.csv") if row["variable"] == "N"]
        sampled = [row["run"] for row in read(folder / "out/runs.csv")][::500]
        ends = [[float(row["value"]) for row in states if row["run"] == name] for name in sampled]
        print(f"dilution at rtol {ours}: {1e3 * own:.2f} ms, error {largest_error(ends, exact):.0e}; R at rtol {rtol}, "
              f"atol {atol}: {1e3 * theirs:.0f} ms, error {largest_error(pairs[0][1][1], exact):.0e}; {theirs / own:.0f} times")


def weigh_figure(tool: str, folder: pathlib.Path) -> None:
    peak_mb_of([tool, "run", str(CASES.parent / "cases/figure-memory/c.toml"), "--out", str(folder / "courses"), "--quiet"])
    print(f"a figure of six million recorded values: {peak_mb_of([tool, 'report', str(folder / 'courses')]):.0f} MB")


def main() -> None:
    parts = {"statistics": time_statistics, "stages": time_stages, "dilution": time_dilution, "figure": weigh_figure}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
    parser.add_argument("--only", choices=parts, help="one part alone")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in [options.only] if options.only else parts:
            parts[name](options.tool, pathlib.Path(scratch))


main()
