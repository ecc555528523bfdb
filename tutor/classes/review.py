"""The review file: answers that a person must mark, written out and read back."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from solutions.errors import InputError
from tutor.classes.answers import Script
from tutor.classes.matching import Papers, Parts, Place, loose
from tutor.files.cells import quoted
from tutor.files.source import Source, read_source
from tutor.files.table_reader import FileTable, parse_table
from tutor.sets.storing.folder import review_files

HEADINGS = (
    "paper", "student", "question", "part", "answer", "reason", "model_answer", "out_of",
    "awarded", "corrected", "comment", "check",
)  # fmt: skip
_TO_FILL = ("awarded", "corrected", "comment")


@dataclass(frozen=True)
class Decision:
    """A mark, or the answer retyped so that it can be marked as usual. The comment goes to the student."""

    awarded: float | None = None
    corrected: str = ""
    comment: str = ""


def check_code(script: Script, place: Place) -> str:
    """Ties a row to one answer on one paper, in letters that no spreadsheet will take for a number or a date."""
    question = script.paper.questions[place[0] - 1]
    facts = (script.key, place, [part.answer for part in question.parts], list(map(str, script.answers.get(place, []))))
    return "".join("bcdfghjklmnpqrst"[byte % 16] for byte in hashlib.sha256(ascii(facts).encode()).digest()[:12])


class Reviews:
    """Every review file in a set's folder, and then any that is passed in. A later decision overrides an earlier."""

    def __init__(self, folder: Path, passed: Sequence[Path], scripts: Sequence[Script]) -> None:
        self._folder, self._scripts = folder, scripts
        self._papers = Papers(list({script.paper.id: script.paper for script in scripts}.values()))
        self._parts = Parts(scripts[0].paper)
        self._by_code = {check_code(s, place): (s, place) for s in scripts for place in self._parts.names}
        self.decisions: dict[tuple[str, str], dict[Place, Decision]] = {}
        self.problems: list[str] = []
        self.listed: dict[str, str] = {}
        """The name of the filled-in file that already has a row for each check code."""
        self.untouched: list[Path] = []
        """Files that hold nothing of the lecturer's, and so may be written again."""
        self.copies: dict[str, bytes] = {}
        """Files passed in from elsewhere, under the names by which the folder is to keep them."""
        kept = {path: read_source(path) for path in review_files(folder)}
        for path, source in kept.items():
            if not self._read(source, path.name) and path.suffix.lower() == ".csv":
                self.untouched.append(path)
        for source in map(read_source, passed):
            name = self._free_name(".xlsx" if source.is_zip else ".csv", after_all=True)
            is_new = all(source.content != other.content for other in kept.values())
            if self._read(source, name) and is_new:
                self.copies[name] = source.content

    @property
    def next_file(self) -> str:
        """Where to list what no filled-in file lists yet."""
        return self.untouched[0].name if self.untouched else self._free_name(".csv", after_all=bool(self.listed))

    def _free_name(self, suffix: str, *, after_all: bool) -> str:
        stems = {Path(name).stem.lower() for name in (*map(str, review_files(self._folder)), *self.copies)}
        last = max((int(stem.partition("-")[2] or 1) for stem in stems), default=0)
        names = ("review" if n == 1 else f"review-{n}" for n in count(last + 1 if after_all else 1))
        return next(name for name in names if name not in stems) + suffix

    def _read(self, source: Source, name: str) -> bool:
        """Take in a file's decisions. Has anyone written in it?"""
        table = parse_table(source, expect=HEADINGS)
        if table.find("awarded") is None:
            raise InputError(f"{table.name} is not a review file: it has no column headed awarded. Put that back.")
        columns = {heading: table.find(heading) for heading in HEADINGS}
        rows = [{key: "" if at is None else cells[at] for key, at in columns.items()} for cells in table.rows]
        if tuple(table.header) == HEADINGS and not any(row[key] for row in rows for key in _TO_FILL):
            return False
        for number, row in enumerate(rows):
            self.listed.setdefault(row["check"], name)
            if any(row[key] for key in _TO_FILL):
                self._decide(row, table, number)
        return True

    def _decide(self, row: dict[str, str], table: FileTable, number: int) -> None:
        found = self._by_code.get(row["check"].lower()) if row["check"] else self._named(row)
        if found is None:
            cause = "the answer has changed since" if row["check"] else "no such paper and part were handed in"
            self.problems.append(f"{table.place(number)}: not used, because {cause}.")
            return
        script, place = found
        out_of = next(part.marks for part in script.paper.questions[place[0] - 1].parts if part.id == place[1])
        awarded = None
        if text := row["awarded"]:
            awarded = float(text.replace(",", ".")) if re.fullmatch(r"\d{1,6}(?:[.,]\d*)?|[.,]\d+", text) else -1
            if not 0 <= awarded <= out_of:
                raise InputError(f"{table.place(number)}: {quoted(text)} cannot be awarded. Give 0 to {out_of:g}.")
        self.decisions.setdefault(script.key, {})[place] = Decision(awarded, row["corrected"], row["comment"])

    def _named(self, row: dict[str, str]) -> tuple[Script, Place] | None:
        """For a row that the lecturer has added, to overrule any mark."""
        ids = [paper.id for paper in self._papers.called(row["paper"])]
        scripts = [script for script in self._scripts if script.paper.id in ids and script.answers]
        if len(scripts) > 1:
            who = loose(row["student"])
            scripts = [s for s in scripts if who in map(loose, (s.student.name, s.student.id, str(s.student)))]
        place = self._parts.at(row["question"], row["part"])
        return (scripts[0], place) if place and len(scripts) == 1 else None
