"""Stata's and SPSS's data files."""

import io
import warnings
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from typing import Any

from solutions.fields import MAX_ROWS
from tutor.files.packages.variables import Variable, check_size
from tutor.files.source import Source


def from_readstat(source: Source, encoding: str | None) -> list[Variable]:
    """A damaged file can crash the library's compiled code, so it is read in a process of its own."""
    import_module("pyreadstat")
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(_read, source, encoding).result()


def _read(source: Source, encoding: str | None) -> list[Variable]:
    """Values that the file declares missing come as None."""
    import pyreadstat

    warnings.simplefilter("ignore")
    read: Any = pyreadstat.read_dta if source.package == "Stata" else pyreadstat.read_sav
    options = {"encoding": encoding, "output_format": "dict"}
    _, about = read(io.BytesIO(source.content), metadataonly=True, **options)
    check_size(source, about.number_rows or 0, about.number_columns)
    columns, about = read(io.BytesIO(source.content), row_limit=MAX_ROWS + 1, **options)
    for name, kind in about.readstat_variable_types.items():
        if kind == "float":  # Stata keeps 0.1 in single precision, as 0.10000000149
            import numpy as np

            columns[name] = [float(str(np.float32(x))) if isinstance(x, float) else x for x in columns[name]]
    return [Variable(name, list(values), about.variable_value_labels.get(name, {})) for name, values in columns.items()]
