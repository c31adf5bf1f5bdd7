#!/usr/bin/env python3
"""The model file `warming` against plain C++ on SUNDIALS, at equal error. Needs g++ and libsundials-dev, and takes five minutes.

Both sides solve the same drawn inputs at several tolerances. An error is the largest difference of a final density from that
of the C++ program at a very tight tolerance. Each result of ecosweep is compared with the fastest of all the baseline's
settings that is at least as accurate.
"""
import argparse
import itertools
import math
import os
import pathlib
import random
import shutil
import statistics
import subprocess
import tempfile

from baseline.both_sides import ROOT, measure, read

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
parser.add_argument("--avx2", action="store_true", help="keep both sides from using AVX-512")
options = parser.parse_args()


def write_table(path, header, rows):
    path.write_text("\n".join(",".join(map(str, row)) for row in [header, *rows]) + "\n")


class Warming:
    """One run with 50 resources, 50 consumers and 50 patches."""

    name, methods = "warming", ["erk", "adams", "bdf-krylov"]
    truth, tolerances, patience = ("erk", 1e-9, 1e-16), [1e-4, 1e-5, 1e-6, 1e-7], 60

    def write(self, folder, draw):
        species, resources, patches = 100, 50, 50
        ranges = {"G": (0.05, 0.15), "dispersal": (1e-6, 1e-4), "rho": (0.9, 1.1), "attack": (1, 10), "handling": (0.5, 1)}
        columns = {name: [draw.uniform(*ends) for _ in range(species)] for name, ends in ranges.items()}
        columns["rho"][resources:] = [rho / 10 for rho in columns["rho"][resources:]]
        diets = [[] for _ in range(resources)] + [draw.sample(range(resources), 25) for _ in range(species - resources)]
        diet = [[(j in eaten) / 25 for j in range(species)] for eaten in diets]
        means = [-10 + 35 * (i % resources) / (resources - 1) for i in range(species)]
        densities = [math.exp(-(mean + 10 - 35 * k / (patches - 1)) ** 2 / 8) for k in range(patches) for mean in means]
        write_table(folder / "species.csv", columns, zip(*columns.values()))
        write_table(folder / "diet.csv", diet[0], diet[1:])
        self.entries = [(str(i + 1), str(k + 1)) for k in range(patches) for i in range(species)]
        self.parameters = (
            'patches = 50\nresources = 50\nefficiency = 0.3\nend_time = 6500\ndiet = { file = "diet.csv" }\n'
            '[tables]\nspecies = "species.csv"\n')
        return [species, resources, patches, *itertools.chain(*columns.values(), *diet), *densities, *means * patches]


def baseline(case, folder, method, rtol, atol, patience):
    """The seconds of all runs and the densities of each, or None if that takes too long."""
    command = [folder / "baseline", folder / "input.txt", method, rtol, atol, patience]
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, check=False)
    lines = [[float(field) for field in line.split()] for line in done.stdout.splitlines()]
    if done.returncode != 0:
        return None
    return sum(line[0] for line in lines), [line[1:1 + len(case.entries)] for line in lines]


def ecosweep(case, folder, rtol):
    """The seconds of all runs, the densities of each, and the process's peak MB."""
    campaign, out = folder / "campaign.toml", folder / "out"
    campaign.write_text(f'model = "{case.name}.model"\n[parameters]\nrtol = {rtol}\n{case.parameters}')
    shutil.rmtree(out, ignore_errors=True)
    environment = os.environ | ({"DOTNET_EnableAVX512": "0"} if options.avx2 else {})
    command = [options.tool, "run", campaign, "--out", out, "--workers", "1", "--quiet"]
    _, peak = measure(command, env=environment, stdout=subprocess.DEVNULL)
    states = {(row["run"], row["species"], row.get("patches")): row for row in read(out / "states.csv") if row["variable"] == "N"}
    ends = [[float(states[run["run"], *entry]["value"]) for entry in case.entries] for run in read(out / "runs.csv")]
    return sum(float(row["seconds"]) for row in read(out / "timings.csv")), ends, peak


def error(ends, truths):
    differences = [max(abs(a - b) for a, b in zip(end, truth)) for end, truth in zip(ends, truths)]
    return statistics.median(math.inf if math.isnan(difference) else difference for difference in differences)


def compare(case, folder):
    shutil.copy(ROOT / "campaigns" / f"{case.name}.model", folder)
    (folder / "input.txt").write_text(" ".join(map(str, case.write(folder, random.Random(1)))))
    _, truths = baseline(case, folder, *case.truth, patience=3600)
    print(f"\n{case.name}\n{'':28}{'seconds':>9}{'error':>10}")
    theirs = []
    for method in case.methods:
        for rtol, atol in ((rtol, rtol * share) for rtol in case.tolerances for share in (1e-4, 1e-8)):
            label = f"{method} {rtol:g} {atol:.0e}"
            if (result := baseline(case, folder, method, rtol, atol, case.patience)) is None:
                print(f"{label:28}  over {case.patience}")
                break
            theirs.append((result[0], error(result[1], truths)))
            print(f"{label:28}{theirs[-1][0]:9.2f}{theirs[-1][1]:10.1e}", flush=True)
    for rtol in case.tolerances:
        seconds, ends, peak = ecosweep(case, folder, rtol)
        ours = error(ends, truths)
        equal = [their_seconds for their_seconds, their_error in theirs if their_error <= max(ours, 1e-9)]
        verdict = f"{min(equal) / seconds:.1f} times as fast" if equal else "more accurate than any"
        print(f"{f'ecosweep {rtol:g}':28}{seconds:9.2f}{ours:10.1e}   {peak:.0f} MB   {verdict}", flush=True)


with tempfile.TemporaryDirectory() as scratch:
    libraries = ["-lsundials_cvode", "-lsundials_arkode", "-lsundials_nvecserial"]
    flags = ["-std=c++20", "-O3", "-march=native"] + (["-mno-avx512f"] if options.avx2 else [])
    source = ROOT / "scripts/benchmarks/baseline/equations_baseline.cpp"
    subprocess.run(["g++", *flags, "-o", pathlib.Path(scratch) / "baseline", source, *libraries], check=True)
    compare(Warming(), pathlib.Path(scratch))
