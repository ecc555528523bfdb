"""Whether one side of a statement equals the next: always, or at the solution for an unknown."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import Literal

from solutions.formula.build import ZERO, is_op
from solutions.formula.tree import Expr, Op, Sym, names, substitute, walk
from solutions.working.steps import Step
from tutor.marking.algebra.scope import steps_in
from tutor.marking.algebra.sides import Side, SideReader, moment_of
from tutor.marking.algebra.values import Unchecked, Values, algebra_of

Link = Literal["identity", "equation", "false", "unchecked"]


class Links:
    """After a slip, `own` holds what follows from it, and a line may agree with either that or `base`."""

    def __init__(self, reader: SideReader, base: Values) -> None:
        self.reader, self.scope = reader, reader.scope
        self.base = self.own = base
        self.settings: dict[str, Expr] = {}
        """Values that the student has given to the question's symbols, as in "when x = 1"."""

    def between(self, before: Side, side: Side, head: Side | None, claim: Step | None) -> Link:
        """`head` is the statement's label, if it has one, and `claim` is the step that its sides are said to be."""
        if not before.trees:
            return "unchecked"
        with suppress(Unchecked):
            for values, a, b in self._pairs(before, side):
                if values.equal(values.of(b), values.of(a), claim):
                    return _taking(before, a, side, b, "identity")
            for values, a, b in self._pairs(before, side):
                x, y = values.of(a), values.of(b)
                if self._may_be_equation(x, y, head, claim) and values.equal(values.solved(y), values.solved(x)):
                    return _taking(before, a, side, b, "equation")
                pairs = ((y, x), (values.solved(y), values.solved(x))) if self.settings else ()
                if any(values.equal(substitute(p, self.settings), substitute(q, self.settings)) for p, q in pairs):
                    return "unchecked"
            return "unchecked" if self._is_doubtful(before, side, claim) else "false"
        return "unchecked"

    def _pairs(self, before: Side, side: Side) -> Iterator[tuple[Values, Expr, Expr]]:
        return product(dict.fromkeys((self.own, self.base)), before.trees, side.trees)

    def _may_be_equation(self, x: Expr, y: Expr, head: Side | None, claim: Step | None) -> bool:
        """A named function of an unknown may be set to a value, but it is not equal to some other function of it."""
        unknowns = set(self.scope.unknowns)
        if not unknowns & {*names(x), *names(y)}:
            return False
        if y == ZERO or (claim and algebra_of(claim).unknown):
            return True
        if claim is self.reader.target and (moment_of(claim) or not unknowns & {*names(y)}) and head:
            return False
        is_label = head is not None and bool(steps_in(head.tree)) and _only(head.tree, "diff", "neg", "log")
        return not (is_label and head and unknowns & {*names(self.base.of(head.tree))} and unknowns & {*names(y)})

    def _is_doubtful(self, before: Side, side: Side, claim: Step | None) -> bool:
        """Names that mean nothing may be a general rule's, unless they are just the argument of a known function."""
        arguments = {
            names(node.args[-1])
            for node in walk(before.typed or ZERO)
            if isinstance(node, Op) and node.name in ("call", "diff")
        }
        dummies = {used[0] for used in arguments if len(used) == 1} if not before.is_explicit else set()
        constants = {"const"} if claim and algebra_of(claim).up_to else set()
        if (before.free | side.free) - dummies - constants or (before.free & dummies) - side.free:
            return True
        if side.run.proportional and not (claim and algebra_of(claim).up_to == "factor"):
            return True
        return any(s.run.unsure or _is_over_subjects(s.tree) for s in (before, side))


def _taking(before: Side, a: Expr, side: Side, b: Expr, link: Link) -> Link:
    before.take(a)
    side.take(b)
    return link


def _only(tree: Expr, *operations: str) -> bool:
    return all(isinstance(node, Sym) or is_op(node, *operations) for node in walk(tree))


def _is_over_subjects(tree: Expr) -> bool:
    """In `Π f(t_i) Π S(t_i)`, each product runs over only some of them."""
    return any(is_op(node, "sum", "prod") and any(is_op(inner, "at") for inner in walk(node)) for node in walk(tree))
