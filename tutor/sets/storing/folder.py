"""A set's folder: which files in it are ours, and changing them all together or not at all."""

import os
import re
import shutil
import signal
import threading
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from solutions.errors import InputError
from tutor.files.safe import on_disk
from tutor.sets.front import FORMATS, KEY_TABLES
from tutor.sets.storing.set_file import SET_FILE, read_set

PAPERS, KEYS, MARKER_SHEETS, FEEDBACK, REPLACED = "papers", "keys", "marker-sheets", "feedback", "replaced"
ANSWER_SHEETS = ("answers.csv", "answers.xlsx")
MARKS, MARKS_DIGEST = "marks.csv", ".marks.sha256"
_REVIEW = re.compile(r"review(?:-([0-9]+))?\.(csv|xlsx)", re.IGNORECASE)
_STEMS = ("worksheet", "key", "marker-sheet", "report")
_STOPS = (signal.SIGINT, signal.SIGTERM)


def check_free(folder: Path, format: str) -> None:
    """Refuse a folder in which a new set would overwrite anything."""
    for name in (SET_FILE, f"worksheet.{format}", *ANSWER_SHEETS):
        if (folder / name).exists():
            what = "a set" if name == SET_FILE else name
            raise InputError(f"{folder} already holds {what}. Choose another folder, or replace it with --force.")


def check_key_path(path: Path, folder: Path) -> None:
    """Refuse to write a key over another of the set's files, or among those that are handed out, on any disk."""
    path = path.resolve()
    names = [SET_FILE, MARKS, *ANSWER_SHEETS, *(f"worksheet.{suffix}" for suffix in FORMATS)]
    is_a_review = _REVIEW.fullmatch(path.name) and _alike(path.parent, folder)
    if is_a_review or any(_alike(path, folder / name) for name in names) or _alike(path.parent, folder / PAPERS):
        raise InputError(f"A key written to {path} would spoil the set. Give -o another name.")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not an ordinary file. Give -o another name.")


def _alike(one: Path, other: Path) -> bool:
    """Are they one file, or would they be on a disk that ignores case?"""
    first, second = (unicodedata.normalize("NFC", str(path.resolve())).casefold() for path in (one, other))
    return first == second or (one.exists() and other.exists() and one.samefile(other))


def review_files(folder: Path) -> list[Path]:
    """review.csv, review-2.csv and so on, oldest first."""
    numbered = {p: (int(m[1] or 1), m[2].lower()) for p in folder.glob("*") if (m := _REVIEW.fullmatch(p.name))}
    return sorted(numbered, key=lambda path: numbered[path])


def files_of_set(folder: Path) -> list[Path]:
    """All that was written for the set now in the folder, which would mislead if it stayed beside another."""
    if not (folder / SET_FILE).exists():
        return []
    names = [SET_FILE, MARKS, MARKS_DIGEST, *ANSWER_SHEETS, *(f"key.{suffix}" for suffix in KEY_TABLES)]
    names += [f"{stem}.{suffix}" for stem in _STEMS for suffix in FORMATS]
    try:
        stems = {on_disk(paper.file) for paper in read_set(folder).papers}
    except InputError:
        names += [PAPERS, KEYS, MARKER_SHEETS, FEEDBACK]
    else:
        for place in (PAPERS, KEYS, MARKER_SHEETS, FEEDBACK):
            if (folder / place).is_dir():
                names += [f"{place}/{stem}.{suffix}" for stem in stems for suffix in FORMATS]
    return [folder / name for name in names if (folder / name).exists()] + review_files(folder)


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A hidden folder to write in, on the same disk as `folder`. It is gone afterwards, however the work ends."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file. Give a folder, new or old.")
    hidden = nearest / f".tutor-{os.urandom(6).hex()}"
    try:
        hidden.mkdir()  # not `mkdtemp`, whose owner-only permissions Windows would pass on to the files
    except OSError as error:
        raise InputError(f"Cannot write in {nearest}: {error.strerror}. Choose another folder.") from None
    try:
        (hidden / "new").mkdir()
        with _on_stop(signal.default_int_handler):
            yield hidden / "new"
    finally:
        shutil.rmtree(hidden, ignore_errors=True)


def publish(stage: Path, folder: Path, displace: Iterable[Path] = ()) -> Path | None:
    """Move everything in `stage` into `folder`, after moving `displace` into a new folder, which is returned.

    If a move fails, the folder is put back as it was.
    """
    aside = next(path for n in count(1) if not (path := folder / REPLACED / str(n)).exists())
    moves = [(path, aside / path.relative_to(folder)) for path in dict.fromkeys(displace)]
    if not folder.exists():
        moves.append((stage, folder))
    else:
        for path in sorted(staged_files(stage), key=lambda path: path.name == SET_FILE):
            target = folder / path
            if target.is_dir():
                raise InputError(f"{target} is a folder, so the file cannot be written. Move it away.")
            moves += [(target, stage.with_name("old") / path), (stage / path, target)]
    with _on_stop(signal.SIG_IGN):
        _move_all(moves)
    return aside if aside.exists() else None


def staged_files(stage: Path) -> list[Path]:
    return [path.relative_to(stage) for path in stage.rglob("*") if path.is_file()]


def _move_all(moves: Iterable[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, target in moves:
            if source.exists():
                target.parent.mkdir(parents=True, exist_ok=True)
                source.rename(target)
                done.append((source, target))
    except OSError:
        for source, target in reversed(done):
            with suppress(OSError):
                target.rename(source)
        raise


@contextmanager
def _on_stop(handler: "signal._HANDLER") -> Iterator[None]:
    """Handle Ctrl-C and a request to terminate alike. Only the main thread is ever sent them."""
    in_main = threading.current_thread() is threading.main_thread()
    before = {stop: signal.signal(stop, handler) for stop in _STOPS if in_main}
    try:
        yield
    finally:
        for stop, earlier in before.items():
            signal.signal(stop, earlier)
