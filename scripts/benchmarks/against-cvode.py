#!/usr/bin/env python3
"""CPU time of ecosweep against the CVODE baseline on the settled published runs. A round takes about ten minutes."""
import argparse
import collections
import re
import statistics
import tempfile

from baseline.both_sides import BothSides, Result

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
parser.add_argument("--rounds", type=int, default=1)
parser.add_argument("--replicates", type=int, default=10, help="use only the first of the ten")
parser.add_argument("--avx2", action="store_true", help="keep both sides from using AVX-512")
options = parser.parse_args()


def take_turns(sides):
    """The baseline does one replicate at a time, and ecosweep all runs after each, so both meet the machine's same moods."""
    parts, products = [], []
    for replicate in dict.fromkeys(run["replicate"] for run in sides.runs):
        parts.append(sides.baseline(runs=[run for run in sides.runs if run["replicate"] == replicate]))
        products.append(sides.ecosweep())
    whole = Result(
        cpu=sum(part.cpu for part in parts),
        peak_mb=max(part.peak_mb for part in parts),
        seconds={name: seconds for part in parts for name, seconds in part.seconds.items()},
        survivors=collections.defaultdict(dict, (run for part in parts for run in part.survivors.items())))
    return whole, products


theirs, ours = [], []
with tempfile.TemporaryDirectory() as scratch:
    sides = BothSides(options.tool, scratch, lambda run: int(run["replicate"]) <= options.replicates, options.avx2)
    for _ in range(options.rounds):
        whole, products = take_turns(sides)
        theirs.append(whole)
        ours.extend(products)


def row(label, count, seconds_of):
    baseline, product = (statistics.median(map(seconds_of, side)) for side in (theirs, ours))
    print(f"{label:24}{count:6}{baseline:12.2f}{product:12.2f}{baseline / product:8.1f}")


with open("/proc/cpuinfo", encoding="utf-8") as processors:
    described = re.findall(r"^(?:model name|cpu family)\s*: (.*)", processors.read(), re.MULTILINE)
print("Processor:", ", ".join(dict.fromkeys(described)), "(without AVX-512)" if options.avx2 else "")
print(f"{f'medians of {len(theirs)} and {len(ours)}':24}{'runs':>6}{'baseline s':>12}{'ecosweep s':>12}{'ratio':>8}")
row("whole process, CPU", len(sides.runs), lambda result: result.cpu)
for model in dict.fromkeys(run["model"] for run in sides.runs):
    names = [run["run"] for run in sides.runs if run["model"] == model]
    row(f"{model}, runs alone", len(names), lambda result: sum(result.seconds[name] for name in names))
print(f"{'right end states':30}{sides.right_answers(theirs[0]):12}{sides.right_answers(ours[0]):12}")
print(f"{'peak MB':30}{theirs[0].peak_mb:12.0f}{ours[0].peak_mb:12.0f}")
