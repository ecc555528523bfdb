"""Lines from the student: edited in a terminal, or read plainly from a pipe."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tutor.terminal.line_editor import LineEditor

LONGEST_LINE = 20_000
_CONTROLS = dict.fromkeys((*range(32), *range(127, 160)), " ") | {0xFEFF: ""}
_SURROGATES = dict.fromkeys(range(0xD800, 0xE000), "?")


class Keyboard:
    """`read` raises EOFError at Ctrl-D or the end of the input, and KeyboardInterrupt at Ctrl-C."""

    def __init__(self) -> None:
        self.interactive = bool(sys.stdin and sys.stdin.isatty() and sys.stdout.isatty())
        self.can_edit = self.interactive and os.environ.get("TERM") not in ("dumb", "unknown")
        self._editor: LineEditor | None = None
        self._jobs: list[Callable[[], object]] = []

    def meanwhile(self, job: Callable[[], object]) -> None:
        """Have a job done while the student thinks at the next prompt. It must be one that can safely be left undone.

        The job ends before `read` returns, so it never runs beside the marking: sympy and mpmath keep global state.
        """
        if self.interactive:
            self._jobs.append(job)

    def read(self, prompt: str | Callable[[], str], expired: Callable[[], bool] | None = None) -> str:
        """One line, trimmed. An editor keeps a changing prompt fresh, and stops as soon as `expired`."""
        current = prompt if callable(prompt) else lambda: prompt
        if not self.can_edit:
            print(current(), end="", flush=True)
            with self._working():
                return self._plain_line()
        with _keys_held():
            editor = self._editor or self._load_editor(current())
            with self._working():
                return _clean(editor.read(current, expired))

    def _plain_line(self) -> str:
        try:
            line = rest = sys.stdin.readline(LONGEST_LINE) if sys.stdin else ""
            while len(rest) == LONGEST_LINE and not rest.endswith("\n"):
                rest = sys.stdin.readline(LONGEST_LINE)
            if not line:
                raise EOFError
        except (EOFError, KeyboardInterrupt):
            print()
            raise
        if not self.interactive:
            print(_clean(line)[:200])
        return _clean(line)

    def _load_editor(self, prompt: str) -> "LineEditor":
        """prompt_toolkit takes nearly as long to load as all the rest, so the prompt goes up before it."""
        print(prompt, end="", flush=True)
        try:
            from tutor.terminal.line_editor import LineEditor

            self._editor = LineEditor()
        finally:
            print(end="\r" if self._editor else "\n", flush=True)
        return self._editor

    @contextmanager
    def _working(self) -> Iterator[None]:
        jobs, self._jobs = self._jobs, []
        worker = threading.Thread(target=_do, args=(jobs,), daemon=True)
        with suppress(RuntimeError):  # where no thread can start, the jobs are left undone
            if jobs:
                worker.start()
        yield
        if worker.is_alive():
            worker.join()


def _do(jobs: list[Callable[[], object]]) -> None:
    for job in jobs:
        with suppress(Exception):  # it will be raised again where the result is needed
            job()


def _clean(line: str) -> str:
    """Text that is safe to print and to store. Pasted lines become one, separated by semicolons."""
    return "; ".join(line[:LONGEST_LINE].strip().splitlines()).translate(_CONTROLS).translate(_SURROGATES).strip()


@contextmanager
def _keys_held() -> Iterator[None]:
    """Keep keys that are pressed before the editor is listening, without echo, as a Windows console does anyway."""
    if sys.platform == "win32":
        yield
        return
    import termios
    import tty

    before = termios.tcgetattr(sys.stdin)
    tty.setcbreak(sys.stdin, termios.TCSANOW)
    try:
        yield
    finally:
        with suppress(termios.error):  # the terminal may have been closed
            termios.tcsetattr(sys.stdin, termios.TCSANOW, before)
