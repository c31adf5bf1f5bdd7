"""Spells Python's values as a campaign file, with a further file for each model, table and array."""
import inspect
import json
import numbers
import os
import pathlib
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._csv import array_text, matrix_text, table_text
from ._files import CampaignFiles
from ._tool import EcosweepError

Keys = tuple[str, ...]


def write_campaign(keys: dict[str, Any], design: "pd.DataFrame | None", out: pathlib.Path) -> pathlib.Path:
    if keys["model"] is None and "model" not in (keys.get("factors") or {}) and "model" not in getattr(design, "columns", ()):
        raise EcosweepError("Give a model, or a campaign file.")

    if design is not None:
        empty = np.flatnonzero(design.isna().all(axis=1))
        if empty.size:
            raise EcosweepError(f"Row {empty[0]} of the design has no value. Give it one, or remove it.")
        keys = {**keys, "tables": dict(runs=design, **keys.get("tables") or {})}

    speller = Speller()
    speller.files.add("campaign.toml", "".join(f"{line}\n" for line in speller.entries({"name": out.name, **keys}, ())))
    speller.files.save(out / "campaign")
    return out / "campaign" / "campaign.toml"


def toml_string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def is_array(value: object, path: Keys) -> bool:
    is_parameter = len(path) == 2 and path[0] == "parameters"
    if is_parameter and isinstance(value, (list, tuple)):
        return any(isinstance(row, (list, tuple, np.ndarray)) for row in value)
    return (is_parameter and isinstance(value, pd.Series)) or (isinstance(value, np.ndarray) and value.ndim > 1)


class Speller:
    def __init__(self) -> None:
        self.files = CampaignFiles()

    def entries(self, items: Mapping[Any, Any], path: Keys) -> list[str]:
        lines: list[str] = []
        for name, value in ((str(name), value) for name, value in items.items() if value is not None):
            key = name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else toml_string(name)
            if not path and isinstance(value, Mapping):
                lines += (f"{key}.{line}" for line in self.entries(value, (name,)))
            else:
                lines.append(f"{key} = {self.value(value, (*path, name))}")
        return lines

    def value(self, value: Any, path: Keys) -> str:
        if isinstance(value, pd.DataFrame) or is_array(value, path):
            return self.file_reference(value, path)
        if isinstance(value, Mapping):
            return f"{{ {', '.join(self.entries(value, path))} }}"
        if isinstance(value, (str, os.PathLike)):
            return toml_string(self.text(os.fspath(value), path))
        if isinstance(value, (bool, np.bool_)):
            return str(value).lower()
        if isinstance(value, numbers.Real):
            return str(int(value)) if isinstance(value, numbers.Integral) else repr(float(value))
        if isinstance(value, Iterable):
            return f"[{', '.join(self.value(item, path) for item in value)}]"
        raise EcosweepError(f"{'.'.join(path)} is {value!r}, which a campaign cannot hold.")

    def text(self, text: str, path: Keys) -> str:
        if path[-1] in ("file", "files") or (path[0] == "tables" and len(path) == 2):
            return os.path.abspath(os.path.expanduser(text))
        return self.model_reference(text) if "model" in path else text

    def model_reference(self, model: str) -> str:
        """A model's text or file gets a copy beside the campaign. Anything else names a built-in model."""
        path = os.path.expanduser(model)
        if re.search(r"[\n=]", model) and not os.path.exists(path):
            # An indented line would go on with the statement above it, so the indentation of the user's script is removed.
            return self.files.add("model.model", f"{inspect.cleandoc(model)}\n")
        if not model.endswith(".model"):
            return model
        if not os.path.isfile(path):
            raise EcosweepError(f"There is no model file {model}.")
        return self.files.add(os.path.basename(path), pathlib.Path(path).read_bytes())

    def file_reference(self, value: Any, path: Keys) -> str:
        """A data frame is a matrix if it has its own names on both margins, or on neither. Otherwise its header tells."""
        keys: dict[str, object] = {}
        is_frame = isinstance(value, pd.DataFrame)
        if is_frame and (path[0] == "tables" or is_numbered(value.index) > is_numbered(value.columns)):
            content = table_text(self.with_references(value))
            texts = [str(name) for name, column in value.items() if any(isinstance(each, str) for each in column)]
            keys["text"] = texts if texts and path == ("tables", "runs") else None
        elif np.ndim(value) > 2:
            content, keys["shape"] = array_text(np.asarray(value, dtype=float)), "list"
        else:
            content, keys["shape"] = matrix_text(pd.DataFrame(value), ".".join(path)), "named"

        stem = re.sub(r"[^A-Za-z0-9_]+", "-", "-".join(key for key in path[1:] if key != "file"))
        file = toml_string(self.files.add(f"{stem}.csv", content))
        return file if path[-1] == "file" else f"{{ {', '.join([f'file = {file}', *self.entries(keys, ('reference',))])} }}"

    def with_references(self, table: "pd.DataFrame") -> "pd.DataFrame":
        """Row names become a column, and a cell that holds a model or an array gets its file."""
        has_names = any(name is not None for name in table.index.names)
        if has_names or not pd.api.types.is_integer_dtype(table.index):
            table = table.reset_index(names=None if has_names else "")
        return table.apply(lambda column: pd.Series([self.cell(each, str(column.name)) for each in column], dtype=object))

    def cell(self, value: Any, column: str) -> object:
        if column == "model" and isinstance(value, (str, os.PathLike)):
            return self.model_reference(os.fspath(value))
        return value if pd.api.types.is_scalar(value) else self.value(value, ("parameters", column))


def is_numbered(labels: "pd.Index") -> bool:
    """Whether they are the numbers that pandas gives by itself."""
    return bool(labels.equals(pd.RangeIndex(len(labels))))
