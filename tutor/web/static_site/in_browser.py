"""The engine's start inside Pyodide."""

import sys
import zlib
from collections.abc import Callable, Sequence
from importlib import import_module, invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from typing import Any

from tutor.web.protocol import Engine


class _Algebra:
    """Comes last among the finders, so it is asked for sympy only while that is missing."""

    def __init__(self, fetch: Callable[[], bool]) -> None:
        self._fetch = fetch

    def find_spec(self, name: str, path: Sequence[str] | None = None, target: object = None) -> ModuleSpec | None:
        if name != "sympy" or not self._fetch():
            return None
        invalidate_caches()
        return PathFinder.find_spec(name)


def start(progress_file: str, offered: Sequence[str], fetch_algebra: Callable[[], bool]) -> Callable[[str], str]:
    """`fetch_algebra` puts sympy's files on the path, and says whether it could."""
    sys.meta_path.append(_Algebra(fetch_algebra))
    return Engine(Path(progress_file), tuple(offered)).reply


def unpacked(bundle: Any) -> Any:
    """One JavaScript array of bytes from another. The browser's own way cannot be waited for during an import."""
    return import_module("pyodide.ffi").to_js(zlib.decompress(bundle.to_bytes(), wbits=31))
