#!/usr/bin/env python3
"""Models with matrices against plain R, on one core. Needs R with deSolve; about 2 minutes."""
import argparse
import os
import pathlib
import statistics
import subprocess
import tempfile

from chance import CASES, HERE, REPEATS, Trial, time_ours

DRAWN = "set species: i, j, k\nparameter U[i, j] ~ uniform(0, 1)\nA[i, j] = U[i, j] + count(species) * (i == j)\n"
INVERSE = DRAWN + "solve X[i, j]: sum(k, A[i, k] * X[k, j]) = (i == j)\nmeasure result = sum(i, X[i, i])\n"
ONE_SYSTEM = DRAWN + "solve x[i]: sum(k, A[i, k] * x[k]) = 1\nmeasure result = sum(i, x[i])\n"


def time_r(model: str, species: int, runs: int) -> tuple[float, float]:
    command = ["Rscript", str(HERE / "baseline/matrices.R"), model, str(species), str(runs)]
    one_core = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    seconds, result = subprocess.run(command, capture_output=True, text=True, check=True, env=one_core).stdout.split()
    return float(seconds), float(result)


def compare(tool: str, folder: pathlib.Path, model: pathlib.Path, species: int, runs: tuple[int, int], column: str) -> float:
    """The runs are ours and R's. Returns our seconds for one."""
    trial = Trial(model, f"species = {species}", runs[0], [column])
    pairs = [(time_ours(tool, folder, trial), time_r(model.stem, species, runs[1])) for _ in range(REPEATS)]
    ours, theirs = (statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
    print(f"{model.stem} of {species}: {1e3 * ours:.3g} ms a run against {1e3 * theirs:.3g} ms, {theirs / ours:.1f} times as "
          f"fast; results {pairs[0][0][1]:.4g} and {pairs[0][1][1]:.4g}", flush=True)
    return ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
    tool = parser.parse_args().tool
    with tempfile.TemporaryDirectory() as scratch:
        folder = pathlib.Path(scratch)
        compare(tool, folder, CASES / "net-effects.model", 4, (400_000, 5000), "helped")
        compare(tool, folder, CASES / "net-effects.model", 8, (2000, 100), "helped")
        compare(tool, folder, CASES / "random-zoo.model", 15, (10_000, 500), "richness")
        (folder / "inverse.model").write_text(INVERSE)
        (folder / "system.model").write_text(ONE_SYSTEM)
        inverse = compare(tool, folder, folder / "inverse.model", 500, (30, 10), "result")
        system, _ = time_ours(tool, folder, Trial(folder / "system.model", "species = 500", 30, ["result"]))
        print(f"One system of 500 takes {1e3 * system:.3g} ms, and the inverse {inverse / system:.1f} times as long.")


main()
