"""Reading the data files of Stata, SPSS and R, with their value labels. The libraries are an optional extra."""

import bz2
import gzip
import io
import lzma
import warnings
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time
from typing import Any, NamedTuple

from solutions.errors import InputError
from solutions.fields import MAX_ROWS
from tutor.files.cells import Labelled, Stored, cleaned, heading_key, quoted
from tutor.files.source import MAX_BYTES, Source
from tutor.files.table_reader import MAX_CELLS, FileTable

MAX_UNPACKED_BYTES = 4 * MAX_BYTES
_MISSING_LABELS = ("missing", "unknown", "notknown", "dontknow", "notrecorded", "noanswer", "na")


class Variable(NamedTuple):
    name: str
    values: Sequence[Any]
    labels: Mapping[Any, str]
    is_factor: bool = False
    """Its codes only number its labels."""


def read_package(source: Source, wanted: str | None, encoding: str | None) -> FileTable:
    """Rows are numbered from 1, as these programs show them."""
    notes: list[str] = []
    try:
        with warnings.catch_warnings(action="ignore"):
            variables = _from_r(source, wanted, notes) if source.package == "R" else _from_readstat(source, encoding)
    except ImportError:
        raise InputError(
            f"{source.name} is {'a Stata' if source.package == 'Stata' else f'an {source.package}'} file, which needs "
            "two more packages.\nInstall them with: python -m pip install pyreadstat rdata. Or save the data as CSV."
        ) from None
    except InputError:
        raise
    except Exception as error:  # each library fails in its own ways on a damaged file
        raise source.unreadable(f"damaged, or not data from {source.package}") from error
    _check_size(source, max((len(variable.values) for variable in variables), default=0), len(variables))
    rows = list(zip(*(_cells(variable, notes) for variable in variables), strict=True))
    kept = [i for i, row in enumerate(rows) if any(row)]
    if not kept:
        raise InputError(f"{source.name} holds no data.")
    header = [cleaned(variable.name) for variable in variables]
    return FileTable(source.name, header, [rows[i] for i in kept], [i + 1 for i in kept], notes, ",", header_number=0)


