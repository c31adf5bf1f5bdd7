#!/usr/bin/env python3
"""Users' campaigns against hand-written C++ that takes one run at a time, on one core. About 15 minutes.

Needs g++, libsundials-dev and OpenBLAS. Our time is the CPU time of the whole command, with journal and tables, less that of a
campaign of one run. A run's error is the largest |x - ref| / (|ref| + 1e-6), where ref is from the C++ at a tight tolerance.
"""
import argparse
import os
import pathlib
import re
import resource
import shutil
import statistics
import subprocess
import tempfile
from typing import NamedTuple

from chance import HERE, read

FLAGS = "-std=c++20 -O3 -march=native -mprefer-vector-width=512 -ffast-math"


class Workload(NamedTuple):
    """Errors are compared where there is a reference, for the variables at the end or else the columns of runs.csv.

    A baseline that takes the levels of a factor as further arguments has its errors compared for ten of them.
    """

    campaign: str
    baseline: str
    target: float
    reference: str = ""
    columns: tuple[str, ...] = ()
    settings: str = ""
    factor: str = ""


WORKLOADS = {
    "w1": Workload("w1-tiny/c.toml", "dopri 3.2e-6", 2, "lanes32 1e-12", settings="settle = false"),
    "w1-status": Workload("w1-tiny/status.toml", "status 1e-6", 5),
    "w2": Workload("w2-seasonal/c.toml", "dopri 1.8e-6", 0.7, "lanes32 1e-12", ("algae", "grazers")),
    "w3": Workload("w3-glv/c.toml", "dopri 1e-4 100 1200 1", 1),
    "w3-large": Workload("w3-glv/large.toml", "dopri 1e-6 500 28 1", 1),
    "w4": Workload("w4-foodweb/c.toml", "dopri 3.2e-7", 1, "dopri 1e-12"),
    "w5": Workload("w5-diffusion/c.toml", "band 1e-6 1 500 1000", 2, "band 1e-12 1 500 1000", factor="K"),
    "w5-slow": Workload("w5-diffusion/slow.toml", "band 1e-6 1 500 1000", 2, "band 1e-12 1 500 1000", factor="K"),
    "w5-long": Workload("w5-diffusion/chain5000.toml", "chebyshev 5.6e-9 1 5000 300", 1, "band 1e-12 1 5000 300", factor="K"),
    "w5-grid": Workload("w5-diffusion/grid30.toml", "chebyshev 1e-7 30 30 100", 2, "dopri 1e-11 30 30 100", factor="K"),
    "w5-large": Workload("w5-diffusion/grid64.toml", "chebyshev 1e-7 64 64 100", 1.5, "dopri 1e-11 64 64 100", factor="K"),
    "w6": Workload("w6-resources/c.toml", "dopri 1e-4 280 1", 0.6),
}


def cpu_seconds(command: list[str], folder: pathlib.Path) -> tuple[float, str]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output


def time_ours(tool: str, folder: pathlib.Path, campaign: str) -> float:
    (folder / "timed.toml").write_text(campaign)
    shutil.rmtree(folder / "out", ignore_errors=True)
    return cpu_seconds([tool, "run", "timed.toml", "--out", "out", "--workers", "1", "--quiet"], folder)[0]


def our_results(folder: pathlib.Path, columns: tuple[str, ...]) -> list[list[float]]:
    runs = read(folder / "out/runs.csv")
    if columns:
        return [[float(run[column]) for column in columns] for run in runs]
    states: dict[tuple[str, str], list[float]] = {}
    for row in read(folder / "out/states.csv"):
        states.setdefault((row["run"], row["time"]), []).append(float(row["value"]))
    end_time = max((time for _, time in states), key=float)
    return [states[run["run"], end_time] for run in runs]


def numbers(output: str) -> list[list[float]]:
    return [[float(field) for field in line.split(",")] for line in output.split()]


def describe_errors(results: list[list[float]], reference: list[list[float]]) -> str:
    errors = [max(abs(x - ref) / (abs(ref) + 1e-6) for x, ref in zip(*run)) for run in zip(results, reference, strict=True)]
    return f"{statistics.median(errors):.0e} and {statistics.quantiles(errors, n=10)[-1]:.0e}"


def compare(tool: str, folder: pathlib.Path, workload: Workload, repeats: int) -> str:
    campaign = (folder.parent / workload.campaign).read_text().replace("[parameters]", f"[parameters]\n{workload.settings}")
    single = re.sub(r"replicates = \d+", "", campaign[:campaign.index("[factors]")])
    single = re.sub(r"(patches|rows|columns) = \d+", r"\1 = 2", single).replace("species = 500", "species = 100")
    start_up = min(time_ours(tool, folder, single) for _ in range(repeats))
    pairs = []
    for _ in range(repeats):
        seconds = time_ours(tool, folder, campaign) - start_up
        levels = [run[workload.factor] for run in read(folder / "out/runs.csv")] if workload.factor else []
        pairs.append((seconds, cpu_seconds(["./baseline", *workload.baseline.split(), *levels], folder)))
    ours, theirs = min(pair[0] for pair in pairs), min(pair[1][0] for pair in pairs)
    line = f"{ours:.2f} s after {start_up:.2f} s of start-up, against {theirs:.2f} s: {ours / theirs:.2f}, target {workload.target}"
    if not workload.reference:
        return line
    stride = max(len(levels) // 10, 1)
    reference = numbers(cpu_seconds(["./baseline", *workload.reference.split(), *levels[::stride]], folder)[1])
    sides = (our_results(folder, workload.columns), numbers(pairs[0][1][1]))
    errors = (describe_errors(side[::stride], reference) for side in sides)
    return f"{line}; errors at the median and the 90th percentile {', against '.join(errors)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
    parser.add_argument("--only", nargs="+", choices=WORKLOADS, default=WORKLOADS, help="these workloads alone")
    parser.add_argument("--repeats", type=int, default=3, help="each side's time is the least of so many calls")
    parser.add_argument("--openblas", help="the folder of libopenblas.so, if the linker does not find it")
    parser.add_argument("--avx2", action="store_true", help="keep both sides from using AVX-512, but for OpenBLAS")
    options = parser.parse_args()
    flags = FLAGS.split()
    if options.avx2:
        flags.append("-mno-avx512f")
        os.environ["DOTNET_EnableAVX512"] = "0"
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    found = [f"-L{options.openblas}", f"-Wl,-rpath,{options.openblas}"] if options.openblas else []
    with tempfile.TemporaryDirectory() as scratch:
        root = shutil.copytree(HERE / "workloads", pathlib.Path(scratch) / "workloads")
        for name in options.only:
            folder = (root / WORKLOADS[name].campaign).parent
            libraries = ["-lsundials_cvode", *([*found, "-lopenblas"] if name[:2] in ("w3", "w6") else [])]
            subprocess.run(["g++", *flags, "baseline.cpp", "-o", "baseline", *libraries], cwd=folder, check=True)
            print(f"{name}: {compare(options.tool, folder, WORKLOADS[name], options.repeats)}", flush=True)


main()
