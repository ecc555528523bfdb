"""Marking one answer, as a drill does: after the question's earlier answers, and with the libraries loaded."""

import random
from collections.abc import Iterator
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter

import tutor
from benchmarks.report import Figure
from benchmarks.students import a_students_answer
from tests.students.corpus import ABSURD, Script, scripts
from tutor.marking.grading import Marker

SEEDS = 10


def measure(folder: Path, unit: float) -> Iterator[Figure]:
    _times(SEEDS)
    times = [taken / unit for seed in range(SEEDS) for taken in _times(seed)]
    yield Figure(f"Marking one answer: median of {len(times):,} over all types", median(times))
    yield Figure("  99th percentile", quantiles(times, n=100)[-1], 0.1)
    for name, target in (("calculations", 0.1), ("derivations", None)):
        seconds = list(map(_time_of, scripts(name)))
        yield Figure(f"Marking one of {len(seconds)} scripts of {name}: the median", median(seconds) / unit)
        yield Figure("  99th percentile", quantiles(seconds, n=100)[-1] / unit, target)
        yield Figure("  the slowest, in seconds", max(seconds), 1)
    yield Figure("The slowest absurd script, in seconds", max(map(_time_of, ABSURD)), 1)


def _time_of(script: Script) -> float:
    q = tutor.question(script.code)
    start = perf_counter()
    tutor.grade(q, {script.part: script.text})
    return perf_counter() - start


def _times(seed: int) -> list[float]:
    rng, times = random.Random(seed), []
    for name in tutor.question_types():
        parts = [part for part in tutor.question(f"{name}:{seed}").parts if not part.takes.by_hand]
        answers = {part.id: a_students_answer(part, rng) for part in parts}
        unmarked = tutor.question(f"{name}:{seed}")
        marker, earlier = Marker(unmarked), dict[str, str]()
        for part, answer in answers.items():
            start = perf_counter()
            marker.mark(unmarked.part(part), answer, earlier)
            times.append(perf_counter() - start)
            earlier[part] = answer
    return times
