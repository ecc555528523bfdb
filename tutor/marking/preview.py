"""How a line that is being typed would be read, as maths. It never says whether the line is right."""

import re
from dataclasses import dataclass

from solutions.formula.latex import decimal_latex, latex, symbol_latex
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.tree import Expr, names
from tutor.marking.reading.numerals import Typed
from tutor.marking.reading.script import chains_of, lines_of
from tutor.questions import Part


@dataclass(frozen=True)
class Preview:
    formulas: tuple[str, ...] = ()
    """The LaTeX of each statement on the line."""
    doubt: str = ""
    """Why some of it has no reading, or has two."""


def preview(part: Part, text: str) -> Preview:
    """Of the last line, since those before it may define its names."""
    if part.options or part.takes.by_hand or not text.strip():
        return Preview()
    start = text.rstrip().rfind("\n") + 1
    try:
        return _in_symbols(part, text, start) if part.symbolic else _in_numbers(text[start:])
    except Unreadable as fault:
        return Preview(doubt=fault.reason)


def _in_numbers(text: str) -> Preview:
    """Only arithmetic, and a numeral that could be read in two ways, are worth showing back."""
    from tutor.marking.reading.statements import Statements

    read = Statements(chains_of(enumerate(lines_of(text), 1)), wants_interval=False)
    numbers = (number for statement in read.all for figure in statement.figures for number in figure.numbers)
    formulas = tuple(dict.fromkeys(filter(None, map(_worked, numbers))))
    return Preview(formulas, next((fault.reason for fault in read.faults.values()), ""))


def _worked(number: Typed) -> str:
    if number.value is None or number.value != number.value:
        return ""
    value = decimal_latex(f"{number.value:.6g}")
    return f"{latex(number.expr)} = {value}" if number.expr else value * bool(number.read_as)


def _in_symbols(part: Part, text: str, start: int) -> Preview:
    from solutions.formula.numerics.work import limited
    from solutions.working.replay import MODEL
    from tutor.marking.algebra.audit import Audit
    from tutor.marking.algebra.statements import statements

    with limited():
        if not (script := statements(text)):
            return Preview()
        audit = Audit(part, MODEL, script, shown=False)
    formulas, doubts = [], []
    for statement, sides in audit.read:
        here = [side for side in sides if side.run.start >= start]
        if statement.is_mention and statement.lead and not statement.concludes:
            continue
        doubts += [side.fault.reason for side in here if side.fault]
        if formula := "".join(
            (r" \propto " if side.run.proportional else " = ") * (side is not sides[0] or statement.named)
            + _printed(side.typed, audit.scope.notation.symbols)
            for side in here
            if side.typed
        ):
            formulas.append(formula)
    return Preview(tuple(formulas), doubts[0] if doubts else "")


def _printed(tree: Expr, symbols: dict[str, str]) -> str:
    return latex(tree, {name: symbols.get(name) or _own_symbol(name) for name in names(tree)})


def _own_symbol(name: str) -> str:
    """A name that the question does not print, such as `theta_hat`, `l''` or `E(T)`."""
    found = re.fullmatch(r"(\w+?)(?:_(hat|bar|tilde))?(_\w+)?('*)(\(.*\))?", name)
    if not found:
        return r"\,"
    stem, accent, index, primes, arguments = found.groups("")
    head = rf"\{accent}{{{symbol_latex(stem)}}}" + f"_{{{index[1:]}}}" * bool(index) if accent else ""
    return (head or symbol_latex(stem + index)) + primes + re.sub(r"\w+", lambda m: _own_symbol(m[0]), arguments)
