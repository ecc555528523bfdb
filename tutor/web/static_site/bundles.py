"""Our packages and their pure-Python dependencies, packed for the browser.

A bundle is gzipped JSON, from each file's path to its text. A browser unpacks that itself while Python is starting.
"""

import gzip
import json
from collections.abc import Iterator
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

OURS = ("tutor", "problem_bank", "solutions")
AT_THE_START = ("click", "fsrs", "lark", "latex2mathml", "markupsafe", "mpmath", "typing_extensions")
ON_DEMAND = "sympy"

_SUFFIXES = (".py", ".toml", ".txt", ".lark")
_UNUSED = {"tests", "benchmarks", "test-examples", "__pyinstaller", "__pycache__"}
_OURS_UNUSED = ("tutor/commands/", "tutor/terminal/", "tutor/classes/", "tutor/exports/", "tutor/web/page/")


def engine_bundle() -> bytes:
    files = {name: text for package in (*OURS, *AT_THE_START) for name, text in _files(package)}
    # This file only looks its version up, by a part of the standard library that is slow to load.
    files["latex2mathml/__init__.py"] = f"__version__ = {metadata.version('latex2mathml')!r}\n"
    return _packed({name: text for name, text in files.items() if not name.startswith(_OURS_UNUSED)})


def algebra_bundle() -> bytes:
    return _packed(dict(_files(ON_DEMAND)))


def licences() -> str:
    """Those of the libraries that the bundles copy."""
    notices = []
    for name in (*AT_THE_START, ON_DEMAND):
        found = metadata.distribution(name)
        files = [f for f in found.files or () if f.name.upper().startswith("LICEN") and "-info" in f.parts[0]]
        named = str(found.metadata.json.get("license_expression") or found.metadata.json.get("license", ""))
        notices.append(f"{name} {found.version}\n\n" + ("\n".join(f.read_text("utf-8") for f in files) or named))
    return f"\n\n{'-' * 79}\n".join(notices)


def _files(package: str) -> Iterator[tuple[str, str]]:
    spec = find_spec(package)
    assert spec and spec.origin
    root = Path(spec.origin).resolve()
    if root.name != "__init__.py":
        yield root.name, root.read_text(encoding="utf-8")
        return
    for path in sorted(root.parent.rglob("*")):
        name = Path(package, path.relative_to(root.parent))
        if path.suffix in _SUFFIXES and not _UNUSED.intersection(name.parts):
            yield name.as_posix(), path.read_text(encoding="utf-8")


def _packed(files: dict[str, str]) -> bytes:
    return gzip.compress(json.dumps(files, ensure_ascii=False).encode(), compresslevel=6, mtime=0)
