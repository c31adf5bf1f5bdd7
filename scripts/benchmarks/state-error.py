#!/usr/bin/env python3
"""How far states at a short end_time are from the truth, in multiples of rtol. Takes a minute or two.

The truth is the same run at a tolerance of 1e-11, which precision.py compares with CVODE. A run's error is the largest over its
survivors: relative in a density, and in units of theta / 5 in a mean.
"""
import argparse
import collections
import csv
import pathlib
import statistics
import subprocess
import tempfile

TRUTH = 1e-11
THETA = {"evo": 0.5, "evoHOI": 0.5, "hier": 1, "hierHOI": 1}
CAMPAIGN = f"""
replicates = 20

[factors]
model = {list(THETA)}
species = [4, 40]
end_time = [1, 100, 1e4, 1e6]
rtol = [1e-5, 1e-7, {TRUTH}]
"""

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
options = parser.parse_args()


def read(path):
    with open(path, encoding="utf-8-sig", newline="") as table:
        return list(csv.DictReader(table))


def start_of(run):
    return run["model"], run["species"], run["end_time"], run["replicate"]


def error(model, survivors, truth):
    return max(
        max(abs(float(row["density"]) / float(truth[name]["density"]) - 1),
            abs(float(row["mean"]) - float(truth[name]["mean"])) / (THETA[model] / 5))
        for name, row in survivors.items() if name in truth)


with tempfile.TemporaryDirectory() as scratch:
    folder = pathlib.Path(scratch)
    (folder / "c.toml").write_text(CAMPAIGN, encoding="utf-8")
    subprocess.run([options.tool, "run", folder / "c.toml", "--out", folder / "out"], check=True, capture_output=True)
    runs = read(folder / "out/runs.csv")
    survivors = collections.defaultdict(dict)
    for row in read(folder / "out/species.csv"):
        survivors[row["run"]][row["species"]] = row

truths = {start_of(run): survivors[run["run"]] for run in runs if float(run["rtol"]) == TRUTH}
multiples = collections.defaultdict(list)
for run in runs:
    rtol = float(run["rtol"])
    if rtol > TRUTH and run["status"] == "end_time":
        multiples[rtol, float(run["end_time"])].append(error(run["model"], survivors[run["run"]], truths[start_of(run)]) / rtol)

print(f"{'rtol':>6}{'end_time':>10}{'runs':>6}{'median':>9}{'9 in 10':>9}{'largest':>9}")
for (rtol, end_time), values in multiples.items():
    ninth_decile = statistics.quantiles(values, n=10)[-1]
    print(f"{rtol:6.0e}{end_time:10.0e}{len(values):6}{statistics.median(values):9.1f}{ninth_decile:9.1f}{max(values):9.0f}")
