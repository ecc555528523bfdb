"""Writing the site. Every name but the page's holds a digest of its content, so no cache can serve a stale mixture."""

import hashlib
import json
import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from solutions.errors import InputError
from tutor.files.safe import write_files
from tutor.progress.course import checked_names
from tutor.progress.memory import is_card
from tutor.questions import expand
from tutor.web import page_files
from tutor.web.static_site import bundles, runtime
from tutor.web.static_site.precompile import precompiled

OFFLINE = "tutor-offline.js"
"""The service worker. It also marks a folder as one of our sites."""
_DIGESTED = re.compile(r"(page|python|engine|sympy)-[0-9a-f]{12}(\.bin)?")


class Written(NamedTuple):
    size: int
    is_precompiled: bool


def write_site(folder: Path, what: Sequence[str], runtime_folder: Path | None) -> Written:
    """Replaces an earlier site in the folder, and nothing else there."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the site.")
    if (folder / "index.html").exists() and not (folder / OFFLINE).exists():
        raise InputError(f"{folder} has an index.html of its own, which would be lost. Name another folder.")
    offered, python = _offered(what), runtime.runtime_files(runtime_folder) if runtime_folder else {}
    if compiled := runtime_folder and precompiled(runtime_folder):
        python["python_stdlib.zip"] = compiled
    files = _site_files(offered, python)
    write_files(files, folder)
    current = {name.partition("/")[0] for name in files}
    for old in folder.iterdir():
        if _DIGESTED.fullmatch(old.name) and old.name not in current:
            shutil.rmtree(old) if old.is_dir() else old.unlink()
    return Written(sum(map(len, files.values())), bool(compiled))


def _offered(what: Sequence[str]) -> list[str]:
    codes = [name for name in what if ":" in name and not is_card(name.strip().lower())]
    groups = [name for name in what if name not in codes]
    return [*(checked_names(groups) if groups else ()), *(expand(codes) if codes else ())]


def _site_files(offered: Sequence[str], python: Mapping[str, bytes]) -> dict[str, bytes]:
    """The page comes last, so that it never names a file that is yet to be written."""
    home = f"python-{_digest(python)}/" if python else runtime.CDN
    sizes = {name: len(content) for name, content in python.items()} or runtime.SIZES
    engine, algebra = bundles.engine_bundle(), bundles.algebra_bundle()
    settings = {
        "offered": offered,
        "python": {"home": home, "suffix": ".js" if python else ".mjs", "sizes": sizes},
        "engine": {"name": (engine_name := f"engine-{_digest({'': engine})}.bin"), "size": len(engine)},
        "algebra": {"name": (algebra_name := f"sympy-{_digest({'': algebra})}.bin"), "size": len(algebra)},
    }
    assets = page_files.assets() | {"engine/settings.js": f"export default {json.dumps(settings)};\n".encode()}
    script, page = assets.pop("engine/offline.js"), f"page-{_digest(assets)}"
    kept = [*(f"{page}/{name}" for name in assets), *(home + name for name in sizes), engine_name]
    listed = f"const KEPT = {json.dumps(kept)};\nconst ON_DEMAND = {json.dumps([algebra_name])};\n"
    return {
        **{f"{page}/{name}": content for name, content in assets.items()},
        **{home + name: content for name, content in python.items()},
        engine_name: engine,
        algebra_name: algebra,
        "tutor-licences.txt": _licences(bool(python)).encode(),
        OFFLINE: listed.encode() + script,
        "index.html": page_files.index(assets, page, "site").encode(),
    }


def _licences(has_python: bool) -> str:
    python = "Pyodide is under the Mozilla Public License 2.0. Its source is at https://github.com/pyodide/pyodide\n\n"
    return "This site holds copies of the following.\n\n" + python * has_python + bundles.licences()


def _digest(files: Mapping[str, bytes]) -> str:
    return hashlib.sha256(b"".join(name.encode() + content for name, content in files.items())).hexdigest()[:12]
