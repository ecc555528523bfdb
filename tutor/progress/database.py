"""The SQLite file that holds progress, and all that keeps it safe.

Each read or write opens the file, runs one transaction and closes it again. So a kill loses nothing that was
written, and two drills can share the file even if one of them has to set it aside. A file from an earlier release
is upgraded in the transaction of its first write, and until then is only read.
"""

import os
import sqlite3
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from solutions.errors import InputError
from tutor.files.safe import write_atomically
from tutor.progress import schema

FILE_NAME = "progress.sqlite3"
SECONDS_TO_WAIT_FOR_LOCK = 5.0

T = TypeVar("T")
Change = Callable[[sqlite3.Connection], object]


class _Damaged(Exception):
    """The file is not a sound progress database."""


class ProgressUnavailable(InputError):
    """The file cannot be used just now. It has been left as it was."""


class FromNewerRelease(ProgressUnavailable):
    """The file is of a version that this release does not know."""


def default_path() -> Path:
    """The progress file, in TUTOR_HOME or else the user's data folder."""
    if home := os.environ.get("TUTOR_HOME"):
        return Path(os.path.expanduser(home)) / FILE_NAME  # noqa: PTH111 (Path.expanduser raises on an unknown user)
    from platformdirs import user_data_path

    return user_data_path("biostat-exam-tutor", appauthor=False) / FILE_NAME


def _warn(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr, flush=True)


class Database:
    """Reads and writes that never stop a practice: trouble gets one warning, and writes wait for it to pass.

    With `strict`, for reports and settings, a file that cannot be read or written raises ProgressUnavailable.
    """

    def __init__(self, path: Path, *, strict: bool = False, warn: Callable[[str], None] = _warn) -> None:
        self.path, self._strict, self._warn = path, strict, warn
        self._unsaved: deque[Change] = deque()
        self._warned = self._replaying = False

    @property
    def saved(self) -> bool:
        """Whether every change so far is in the file."""
        return not self._unsaved

    def read(self, query: str, *values: object) -> list[Any]:
        def select(connection: sqlite3.Connection) -> list[Any]:
            return connection.execute(query, values).fetchall()

        try:
            return self._run(select, writing=False) or []
        except ProgressUnavailable as trouble:
            if self._strict:
                raise
            self._warn_once(trouble)
            return []

    def write(self, change: Change) -> None:
        """Commit a change, whole or not at all, after any that could not be saved before."""
        if not self._replaying:
            self._unsaved.append(change)
            self.flush()

    @contextmanager
    def replaying(self) -> Iterator[None]:
        """Writes are dropped, since they were made the first time."""
        self._replaying = True
        try:
            yield
        finally:
            self._replaying = False

    def content(self) -> bytes:
        """The whole file, as it stands between transactions."""
        self.write(lambda connection: None)
        return self._run(lambda connection: self.path.read_bytes(), writing=False) or b""

    def replace(self, content: bytes) -> Path | None:
        """Put another file in this one's place. Says where this one has been kept."""
        aside = self._set_aside("replaced") if self.path.exists() else None
        try:
            write_atomically(self.path, content)
        except OSError:
            if aside:
                aside.rename(self.path)
            raise
        self._unsaved.clear()
        return aside

    def flush(self) -> None:
        while self._unsaved:
            # Taken off first, so that Ctrl-C just after the commit cannot have it written twice.
            change = self._unsaved.popleft()
            try:
                self._run(change, writing=True)
            except ProgressUnavailable as trouble:
                if self._strict:
                    raise
                self._unsaved.appendleft(change)
                self._warn_once(trouble)
                return

    def _warn_once(self, trouble: ProgressUnavailable) -> None:
        if not self._warned:
            self._warned = True
            self._warn(f"{trouble} You can still practise, but your answers are not being saved.")

    def _run(self, work: Callable[[sqlite3.Connection], T], *, writing: bool) -> T | None:
        try:
            identity = self._identity()
            if identity is None and not writing:
                return None
            try:
                return self._transaction(work, writing)
            except _Damaged:
                if self._identity() == identity:  # or another drill has already replaced it
                    aside = self._set_aside("damaged")
                    self._warn(
                        f"Your progress file was damaged. It has been set aside as {aside}, and progress starts afresh."
                    )
                return self._transaction(work, writing) if writing else None
        except (OSError, sqlite3.Error, _Damaged) as error:
            cause = getattr(error, "strerror", None) or error
            raise ProgressUnavailable(
                f"Cannot use {self.path} ({cause}). Check the disk's space and the folder's permissions, "
                "or set TUTOR_HOME to another folder."
            ) from None

    def _identity(self) -> int | None:
        try:
            return self.path.stat().st_ino
        except FileNotFoundError:
            return None

    def _transaction(self, work: Callable[[sqlite3.Connection], T], writing: bool) -> T | None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with closing(sqlite3.connect(self.path, SECONDS_TO_WAIT_FOR_LOCK, isolation_level=None)) as connection:
                connection.text_factory = lambda raw: raw.decode("utf-8", "replace")
                connection.execute("PRAGMA temp_store = MEMORY")
                connection.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                if (version := self._version(connection)) < schema.VERSION:
                    (schema.upgrade if writing else schema.view_as_upgraded)(connection, version)
                result = work(connection)
                connection.execute("COMMIT")
                return result
        except sqlite3.Error as error:
            if getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                raise _Damaged(error) from None
            raise

    def _version(self, connection: sqlite3.Connection) -> int:
        """0 for an empty file."""
        version: int = connection.execute("PRAGMA user_version").fetchone()[0]
        if version > schema.VERSION:
            raise FromNewerRelease(
                f"{self.path} comes from a newer release, so it has been left alone. "
                "Upgrade biostat-exam-tutor, or set TUTOR_HOME to another folder."
            )
        tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
        if not (tables >= schema.tables_of(version) if version > 0 else not tables):
            raise _Damaged("it is not a progress file")
        return version

    def _set_aside(self, why: str) -> Path:
        stem = f"{self.path.stem}-{why}-{time.strftime('%Y%m%d')}"
        names = (self.path.with_stem(f"{stem}-{number}") for number in count(1))
        aside = next(name for name in names if not name.exists())
        self.path.rename(aside)
        if (journal := Path(f"{self.path}-journal")).exists():
            journal.rename(f"{aside}-journal")
        return aside
