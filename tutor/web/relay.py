"""The engine in a process of its own, so that a request that runs too long can be stopped."""

import json
import multiprocessing
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

SECONDS_TO_START = 60


class Relay:
    """Passes on one request at a time. The engine starts at once, and loads while the server does."""

    def __init__(self, progress_file: Path) -> None:
        self._file, self._lock = progress_file, threading.Lock()
        self._is_ready = False
        # A fork has our packages loaded already, but is safe only on Linux, and before there are threads.
        self._start("fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn")

    def reply(self, message: str, seconds: float) -> str:
        with self._lock:
            if not self._process.is_alive():
                self._start()
            try:
                if not self._is_ready and self._pipe.poll(SECONDS_TO_START):
                    self._is_ready = self._pipe.recv()
                self._pipe.send(message)
                if self._pipe.poll(seconds):
                    return str(self._pipe.recv())
                fault = "slow"
            except (EOFError, OSError):
                fault = "crashed"
            self.stop()
            self._start()
            return json.dumps({"fault": fault})

    def stop(self) -> None:
        self._process.kill()
        self._process.join()

    def _start(self, method: str = "spawn") -> None:
        context: Any = multiprocessing.get_context(method)
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, self._pipe, self._file), daemon=True)
        self._process.start()
        self._is_ready = False
        theirs.close()


def _serve(pipe: "Connection", other_end: "Connection", progress_file: Path) -> None:
    other_end.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, whose end closes the pipe
    from tutor.web.protocol import Engine, drills  # noqa: F401 (the first request is nearly always for a drill)

    engine = Engine(progress_file)
    with suppress(EOFError, OSError):
        pipe.send(True)
        while True:
            pipe.send(engine.reply(pipe.recv()))
