"""Loads a results folder."""
import dataclasses
import json
import os
import pathlib
import warnings
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ._tool import EcosweepError, run_tool

TABLES = ("runs", "species", "states", "stages", "peaks", "summary", "timings", "contrasts", "sensitivity")

# The tables put an apostrophe before text that a spreadsheet would run.
GUARDED = r"^'('*\s*[-=+@])"

NUMBER = r"-?(?:Inf|(?:0|[1-9][0-9]*)(?:\.[0-9]*[1-9])?(?:e[-+][0-9]+)?)"


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Results:
    """A data frame for each table. Those that the campaign does not have are None."""

    folder: pathlib.Path
    provenance: dict[str, Any]
    runs: "pd.DataFrame"
    species: "pd.DataFrame | None" = None
    states: "pd.DataFrame | None" = None
    stages: "pd.DataFrame | None" = None
    peaks: "pd.DataFrame | None" = None
    summary: "pd.DataFrame | None" = None
    timings: "pd.DataFrame | None" = None
    contrasts: "pd.DataFrame | None" = None
    sensitivity: "pd.DataFrame | None" = None

    def __repr__(self) -> str:
        tables = {name: getattr(self, name) for name in TABLES}
        sizes = "".join(f"\n  .{name}: {len(table)} rows" for name, table in tables.items() if table is not None)
        return f"Results in {self.folder}{sizes}"


def read_results(folder: "str | os.PathLike[str]") -> Results:
    """Loads the tables of a results folder, from any release and any machine.

    Numbers are read to their last bit, and labels such as "T", "NA" and "01" stay text. Partial tables give a warning. The
    program ecosweep is needed only if the folder has a journal but no tables yet.
    """
    path = pathlib.Path(folder).expanduser().absolute()
    if not all((path / name).exists() for name in ("runs.csv", "provenance.json")):
        ending = run_tool(["export", path])
        if ending.code != 0:
            raise EcosweepError(ending.errors.rstrip())

    provenance = json.loads((path / "provenance.json").read_text(encoding="utf-8"))
    if provenance["partial"]:
        warnings.warn(f"These tables are partial: {provenance['done']} of {provenance['runs']} runs are done.", stacklevel=2)

    types = provenance.get("columns", {name: {} for name in TABLES})
    files = {name: path / f"{name}.csv" for name in TABLES if name in types}
    return Results(path, provenance, **{name: read_table(file, types[name]) for name, file in files.items() if file.exists()})


def read_table(path: pathlib.Path, types: Mapping[str, str]) -> "pd.DataFrame":
    table = pd.read_csv(path, dtype=str, keep_default_na=False, na_values=[""], encoding="utf-8-sig")
    table.columns = table.columns.str.replace(GUARDED, r"\1", regex=True)
    return pd.DataFrame({name: convert(fields, types.get(name) or guess_type(fields, name)) for name, fields in table.items()})


def convert(fields: "pd.Series", kind: str) -> "pd.Series":
    """Whole numbers and flags get one of pandas' nullable types only where some are missing."""
    if kind == "text":
        return fields.replace(GUARDED, r"\1", regex=True)
    if kind == "flag":
        return fields.map({"TRUE": True, "FALSE": False}).astype("boolean" if fields.hasnans else "bool")
    values = fields.astype(object).astype("float64")
    return values.astype("Int64" if fields.hasnans else "int64") if kind == "whole" else values


def guess_type(fields: "pd.Series", name: str) -> str:
    """Releases before 0.3.0 did not list the types. A column is numeric if all of it is spelled as ecosweep spells numbers."""
    given = fields.dropna().drop_duplicates().astype(str)
    if name in ("run", "message", "node"):
        return "text"
    if given.str.fullmatch(NUMBER).all():
        return "number"
    return "flag" if given.isin(["TRUE", "FALSE"]).all() else "text"