def _check_size(source: Source, rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        raise source.too_long()
    if rows * columns > MAX_CELLS:
        raise InputError(f"{source.name} has more than {MAX_CELLS:,} cells, which is the limit. Remove some columns.")


def _from_readstat(source: Source, encoding: str | None) -> list[Variable]:
    """Values that the file declares missing come as None."""
    import pyreadstat

    read: Any = pyreadstat.read_dta if source.package == "Stata" else pyreadstat.read_sav
    options = {"encoding": encoding, "output_format": "dict"}
    _, about = read(io.BytesIO(source.content), metadataonly=True, **options)
    _check_size(source, about.number_rows or 0, about.number_columns)
    columns, about = read(io.BytesIO(source.content), row_limit=MAX_ROWS + 1, **options)
    for name, kind in about.readstat_variable_types.items():
        if kind == "float":  # Stata keeps 0.1 in single precision, as 0.10000000149
            import numpy as np

            columns[name] = [float(str(np.float32(x))) if isinstance(x, float) else x for x in columns[name]]
    return [Variable(name, list(values), about.variable_value_labels.get(name, {})) for name, values in columns.items()]


def _from_r(source: Source, wanted: str | None, notes: list[str]) -> list[Variable]:
    """The library only parses the file. Nothing in it is run."""
    from rdata.parser import parse_data

    content = _unpacked(source)
    is_workspace = content.startswith(b"RD")
    parsed = parse_data(content, extension=".rda" if is_workspace else ".rds").object
    objects = _pairs(parsed) if is_workspace else {"": parsed}
    tables = {
        name: item
        for name, item in objects.items()
        if "data.frame" in _strings(item, "class") or "dimnames" in _attributes(item)
    }
    if not tables:
        raise InputError(f"{source.name} holds no data frame or table. Save one with saveRDS, or as CSV.")
    name = next(iter(tables)) if wanted is None and len(tables) == 1 else wanted
    if name not in tables:
        raise InputError(f"{source.name} holds {', '.join(map(quoted, tables))}. Choose one with --sheet NAME.")
    if name:
        notes.append(f"Read the object {quoted(name)}.")
    return (
        _r_frame(source, tables[name])
        if "data.frame" in _strings(tables[name], "class")
        else _r_table(source, tables[name])
    )


def _unpacked(source: Source) -> bytes:
    opener: Any = {b"\x1f\x8b": gzip.open, b"BZ": bz2.open, b"\xfd7": lzma.open}.get(source.content[:2])
    if opener is None:
        return source.content
    with opener(io.BytesIO(source.content)) as file:
        content: bytes = file.read(MAX_UNPACKED_BYTES + 1)
    if len(content) > MAX_UNPACKED_BYTES:
        raise InputError(f"{source.name} unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, which is the limit.")
    if not content.startswith((b"X\n", b"A\n", b"RD")):
        raise source.unreadable("a compressed file")
    return content


def _pairs(item: Any) -> dict[str, Any]:
    """One of R's lists of tagged values, as a workspace and an object's attributes are."""
    pairs = {}
    while item is not None and item.tag is not None:
        pairs[_text((item.tag.referenced_object or item.tag).value) or ""] = item.value[0]
        item = item.value[1]
    return pairs


def _attributes(item: Any) -> dict[str, Any]:
    return _pairs(item.attributes)


def _text(item: Any) -> str | None:
    if item.value is None:
        return None
    try:
        return str(item.value.decode())
    except UnicodeDecodeError:
        return str(item.value.decode("latin-1"))


def _vector(item: Any) -> list[Any]:
    return item.value.tolist() if hasattr(item.value, "tolist") else list(map(_text, item.value or ()))


def _strings(item: Any, attribute: str) -> list[Any]:
    found = _attributes(item).get(attribute)
    return [] if found is None else _vector(found)


def _r_frame(source: Source, frame: Any) -> list[Variable]:
    variables, rows = [], _strings(frame, "row.names")
    if rows and all(isinstance(name, str) for name in rows) and not all(name.isdecimal() for name in rows):
        variables.append(Variable("", rows, {}))
    for name, column in zip(_strings(frame, "names"), frame.value, strict=True):
        classes, about = _strings(column, "class"), _attributes(column)
        if column.info.type.name == "VEC" or max(_strings(column, "dim")[1:], default=1) > 1:
            raise InputError(
                f"{source.name}: the column {quoted(name)} is a list or a matrix. Make plain columns of it."
            )
        values = _vector(column)
        labels = dict(enumerate(_strings(column, "levels"), 1))
        if "labels" in about:  # as the package haven keeps Stata's and SPSS's
            labels = dict(zip(_vector(about["labels"]), _strings(about["labels"], "names"), strict=True))
        if "Date" in classes:
            values = [
                None if x is None or x != x else date.fromordinal(int(x) + date(1970, 1, 1).toordinal()) for x in values
            ]
        variables.append(Variable(name, values, labels, "factor" in classes))
    return variables


def _r_table(source: Source, table: Any) -> list[Variable]:
    """A table of counts is made long, as `as.data.frame` makes it. Any other matrix is its columns."""
    sizes, values, names = _strings(table, "dim"), _vector(table), _attributes(table)["dimnames"]
    _check_size(source, len(values), 1)
    levels = [_vector(each) or [""] * size for each, size in zip(names.value, sizes, strict=True)]
    if len(sizes) == 2 and "table" not in _strings(table, "class"):
        columns = [Variable(name, values[j * sizes[0] : (j + 1) * sizes[0]], {}) for j, name in enumerate(levels[1])]
        return [Variable("", levels[0], {}), *columns] if any(levels[0]) else columns
    variables, run = [], 1
    for i, (name, labels) in enumerate(zip(_strings(names, "names") or [""] * len(sizes), levels, strict=True), 1):
        codes = [row // run % len(labels) for row in range(len(values))]
        variables.append(Variable(name or f"Var{i}", codes, dict(enumerate(labels)), is_factor=True))
        run *= len(labels)
    return [*variables, Variable("Freq", values, {})]


def _cells(variable: Variable, notes: list[str]) -> list[str]:
    """Labels stand for values only if every value has one. Otherwise they mark codes such as 99 for unknown."""
    present = {value for value in variable.values if value is not None and value == value}
    labels = {
        value: cleaned(str(text)) for value, text in variable.labels.items() if value in present and text is not None
    }
    absent = {
        value for value, text in labels.items() if heading_key(text) in _MISSING_LABELS and not variable.is_factor
    }
    if absent:
        notes.append(
            f"In {quoted(variable.name)}, the value labelled {quoted(labels[min(absent)])} was read as missing."
        )
    present -= absent
    texts: dict[Any, str] = {value: _cell(value) for value in present}
    if present <= labels.keys() and len({labels[value] for value in present}) == len(present):
        for rank, value in enumerate(sorted(present)):
            texts[value] = Labelled(
                labels[value], None if variable.is_factor or isinstance(value, str) else value, rank
            )
    return [texts.get(value, "") for value in variable.values]


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        number = int(value) if abs(value) < 1e15 and value == int(value) else value
        return Stored(repr(number), "number", number)
    if isinstance(value, date):
        day = value.date() if isinstance(value, datetime) and value.time() == time() else value
        return Stored(str(day), "date", day)
    return cleaned(str(value))
