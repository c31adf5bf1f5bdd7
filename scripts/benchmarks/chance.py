#!/usr/bin/env python3
"""Models with generations or chance against plain C++, on one core. Needs g++; about 3 minutes."""
import argparse
import csv
import pathlib
import shutil
import statistics
import subprocess
import tempfile
from typing import NamedTuple

HERE = pathlib.Path(__file__).resolve().parent
CASES = HERE.parents[1] / "tests/Support/experiments"
REPEATS = 3


class Trial(NamedTuple):
    """A model with its values. Both sides report the sum of the same columns, which shows that they do the same work."""

    model: pathlib.Path
    values: str
    runs: int
    columns: list[str]
    start: int = 3


def birth_death(start: int, runs: int) -> Trial:
    values = f"species = 2\nbirth = [1, 0.5]\ndeath = [0.8, 0.6]\nN = {start}\nend_time = 5"
    return Trial(CASES / "birth-death.model", values, runs, ["first"], start)


TRIALS = {
    "two-noises": Trial(CASES / "two-noises.model", "species = 20\nend_time = 39", 100_000, ["left"]),
    "insurance": Trial(CASES / "insurance.model",
                       "species = 9\npatches = 30\ndispersal = 1e-4\naverage_from = 1e5\nend_time = 1.4e5", 40, ["local_cv"]),
    "metacommunity": Trial(HERE.parents[1] / "campaigns/metacommunity.model",
                           "species = 20\npatches = 50\nend_time = 1000", 200, ["local"]),
    "birth-death": birth_death(start=3, runs=100_000),
    "birth-death-large": birth_death(start=3000, runs=300),
    "noisy-logistic": Trial(CASES / "noisy-logistic.model", "average_from = 100\nend_time = 1e4", 40, ["mean_N", "sd_N", "sd_T"]),
}


def read(path: pathlib.Path) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def time_ours(tool: str, folder: pathlib.Path, trial: Trial) -> tuple[float, float]:
    """The mean seconds of a run without the slowest, which compiles; and the mean result."""
    shutil.rmtree(folder / "out", ignore_errors=True)
    text = trial.model.read_text() + ("measure first = N[1]\n" if "first" in trial.columns else "")

    # Runs without chance would be copies of the first, so each has a level of its own.
    is_drawn = "~" in text or "noise" in text or "at rate" in text
    design = f"replicates = {trial.runs}" if is_drawn else f"factors.max_steps = {[10**6 + run for run in range(trial.runs)]}"
    (folder / "m.model").write_text(text)
    (folder / "c.toml").write_text(f'model = "m.model"\n{design}\n[parameters]\nrecord_variables = []\n{trial.values}')
    command = [tool, "run", str(folder / "c.toml"), "--out", str(folder / "out"), "--workers", "1", "--quiet"]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    seconds = sorted(float(row["seconds"]) for row in read(folder / "out/timings.csv"))
    results = [sum(float(row[column]) for column in trial.columns) for row in read(folder / "out/runs.csv")]
    return statistics.mean(seconds[:-1]), statistics.mean(results)


def time_theirs(program: pathlib.Path, trial: Trial) -> tuple[float, float]:
    command = [str(program), trial.model.stem, str(trial.runs), str(trial.start)]
    seconds, result = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    return float(seconds), float(result)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
    parser.add_argument("--only", choices=TRIALS, help="one model alone")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = pathlib.Path(scratch)
        source, program = HERE / "baseline/chance_baseline.cpp", folder / "baseline"
        subprocess.run(["g++", "-O3", "-march=native", "-o", str(program), str(source)], check=True)
        for name in [options.only] if options.only else TRIALS:
            pairs = [(time_ours(options.tool, folder, TRIALS[name]), time_theirs(program, TRIALS[name])) for _ in range(REPEATS)]
            ours, theirs = (statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
            print(f"{name}: {1e3 * ours:.3g} ms a run against {1e3 * theirs:.3g} ms, {ours / theirs:.2f} times as long; "
                  f"results {pairs[0][0][1]:.4g} and {pairs[0][1][1]:.4g}", flush=True)


if __name__ == "__main__":
    main()
