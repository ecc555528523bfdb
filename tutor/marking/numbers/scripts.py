"""Marking a numeric part from whatever was typed: an answer alone, or a script of working."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property

from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.values import Interval
from solutions.working.replay import MODEL
from tutor.marking.history import Answered, History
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

Judged = tuple[Attempt, Finding]


def mark_numbers(part: Part, text: str, history: History, method_marks: bool) -> tuple[Mark, Answered | None]:
    return _Script(part, text, history, method_marks).mark()


class _Script:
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
        return Evidence(self.read.all, Milestones(self.part.working, self.part.id, self.history.own_route() or MODEL))

    def mark(self) -> tuple[Mark, Answered | None]:
        """Text that reads as one answer is taken as one, unless it is set out in several equations."""
        whole, fault = None, None
        try:
            whole = self._judge(self.text)
        except Unreadable as error:
            fault = error
        has_working = bool(re.search(r"[=:≈＝]", self.text))
        if whole and (not has_working or self._is_one_statement(whole)):
            if whole[1].share == 1 and not (whole[1].by_rounding and has_working):
                return self._full(*whole)
            final = self.read.all[-1] if self.read.all and self._has_lines() else None
            if not (final and self._stops_short(final, whole[1])):
                return self._marked([(whole, final)])
        finals = final_answers(self.step, self.evidence, lambda s: (found := self._try(s)) and found[1])
        answers = [(found, final) for final in finals if (found := self._try(final))]
        mark, answered = self._marked(answers)
        if mark.full:
            return mark, answered
        last_fault = self.read.faults.get(self.chains[-1].line) if self.chains else None
        is_understood = (
            mark.score
            or any(s.label and not s.in_prose and has_working for s in self.read.all)
            or any(s.worked for s in self.read.all)
        )
        if fault and (not is_understood or (last_fault and not answers)):
            raise last_fault if last_fault and len(self.chains) > 1 else fault
        return mark, answered

    def _has_lines(self) -> bool:
        return not isinstance(self.step.value, list) or len(self.read.all) == 1

    def _is_one_statement(self, whole: Judged) -> bool:
        if isinstance(self.step.value, list):
            return whole[1].share > 0
        return sum(any(re.search(r"\d", side.text) for side in chain.sides[-1:]) for chain in self.chains) <= 1

    def _stops_short(self, final: Statement, found: Finding) -> bool:
        """A lone line may be a step on the way, and not an answer at all."""
        if found.share or not final.label or names_it(final.label, self.step):
            return False
        return names_something_else(final.label, self.step) or all(
            self.evidence.knows(x, roughly=False) and self.evidence.of(x) for x in final.result.numbers
        )

    def _judged(self, text: str) -> Judged:
        attempt = Attempt(self.part.working, TypedCells(self.step, text), self.history, self.part.ask.rules_out)
        return attempt, judged(attempt)

    def _try(self, statement: Statement) -> Judged | None:
        """A result that is rounded too far stands for the fuller one just before it."""
        try:
            found = self._judge(statement.result.text)
            fuller = [f for f in statement.figures[-2:-1] if not f.worked and found[1].too_coarse]
            return next((better for f in fuller if (better := self._judge(f.text))[1].share == 1), found)
        except Unreadable:
            return None

    def _full(self, attempt: Attempt, found: Finding) -> tuple[Mark, Answered]:
        marks = self.part.marks
        return Mark(found.verdict, marks, marks, found.feedback, None, attempt.entry.read_as), carried(attempt, found)

    def _marked(self, answers: Sequence[tuple[Judged, Statement | None]]) -> tuple[Mark, Answered | None]:
        results: list[tuple[Mark, Answered | None]] = []
        examiner = None
        for (attempt, found), final in answers:
            if found.share == 1:
                mistakes = named_mistakes(attempt) if found.by_rounding else ()
                if not (shown := next((each for each in mistakes if shows_mistake(self.evidence, each)), None)):
                    return self._full(attempt, found)
                found = shown
            examiner = examiner or Examiner(self.evidence, self.stages)
            mark = self._short(found, examiner.account(attempt, final, found), final)
            stops = None in attempt.entry.values[-1:] and final is not None and bool(final.parts)
            results.append((replace(mark, read_as=attempt.entry.read_as, unfinished=stops), carried(attempt, found)))
        if results:
            return max(results, key=lambda result: result[0].score)
        account = Examiner(self.evidence, self.stages).account(None, None, None)
        found = Finding(
            "incorrect", 0, f"{'It also' if account.bad_line else 'That'} stops short of {self.step.title}."
        )
        return replace(self._short(found, account, None), unfinished=True), None

    def _short(self, found: Finding, account: Account, final: Statement | None) -> Mark:
        """Short of full marks, by the answer or by its stages, whichever gives more."""
        marks, notes = self.part.marks, [found.feedback]
        earned = account.earned(self.stages) if self.method_marks else []
        score = round(marks * found.share, 2)
        if self.method_marks and found.share:
            floor = marks - min(stage.marks for stage in self.stages) if found.too_coarse else 0
            score = max(in_halves(score, marks), floor)
        if found.too_coarse and found.share or sum(stage.marks for stage in earned) <= score:
            earned = []
        has_lines = bool(self.read.all) and (len(self.chains) > 1 or final is None or len(final.figures) > 1)
        bad_line = (account.bad_line or (final.lines[-1] if final else None)) if has_lines and not found.share else None
        if bad_line:
            where = f"Line {bad_line} is the first to go wrong" if self.chains[-1].line > 1 else "That line goes wrong"
            notes.insert(0, f"{where}: {account.reason}." if account.reason else f"{where}.")
        notes += [
            earnings(earned),
            *(f"Line {line} could not be read, and was passed over." for line in self.read.faults if has_lines),
        ]
        score = sum(stage.marks for stage in earned) or score
        verdict: Verdict = "partial" if score or found.share else "incorrect"
        titles = tuple(stage.title for stage in earned)
        return Mark(
            verdict,
            score,
            marks,
            " ".join(filter(None, notes)),
            found.mistake,
            too_coarse=found.too_coarse,
            bad_line=bad_line,
            stages=titles,
        )
