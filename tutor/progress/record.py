"""The record of what a student has answered."""

import sqlite3
import time
from collections.abc import Callable
from dataclasses import astuple, dataclass, field
from functools import partial

from problem_bank.catalogue import Style
from tutor.progress.database import Change, Database
from tutor.progress.memory import Memory, is_card, unaided_share
from tutor.progress.styles import POOR_BELOW, Standing
from tutor.questions import in_style

Clock = Callable[[], float]
LONGEST_STORED_ANSWER = 4000
ANSWER_COLUMNS = (
    "time", "mode", "topic", "item", "code", "part", "try", "answer", "verdict", "score", "out_of", "hints", "mistake",
)  # fmt: skip
_PUT_RIGHT = "UPDATE mistakes SET outstanding = max(outstanding - 1, 0) WHERE item = ?"


@dataclass(frozen=True)
class Answer:
    """One try at one part. `score` is what the part has earned once this try is counted."""

    part: str
    text: str
    verdict: str
    """A mark's verdict, or `skipped`. A written answer is `unmarked` until it becomes `self-marked`."""
    score: float
    out_of: float
    hints: int = 0
    mistake: str | None = None
    remedy: str = ""


@dataclass
class Attempt:
    """One sitting of one question, with each part's tries so far."""

    item: str
    topic: str
    code: str | None
    marks: float
    mode: str = "drill"
    tries: dict[str, list[Answer]] = field(default_factory=dict)
    whole: bool = True
    """False if a paper left some of its parts out."""
    repeat: bool = False
    """Whether its data had been seen before, in either style."""
    judged: bool = False
    """Whether it has been counted towards the style of its type."""

    @property
    def score(self) -> float:
        return sum(tries[-1].score for tries in self.tries.values())

    @property
    def out_of(self) -> float:
        """The marks of the parts that were reached."""
        return sum(tries[-1].out_of for tries in self.tries.values())

    @property
    def hints(self) -> int:
        return sum(tries[-1].hints for tries in self.tries.values())

    def lost(self, but: str | None) -> float:
        """The marks that have been dropped, leaving aside a part that is still open."""
        return sum(tries[-1].out_of - tries[-1].score for part, tries in self.tries.items() if part != but)


@dataclass(frozen=True)
class MistakeCount:
    item: str
    name: str
    remedy: str
    times: int
    outstanding: int
    """Goes up each time that the mistake is made, and down each time that its part is right at the first try."""


class Progress:
    """Answers in, running totals out. `clock` gives the time in seconds since 1970.

    `usual_course` names what a student studies until they name a course of their own.
    """

    def __init__(self, database: Database, clock: Clock = time.time, usual_course: tuple[str, ...] = ()) -> None:
        self.database, self.clock, self.usual_course = database, clock, usual_course

    def record(self, attempt: Attempt, answer: Answer) -> None:
        """Add a try to the attempt, and commit it."""
        self.database.write(self.recording(attempt, answer))

    def finish(self, attempt: Attempt) -> None:
        """Schedule the item's return."""
        self.database.write(self.finishing(attempt))

    def recording(self, attempt: Attempt, answer: Answer) -> Change:
        """`record` as a change, for a caller that commits several together."""
        begins = not attempt.tries
        tries = attempt.tries.setdefault(answer.part, [])
        if tries and tries[-1].verdict == "unmarked":
            tries[-1] = answer
            return partial(_store_self_mark, attempt, answer)
        tries.append(answer)
        change = partial(_store_answer, attempt, tuple(tries), begins, self.clock())
        # A question that is already lost counts now, since a student who is struggling may well leave it.
        lost = attempt.lost(but=None if answer.verdict == "skipped" else answer.part)
        return _and_judged(change, attempt) if lost > (1 - POOR_BELOW) * attempt.marks else change

    def finishing(self, attempt: Attempt) -> Change:
        return _and_judged(partial(_store_review, attempt, self.clock()), attempt)

    def memories(self) -> dict[str, Memory]:
        """Every item that has been tried, the latest last."""
        return {row[0]: Memory(*row) for row in self.database.read("SELECT * FROM items ORDER BY last_seen")}

    def mistakes(self) -> list[MistakeCount]:
        """Every mistake made, with those still to put right first, and then the most frequent."""
        query = (
            "SELECT item, name, remedy, times, outstanding FROM mistakes "
            "ORDER BY outstanding > 0 DESC, times DESC, last_made DESC"
        )
        return [MistakeCount(*row) for row in self.database.read(query)]

    def style_of_mistake(self, mistake: MistakeCount) -> Style:
        """The style of the question in which it was last made."""
        query = "SELECT code FROM answers WHERE item = ? AND mistake = ? ORDER BY id DESC LIMIT 1"
        return next((_style(code) for (code,) in self.database.read(query, mistake.item, mistake.name)), "steps")

    def standings(self) -> dict[str, Standing]:
        """A type that is not here is at steps."""
        return {row[0]: Standing(*row) for row in self.database.read("SELECT * FROM styles")}

    def has_seen(self, code: str) -> bool:
        """Whether its data has been seen, in either style."""
        return bool(self.database.read("SELECT 1 FROM codes WHERE code = ?", in_style(code, "steps")))

    def answers(self) -> list[tuple[object, ...]]:
        """Every try, oldest first, as ANSWER_COLUMNS."""
        return self.database.read(f"SELECT {', '.join(ANSWER_COLUMNS)} FROM answers ORDER BY id")


