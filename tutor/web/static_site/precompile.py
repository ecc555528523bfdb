"""Compiling the part of Pyodide's standard library that every visit imports. It comes as source, and is slow to start.

Only Pyodide's own Python can write its bytecode, so this runs it under Node, where that is installed.
"""

import shutil
import subprocess
import zipfile
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

SECONDS_ALLOWED = 120

_NODE = """
import { writeFileSync } from "node:fs";
const [loader, script, target] = process.argv.slice(1);
const pyodide = await (await import(loader)).loadPyodide();
pyodide.runPython(script);
writeFileSync(target, pyodide.FS.readFile("/compiled.zip"));
"""
# After the magic number, a .pyc has twelve bytes that tie it to its source. With no source beside it, they are ignored.
_PYTHON = """
import importlib.util, marshal, sys, zipfile
import dataclasses, datetime, fractions, hashlib, html, sqlite3, statistics, tomllib  # as the engine does
library = next(path for path in sys.path if path.endswith(".zip"))
loaded = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
with zipfile.ZipFile(library) as sources, zipfile.ZipFile("/compiled.zip", "w") as compiled:
    for name in sources.namelist():
        if name.endswith(".py") and (path := f"{library}/{name}") in loaded:
            code = compile(sources.read(name), path, "exec", dont_inherit=True)
            compiled.writestr(name + "c", importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(code))
"""


def precompiled(runtime: Path) -> bytes | None:
    """A python_stdlib.zip in which those modules are bytecode, or None if Node cannot make one."""
    if not (node := shutil.which("node")):
        return None
    with TemporaryDirectory() as folder:
        target, loader = Path(folder) / "compiled.zip", (runtime / "pyodide.mjs").resolve().as_uri()
        try:
            command = [node, "--input-type=module", "--eval", _NODE, loader, _PYTHON, str(target)]
            subprocess.run(command, check=True, capture_output=True, stdin=subprocess.DEVNULL, timeout=SECONDS_ALLOWED)
            return _merged(runtime / "python_stdlib.zip", target)
        except (OSError, subprocess.SubprocessError, zipfile.BadZipFile):
            return None


def _merged(sources: Path, bytecode: Path) -> bytes:
    merged = BytesIO()
    with zipfile.ZipFile(sources) as old, zipfile.ZipFile(bytecode) as new, zipfile.ZipFile(merged, "w") as result:
        compiled = set(new.namelist())
        for name in old.namelist():
            archive, name = (new, name + "c") if name + "c" in compiled else (old, name)
            result.writestr(zipfile.ZipInfo(name), archive.read(name), zipfile.ZIP_DEFLATED)
    return merged.getvalue()
