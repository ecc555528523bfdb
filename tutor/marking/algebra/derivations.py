"""Marking a script in symbols: a derivation, which must show its working, or a formula, which need not."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutions.blocks import literal
from solutions.formula.numerics.work import limited
from solutions.formula.reading.reader import read_formula
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.tree import Expr, names
from solutions.formula.typed import typed
from solutions.working.display import listed
from solutions.working.replay import MODEL
from tutor.marking.algebra.audit import Audit, without_constants
from tutor.marking.algebra.credit import Credit
from tutor.marking.algebra.rules import carried, diagnosed, judged
from tutor.marking.algebra.sides import Side
from tutor.marking.algebra.statements import Statement, statements
from tutor.marking.algebra.values import algebra_of
from tutor.marking.history import Answered, History
from tutor.marking.mark import Mark
from tutor.marking.numbers.rules import FOLLOWED, Finding
from tutor.marking.stages import earnings
from tutor.questions import Part

Marked = tuple[Mark, Answered | None]

MOST_ROUTES = 3
WRONG = Finding("incorrect", 0)
_CITES = re.compile(r"(?i)\b(?:stated|given|required|pooled estimate|weighted mean|the question|QED)\b")
_CONSTANTS = re.compile(r"const|[cCkKA](?:_\d)?")


def mark_derivation(part: Part, text: str, history: History) -> Marked:
    """Full marks need the result, a real step towards it, and no false line."""
    with limited():
        credit = _best(part, text, _script(text), history, shown=True)
        audit = credit.audit
        answer = _answer(credit, formula=False)
        if _is_complete(credit):
            found = Finding("correct", 1) if audit.links.base.route is MODEL else Finding("follow-through", 1, FOLLOWED)
            return _marked(credit, answer, found)
        return _short_of_full(credit, answer, None, shown=True)


def mark_formula(part: Part, text: str, history: History, method_marks: bool) -> Marked:
    """The final answer decides, unless a line misstates a step on the way to it, or gives another answer."""
    with limited():
        script = _script(text)
        credit = _best(part, text, script, history, shown=False)
        audit, answer = credit.audit, _answer(credit, formula=True)
        if answer and answer.fault and len(script) == 1 and len(script[0].runs) <= 2:
            raise answer.fault
        found = answer and judged(part.working, audit.target, _value(answer, audit), history, part.ask.rules_out)
        misstated = [slip for slip in audit.slips if slip.step in audit.reader.leading and slip.side is not answer]
        is_undone = found and found.verdict == "correct" and not found.rules and misstated
        if found and (not method_marks or (found.share and not is_undone)):
            return _marked(credit, answer, found)
        if not method_marks:
            return Mark("incorrect", 0, part.marks, _shortfall(credit), unfinished=True), None
        is_alone = len(script) == 1 and len(script[0].runs) <= 2
        return _short_of_full(credit, answer, None if is_undone else found, shown=False, numbered=not is_alone)


def _script(text: str) -> list[Statement]:
    if not (script := statements(text)):
        raise Unreadable("There is no formula here.", len(text.rstrip()))
    return script


def _best(part: Part, text: str, script: Sequence[Statement], history: History, *, shown: bool) -> Credit:
    """A student may work from the right answers to earlier parts, or from their own."""
    read, cites_result = [], _CITES.search(text.rstrip()[-60:]) is not None
    for route in (MODEL, *history.wrong_routes())[:MOST_ROUTES]:
        read.append(credit := Credit(Audit(part, route, script, shown=shown), cites_result=cites_result))
        if not credit.audit.slips and (credit.right or (shown and route is not MODEL)):
            break
    return max(read, key=lambda c: (min((s.side.run.start for s in c.audit.slips), default=1e9), bool(c.right)))


def _is_complete(credit: Credit) -> bool:
    return not credit.audit.slips and credit.finished and (credit.needs_no_working or credit.worked)


def _answer(credit: Credit, *, formula: bool) -> Side | None:
    """The last answer given. If there is none, and the script ends in something unreadable, that is refused."""
    audit = credit.audit
    right = credit.right or [end for end in audit.ends if formula and credit.is_right(end)]
    wrong = [slip.side for slip in audit.slips if slip.side in audit.answers]
    if right and not (wrong and wrong[-1].run.start > right[-1].run.start):
        return right[-1]
    if audit.answers:
        return audit.answers[-1]
    for offer in reversed(audit.offered):
        side = audit.reader.read(offer.run) if offer.free else offer
        if side.is_explicit and not _unknown_names(side, audit):
            return side if formula or audit.last == [offer] else None
        if offer is audit.last[-1] and side.fault and side.typed is None:
            raise side.fault
        if offer is audit.last[-1] and side.is_explicit and (formula or len(audit.last) == 1 or audit.forms):
            raise _unknown_symbol(side, min(_unknown_names(side, audit)), audit)
    if not audit.has_formulas:
        raise next((side.fault for side in audit.last if side.fault), Unreadable("There is no formula here.", 0))
    end = audit.ends[-1] if formula and audit.ends else None
    return end if end and end.is_explicit and not end.free and not audit.reached else None


def _unknown_names(side: Side, audit: Audit) -> set[str]:
    """A likelihood, or its log, may have an arbitrary constant."""
    return {name for name in side.free if not (algebra_of(audit.target).up_to and _CONSTANTS.fullmatch(name))}


def _unknown_symbol(side: Side, name: str, audit: Audit) -> Unreadable:
    symbols = tuple(audit.scope.notation.symbols)
    try:
        read_formula(side.run.text, symbols)
    except Unreadable as fault:
        if not audit.scope.own and "is not a symbol" in fault.reason:
            return fault.shifted(side.run.start)
    return Unreadable(f'"{name}" is not a symbol here. The symbols in use are {", ".join(symbols)}.', side.run.start)


def _value(answer: Side, audit: Audit) -> Expr:
    return without_constants(answer, audit.target)


def _marked(credit: Credit, answer: Side | None, found: Finding) -> Marked:
    audit, marks = credit.audit, credit.audit.part.marks
    given = answer and _value(answer, audit)
    feedback = " ".join(filter(None, (found.feedback, *_skipped(audit))))
    mark = Mark(found.verdict, marks * found.share, marks, feedback, found.mistake, typed(given) if given else "")
    return mark, carried(audit.target, given, found)


def _short_of_full(
    credit: Credit, answer: Side | None, judgement: Finding | None, *, shown: bool, numbered: bool = True
) -> Marked:
    audit, part = credit.audit, credit.audit.part
    given, route = answer and _value(answer, audit), audit.links.base.route
    is_wrong = answer is not None and not credit.is_right(answer) and (bool(audit.slips) or answer not in audit.answers)
    found = judgement or (diagnosed(part.working, audit.target, given, [route]) if given and is_wrong else WRONG)
    stages = credit.earned(answer if is_wrong else None, found, shown=shown)
    bad_line, said = None, [_shortfall(credit)]
    if is_wrong or audit.slips:
        bad_line, what, found = _first_fault(audit, answer, found)
        said = [f"Line {bad_line} is the first to go wrong: {what}." * numbered, found.feedback]
    score = sum(stage.marks for stage in stages)
    mark = Mark(
        "partial" if score else "incorrect",
        score,
        part.marks,
        " ".join(filter(None, (*said, earnings(stages), *_skipped(audit)))),
        found.mistake,
        _read_as(audit, given),
        bad_line=bad_line,
        stages=tuple(stage.title for stage in stages),
        unfinished=bad_line is None and not credit.finished,
    )
    return mark, carried(audit.target, given, found) if is_wrong else None


def _first_fault(audit: Audit, answer: Side | None, found: Finding) -> tuple[int, str, Finding]:
    """Its line, what is wrong with it, and the best explanation: that of the line, or else that of the answer."""
    if not audit.slips:
        assert answer is not None
        return answer.run.line, f"it is not {audit.target.title}", found
    slip, base = min(audit.slips, key=lambda slip: slip.side.run.line), audit.links.base
    if slip.step is None:
        return slip.side.run.line, "its two sides are not equal", found if found.mistake else WRONG
    if slip.side is not answer:
        own = diagnosed(audit.part.working, slip.step, base.of(without_constants(slip.side, slip.step)), [base.route])
        found = replace(own, rules=found.rules) if own.mistake or not found.mistake else found
    return slip.side.run.line, f"it is not {slip.step.title or f'${slip.step.symbol}$'}", found


def _shortfall(credit: Credit) -> str:
    algebraic, title = credit.algebraic, credit.target.title
    if credit.finished:
        opening = "The question gives that result." if algebraic.stated else "That is the right result."
        return f"{opening} Show the lines that lead to it."
    if credit.right and algebraic.form:
        return f"That is right so far. {algebraic.form.advice}"
    if credit.audit.forms:
        return f"That is right so far. Now write {title} in the question's symbols."
    return f"Nothing is wrong so far, but that stops short of {title}."


def _skipped(audit: Audit) -> Iterator[str]:
    if lines := sorted({side.run.line for side in audit.skipped}):
        where = f"line{'s' * (len(lines) > 1)} {listed([str(line) for line in lines])}"
        yield f"Part of {where} could not be read, and was passed over. {literal(str(audit.skipped[0].fault))}"


def _read_as(audit: Audit, given: Expr | None) -> str:
    end = audit.last[-1] if audit.last else None
    return typed(end.tree) if end and end.is_explicit else typed(given) if given else ""
