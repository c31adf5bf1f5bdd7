"""Runs a campaign."""
import json
import os
import pathlib
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from ._campaign import write_campaign
from ._results import Results, read_results
from ._tool import EcosweepError, Ending, relay, run_tool

FAILURE, STOPPED_EARLY = 1, 75


def run_campaign(
    model: "str | os.PathLike[str] | None" = None,
    design: "pd.DataFrame | Mapping[str, Any] | Sequence[Mapping[str, Any]] | None" = None,
    parameters: Mapping[str, Any] | None = None,
    replicates: int | None = None,
    out: "str | os.PathLike[str] | None" = None,
    *,
    campaign: "str | os.PathLike[str] | None" = None,
    workers: int | None = None,
    quiet: bool = False,
    options: Sequence[str] = (),
    **keys: Any,
) -> Results:
    """Writes a campaign into out/campaign, runs it, and loads its results.

    The same call resumes after an interrupt. After a change, it computes only the runs that are new. A mistake raises
    EcosweepError. Runs that fail keep their rows, and give a warning.

    Args:
        model: The path of a model file, the text of one, or the name of a built-in model.
        design: A data frame, or what makes one, with a row for each cell. Columns that are named as parameters set them, and the
            others are carried to the results as labels.
        parameters: Values for every cell. A data frame or a series keeps its names.
        replicates: The number of runs in each cell.
        out: The results folder.
        campaign: The path of a campaign file or the name of a bundled campaign, in place of the model and its design.
        workers: How many runs to compute at once. By default, one for each core.
        quiet: Whether to show only notes and warnings.
        options: Further arguments for `ecosweep run`, such as ["--time-limit", "10m"].
        keys: Any other keys of a campaign file, such as seed, factors or sample. A dictionary stands for a table.
    """
    if out is None:
        raise EcosweepError('Give the results folder, as in out="results/web".')

    folder = pathlib.Path(out).expanduser().absolute()
    if campaign is None and str(model).endswith(".toml") and "\n" not in str(model):
        campaign, model = model, None
    given = {"model": model, "replicates": replicates, "parameters": parameters, **keys}
    if campaign is None:
        campaign = write_campaign(given, None if design is None else pd.DataFrame(design), folder)
    elif any(value is not None for value in (design, *given.values())):
        raise EcosweepError(
            "A campaign file holds the whole design. Give either that, or the model with its design and parameters.")

    flags = [*([] if workers is None else ["--workers", workers]), *(["--quiet"] if quiet else []), *options]
    ending = run_tool(["run", "--out", folder, *flags, "--", os.path.expanduser(campaign)])
    if not has_tables(ending, folder):
        raise EcosweepError(ending.errors.rstrip())

    relay(ending.errors + ("" if quiet else ending.output))
    results = read_results(folder)
    if failed := results.provenance["by_status"]["failed"]:
        warnings.warn(f"{failed} of the runs failed. The column message of runs says why.", stacklevel=2)
    return results


def has_tables(ending: Ending, folder: pathlib.Path) -> bool:
    """One exit code stands both for failed runs, which have their rows, and for a failure of the tool."""
    if ending.code == FAILURE:
        status = run_tool(["status", "--json", folder])
        return status.code == 0 and bool(json.loads(status.output)["state"] == "complete")
    return ending.code in (0, STOPPED_EARLY)
