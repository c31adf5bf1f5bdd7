#!/usr/bin/env python3
"""Model files against the built-in models, and the whole niche-overlap design against R. Needs R with deSolve; about 5 minutes."""
import argparse
import pathlib
import random
import shutil
import statistics
import subprocess
import tempfile

from baseline.both_sides import PUBLISHED, ROOT, largest_difference, measure, read, survivors_in

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
options = parser.parse_args()


def write(path, rows, columns):
    path.write_text("\n".join(",".join(fields) for fields in [columns, *([row[name] for name in columns] for row in rows)]) + "\n")


def run(campaign, out):
    """The CPU seconds and peak MB of the whole process, and the seconds of the runs alone."""
    shutil.rmtree(out, ignore_errors=True)
    cpu, peak = measure([options.tool, "run", campaign, "--out", out, "--workers", "1", "--quiet"], stdout=subprocess.DEVNULL)
    return cpu, peak, sum(float(row["seconds"]) for row in read(out / "timings.csv"))


def against_built_in(name, folder):
    """On the 90 published starts of 40 species, with the built-in model's defaults."""
    runs = [row for row in read(PUBLISHED / "runs.csv") if row["model"] == name]
    names = {row["run"] for row in runs}
    starts = [row for row in read(PUBLISHED / "start.csv") if row["run"] in names]
    write(folder / "runs.csv", runs, ["run", "omega"])
    write(folder / "start.csv", starts, list(starts[0]))
    shutil.copy(ROOT / f"tests/Support/models/{name}.model", folder)
    seconds, ends = {name: [], f"{name}.model": []}, []
    for model in [*seconds] * 5:
        (folder / "c.toml").write_text(
            f'model = "{model}"\nparameters = {{ floor = 1e-7, survival_threshold = 1e-5, end_time = 1e14 }}\n'
            'tables = { runs = "runs.csv", species = "start.csv" }\n')
        seconds[model].append(run(folder / "c.toml", folder / "out")[2])
        ends.append(survivors_in(folder / "out/species.csv"))
    built_in, written = map(statistics.median, seconds.values())
    difference = max(largest_difference(ends[0][run], ends[1][run]) for run in names)
    print(f"{name}: {built_in:.2f} s built in, {written:.2f} s as a file: {written / built_in:.2f} times; ends within {difference:.0e}")


def solve_in_r(folder, sample, rtol, atol):
    """The seconds of a run, and how many of the runs end with the same richness as ours."""
    write(folder / "sample.csv", sample, ["omega", "theta", "K1", "u1", "u2"])
    script = ROOT / "scripts/benchmarks/baseline/niche_overlap.R"
    command = ["Rscript", script, folder / "sample.csv", folder / "ends.csv", rtol, atol]
    seconds = float(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()[-1])
    survivors = [sum(float(end[name]) > 1e-6 for name in ("N1", "N2")) for end in read(folder / "ends.csv")]
    return seconds / len(sample), sum(count == int(row["richness"]) for count, row in zip(survivors, sample))


def against_r(folder):
    """R is timed at deSolve's default tolerances, and then at tight ones, whose answers can be trusted."""
    cpu, peak, alone = run("niche-overlap", folder / "niche")
    runs = read(folder / "niche/runs.csv")
    print(f"niche-overlap: {len(runs)} runs in {cpu:.0f} s of CPU and {peak:.0f} MB; the runs alone in {alone:.0f} s")
    sample = random.Random(1).sample(runs, 2000)
    for rtol, atol in [("1e-6", "1e-6"), ("1e-10", "1e-14")]:
        theirs, agreeing = solve_in_r(folder, sample, rtol, atol)
        total = theirs * len(runs)
        print(f"  R at rtol {rtol}, atol {atol}: {1e3 * theirs:.1f} ms a run, {total / cpu:.0f} times the whole process "
              f"and {total / alone:.0f} times the runs alone; the same richness in {agreeing} of {len(sample)}")


with tempfile.TemporaryDirectory() as scratch:
    against_built_in("evo", pathlib.Path(scratch))
    against_built_in("hier", pathlib.Path(scratch))
    against_r(pathlib.Path(scratch))
