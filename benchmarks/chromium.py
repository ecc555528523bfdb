"""Chromium, the npm packages and a static web server, for the browser's benchmark and tests."""

import os
import shutil
import subprocess
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import TYPE_CHECKING, Any

from benchmarks.timing import TUTOR

if TYPE_CHECKING:
    from playwright.sync_api import Browser

NODE_MODULES = Path(os.environ.get("TUTOR_NODE_MODULES") or Path(__file__).parents[1] / "node_modules")
PYODIDE = NODE_MODULES / "pyodide"
CHROMIUM = os.environ.get("TUTOR_CHROMIUM") or shutil.which("chromium")


@contextmanager
def chromium() -> Iterator["Browser"]:
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=quiet)


@contextmanager
def tutor_web(home: Path, *options: str, program: list[str] = TUTOR) -> Iterator[tuple[str, subprocess.Popen[str]]]:
    """Its address, and its process."""
    command = [*program, "web", "--no-browser", *(options or ("--port", "0"))]
    environment = {**os.environ, "TUTOR_HOME": str(home)}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, env=environment
    ) as server:
        try:
            assert server.stdout
            yield server.stdout.readline().strip(), server
        finally:
            server.terminate()


class WebSpace(ThreadingHTTPServer):
    """Gives out a folder on loopback, and keeps the paths that are asked for."""

    def __init__(self, folder: Path) -> None:
        super().__init__(("127.0.0.1", 0), partial(_Files, directory=str(folder)))
        self.address = f"http://127.0.0.1:{self.server_port}/"
        self.asked: list[str] = []
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A page that is closed drops its downloads."""

    def server_close(self) -> None:
        self.shutdown()
        super().server_close()


class _Files(SimpleHTTPRequestHandler):
    server: WebSpace

    def log_message(self, format: str, *args: Any) -> None:
        self.server.asked.append(self.path)
