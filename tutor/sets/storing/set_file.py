"""Reading and writing set.json."""

import json
import math
import re
from collections.abc import Sequence
from dataclasses import fields, is_dataclass
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin

from problem_bank.catalogue import STYLES
from solutions.errors import InputError
from tutor.files.source import Source
from tutor.sets.front import FORMATS, PAGE_SIZES
from tutor.sets.storing.record import PaperSet

SET_FILE = "set.json"
FORMAT_VERSION = 3


class _DamagedError(Exception):
    """Names what is wrong, and where."""


def set_bytes(paper_set: PaperSet) -> bytes:
    """The file's content, with a line for each paper."""
    head = {"format_version": FORMAT_VERSION, **vars(paper_set)}
    papers = ",\n".join(f"  {_json(paper)}" for paper in head.pop("papers"))
    lines = [f" {_json(key)}: {_json(value)}," for key, value in head.items()]
    return "\n".join(["{", *lines, ' "papers": [', papers, " ]", "}", ""]).encode()


def _json(value: object) -> str:
    return json.dumps(value, default=vars)


def set_folder(path: Path) -> Path:
    """The folder of a set, given either it or its set.json."""
    return path.parent if path.name == SET_FILE and path.is_file() else path


def read_set(folder: Path) -> PaperSet:
    path = folder / SET_FILE
    if not path.is_file():
        raise InputError(f"There is no {path}. Give the folder that tutor worksheet wrote with -o.")
    try:
        content = json.loads(Source(str(path), path.read_bytes()).text()[0])
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise _damaged(path, f"it is not valid JSON{where}") from None
    version = content.get("format_version") if isinstance(content, dict) else None
    if not isinstance(version, int) or version < 1:
        raise _damaged(path, "it has no format_version")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} is in format {version}, and this release reads up to format {FORMAT_VERSION}.\n"
            "Upgrade biostat-exam-tutor to key or mark it."
        )
    if version == 1:
        content["method_marks"] = False
    try:
        paper_set: PaperSet = _typed(PaperSet, content, "", version)
        _check(paper_set)
    except _DamagedError as error:
        raise _damaged(path, str(error)) from None
    return paper_set


def _damaged(path: Path, cause: str) -> InputError:
    return InputError(f"{path} is damaged: {cause}.\nRestore it from a copy: keys and marks come from this file alone.")


def _typed(kind: Any, value: Any, place: str, version: int) -> Any:
    """`value` as the annotation `kind` describes it. Keys that this release does not know are passed over."""
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(value, dict):
        stored = [field for field in fields(kind) if field.metadata.get("since", 1) <= version]
        for field in stored:
            if field.name not in value:
                raise _DamagedError(f"{place} {field.name} is missing".strip())
        return kind(**{f.name: _typed(f.type, value[f.name], f"{place} {f.name}".strip(), version) for f in stored})
    if get_origin(kind) is Sequence and isinstance(value, list):
        each = place.removesuffix("s")
        return [_typed(get_args(kind)[0], item, f"{each} {number},", version) for number, item in enumerate(value, 1)]
    plain = int | float if kind is float else kind if isinstance(kind, UnionType) else get_origin(kind) or kind
    if plain is Sequence or not isinstance(value, plain):
        raise _DamagedError(f"{place.rstrip(',')} holds the wrong kind of value")
    return value


def _check(paper_set: PaperSet) -> None:
    if paper_set.format not in FORMATS or paper_set.front.page_size not in PAGE_SIZES:
        raise _DamagedError("its format or page_size is unknown")
    papers = paper_set.papers
    if not papers or len({p.id for p in papers}) < len(papers) or len({p.file for p in papers}) < len(papers):
        raise _DamagedError("it has no papers, or two of one name")
    shapes = [[[(p.id, p.label, p.marks) for p in question.parts] for question in paper.questions] for paper in papers]
    for number, (paper, shape) in enumerate(zip(papers, shapes, strict=True), 1):
        if not shape or not all(shape) or shape != shapes[0]:
            raise _DamagedError(f"paper {number} has no parts, or not the parts and marks of the first")
        if any(question.style not in STYLES for question in paper.questions):
            raise _DamagedError(f"paper {number} has an unknown style")
        if not all(0 < marks < math.inf for parts in shape for _, _, marks in parts):
            raise _DamagedError(f"paper {number} has impossible marks")
        if not re.fullmatch(r"[^./\\:\x00-\x1f]{1,100}", paper.file):
            raise _DamagedError(f"paper {number} has an impossible file name")
