"""Runs campaigns with the program ecosweep, and loads their results as data frames."""
from ._results import Results, read_results
from ._running import run_campaign
from ._tool import EcosweepError

__all__ = ["EcosweepError", "Results", "read_results", "run_campaign"]