def _store_answer(
    attempt: Attempt, tries: tuple[Answer, ...], begins: bool, now: float, connection: sqlite3.Connection
) -> None:
    *before, answer = tries
    row = (
        now, attempt.mode, attempt.topic, attempt.item, attempt.code, answer.part, len(tries),
        answer.text[:LONGEST_STORED_ANSWER], answer.verdict, answer.score, answer.out_of, answer.hints, answer.mistake,
    )  # fmt: skip
    connection.execute(f"INSERT INTO answers ({', '.join(ANSWER_COLUMNS)}) VALUES ({_slots(row)})", row)
    memory = _load(connection, attempt)
    if begins or not memory.questions:
        memory = memory.begun(attempt.marks, now)
        seen = in_style(attempt.code or attempt.item, "steps")
        attempt.repeat = not connection.execute("INSERT OR IGNORE INTO codes VALUES (?)", (seen,)).rowcount
    gained, offered = (answer.score - before[-1].score, 0.0) if before else (answer.score, answer.out_of)
    _save(connection, memory.answered(gained, offered, now))
    if answer.mistake and all(earlier.mistake != answer.mistake for earlier in before):
        connection.execute(
            "INSERT INTO mistakes VALUES (?, ?, ?, ?, 1, 1, ?) ON CONFLICT (item, name) DO UPDATE SET "
            "part = excluded.part, remedy = excluded.remedy, last_made = excluded.last_made, "
            "times = times + 1, outstanding = min(outstanding + 1, 3)",
            (attempt.item, answer.mistake, answer.part, answer.remedy, now),
        )
    elif not before and answer.score == answer.out_of:
        connection.execute(f"{_PUT_RIGHT} AND part = ?", (attempt.item, answer.part))


def _store_self_mark(attempt: Attempt, answer: Answer, connection: sqlite3.Connection) -> None:
    connection.execute(
        "UPDATE answers SET verdict = ?, score = ? WHERE id = "
        "(SELECT id FROM answers WHERE item = ? AND part = ? AND verdict = 'unmarked' ORDER BY id DESC LIMIT 1)",
        (answer.verdict, answer.score, attempt.item, answer.part),
    )
    connection.execute(
        "UPDATE items SET score = score + ?, recent_score = recent_score + ? WHERE item = ?",
        (answer.score, answer.score, attempt.item),
    )


def _store_review(attempt: Attempt, now: float, connection: sqlite3.Connection) -> None:
    memory = _load(connection, attempt)
    if memory.questions and attempt.out_of:
        _save(connection, memory.reviewed(attempt.score / attempt.out_of, attempt.hints, now))
    # A whole task holds many steps' parts, so faultless calculation puts right the mistakes that were made in those.
    firsts = [tries[0] for tries in attempt.tries.values() if tries[0].verdict != "self-marked"]
    if _style(attempt.code) == "exam" and attempt.whole and firsts and all(a.score == a.out_of for a in firsts):
        parts = tuple(attempt.tries)
        connection.execute(f"{_PUT_RIGHT} AND part NOT IN ({_slots(parts)})", (attempt.item, *parts))


def _and_judged(change: Change, attempt: Attempt) -> Change:
    """The change, and then the attempt's effect on its type's style, if it is a fair test and has not had one."""
    fair = attempt.code and attempt.whole and attempt.out_of and attempt.mode != "guided"
    if attempt.judged or is_card(attempt.item) or not fair:
        return change
    attempt.judged = True
    share = unaided_share(attempt.score / attempt.out_of, attempt.hints)

    def both(connection: sqlite3.Connection) -> None:
        change(connection)
        if share < POOR_BELOW or not attempt.repeat:  # doing well after seeing the solution shows nothing
            before = connection.execute("SELECT * FROM styles WHERE item = ?", (attempt.item,)).fetchone()
            row = astuple((Standing(*before) if before else Standing(attempt.item)).after(share))
            connection.execute(f"INSERT OR REPLACE INTO styles VALUES ({_slots(row)})", row)

    return both


def _style(code: str | None) -> Style:
    return "exam" if code and code != in_style(code, "steps") else "steps"


def _load(connection: sqlite3.Connection, attempt: Attempt) -> Memory:
    row = connection.execute("SELECT * FROM items WHERE item = ?", (attempt.item,)).fetchone()
    return Memory(*row) if row else Memory(attempt.item, attempt.topic)


def _save(connection: sqlite3.Connection, memory: Memory) -> None:
    row = astuple(memory)
    connection.execute(f"INSERT OR REPLACE INTO items VALUES ({_slots(row)})", row)


def _slots(row: tuple[object, ...]) -> str:
    return ", ".join("?" * len(row))
