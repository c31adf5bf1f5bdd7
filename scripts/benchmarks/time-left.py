#!/usr/bin/env python3
"""How near the time left is to the truth, between 20% and 80% of a campaign's time. It reads what `status` reads."""
import argparse
import json
import pathlib
import subprocess
import tempfile
import time

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("tool", nargs="?", default="ecosweep", help="the installed tool")
parser.add_argument("--campaign", default="hoi-diversity")
parser.add_argument("--workers", default="2")
parser.add_argument("--repeats", type=int, default=5)
options = parser.parse_args()


def ratios(folder):
    """The whole time, and each estimate over the time that was truly left."""
    command = [options.tool, "run", options.campaign, "--out", folder, "--workers", options.workers, "--quiet"]
    start, first_seen = time.monotonic(), {}
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as run:
        while run.poll() is None:
            try:
                first_seen.setdefault((folder / ".progress").read_text().splitlines()[1], time.monotonic() - start)
            except FileNotFoundError:
                pass
            time.sleep(0.02)
    total = time.monotonic() - start
    middle = {text: seen for text, seen in first_seen.items() if 0.2 <= seen / total <= 0.8}
    return total, [json.loads(text)["seconds_left"] / (total - seen) for text, seen in middle.items()]


for _ in range(options.repeats):
    with tempfile.TemporaryDirectory() as scratch:
        seconds, found = ratios(pathlib.Path(scratch))
        print(f"{seconds:.1f} s: {len(found)} estimates, from {min(found):.2f} to {max(found):.2f} times the truth", flush=True)
