"""Marking a script in symbols: a derivation, which must show its working, or a formula, which need not."""

import math
import re
from collections.abc import Sequence

from solutions.formula.numerics.work import limited
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.typed import typed
from solutions.working.replay import MODEL
from tutor.marking.algebra.audit import Audit
from tutor.marking.algebra.credit import Credit
from tutor.marking.algebra.feedback import first_fault, passed_over, shortfall
from tutor.marking.algebra.final_answer import final_answer
from tutor.marking.algebra.ledger import without_constants
from tutor.marking.algebra.rules import carried, diagnosed, judged
from tutor.marking.algebra.sides import Side
from tutor.marking.algebra.statements import Statement, statements
from tutor.marking.history import History, Marked
from tutor.marking.mark import Mark
from tutor.marking.numbers.rules import FOLLOWED, Finding
from tutor.marking.stages import earnings
from tutor.questions import Part

MOST_ROUTES = 3
_CITES = re.compile(r"(?i)\b(?:(?:stated|given|required) (?:est|res|form)|as (?:required|stated|given)|QED)")


def mark_derivation(part: Part, text: str, history: History) -> Marked:
    """Full marks need the result, a real step towards it, and no false line."""
    with limited():
        credit = _best(part, text, statements(text), history, shown=True)
        answer = final_answer(credit)
        if not credit.complete:
            return _short_of_full(credit, answer)
        is_model = credit.values.route is MODEL
        return _marked(credit, answer, Finding("correct", 1) if is_model else Finding("follow-through", 1, FOLLOWED))


def mark_formula(part: Part, text: str, history: History, method_marks: bool) -> Marked:
    """The final answer decides, unless an earlier line misstates it or a step on the way to it."""
    with limited():
        credit = _best(part, text, script := statements(text), history, shown=False)
        answer, is_alone = final_answer(credit), len(script) == 1 and len(script[0].runs) <= 2
        if answer is None and not method_marks:
            return Mark("incorrect", 0, part.marks, shortfall(credit), unfinished=True), None
        if answer is None:
            return _short_of_full(credit, None)
        if answer.fault and is_alone:
            raise answer.fault
        given = without_constants(answer, credit.target)
        finding = judged(part.working, credit.target, given, history, part.ask.rules_out)
        misstated = [s for s in credit.found.slips if s.step in credit.audit.reader.leading and s.side is not answer]
        if method_marks and not finding.share:
            return _short_of_full(credit, answer, finding, numbered=not is_alone)
        if method_marks and misstated and finding.verdict == "correct" and not finding.rules:
            return _short_of_full(credit, answer)
        return _marked(credit, answer, finding)


def _best(part: Part, text: str, script: Sequence[Statement], history: History, *, shown: bool) -> Credit:
    """A student may work from the right answers to earlier parts, or from their own."""
    if not script:
        raise Unreadable("There is no formula here.", len(text.rstrip()))
    read, cites_result = [], _CITES.search(text, text.find("=") + 1) is not None
    for route in (MODEL, *history.wrong_routes())[
        : MOST_ROUTES if shown or len(script[0].runs) + len(script) > 3 else 1
    ]:
        read.append(credit := Credit(Audit(part, route, script, shown=shown), cites_result=cites_result))
        if credit.right and not credit.found.slips:
            break
    return max(read, key=lambda c: (min((s.side.run.start for s in c.found.slips), default=math.inf), bool(c.right)))


def _marked(credit: Credit, answer: Side | None, finding: Finding) -> Marked:
    marks, given = credit.audit.part.marks, without_constants(answer, credit.target) if answer else None
    feedback = f"{finding.feedback} {passed_over(credit.found)}".strip()
    mark = Mark(finding.verdict, marks * finding.share, marks, feedback, finding.mistake, typed(given) if given else "")
    return mark, carried(credit.target, given, finding)


def _short_of_full(
    credit: Credit, answer: Side | None, finding: Finding | None = None, numbered: bool = True
) -> Marked:
    """`finding` is of the answer, if it has been judged already. An answer with no working has no lines to number."""
    part, found = credit.audit.part, credit.found
    is_wrong = answer and not credit.is_right(answer) and (found.slips or answer not in found.answers)
    wrong = without_constants(answer, credit.target) if answer and is_wrong else None
    if finding is None:
        finding = (
            diagnosed(part.working, credit.target, wrong, [credit.values.route]) if wrong else Finding("incorrect", 0)
        )
    stages = credit.earned(answer if wrong else None, finding)
    bad_line, said = None, [shortfall(credit)]
    if wrong or found.slips:
        bad_line, what, finding = first_fault(credit, answer, finding)
        said = [f"Line {bad_line} is the first to go wrong: {what}." * numbered, finding.feedback]
    score, latest = sum(stage.marks for stage in stages), answer or next(reversed(found.last), None)
    mark = Mark(
        "partial" if score else "incorrect",
        score,
        part.marks,
        " ".join(filter(None, (*said, earnings(stages), passed_over(found)))),
        finding.mistake,
        typed(latest.tree) if latest and latest.is_explicit else "",
        bad_line=bad_line if numbered else None,
        stages=tuple(stage.title for stage in stages),
        unfinished=bad_line is None and not credit.finished,
    )
    return mark, carried(credit.target, wrong, finding)
