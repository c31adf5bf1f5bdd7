#!/usr/bin/env python3
"""Large models in space: a front against deSolve's ode.1D, how its cost grows, and the memory of the largest. About a minute.

Needs R with deSolve, and GNU time. A run's time is the one in timings.csv, and its memory is the peak of the whole command.
"""
import argparse
import pathlib
import random
import shutil
import subprocess
import tempfile
from typing import NamedTuple

from chance import HERE, read

FRONT = """set patches: k
parameter D = 0.01
density N[k] = k <= count(patches) / 10
inflow[k] = if(k > 1, N[k - 1] - N[k], 0) + if(k < count(patches), N[k + 1] - N[k], 0)
dN[k]/dt = N[k] * (1 - N[k]) + D * count(patches)^2 * inflow[k]
measure mean = sum(k, N[k]) / count(patches)
"""

RIVER = """set species: i, j
set patches: k, l
parameter links[k, l] = 0
density N[i, k] = 0.1
flow[k, l] = 100 * links[k, l] + 95 * links[l, k]
growth[i, k] = 1 + 0.5 * cos(i + k / 50) - sum(j, if(i == j, 1, 0.3 + 0.2 * sin(3 * i + j)) * N[j, k])
dN[i, k]/dt = N[i, k] * growth[i, k] + sum(l, flow[l, k] * N[i, l] - flow[k, l] * N[i, k])
"""


class Measured(NamedTuple):
    row: dict[str, str]
    seconds: float
    steps: int
    megabytes: float

    def __str__(self) -> str:
        return f"{self.row['status']} in {self.seconds:.3g} s and {self.steps} steps, with {self.megabytes:.0f} MB"


def run(tool: str, folder: pathlib.Path, model: str, parameters: list[str], factors: str = "") -> Measured:
    """The last of a campaign's runs is measured, so that those before it can warm the process."""
    (folder / "m.model").write_text(model)
    (folder / "c.toml").write_text("\n".join(['model = "m.model"', "[parameters]", *parameters, "[factors]", factors]))
    shutil.rmtree(folder / "out", ignore_errors=True)
    command = ["time", "--format", "%M", "--output", "peak", tool, "run", "c.toml", "--out", "out", "--workers", "1", "--quiet"]
    subprocess.run(command, cwd=folder, capture_output=True, check=True)
    row = read(folder / "out/runs.csv")[-1]
    timing = next(each for each in read(folder / "out/timings.csv") if each["run"] == row["run"])
    return Measured(row, float(timing["seconds"]), int(timing["steps"]), int((folder / "peak").read_text()) / 1024)


def run_desolve(patches: int, rtol: float, atol: float) -> tuple[float, float]:
    command = ["Rscript", str(HERE / "baseline/front.R"), str(patches), str(rtol), str(atol)]
    seconds, mean = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    return float(seconds), float(mean)


def compare_fronts(tool: str, folder: pathlib.Path) -> None:
    for patches in (200, 2_000, 20_000):
        ours = run(tool, folder, FRONT, [f"patches = {patches}", "end_time = 10"], "D = [0.012, 0.011, 0.01]")
        print(f"front of {patches}: {ours}; {1e6 * ours.seconds / ours.steps:.0f} microseconds a step")
        reference = run_desolve(patches, 1e-11, 1e-20)[1]
        print(f"  ecosweep: error {abs(float(ours.row['mean']) - reference):.0e}")
        for rtol, atol in ((1e-6, 1e-6), (1e-6, 1e-12)):
            seconds, mean = run_desolve(patches, rtol, atol)
            print(f"  ode.1D with rtol {rtol} and atol {atol}: {seconds:.3g} s, error {abs(mean - reference):.0e}")


def write_river(path: pathlib.Path, patches: int) -> None:
    """Seven in ten reaches lengthen a stream, and the others begin a tributary."""
    draws = random.Random(1)
    downstream = [reach - 1 if draws.random() < 0.7 else draws.randint(reach // 2, reach - 1) for reach in range(2, patches + 1)]
    path.write_text("k,l\n" + "".join(f"r{reach},r{below}\n" for reach, below in enumerate(downstream, start=2)))


def measure_largest(tool: str, folder: pathlib.Path) -> None:
    chain, grid = ((HERE / f"workloads/w5-diffusion/{name}.model").read_text() for name in ("chain", "grid"))
    print("100,000 states on a chain:", run(tool, folder, chain, ["patches = 50000", "K = 1.5", "D = 1e6"]))
    print("100,352 states on a grid:", run(tool, folder, grid, ["rows = 224", "columns = 224", "K = 1.5", "D = 1000"]))
    write_river(folder / "river.csv", 2_000)
    print("20 species in 2,000 reaches:", run(tool, folder, RIVER, ["species = 20", 'links = { file = "river.csv" }']))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
    tool = parser.parse_args().tool
    with tempfile.TemporaryDirectory() as scratch:
        compare_fronts(tool, pathlib.Path(scratch))
        measure_largest(tool, pathlib.Path(scratch))


main()
