#!/usr/bin/env python3
"""CPU time of ecosweep against the CVODE baseline on the settled published runs. A round takes about eight minutes."""
import argparse
import statistics
import tempfile

from baseline.both_sides import BothSides

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
parser.add_argument("--rounds", type=int, default=3)
parser.add_argument("--replicates", type=int, default=10, help="use only the first of the ten")
options = parser.parse_args()

with tempfile.TemporaryDirectory() as scratch:
    sides = BothSides(options.tool, scratch, lambda run: int(run["replicate"]) <= options.replicates)
    theirs, ours = zip(*((sides.baseline(), sides.ecosweep()) for _ in range(options.rounds)))


def row(label, count, seconds_of):
    baseline, product = (statistics.median(map(seconds_of, side)) for side in (theirs, ours))
    print(f"{label:24}{count:6}{baseline:12.2f}{product:12.2f}{baseline / product:8.1f}")


print(f"{f'median of {options.rounds}':24}{'runs':>6}{'baseline s':>12}{'ecosweep s':>12}{'ratio':>8}")
row("whole process, CPU", len(sides.runs), lambda result: result.cpu)
for model in dict.fromkeys(run["model"] for run in sides.runs):
    names = [run["run"] for run in sides.runs if run["model"] == model]
    row(f"{model}, runs alone", len(names), lambda result: sum(result.seconds[name] for name in names))
print(f"{'right end states':30}{sides.right_answers(theirs[0]):12}{sides.right_answers(ours[0]):12}")
print(f"{'peak MB':30}{theirs[0].peak_mb:12.0f}{ours[0].peak_mb:12.0f}")
