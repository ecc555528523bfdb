"""R's saved data frames and tables."""

import bz2
import gzip
import io
import lzma
from datetime import date
from typing import Any

from solutions.errors import InputError
from tutor.files.cells import quoted
from tutor.files.packages.variables import Variable, check_size
from tutor.files.source import MAX_BYTES, Source

MAX_UNPACKED_BYTES = 4 * MAX_BYTES


def from_r(source: Source, wanted: str | None, notes: list[str]) -> list[Variable]:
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
    check_size(source, len(values), 1)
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
