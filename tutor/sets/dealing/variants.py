"""Drawing each student's numbers: the parts and marks of a pattern paper, on data that no other paper has."""

import hashlib
import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from solutions.errors import InputError
from tutor.questions import in_style, question, question_like
from tutor.sets.dealing.specs import Item
from tutor.sets.storing.record import Paper, QuestionRecord
from tutor.sets.workers import Workers

TRIES = 300
"""How many seeds are tried in search of the pattern's parts."""
ROUNDS = 8
"""How often a question that repeats another paper's is drawn again."""
PUBLIC_SEEDS = 10**7


@dataclass(frozen=True)
class _Mould:
    """A question to be drawn afresh. `shape` is the ids and kinds of its parts, before any were left out.

    `steps` are the ids of the parts that its data has in the steps style.
    """

    record: QuestionRecord
    shape: Sequence[tuple[str, str]]
    steps: Sequence[str]
    assessed: bool


def drawn_papers(
    blanks: Sequence[Paper],
    pattern: Sequence[QuestionRecord],
    earlier: Sequence[Paper],
    *,
    seed: str,
    assessed: bool,
    workers: Workers,
) -> list[Paper]:
    """Fill `blanks` with questions like those of `pattern`, and unlike those of `earlier`.

    Each paper's seeds depend on who it is for, and not on their place in the class list.
    """
    moulds = {n: _mould(q, assessed) for n, q in enumerate(pattern) if q.varies}
    taken = {_fingerprint(q) for paper in earlier for q in paper.questions}
    owners = _owners([*earlier, *blanks])[len(earlier) :]
    questions = [list(pattern) for _ in blanks]
    wanted = {index: list(moulds) for index in range(len(blanks))}
    for attempt in range(ROUNDS):
        tasks = [(f"{seed}/{owners[index]}/{attempt}", numbers) for index, numbers in wanted.items()]
        results = workers.map(partial(_draw, moulds), tasks, "" if attempt else "Drawing numbers")
        repeats: list[tuple[int, int]] = []
        fresh: Counter[int] = Counter()
        for index, records in zip(wanted, list(results), strict=True):
            for number, record in records.items():
                questions[index][number] = record
                if (fingerprint := _fingerprint(record)) in taken:
                    repeats.append((index, number))
                else:
                    taken.add(fingerprint)
                    fresh[number] += 1
        wanted = _worth_drawing_again(repeats, fresh)
    return [replace(paper, questions=drawn) for paper, drawn in zip(blanks, questions, strict=True)]


def repeated_questions(papers: Sequence[Paper]) -> list[str]:
    """A sentence on each question that some students share, cards aside."""
    notes = []
    for number, versions in enumerate(zip(*(paper.questions for paper in papers), strict=True), 1):
        distinct = len(set(map(_fingerprint, versions)))
        if distinct < len(papers) and versions[0].type != "concept":
            how = "is the same on every paper" if distinct == 1 else f"has only {distinct} different versions"
            notes.append(f"Question {number} ({versions[0].type}) {how}.")
    return notes


def _worth_drawing_again(repeats: Sequence[tuple[int, int]], fresh: Counter[int]) -> dict[int, list[int]]:
    """A type with few versions, as a derivation may be, is left alone once it has stopped giving new ones."""
    failures = Counter(number for _, number in repeats)
    wanted: dict[int, list[int]] = {}
    for index, number in repeats:
        if failures[number] <= ROUNDS * (fresh[number] + 1):
            wanted.setdefault(index, []).append(number)
    return wanted


def _owners(papers: Sequence[Paper]) -> list[str]:
    seen: Counter[str] = Counter()
    owners = []
    for paper in papers:
        owner = paper.student.id or paper.student.name
        seen[owner] += 1
        owners.append(f"{owner}/{seen[owner]}")
    return owners


def _mould(record: QuestionRecord, assessed: bool) -> _Mould:
    steps = [part.id for part in question(record.type, data=record.data).parts]
    return _Mould(record, [(part.id, part.kind) for part in record.whole().parts], steps, assessed)


def _fingerprint(record: QuestionRecord) -> bytes:
    return hashlib.sha256(json.dumps([record.type, record.data], sort_keys=True).encode()).digest()


def _draw(moulds: dict[int, _Mould], task: tuple[str, list[int]]) -> dict[int, QuestionRecord]:
    stream, numbers = task
    return {number: _cast(moulds[number], f"{stream}/{number}") for number in numbers}


def _cast(mould: _Mould, stream: str) -> QuestionRecord:
    record = mould.record
    marks: dict[str, float | None] = {part.id: part.marks for part in record.parts}
    for attempt in range(TRIES):
        seed = int.from_bytes(hashlib.sha256(f"{stream}/{attempt}".encode()).digest()[:16])
        code = f"{record.type}:{seed if mould.assessed else seed % PUBLIC_SEEDS}"
        whole = question_like(in_style(code, "exam" if record.style == "exam" else None), mould.steps)
        if whole and [(part.id, part.kind) for part in whole.parts] == mould.shape:
            item = Item(whole.select(marks), True, record.title, record.intro)
            return QuestionRecord.of(item, assessed=mould.assessed)
    raise InputError(f"No other {record.type} question with the same parts was found. Try another --seed.")
