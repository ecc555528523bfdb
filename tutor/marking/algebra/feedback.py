"""What to tell a student about a script in symbols. None of it gives the answer away."""

from dataclasses import replace

from solutions.blocks import literal
from solutions.working.display import listed
from tutor.marking.algebra.credit import Credit
from tutor.marking.algebra.ledger import Ledger, without_constants
from tutor.marking.algebra.rules import diagnosed
from tutor.marking.algebra.sides import Side
from tutor.marking.numbers.rules import Finding


def first_fault(credit: Credit, answer: Side | None, diagnosis: Finding) -> tuple[int, str, Finding]:
    """Its line, what is wrong with it, and the best explanation: that of the line, or else that of the answer."""
    if not credit.found.slips:
        assert answer is not None
        return answer.run.line, f"it is not {credit.target.title}", diagnosis
    slip, values = min(credit.found.slips, key=lambda slip: slip.side.run.line), credit.values
    if slip.step is None:
        return (
            slip.side.run.line,
            "its two sides are not equal",
            diagnosis if diagnosis.mistake else Finding("incorrect", 0),
        )
    if slip.side is not answer:
        given = values.of(without_constants(slip.side, slip.step))
        own = diagnosed(credit.audit.part.working, slip.step, given, [values.route])
        diagnosis = replace(own, rules=diagnosis.rules) if own.mistake or not diagnosis.mistake else diagnosis
    return slip.side.run.line, f"it is not {slip.step.title or f'${slip.step.symbol}$'}", diagnosis


def shortfall(credit: Credit) -> str:
    """What a script with no false line still lacks."""
    algebraic, title = credit.algebraic, credit.target.title
    if credit.finished:
        opening = "The question gives that result." if algebraic.stated else "That is the right result."
        return f"{opening} Show the lines that lead to it."
    if credit.right and algebraic.form:
        return f"That is right so far. {algebraic.form.advice}"
    if credit.found.forms:
        return f"That is right so far. Now write {title} in the symbols that the question asks for."
    return f"That stops short of {title}."


def passed_over(found: Ledger) -> str:
    if not (lines := sorted({side.run.line for side in found.skipped})):
        return ""
    where = f"line{'s' * (len(lines) > 1)} {listed([str(line) for line in lines])}"
    return f"Part of {where} could not be read, and was passed over. {literal(str(found.skipped[0].fault))}"
