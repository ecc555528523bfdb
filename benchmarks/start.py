"""From starting a drill to its first prompt."""

import os
import sqlite3
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from statistics import median
from time import perf_counter

import tutor
from benchmarks.report import Figure
from benchmarks.timing import TUTOR, typical
from tutor.progress.database import FILE_NAME, Database
from tutor.progress.record import Answer, Attempt, Progress

STORED_ANSWERS = 100_000


def measure(folder: Path, unit: float) -> Iterator[Figure]:
    fresh = partial(_first_prompt, folder / "fresh")
    times: dict[bool, dict[str, float]] = {False: {}, True: {}}
    for name in tutor.question_types():
        symbolic = any(part.symbolic for seed in range(3) for part in tutor.question(f"{name}:{seed}").parts)
        times[symbolic][name] = median(fresh("drill", f"{name}:{seed}") for seed in range(3)) / unit
    for symbolic, kind, target in ((False, "numeric", 0.8), (True, "symbolic", 2.5)):
        slowest = max(times[symbolic], key=times[symbolic].__getitem__)
        yield Figure(f"First prompt, piped: median {kind} type", median(times[symbolic].values()), target)
        yield Figure(f"  the slowest, {slowest}", times[symbolic][slowest], target)

    if sys.platform != "win32":
        for code, target in (("kaplan-meier:1", 0.8), ("likelihood-mle:1", 2.5)):
            seconds = typical(partial(_first_prompt_in_terminal, folder / "fresh", "drill", code))
            yield Figure(f"First prompt, in a terminal: {code}", seconds / unit, target)

    yield Figure("First prompt of a bare `tutor`", typical(fresh) / unit, 0.8)
    _store_answers(folder / "used")
    drill = ("drill", "kaplan-meier", "mantel-haenszel")
    growth = typical(lambda: _first_prompt(folder / "used", *drill) / fresh(*drill), repeats=15)
    yield Figure(f"Start after {STORED_ANSWERS:,} answers, over start after none", growth, 1.15)


def _first_prompt(home: Path, *arguments: str) -> float:
    start, seen = perf_counter(), b""
    pipes = subprocess.Popen(
        [*TUTOR, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=_at(home)
    )
    with pipes as process:
        assert process.stdout
        while not seen.endswith(b"> "):
            if not (more := os.read(process.stdout.fileno(), 65536)):
                raise RuntimeError(f"tutor {' '.join(arguments)} ended without a prompt")
            seen += more
        seconds = perf_counter() - start
        process.kill()
    return seconds


def _first_prompt_in_terminal(home: Path, *arguments: str) -> float:
    import pexpect

    start = perf_counter()
    child = pexpect.spawn(TUTOR[0], [*TUTOR[1:], *arguments], env={**_at(home), "TERM": "xterm"})
    child.expect(rb"> (\Z|\r)")
    seconds = perf_counter() - start
    child.close(force=True)
    return seconds


def _at(home: Path) -> dict[str, str]:
    return {**os.environ, "TUTOR_HOME": str(home)}


def _store_answers(home: Path) -> None:
    """Five answers a question, over every type and card, in one transaction."""
    progress = Progress(Database(home / FILE_NAME))
    progress.database.write(lambda connection: None)
    items = islice(cycle([*tutor.question_types(), *tutor.cards()]), STORED_ANSWERS // 5)
    with closing(sqlite3.connect(home / FILE_NAME)) as connection, connection:
        for number, item in enumerate(items):
            attempt = Attempt(item, "survival", f"{item}:{number}", 5)
            for part in "abcde":
                progress.recording(attempt, Answer(part, "0.5", "correct", 1, 1))(connection)
            progress.finishing(attempt)(connection)
