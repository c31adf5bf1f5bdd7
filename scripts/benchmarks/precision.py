#!/usr/bin/env python3
"""Time against error over tolerances, for ecosweep and the CVODE baseline. Needs matplotlib; takes about five minutes.

An equilibrium has no integration error to measure, so both stop at time 1e4, in the thick of the extinctions. The truth is the
baseline at a tolerance of 1e-11, and the error is the median over runs of the largest difference in a density or a mean.
"""
import argparse
import statistics
import tempfile

import matplotlib.pyplot as plot
from baseline.both_sides import ROOT, BothSides, largest_difference

END_TIME = "1e4"
TOLERANCES = ["1e-3", "1e-4", "1e-5", "1e-6", "1e-7", "1e-8"]

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
parser.add_argument("--figure", default=ROOT / "docs/images/work-precision.png")
options = parser.parse_args()

figure, axes = plot.subplots(figsize=(6, 4), layout="constrained")
with tempfile.TemporaryDirectory() as scratch:
    sides = BothSides(options.tool, scratch, lambda run: run["replicate"] == "1")
    truth = sides.baseline("1e-11", END_TIME).survivors
    solvers = [
        ("CVODE baseline", "#D55E00", lambda rtol: sides.baseline(rtol, END_TIME)),
        ("ecosweep", "#0072B2", lambda rtol: sides.ecosweep(rtol=rtol, end_time=END_TIME)),
    ]
    print(f"{'':16}{'rtol':>6}{'seconds':>10}{'error':>10}")
    for name, colour, solve in solvers:
        points = []
        for rtol in TOLERANCES:
            result = solve(rtol)
            error = statistics.median(largest_difference(result.survivors[run["run"]], truth[run["run"]]) for run in sides.runs)
            points.append((error, sum(result.seconds.values())))
            axes.annotate(rtol, points[-1], textcoords="offset points", xytext=(3, 6), fontsize=8, color=colour)
            print(f"{name:16}{rtol:>6}{points[-1][1]:10.2f}{error:10.1e}", flush=True)
        axes.loglog(*zip(*points), "o-", color=colour, label=name)

axes.set(xlabel="Median error", ylabel=f"Seconds for {len(sides.runs)} runs", title="Work and precision, by tolerance")
axes.margins(0.1)
axes.grid(alpha=0.3)
axes.legend()
figure.savefig(options.figure, dpi=110)
