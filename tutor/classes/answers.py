"""Reading a class's answers: a row for each part (long) or a row for each paper (wide)."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from solutions.errors import InputError
from tutor.classes.matching import Papers, Parts, Place, loose
from tutor.files.cells import quoted
from tutor.files.table_reader import FileTable, read_table
from tutor.sets.dealing.roster import STUDENT_HEADINGS, students_in
from tutor.sets.storing.record import Paper, Student

PAPER_HEADINGS = ("paper", "paper id", "paper number", "paper no", "variant", "version")
_ANSWER_HEADINGS = ("answer", "response")


@dataclass
class Script:
    """What one student answered. A part has several answers if it was entered more than once, differently."""

    paper: Paper
    student: Student
    answers: dict[Place, list[str]] = field(default_factory=dict)
    rows: dict[Place, str] = field(default_factory=dict, repr=False)
    """Where each part was first entered."""
    repeated_at: str = ""

    @property
    def key(self) -> tuple[str, str]:
        """Several students may sit one paper, unless it was set for someone."""
        return self.paper.id, "" if str(self.paper.student) else loose(self.student.id or self.student.name)

    @property
    def called(self) -> str:
        who = self.student.name or (self.student.id if self.student.id != self.paper.id else "")
        return f"{self.paper.id} ({who})" if who else self.paper.id


class AnswerSheets:
    """The scripts in some files of answers, with plain sentences on how they were read and what was amiss."""

    def __init__(self, papers: Sequence[Paper], paths: Sequence[Path | str]) -> None:
        self._all, self._papers, self._parts = papers, Papers(papers), Parts(papers[0])
        self._scripts: dict[tuple[str, str], Script] = {}
        self._strays: dict[str, str] = {}
        self.notes: list[str] = []
        self.problems: list[str] = []
        for path in paths:
            self._read(path)
        self.problems += self._strays.values()
        if not any(script.answers for script in self._scripts.values()):
            cause = [*self._strays.values(), *self.problems, "Fill in the sheet first."][0]
            raise InputError(f"No answers to this set's papers were found in {paths[0]}.\n{cause}")
        self.problems += [_repetition(script) for script in self._scripts.values() if script.repeated_at]

    @property
    def scripts(self) -> list[Script]:
        """In the order of the papers, with an empty script for each paper that nobody sat."""
        by_paper: dict[str, list[Script]] = {}
        for script in self._scripts.values():
            by_paper.setdefault(script.paper.id, []).append(script)
        scripts = []
        for paper in self._all:
            known = [script for script in by_paper.get(paper.id, []) if script.answers or str(script.student)]
            scripts += known or [Script(paper, paper.student)]
        return scripts

    def _read(self, path: Path | str) -> None:
        names = self._parts.names.values()
        expected = (*PAPER_HEADINGS, *STUDENT_HEADINGS, "question", "part", *_ANSWER_HEADINGS, *names)
        table = read_table(path, expect=expected)
        self.notes += table.notes
        if table.find("awarded") is not None:
            raise InputError(f"{table.name} is a review file. Give the answers file, and this one after --review.")
        if table.find("out_of") is not None and table.find("total") is not None:
            raise InputError(f"{table.name} holds marks, not answers. Give the file of the students' answers.")
        paper_column = table.find(*PAPER_HEADINGS)
        if paper_column is None and len(self._all) > 1 and table.find(*STUDENT_HEADINGS) is None:
            raise InputError(f"{table.name} needs a column headed paper, with the number printed on each script.")
        students = students_in(table)
        long = table.find(*_ANSWER_HEADINGS) is not None
        for row, place, answer in self._long(table) if long else self._wide(table):
            called = "" if paper_column is None else table.rows[row][paper_column]
            if script := self._script(called, students[row], table.place(row)):
                _enter(script, place, answer, table.place(row))

    def _long(self, table: FileTable) -> Iterator[tuple[int, Place, str]]:
        question, part, answer = table.find("question"), table.find("part"), table.find(*_ANSWER_HEADINGS)
        if question is None and part is None:
            raise InputError(f"{table.name} has an answer column, so it needs the columns question and part too.")
        for row, cells in enumerate(table.rows):
            number, label, text = ("" if column is None else cells[column] for column in (question, part, answer))
            if place := self._parts.at(number, label):
                yield row, place, text
            elif text:
                named = quoted(f"{number} {label}".strip())
                self.problems.append(f"{table.place(row)}: unknown part {named}, so its answer was not marked.")

    def _wide(self, table: FileTable) -> Iterator[tuple[int, Place, str]]:
        places = {column: place for column, name in enumerate(table.header) if (place := self._parts.headed(name))}
        if not places:
            example = ", ".join(list(self._parts.names.values())[:3])
            raise InputError(
                f"{table.name} has no columns of answers. Head them {example} and so on,\n"
                "or give one answer to a row under paper, question, part and answer."
            )
        strays = [
            quoted(name)
            for column, name in enumerate(table.header)
            if column not in places and re.match(r"(?i)q?\d|$", name) and any(table.column(column))
        ]
        if strays:
            self.problems.append(f"{table.name}: not marked, as no part is so named: column {', '.join(strays)}.")
        if absent := [name for place, name in self._parts.names.items() if place not in places.values()]:
            self.problems.append(f"{table.name} has no column for {', '.join(absent)}.")
        for row, cells in enumerate(table.rows):
            for column, place in places.items():
                yield row, place, cells[column]

    def _script(self, called: str, student: Student, where: str) -> Script | None:
        set_for = self._papers.set_for(student.name, student.id)
        lone = self._all if len(self._all) == 1 and not str(self._all[0].student) else []
        found = self._papers.called(called) if called else set_for or lone
        if len(found) != 1:
            name = called or str(student)
            cause = f"{quoted(name)} fits {len(found)} papers" if found else f"unknown paper {quoted(name)}"
            self._strays.setdefault(name, f"{where}: {cause if name else 'no paper is named'}, so it was not marked.")
            return None
        paper = found[0]
        if set_for and not any(other is paper for other in set_for):
            message = f"{where}: paper {paper.id} was not set for {student}. It was marked as paper {paper.id}."
            self._strays.setdefault(f"{paper.id}/{student}", message)
        script = Script(paper, paper.student if str(paper.student) else student)
        return self._scripts.setdefault(script.key, script)


def _enter(script: Script, place: Place, answer: str, where: str) -> None:
    if not answer:
        return
    if place in script.rows and not script.repeated_at:
        script.repeated_at = where
    script.rows.setdefault(place, where)
    if answer not in (known := script.answers.setdefault(place, [])):
        known.append(answer)


def _repetition(script: Script) -> str:
    differ = any(len(answers) > 1 for answers in script.answers.values())
    outcome = "Answers that differ are left for review" if differ else "The answers agree, and were marked once"
    return f"{script.repeated_at}: repeated paper {script.called}. {outcome}."
