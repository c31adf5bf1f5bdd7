"""Runs the CVODE baseline and ecosweep on the same published starts. Needs g++ and libsundials-dev."""
import collections
import csv
import os
import pathlib
import shutil
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parents[3]
PUBLISHED = ROOT.parent / "shared" / "reference" / "baruah"

# cpu and peak_mb are the whole process's. seconds maps each run to its own time, and survivors to {species: (density, mean)}.
Result = collections.namedtuple("Result", "cpu peak_mb seconds survivors")


def read(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def survivors_in(path):
    survivors = collections.defaultdict(dict)
    for row in read(path):
        survivors[row["run"]][row["species"]] = (float(row["density"]), float(row["mean"]))
    return survivors


def largest_difference(one, other):
    """Between two end states; infinite if their survivors differ."""
    if one.keys() != other.keys():
        return float("inf")
    return max((abs(a - b) for species in one for a, b in zip(one[species], other[species])), default=0)


def measure(command, **options):
    """CPU seconds and peak MB of a process."""
    process = subprocess.Popen(command, **options)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} ended with status {status}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


class BothSides:
    """The settled runs that `keep` accepts, laid out in a scratch folder. With `avx2`, neither side uses AVX-512."""

    def __init__(self, tool, scratch, keep=lambda run: True, avx2=False):
        if not PUBLISHED.exists():
            sys.exit(f"The published runs are not at {PUBLISHED}.")
        self.tool, self.scratch = tool, pathlib.Path(scratch)
        self.compiler_flags = ["-O3", "-march=native"] + (["-mno-avx512f"] if avx2 else [])
        self.environment = os.environ | ({"DOTNET_EnableAVX512": "0"} if avx2 else {})
        settled = {row["run"] for row in read(PUBLISHED / "expected-runs.csv") if row["outcome"] == "settled"}
        self.runs = [run for run in read(PUBLISHED / "runs.csv") if run["run"] in settled and keep(run)]
        names = {run["run"] for run in self.runs}
        self._write("runs.csv", self.runs)
        self._write("start.csv", [row for row in read(PUBLISHED / "start.csv") if row["run"] in names])
        self.expected = survivors_in(PUBLISHED / "expected-final.csv")

    def right_answers(self, result):
        return sum(largest_difference(result.survivors[run["run"]], self.expected[run["run"]]) <= 1e-4 for run in self.runs)

    def baseline(self, rtol="1e-6", end_time="1e14", runs=None):
        """All runs, or those given."""
        program = self.scratch / f"baseline-{end_time}"
        if not program.exists():
            source = (ROOT / "scripts/benchmarks/baseline/cvode_baseline.cpp").read_text()
            source = source.replace("end_time = 1e14;", f"end_time = {end_time};")
            build = ["g++", *self.compiler_flags, "-o", program, "-x", "c++", "-", "-lsundials_cvode", "-lsundials_nvecserial"]
            subprocess.run(build, input=source, text=True, check=True)
        self._write("baseline-runs.csv", runs or self.runs)
        final, log = self.scratch / "final.csv", self.scratch / "log.csv"
        with open(final, "w") as output, open(log, "w") as errors:
            command = [program, self.scratch / "baseline-runs.csv", self.scratch / "start.csv", "1e-7", rtol]
            cpu, peak = measure(command, stdout=output, stderr=errors)
        seconds = {row["run"]: float(row["seconds"]) for row in read(log) if row["evaluations"] and row["run"].isdigit()}
        return Result(cpu, peak, seconds, survivors_in(final))

    def ecosweep(self, **parameters):
        settings = "".join(f"{name} = {value}\n" for name, value in parameters.items())
        campaign, out = self.scratch / "campaign.toml", self.scratch / "out"
        campaign.write_text(f'[parameters]\n{settings}[tables]\nruns = "runs.csv"\nspecies = "start.csv"\n')
        shutil.rmtree(out, ignore_errors=True)
        command = [self.tool, "run", campaign, "--out", out, "--workers", "1", "--quiet"]
        cpu, peak = measure(command, env=self.environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        seconds = {row["run"]: float(row["seconds"]) for row in read(out / "timings.csv")}
        return Result(cpu, peak, seconds, survivors_in(out / "species.csv"))

    def _write(self, name, rows):
        with open(self.scratch / name, "w", newline="") as file:
            writer = csv.DictWriter(file, rows[0].keys(), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
