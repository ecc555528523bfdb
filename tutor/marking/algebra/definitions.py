"""A student's own definitions: `w_i = 1/v_i`, `g(x) = log x`, `s² = ...`, or a value for one of the symbols."""

import re

from solutions.formula.build import ZERO, is_op
from solutions.formula.calculus import rearrangements
from solutions.formula.reading.spelling import own_name, spelling
from solutions.formula.tree import Op, Sym, names, substitute
from tutor.marking.algebra.links import Links
from tutor.marking.algebra.scope import step_named, steps_in
from tutor.marking.algebra.sides import Side
from tutor.marking.algebra.statements import Statement
from tutor.marking.algebra.values import algebra_of

_ABBREVIATION = re.compile(r"[A-Z]{2}|ll|e|[a-z]{2,8}_[A-Za-z\d]{1,8}")
_CONDITION = re.compile(r"\b(?:at|when|for|if|from|to)\Z")


def defined_by(statement: Statement, sides: list[Side], links: Links) -> Side | None:
    """Enter any name that a statement defines, and return the side that gives that name."""
    head, last = sides[0], sides[-1]
    if statement.named:
        if (word := statement.lead.rpartition(" ")[2]).isalpha() and len(word) > 3 and head.trees:
            links.scope.define(word, head.tree)
        return None
    if statement.operator or (sides[1].run.unsure and not statement.defines and not head.free):
        return None
    is_random = isinstance(head.typed, Sym) and head.typed.name in links.scope.notation.random
    if is_random and is_op(sides[1].typed or ZERO, "+") and _solves_for_a_name(sides[1], head, links):
        return sides[1]
    if _defines(statement, head, sides[1:], links):
        return head
    may_define = statement.defines or (head.is_explicit and isinstance(last.typed, Sym))
    return last if may_define and _solves_for_a_name(last, head, links) else None


def renames_the_unknown(sides: list[Side], links: Links) -> bool:
    """A student who cannot type β may write `b`. That is taken up if it makes an equation hold at the solution."""
    unknown, pair = algebra_of(links.reader.target).unknown, sides[-2:]
    free = {name for side in pair for name in side.free}
    if not unknown or len(free) != 1 or len(pair) < 2 or not all(side.is_explicit for side in pair):
        return False
    (name,) = free
    if any(unknown in names(side.tree) or side.tree == Sym(name) for side in pair):
        return False
    left, right = (links.base.solved(substitute(side.tree, {name: Sym(unknown)})) for side in pair)
    if is_renamed := links.base.equal(left, right):
        links.scope.define(name, Sym(unknown))
    return is_renamed


def _defines(statement: Statement, head: Side, rest: list[Side], links: Links) -> bool:
    if not (usable := [side for side in rest if side.trees]):
        return False
    meaning = next((side for side in usable if side.is_explicit and names(side.tree)), usable[0])
    if isinstance(head.typed, Sym):
        return _defines_variable(statement, head, head.typed.name, meaning, _differ(head, usable[0], links), links)
    if _ABBREVIATION.fullmatch(head.run.text) and (head.free or _differ(head, usable[0], links)):
        links.scope.define(head.run.text, meaning.tree)
        return True
    match head.typed:
        case Op("call", (Sym(name), Sym(parameter))) if meaning.typed and name not in ("E", "V"):
            is_new = not head.trees or (_may_change(head, name, statement) and _differ(head, usable[0], links))
            if is_new and name not in names(meaning.typed):
                links.scope.define(name, links.scope.spelt_out(meaning.typed, (parameter,)), parameter)
                return True
    return _solves_for_a_name(head, meaning, links)


def _defines_variable(statement: Statement, head: Side, name: str, meaning: Side, differ: bool, links: Links) -> bool:
    """A name that is in use is defined again only if the line is false, and is not an attempt at a step."""
    scope, target = links.scope, links.reader.target
    if not head.trees:
        return False
    if not differ and name not in head.free:
        if statement.backwards and step_named(head.tree) and name in scope.variables and meaning.is_explicit:
            scope.define(name, meaning.tree)
        return False
    own, end = own_name(head.run.text, 0) or ("", 0)
    is_unindexed = end == len(head.run.text) and own not in scope.variables and name not in scope.functions
    if name in head.free or (is_unindexed and not spelling(name).fullmatch(head.run.text)):
        scope.define(name if name in head.free else own, meaning.tree)
        return True
    if _is_the_questions(head):
        is_spare = step_named(head.tree) not in ("", *scope.needed)
        if not (statement.defines or is_spare) or step_named(head.tree) == target.name or name not in scope.variables:
            return False
    elif _is_equation(statement, head, meaning, links):
        return False
    is_needed = name in (*names(target.value), *scope.unknowns) or (name in scope.symbols and not names(meaning.tree))
    if is_needed and name not in scope.own:
        links.settings[name] = links.base.of(meaning.tree)
    else:
        scope.define(name, meaning.tree)
    return True


def _is_equation(statement: Statement, head: Side, meaning: Side, links: Links) -> bool:
    """Does it bear on an unknown, and not just say where something holds, as "at t = 0" does?"""
    unknowns = {algebra_of(step).unknown for step in links.reader.leading}
    if not names(meaning.tree) and _CONDITION.search(statement.lead):
        return False
    bears = unknowns & {*names(links.base.of(head.tree)), *names(links.base.of(meaning.tree))}
    return bool(bears) and (not statement.defines or any(head.tree == Sym(x) for x in unknowns if x))


def _solves_for_a_name(holder: Side, other: Side, links: Links) -> bool:
    """`s² = ...`, `e^β = ψ` and `Y = μ + ε` define their one new name."""
    if len(holder.free) != 1 or not holder.is_explicit or other.free or not other.trees or "const" in holder.free:
        return False
    (name,) = holder.free
    for left, right in ((holder.tree, other.tree), *rearrangements(holder.tree, other.tree, name)):
        if left == Sym(name):
            links.scope.define(name, right)
            return True
    return False


def _may_change(head: Side, name: str, statement: Statement) -> bool:
    """A derivative is worked out, never defined, and a step keeps its letter unless that is taken for a dummy."""
    return not name.endswith("'") and (not _is_the_questions(head) or (statement.defines and bool(head.free)))


def _is_the_questions(head: Side) -> bool:
    """Is it a step, or one of the question's functions of time?"""
    return bool(steps_in(head.tree)) or any(name.endswith(")") for name in names(head.tree))


def _differ(head: Side, side: Side, links: Links) -> bool:
    if not head.trees:
        return True
    link = links.between(head, side, head, links.reader.step_of_head(head))
    return link == "false" or (link == "unchecked" and not steps_in(head.tree))
