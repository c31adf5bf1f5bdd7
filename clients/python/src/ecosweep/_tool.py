"""Finds and runs the program."""
import os
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable
from typing import IO, NamedTuple

QUIET_SECONDS = 0.5


class EcosweepError(Exception):
    """A mistake in the model or the design, or a failure of the program."""


class Ending(NamedTuple):
    code: int
    errors: str
    output: str


def find_tool() -> str:
    wanted = os.environ.get("ECOSWEEP")
    found = shutil.which(wanted or "ecosweep")
    if found:
        return found
    raise EcosweepError(
        f"The variable ECOSWEEP names {wanted}, and there is no such program." if wanted
        else "The program ecosweep is not on the PATH. Install it, or give its path in the variable ECOSWEEP.")


def run_tool(arguments: Iterable[object]) -> Ending:
    """Its progress is shown while it runs. What it writes just before it ends is returned, since that may be an error."""
    lines: queue.Queue[str] = queue.Queue()
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        # In a session of its own it misses the terminal's Ctrl-C, so that our signal is its first and does not end it at once.
        with subprocess.Popen(
            [find_tool(), *map(str, arguments)], stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE,
            encoding="utf-8", errors="replace", start_new_session=True,
        ) as process:
            reader = threading.Thread(target=forward, args=(process.stderr, lines), daemon=True)
            reader.start()
            try:
                errors = follow(lines)
            except BaseException:
                process.terminate()
                relay(follow(lines) if reader.is_alive() else "")
                process.wait()
                raise
        output.seek(0)
        silence = f"ecosweep ended with the exit code {process.returncode}\n" if process.returncode else ""
        return Ending(process.returncode, errors or silence, output.read())


def forward(stream: IO[str], lines: "queue.Queue[str]") -> None:
    for line in stream:
        lines.put(line)
    lines.put("")


def follow(lines: "queue.Queue[str]") -> str:
    held = ""
    while True:
        try:
            line = lines.get(timeout=QUIET_SECONDS)
        except queue.Empty:
            relay(held)
            held = ""
            continue
        if not line:
            return held
        held += line


def relay(text: str) -> None:
    if text:
        print(text, end="", file=sys.stderr, flush=True)
