"""The lines that a student would write between a symbolic step's rule and its result."""

from collections.abc import Mapping, Sequence

from solutions.blocks import Block, Equation, Text
from solutions.formula.build import ZERO, is_op, mul
from solutions.formula.calculus import is_closed, rearrangements, resolved, rules_used
from solutions.formula.tree import Expr, Op, Sym, names, substitute, walk
from solutions.working.display import listed
from solutions.working.notation import Line, Notation
from solutions.working.steps import Step

MOST_NODES = 120
"""A longer intermediate line helps nobody, and is left out."""


def usual_lines(put_in: Expr, result: Expr, notation: Notation) -> list[Line]:
    """For a rule with the earlier formulas put in: its raw result, or the rearranging of its equation."""
    match put_in:
        case Op("root", (f, Sym(x), *_)):
            return _solving(f, x, notation)
    forms = [put_in, *_integrated(put_in, notation), resolved(put_in)]
    return [(None, form) for form in dict.fromkeys(forms) if form != result and _is_short(form) and _is_shown(form)]


def line_blocks(step: Step) -> list[Block]:
    """The step as a solution prints it."""
    algebraic = step.algebraic
    assert algebraic is not None
    notation, lines = algebraic.notation, algebraic.lines()
    blocks: list[Block] = list(_rules_named([right for left, right in lines if left is None]))
    blocks += [Equation(notation.latex(left), [notation.latex(right)]) for left, right in lines if left is not None]
    sides = [step.formula] if step.formula else []
    for form in (right for left, right in lines if left is None):
        sides.append(_form_latex(form, notation))
    sides = list(dict.fromkeys([*sides, notation.latex(step.value)]))
    return [
        *blocks,
        Equation(step.symbol, [side for side in sides if side != step.symbol] or sides, algebraic.relation),
    ]


def rule_latex(rule: Expr, notation: Notation, steps: Mapping[str, Step]) -> str:
    """A rule in the symbols of the steps that it uses, as in `f(t)/S(t)`."""
    shown = {name: steps[name].symbol for name in names(rule) if name not in notation.symbols}

    def visit(expr: Expr) -> Expr:
        match expr:
            case Op("integral", (f, Sym(x), lower, upper)) if x in names(upper):
                dummy = _dummy(notation)
                moved = {name: Sym(f"{name}@") for name in names(f) if name in shown}
                shown.update({f"{name}@": shown[name].replace(f"({x})", f"({dummy})") for name in moved})
                return Op("integral", (substitute(f, {**moved, x: Sym(dummy)}), Sym(dummy), lower, upper))
            case Op(name, args):
                return Op(name, tuple(map(visit, args)))
        return expr

    return "" if any(is_op(node, "root") for node in walk(rule)) else notation.latex(visit(rule), shown)


def _solving(f: Expr, x: str, notation: Notation) -> list[Line]:
    from solutions.formula.algebra.closed_forms import real_symbols, tidied

    left, right = f.args if isinstance(f, Op) and f.name == "-" and x not in names(f.args[1]) else (f, ZERO)
    lines: list[Line] = [(left, right)]
    real = real_symbols(notation.domains)
    rearranged = [(a, tidied(b, real)) for a, b in rearrangements(left, right, x) if not is_op(a, "neg")]
    if not rearranged and isinstance(f, Op) and f.name == "-" and right == ZERO:
        lines.append((f.args[0], f.args[1]))
    elif not rearranged and isinstance(left, Op) and left.name == "/":
        lines.append((left.args[0], tidied(mul(right, left.args[1]), real)))
    return lines + [(a, b) for a, b in rearranged if a != Sym(x)][-3:]


def _integrated(put_in: Expr, notation: Notation) -> list[Expr]:
    """An integral as its antiderivative between the limits."""
    match put_in:
        case Op("integral", (f, Sym(x), lower, upper)) if is_closed(f):
            from solutions.formula.algebra.closed_forms import antiderivative, real_symbols, tidied

            real = real_symbols(notation.domains)
            if primitive := antiderivative(f, x, real):
                return [Op("between", (tidied(primitive, real), Sym(x), lower, upper))]
    return []


def _form_latex(form: Expr, notation: Notation) -> str:
    match form:
        case Op("between", (primitive, Sym(x), lower, upper)):
            inside = substitute(primitive, {x: Sym(_dummy(notation))}) if x in names(upper) else primitive
            return rf"\left[{notation.latex(inside)}\right]_{{{notation.latex(lower)}}}^{{{notation.latex(upper)}}}"
    return notation.latex(_with_dummies(form, notation))


def _with_dummies(expr: Expr, notation: Notation) -> Expr:
    match expr:
        case Op("integral", (f, Sym(x), lower, upper)) if x in names(upper):
            dummy = Sym(_dummy(notation))
            return Op("integral", (substitute(f, {x: dummy}), dummy, lower, upper))
        case Op(name, args):
            return Op(name, tuple(_with_dummies(arg, notation) for arg in args))
    return expr


def _dummy(notation: Notation) -> str:
    return next(letter for letter in "usxyzw" if letter not in notation.symbols)


def _rules_named(forms: Sequence[Expr]) -> list[Text]:
    derivatives = [node for form in forms[:1] for node in walk(form) if isinstance(node, Op) and node.name == "diff"]
    used = [rule for node in derivatives for rule in rules_used(resolved(node.args[0]), names(node.args[1])[0])]
    used = list(dict.fromkeys(used))
    return [Text(f"By the {listed(used)} rule{'s' * (len(used) > 1)}:")] if used else []


def _is_short(expr: Expr) -> bool:
    return sum(1 for _ in walk(expr)) <= MOST_NODES


def _is_shown(form: Expr) -> bool:
    """An integral is shown once, not again under its private variable, and a root is not shown at all."""
    return not any("#" in name for name in names(form)) and not any(is_op(node, "root") for node in walk(form))
