"""Spells tables and arrays as CSV, with every bit of their numbers."""
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._tool import EcosweepError


def table_text(table: "pd.DataFrame") -> str:
    return text_of([table.columns, *table.itertuples(index=False, name=None)])


def matrix_text(matrix: "pd.DataFrame", name: str) -> str:
    try:
        values = matrix.astype("float64").to_numpy()
    except (TypeError, ValueError) as error:
        raise EcosweepError(f"{name} must hold numbers.") from error
    return text_of([["", *matrix.columns], *([label, *row] for label, row in zip(matrix.index, values.tolist()))])


def array_text(array: npt.NDArray[np.float64]) -> str:
    header = [*(f"index{axis + 1}" for axis in range(array.ndim)), "value"]
    rows = ([*(at + 1 for at in place), value] for place, value in np.ndenumerate(array) if not np.isnan(value))
    return text_of([header, *rows])


def text_of(rows: Iterable[Iterable[Any]]) -> str:
    return "".join(",".join(map(field_of, row)) + "\n" for row in rows)


def field_of(value: Any) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, (bool, np.bool_)):
        return str(value).upper()
    if isinstance(value, numbers.Real):
        return str(value) if isinstance(value, numbers.Integral) else repr(float(value))
    return '"' + str(value).replace('"', '""') + '"'
