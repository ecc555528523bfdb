"""The tables of the progress file, and how a file from an earlier release gets those that it lacks."""

import sqlite3

from tutor.progress.memory import CARD_PREFIX, HINT_COST
from tutor.progress.styles import MASTERED_FROM

VERSION = 2

# Times are seconds since 1970, UTC. `items` and `mistakes` are running totals, so no start-up reads `answers`.
_TABLES = {
    "answers": """(
        id INTEGER PRIMARY KEY, time REAL NOT NULL, mode TEXT NOT NULL, topic TEXT NOT NULL, item TEXT NOT NULL,
        code TEXT, part TEXT NOT NULL, try INTEGER NOT NULL, answer TEXT NOT NULL, verdict TEXT NOT NULL,
        score REAL NOT NULL, out_of REAL NOT NULL, hints INTEGER NOT NULL, mistake TEXT)""",
    "codes": "(code TEXT PRIMARY KEY) WITHOUT ROWID",
    "items": """(
        item TEXT PRIMARY KEY, topic TEXT NOT NULL, questions INTEGER NOT NULL, answers INTEGER NOT NULL,
        score REAL NOT NULL, out_of REAL NOT NULL, recent_score REAL NOT NULL, recent_out_of REAL NOT NULL,
        marks REAL NOT NULL, last_seen REAL NOT NULL, due REAL NOT NULL,
        stability REAL, difficulty REAL, last_review REAL) WITHOUT ROWID""",
    "mistakes": """(
        item TEXT NOT NULL, name TEXT NOT NULL, part TEXT NOT NULL, remedy TEXT NOT NULL, times INTEGER NOT NULL,
        outstanding INTEGER NOT NULL, last_made REAL NOT NULL, PRIMARY KEY (item, name)) WITHOUT ROWID""",
    "exams": """(
        id TEXT PRIMARY KEY, started REAL NOT NULL, request TEXT NOT NULL, paper TEXT NOT NULL, state TEXT NOT NULL,
        seconds_used REAL NOT NULL, position INTEGER NOT NULL, score REAL, out_of REAL)""",
    "exam_answers": """(
        exam TEXT NOT NULL, question INTEGER NOT NULL, part TEXT NOT NULL, answer TEXT NOT NULL, self_mark REAL,
        PRIMARY KEY (exam, question, part)) WITHOUT ROWID""",
    "course": """(
        id INTEGER PRIMARY KEY CHECK (id = 1), names TEXT NOT NULL, exam_date TEXT,
        days_at_start INTEGER NOT NULL, work_at_start INTEGER NOT NULL)""",
    "styles": """(
        item TEXT PRIMARY KEY, style TEXT NOT NULL, earned REAL NOT NULL, weight REAL NOT NULL,
        slips INTEGER NOT NULL, moved INTEGER NOT NULL) WITHOUT ROWID""",
}

# The types whose mastery is high, and whose latest question was whole, unguided and right with little help.
# Version 1 does not say whether a paper left parts out, so an exam's question must have had three.
_MASTERED = f"""
    WITH latest AS (SELECT item, code, max(id) FROM answers WHERE item NOT LIKE '{CARD_PREFIX}%' GROUP BY item),
    parts AS (SELECT item, mode, score, out_of, hints, max(id) FROM answers JOIN latest USING (item, code)
        GROUP BY item, part),
    questions AS (SELECT item, sum(out_of) AS reached, sum(score) / sum(out_of) - {HINT_COST} * sum(hints) AS share
        FROM parts GROUP BY item HAVING NOT max(mode = 'guided') AND (count(*) >= 3 OR min(mode = 'drill')))
    SELECT item, 'exam' AS style, share AS earned, 1.0 AS weight, 0 AS slips, 1 AS moved
    FROM questions JOIN items USING (item)
    WHERE reached >= marks AND round(min(share, recent_score / max(recent_out_of, marks)), 6) >= {MASTERED_FROM}"""

_ADDED: dict[str, tuple[int, str | None]] = {"course": (2, None), "styles": (2, _MASTERED)}
"""For each later table, the version that brought it, and the query for the rows that it starts with."""


def tables_of(version: int) -> set[str]:
    return {name for name in _TABLES if (_ADDED[name][0] if name in _ADDED else 1) <= version}


def upgrade(connection: sqlite3.Connection, version: int) -> None:
    """Bring a file, or with version 0 an empty one, up to date. It is all part of the caller's transaction."""
    for name, rows in _lacking(version):
        connection.execute(f"CREATE TABLE {name} {_TABLES[name]}")
        if rows:
            connection.execute(f"INSERT INTO {name} {rows}")
    connection.execute(f"PRAGMA user_version = {VERSION}")


def view_as_upgraded(connection: sqlite3.Connection, version: int) -> None:
    """Let this connection read the file as if it were up to date. Nothing is written, so it may be read-only."""
    for name, rows in _lacking(version):
        connection.execute(
            f"CREATE TEMP VIEW {name} AS {rows}" if rows else f"CREATE TEMP TABLE {name} {_TABLES[name]}"
        )


def _lacking(version: int) -> list[tuple[str, str | None]]:
    present = tables_of(version)
    return [(name, _ADDED[name][1] if name in _ADDED else None) for name in _TABLES if name not in present]
