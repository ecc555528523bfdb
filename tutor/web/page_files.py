"""The page's own files, which the server and the static site both give out."""

from collections.abc import Iterable
from pathlib import Path

FOLDER = Path(__file__).with_name("page")
POLICY = (
    "default-src 'none'; script-src 'self'; worker-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; "
    "font-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'"
)
"""MathML and tables carry their own styles. Nothing else is inline, and nothing comes from elsewhere."""

_FIRST = ("screens/drill", "screens/question", "boxes/", "engine/engine.js")
"""With those at the top level, the modules that a question needs. They are fetched together."""


def assets() -> dict[str, bytes]:
    """By their paths within the folder of assets."""
    files = (path for path in sorted(FOLDER.rglob("*")) if path.is_file() and path.name != "index.html")
    return {path.relative_to(FOLDER).as_posix(): path.read_bytes() for path in files}


def index(names: Iterable[str], folder: str, transport: str) -> str:
    """The page, with these assets in that folder and its engine reached by `engine/TRANSPORT.js`."""
    first = (name for name in names if name.endswith(".js") and (name.startswith(_FIRST) or "/" not in name))
    preloads = [f'<link rel="modulepreload" href="{folder}/{name}">' for name in first]
    page = (FOLDER / "index.html").read_text(encoding="utf-8")
    return page.format(policy=POLICY, folder=folder, transport=transport, preloads="\n".join(preloads))
