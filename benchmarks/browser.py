"""From starting `tutor web`, or opening a site, to a question on the screen."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import TYPE_CHECKING

from benchmarks.chromium import CHROMIUM, PYODIDE, WebSpace, chromium, tutor_web
from benchmarks.report import Figure
from benchmarks.timing import TUTOR, seconds, typical

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page

_SITES = {
    "site/?code=kaplan-meier:1": 1.5,
    "without-node/?code=kaplan-meier:1": 1.5,
    "site/?code=likelihood-mle:1": None,
}
_BARE_PAGE = """<script type="module">
new Worker("worker.js", { type: "module" }).onmessage = () => (document.body.innerHTML = '<p class="part">Ready</p>');
</script>"""
_BARE_WORKER = 'import { loadPyodide } from "./pyodide.mjs"; await loadPyodide(); postMessage(1);'
_SHOWN = """() => new Promise((resolve) => {
  const look = () => document.querySelector(".part") && resolve();
  new MutationObserver(look).observe(document, { childList: true, subtree: true });
  look();
})"""


def measure(folder: Path, unit: float) -> Iterator[Figure]:
    if not (CHROMIUM and PYODIDE.is_dir() and find_spec("playwright")):
        print("Left out: it needs Playwright, Chromium and Pyodide. See docs/browser.md.")
        return
    for name, environment in (("site", None), ("without-node", {**os.environ, "PATH": ""})):
        command = [*TUTOR, "site", "-o", str(folder / name), "--runtime", str(PYODIDE)]
        subprocess.run(command, check=True, capture_output=True, env=environment)
    shutil.copytree(PYODIDE, folder / "bare")
    (folder / "bare" / "index.html").write_text(_BARE_PAGE)
    (folder / "bare" / "worker.js").write_text(_BARE_WORKER)
    with chromium() as browser, WebSpace(folder) as space:
        for query, target in (("code=kaplan-meier:1", 1.5), ("page=drill", 1.5), ("code=likelihood-mle:1", None)):
            ratio = typical(partial(_from_the_command, browser, folder / "home", query))
            yield Figure(f"`tutor web` to a question: ?{query}", ratio, target)
        visit = partial(_two_visits, browser, space.address)
        yield Figure("Pyodide's bare start, in seconds", visit("bare/")[0])
        for path, target in _SITES.items():
            pairs = [(visit(path), visit("bare/")) for _ in range(5)]
            first, second = (median(site[i] / bare[i] for site, bare in pairs) for i in (0, 1))
            yield Figure(f"Over that: {path}", first, target)
            yield Figure("  at a second visit", second, target)


def _from_the_command(browser: "Browser", home: Path, query: str) -> float:
    """The browser is running already, with an empty tab. The unit is taken afresh, since it drifts."""
    with browser.new_page() as page:
        page.wait_for_timeout(500)
        unit = seconds(sys.executable, "-c", "import sympy")
        start = perf_counter()
        with tutor_web(home) as (address, _):
            return (_until_shown(page, f"{address}?{query}") - start) / unit


def _two_visits(browser: "Browser", space: str, path: str) -> list[float]:
    times = []
    with browser.new_page() as page:
        for _ in range(2):
            page.goto("about:blank")
            page.wait_for_timeout(500)
            start = perf_counter()
            times.append(_until_shown(page, space + path) - start)
            page.wait_for_timeout(4000 * ("code" in path and len(times) == 1))
    return times


def _until_shown(page: "Page", address: str) -> float:
    page.goto(address, wait_until="commit")
    page.evaluate(_SHOWN)
    return perf_counter()
