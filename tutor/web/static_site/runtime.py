"""Pyodide, which is Python for the browser: from its own CDN, or copied from a folder."""

import json
from pathlib import Path

from solutions.errors import InputError

VERSION = "314.0.8"
CDN = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
SIZES = {
    "pyodide.mjs": 17_758,
    "pyodide.asm.mjs": 1_250_259,
    "pyodide.asm.wasm": 9_597_892,
    "python_stdlib.zip": 2_545_550,
    "pyodide-lock.json": 119_077,
}
"""The files that are needed, with their bytes in that version, for the progress bar."""

_OLDEST_PYTHON = (3, 14)
"""Earlier releases of Pyodide keep sqlite3 in a separate download."""
_REMEDY = f"Run npm install pyodide@{VERSION}, and give --runtime node_modules/pyodide."


def runtime_files(folder: Path) -> dict[str, bytes]:
    """Modules are named .js, since many web servers give .mjs a type that browsers refuse."""
    if not folder.is_dir():
        raise InputError(f"There is no folder {folder}. {_REMEDY}")
    if missing := [name for name in SIZES if not (folder / name).is_file()]:
        raise InputError(
            f"{folder} is not Pyodide {VERSION.partition('.')[0]} or later: it has no {missing[0]}.\n{_REMEDY}"
        )
    files = {name.replace(".mjs", ".js"): (folder / name).read_bytes() for name in SIZES}
    try:
        python = json.loads(files["pyodide-lock.json"])["info"]["python"]
        is_recent = tuple(map(int, python.split(".")[:2])) >= _OLDEST_PYTHON
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(f"{folder / 'pyodide-lock.json'} is damaged. {_REMEDY}") from None
    if not is_recent:
        raise InputError(f"The Pyodide in {folder} has Python {python}, which is too old. {_REMEDY}")
    return files
