"""A student's own definitions: `w_i = 1/v_i`, `g(x) = log x`, `e^β = ψ`, or a value for one of the symbols."""

import re

from solutions.formula.calculus import rearrangements
from solutions.formula.reading.spelling import own_name, spelling
from solutions.formula.tree import Op, Sym, names, substitute
from tutor.marking.algebra.links import Links
from tutor.marking.algebra.scope import step_named, steps_in
from tutor.marking.algebra.sides import Side
from tutor.marking.algebra.statements import Statement
from tutor.marking.algebra.values import algebra_of

_CONDITION = re.compile(r"\b(?:at|when|for|if|from|to)\Z")


def defined_by(statement: Statement, sides: list[Side], links: Links) -> Side | None:
    """Enter any name that a statement defines, and return the side that gives that name."""
    scope, (head, *rest) = links.scope, sides
    if statement.named:
        if (word := statement.lead.rpartition(" ")[2]).isalpha() and len(word) > 3 and head.trees:
            scope.define(word, head.tree)
        return None
    if rest[0].run.unsure and not statement.defines and not (head.free and len(rest[0].run.text) > 9):
        return None
    if not statement.operator and _defines(statement, head, rest, links):
        return head
    if isinstance(last := sides[-1].typed, Sym) and sides[-1].free == {last.name} and head.trees and not head.free:
        if statement.defines or (head.is_explicit and last.name != "const"):
            scope.define(last.name, head.tree)
            return sides[-1]
    if statement.defines and head.is_explicit and _solves_for_a_name(sides[-1], head, links):
        return sides[-1]
    return None


def _defines(statement: Statement, head: Side, rest: list[Side], links: Links) -> bool:
    usable = [side for side in rest if side.trees]
    meaning = next((side for side in usable if side.is_explicit and names(side.tree)), next(iter(usable), None))
    match head.typed:
        case Op("call", (Sym(name), Sym(parameter))) if meaning and meaning.typed and name not in ("E", "V"):
            is_new = not head.trees or (_may_change(head, name, statement, links) and _differ(head, usable[0], links))
            if is_new and name not in names(meaning.typed):
                links.scope.define(name, links.scope.spelt_out(meaning.typed, (parameter,)), parameter)
                return True
        case Sym(name) if meaning:
            return _defines_variable(statement, head, name, meaning, _differ(head, usable[0], links), links)
        case Op() if meaning:
            return _solves_for_a_name(head, meaning, links)
    return False


def _defines_variable(statement: Statement, head: Side, name: str, meaning: Side, differ: bool, links: Links) -> bool:
    scope, target = links.scope, links.reader.target
    if head.free == {name} == set(names(head.tree) if head.trees else ()):
        scope.define(name, meaning.tree)
        return True
    if not head.trees:
        return False
    if not differ:
        if statement.backwards and step_named(head.tree) and name in scope.variables and meaning.is_explicit:
            scope.define(name, meaning.tree)
        return False
    if not spelling(name).fullmatch(head.run.text) and (own := own_name(head.run.text, 0)):
        if own[1] == len(head.run.text) and own[0] not in scope.variables:
            scope.define(own[0], meaning.tree)
            return True
    unknowns = {algebra_of(step).unknown for step in links.reader.leading}
    is_condition = not names(meaning.tree) and _CONDITION.search(statement.lead) is not None
    is_equation = bool(unknowns & {*names(links.base.of(head.tree)), *names(links.base.of(meaning.tree))})
    if steps_in(head.tree) or any(used.endswith(")") for used in names(head.tree)):
        if not statement.defines or step_named(head.tree) == target.name or name not in scope.variables:
            return False
    elif is_equation and not is_condition and (not statement.defines or name in unknowns):
        return False
    is_needed = name in (*names(target.value), *scope.unknowns) or (name in scope.symbols and not names(meaning.tree))
    if is_needed and name not in scope.own:
        links.settings[name] = links.base.of(meaning.tree)
    else:
        scope.define(name, meaning.tree)
    return True


def _may_change(head: Side, name: str, statement: Statement, links: Links) -> bool:
    """A derivative is worked out, never defined, and a step keeps its letter unless that is taken for a dummy."""
    if name.endswith("'"):
        return False
    is_questions = bool(steps_in(head.tree)) or any(used.endswith(")") for used in names(head.tree))
    return not is_questions or (statement.defines and bool(head.free))


def _differ(head: Side, side: Side, links: Links) -> bool:
    if not head.trees:
        return True
    claim = links.reader.step_of_head(head)
    link = links.between(head, side, head, claim)
    return link == "false" or (link == "unchecked" and not steps_in(head.tree))


def _solves_for_a_name(holder: Side, other: Side, links: Links) -> bool:
    """`s² = ...`, `1/w = ...` and `Y = μ + ε` define their one new name."""
    if len(holder.free) != 1 or not holder.is_explicit or other.free or not other.trees:
        return False
    (name,) = holder.free
    for left, right in rearrangements(holder.tree, other.tree, name):
        if left == Sym(name) and name != "const":
            links.scope.define(name, right)
            return True
    return False


def renames_the_unknown(sides: list[Side], links: Links) -> bool:
    """A student who cannot type β may write `b`. That is taken up if it makes an equation hold at the solution."""
    unknown, pair = algebra_of(links.reader.target).unknown, sides[-2:]
    free = {name for side in pair for name in side.free}
    if not unknown or len(free) != 1 or len(pair) < 2 or not all(side.is_explicit for side in pair):
        return False
    if any(unknown in names(side.tree) or side.tree == Sym(*free) for side in pair):
        return False
    left, right = (links.base.solved(substitute(side.tree, dict.fromkeys(free, Sym(unknown)))) for side in pair)
    if is_renamed := links.base.equal(left, right):
        links.scope.define(free.pop(), Sym(unknown))
    return is_renamed
