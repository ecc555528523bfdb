"""Marking a numeric part from whatever was typed: an answer alone, or a script of working."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.values import Interval
from solutions.working.replay import MODEL
from tutor.marking.history import History, Marked
from tutor.marking.mark import Mark, Verdict
from tutor.marking.numbers.cells import TypedCells
from tutor.marking.numbers.evidence import Evidence
from tutor.marking.numbers.final_answer import final_answers
from tutor.marking.numbers.labels import names_it, names_something_else
from tutor.marking.numbers.method import Account, Examiner, shows_mistake
from tutor.marking.numbers.milestones import Milestones
from tutor.marking.numbers.rules import Attempt, Finding, carried, judged, named_mistakes
from tutor.marking.reading.script import Chain, chains
from tutor.marking.reading.statements import Statement, Statements
from tutor.marking.stages import earnings, in_halves, stages_of
from tutor.questions import Part

_ANSWER = re.compile(r"(?i)\s*ans(?:wer)?\b")
_HAS_WORKING = re.compile(r"[=:≈＝：]")


class _Answer(NamedTuple):
    """A final answer, what the rules make of it, and the statement that gave it."""

    attempt: Attempt
    found: Finding
    statement: Statement | None = None


def mark_numbers(part: Part, text: str, history: History, method_marks: bool) -> Marked:
    return _Script(part, text, history, method_marks).mark()


def mark_statements(part: Part, lines: list[Chain], read: Statements, history: History, method_marks: bool) -> Marked:
    """From a script that has been read already, as when it is shared among the results of a task."""
    script = _Script(part, "", history, method_marks)
    script.chains, script.read, script.takes_fractions = lines, read, True
    return script.as_script()


class _Script:
    takes_fractions = False
    """Whether the fraction in `32/46 = 0.70` stands for a result that is rounded too far, as it does in a task."""

    def __init__(self, part: Part, text: str, history: History, method_marks: bool) -> None:
        self.part, self.text, self.history, self.method_marks = part, text, history, method_marks
        self.step, self.stages = part.working.steps[part.id], stages_of(part)
        self._judge = cache(self._judged)

    @cached_property
    def chains(self) -> list[Chain]:
        return chains(self.text)

    @cached_property
    def read(self) -> Statements:
        return Statements(self.chains, wants_interval=isinstance(self.step.value, Interval))

    @cached_property
    def evidence(self) -> Evidence:
        """After a wrong part, working may be from the student's own values or from the right ones."""
        routes = filter(None, [self.history.own_route(), MODEL])
        views = [Evidence(self.read.all, Milestones(self.part.working, self.part.id, route)) for route in routes]
        return max(views, key=lambda view: sum(map(view.is_sound, self.read.all))) if views[1:] else views[0]

    @cached_property
    def examiner(self) -> Examiner:
        return Examiner(self.evidence, self.stages)

    def mark(self) -> Marked:
        try:
            whole = self._judge(self.text)
        except Unreadable as fault:
            return self._unless_lost(self.as_script(), fault)
        has_working = _HAS_WORKING.search(self.text)
        is_column = whole.attempt.entry.is_column
        if has_working and is_column and whole.found.share < 1:
            return max(self._marked(whole), self.as_script(), key=lambda marked: marked[0].score)
        if has_working and not is_column and sum(bool(re.search(r"\d", c.sides[-1].text)) for c in self.chains) > 1:
            return self.as_script()
        if whole.found.share == 1 and not (whole.found.feedback and has_working):
            return self._full(whole)
        final = self.read.all[-1] if self.read.all and not is_column else None
        return (
            self._unfinished()
            if final and self._stops_short(final, whole.found)
            else self._marked(whole._replace(statement=final))
        )

    def _stops_short(self, final: Statement, found: Finding) -> bool:
        """A lone line may be a step on the way, and not an answer at all."""
        if found.share or not final.label or names_it(final.label, self.step):
            return False
        is_on_the_way = all(map(self.evidence.is_a_step, final.result.numbers))
        return is_on_the_way or names_something_else(final.label, self.step)

    def as_script(self) -> Marked:
        finals = final_answers(self.step, self.evidence, lambda s: answer.found if (answer := self._try(s)) else None)
        answers = [answer for answer in map(self._try, finals) if answer]
        marked = [self._unfinished()] if not answers or self._is_on_the_way(answers[0]) else []
        return max([*marked, *map(self._marked, [*answers, *self._lone_answer()])], key=lambda result: result[0].score)

    def _lone_answer(self) -> Iterator[_Answer]:
        """A wrong answer on a line of its own keeps what it would earn with no working round it."""
        lines = [x for x in self.text.splitlines() if x.strip() and (_ANSWER.match(x) or not _HAS_WORKING.search(x))]
        with suppress(Unreadable):
            if len(lines) == 1 and (answer := self._judge(lines[0])).found.share < 1 and answer.found.mistake:
                yield answer

    def _is_on_the_way(self, answer: _Answer) -> bool:
        """Whatever its label, a right step that ends sound working is not a wrong answer."""
        attempt, found, final = answer
        if found.share or found.mistake or not final or final.bare or attempt.entry.is_column:
            return False
        numbers, evidence = final.result.numbers, self.evidence
        is_a_step = any(map(evidence.is_a_step, numbers))
        return is_a_step and all(map(evidence.knows, numbers)) and all(map(evidence.is_sound, self.read.all))

    def _unless_lost(self, marked: Marked, fault: Unreadable) -> Marked:
        """What cannot be made out, or ends in an answer that cannot be read, is asked for again."""
        mark = marked[0]
        if isinstance(self.step.value, list) and self.read.faults and not mark.full:  # a cell may have been lost
            raise next(iter(self.read.faults.values())) if _HAS_WORKING.search(self.text) else fault
        is_working = any(
            s.worked or (s.label and not s.in_prose and _HAS_WORKING.search(self.text)) for s in self.read.all
        )
        last_fault = self.read.faults.get(self.chains[-1].line) if self.chains else None
        if not (mark.score or is_working) or (last_fault and mark.unfinished):
            raise last_fault if last_fault and len(self.chains) > 1 else fault
        return marked

    def _judged(self, text: str) -> _Answer:
        attempt = Attempt(self.part.working, TypedCells(self.step, text), self.history, self.part.ask.rules_out)
        return _Answer(attempt, judged(attempt))

    def _try(self, statement: Statement) -> _Answer | None:
        """A result that is rounded too far stands for the fuller one just before it."""
        try:
            answer = self._judge(statement.result.text)
            before = (f for f in statement.figures[-2:-1] if self.takes_fractions or not f.worked)
            fuller = (self._judge(f.text) for f in before if answer.found.too_coarse)
            return next((each for each in fuller if each.found.share == 1), answer)._replace(statement=statement)
        except Unreadable:
            return None

    def _marked(self, answer: _Answer) -> Marked:
        attempt, found, final = answer
        if found.share == 1:
            if (fault := self._behind(answer)) is None:
                return self._full(answer)
            found = fault
        mark = self._short(found, self.examiner.account(attempt, final, found), final)
        stops = attempt.entry.values[-1] is None and bool(final and final.parts)
        return replace(mark, read_as=attempt.entry.read_as, unfinished=stops), carried(attempt, found)

    def _behind(self, answer: _Answer) -> Finding | None:
        """An answer that passes only by rounding or by another convention may be seen to come from a fault instead."""
        attempt, found, final = answer
        if found.verdict != "correct" or not found.feedback:
            return None
        mistakes = named_mistakes(attempt) if found.by_rounding else ()
        shown = next((each for each in mistakes if shows_mistake(self.evidence, attempt, each)), None)
        return shown or (Finding("incorrect", 0) if final and self.examiner.is_a_fluke(attempt, final) else None)

    def _full(self, answer: _Answer) -> Marked:
        attempt, found, _ = answer
        feedback, marks = found.feedback, self.part.marks
        for mistake in named_mistakes(attempt)[:1] if found.by_rounding else ():
            feedback += f" A mistake gives this answer too, so see whether this applies: {mistake.feedback}"
        return Mark(found.verdict, marks, marks, feedback, None, attempt.entry.read_as), carried(attempt, found)

    def _unfinished(self) -> Marked:
        account = self.examiner.account(None, None, None)
        is_sound = bool(account.begun or account.sound) and all(map(self.evidence.is_confirmed, self.read.all))
        opening = "That is right so far, but it" if is_sound else "Not all of that could be confirmed, and it"
        opening = "It also" if account.bad_line else opening
        mark = self._short(Finding("incorrect", 0, f"{opening} stops short of {self.step.title}."), account, None)
        return replace(mark, unfinished=True), None

    def _short(self, found: Finding, account: Account, final: Statement | None) -> Mark:
        """Short of full marks: by the answer or by its stages, whichever gives more."""
        marks, score = self.part.marks, round(self.part.marks * found.share, 2)
        if self.method_marks and found.share:
            best_if_wrong = marks - min(stage.marks for stage in self.stages)
            score = max(in_halves(score, marks), best_if_wrong * found.too_coarse)
        earned = account.earned(self.stages) if self.method_marks else []
        if (by_stages := sum(stage.marks for stage in earned)) <= score:
            earned = []
        notes, bad_line = [found.feedback, earnings(earned)], None
        is_cells = isinstance(self.step.value, list) and bool(self.text) and not _HAS_WORKING.search(self.text)
        if not (found.share or is_cells) and (len(self.chains) > 1 or final is None or len(final.figures) > 1):
            bad_line = account.bad_line or (final.lines[-1] if final else None)
            notes += [f"Line {line} could not be read, and was passed over." for line in self.read.faults]
        if bad_line and (account.reason or self.chains[-1].line > 1 or final is None):
            where = f"Line {bad_line} is the first to go wrong" if self.chains[-1].line > 1 else "That line goes wrong"
            notes.insert(0, f"{where}: {account.reason}." if account.reason else f"{where}.")
        verdict: Verdict = "partial" if max(score, by_stages) else "incorrect"
        mark = Mark(verdict, max(score, by_stages), marks, " ".join(filter(None, notes)), found.mistake)
        stages = tuple(stage.title for stage in earned)
        return replace(mark, too_coarse=found.too_coarse, bad_line=bad_line, bad_cell=found.bad_cell, stages=stages)
