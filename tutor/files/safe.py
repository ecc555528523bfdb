"""File names made from users' text, and writing that never leaves half a file."""

import os
import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path

_RESERVED_BY_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9¹²³]", re.IGNORECASE)
_MAX_NAME_BYTES = 80


def file_name(text: str, fallback: str = "unnamed") -> str:
    """A stem that is safe on every system: letters and digits of any script, joined by hyphens.

    Different texts can give one stem, and some systems ignore case, so add something unique.
    """
    kept = (c if unicodedata.category(c)[0] in "LNM" or c == "_" else " " for c in unicodedata.normalize("NFC", text))
    stem = "-".join("".join(kept).split()).encode()[:_MAX_NAME_BYTES].decode(errors="ignore").strip("-")
    return f"{stem}_" if _RESERVED_BY_WINDOWS.fullmatch(stem) else stem or fallback


def on_disk(name: str) -> str:
    """A file's name as this system can take it: in UTF-8, where the locale cannot spell it."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        return os.fsdecode(name.encode())
    return name


def write_files(files: Mapping[str, bytes], folder: Path) -> None:
    """Write each content under its path, which is relative to the folder."""
    for name, content in files.items():
        write_atomically(folder / on_disk(name), content)


def write_atomically(path: Path | str, content: bytes) -> None:
    """Replace the file in one step, making its folder if need be. On failure the old file is untouched."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        target.write_bytes(content)  # a device or a pipe is written to, never replaced
        return
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{os.urandom(6).hex()}.part")
    try:
        draft.write_bytes(content)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        draft.unlink(missing_ok=True)
