"""Whether a true line is a real step towards a result, and not the result in disguise or a truth beside the point.

A landmark is a piece of the method, such as the squared slope in the delta method, that the result no longer shows.
Landmarks are recognised by their values, so a student's own names and order make no difference.
"""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import combinations

from solutions.formula.build import TWO, is_op, power
from solutions.formula.calculus import is_closed, resolved
from solutions.formula.tree import Expr, Op, Sym, names, substitute, walk
from solutions.formula.typed import typed
from solutions.working.steps import Step
from tutor.marking.algebra.ledger import Ledger
from tutor.marking.algebra.scope import MOMENTS, step_named, step_of, steps_in
from tutor.marking.algebra.sides import is_explicit, moment_of
from tutor.marking.algebra.values import Print, Values, algebra_of

MOST_FACTORS = 12


class RealSteps:
    def __init__(self, values: Values, target: Step, leading: Iterable[Step]) -> None:
        self.values, self.target, self.leading = values, target, list(leading)
        self.result = values.step(target.name)

    def in_form(self, tree: Expr) -> bool:
        """Does a formula that is worth the result show where the result comes from?"""
        named = {node for node in _outer_nodes(tree) if step_named(node) or is_op(node, *MOMENTS)}
        inside = [self.values.of(node.args[0]) for node in named if isinstance(node, Op)]
        if step_of(self.target.name) in named or any(is_op(node, "sum") for f in inside for node in walk(f)):
            return False
        if named and len(named | {node for node in _outer_nodes(tree) if isinstance(node, Sym)}) > 1:
            return True
        if any(is_op(node, "integral", "at", "diff") and is_explicit(node.args[0]) for node in walk(tree)):  # type: ignore[union-attr]
            return True
        rule = algebra_of(self.target).rule or self.result
        if isinstance(tree, Op) and is_closed(tree) and {*steps_in(tree)} - {*names(rule)}:
            return True
        own_lines = {typed(resolved(form)) for form in algebra_of(self.target).landmarks()} - {typed(self.result)}
        if typed(tree) in own_lines:
            return True
        return self.has_landmark(tree) and not (is_explicit(tree) and self._is_reordered(tree))

    def has_landmark(self, tree: Expr) -> bool:
        pieces = (node for node in _outer_nodes(tree) if is_explicit(node))
        return any(
            not _among(found, self._shown)
            and (
                _among(found, self._method)
                or (_among(upturned := _upturned(found), self._method) and not _among(upturned, self._shown))
            )
            for found in self._prints(piece for piece in pieces if isinstance(piece, Op))
        )

    def resembles(self, tree: Expr) -> bool:
        """Has a wrong formula a piece of the method in it, if only as some neighbouring factors?"""
        factors = [
            found if on_top else _upturned(found)
            for factor, on_top in _factors(tree)
            for found in self._prints([factor])
        ][:MOST_FACTORS]
        runs = (factors[start:end] for start, end in combinations(range(len(factors) + 1), 2) if end - start > 1)
        products = (tuple(map(math.prod, zip(*run, strict=True))) for run in runs)
        return self.has_landmark(tree) or any(_among(product, self._method) for product in products)

    def in_identity(self, head: Expr | None, side: Expr) -> bool:
        """Does `head = side` work out something that the result is made of? With no head, `side` is some derivative."""
        if head is not None and is_explicit(head):
            return head != side and (self.has_landmark(head) or self.in_expansion(head, side))
        if head is not None and self._is_beside_the_point(head):
            return False
        free, goal = self.values.scope.free_in(side), self.values.print_of(self.result)
        symbols = [Sym(name) for name in self.values.notation.symbols] if len(free) == 1 else []
        forms = [substitute(side, dict.fromkeys(free, symbol)) for symbol in symbols] or [side]
        pieces = [*self._method, *self._shown]
        return any(
            _among(tuple(x * x for x in found), [goal]) or _among(found, pieces) or _among(_upturned(found), pieces)
            for found in self._prints(forms)
            if head is None or is_op(head, "diff") or not _is_multiple(found, goal)
        )

    def in_expansion(self, head: Expr, side: Expr) -> bool:
        """Is `side` a tangent to `head`: in the same random variable and its mean, and alike to first order?"""
        shared = {*names(head)} & {*names(side)} & {*self.values.notation.random, *self.values.scope.facts}
        return bool(shared and {*names(side)} - {*names(head)} and self.values.linear_alike(head, side))

    def in_equation(self, left: Expr, right: Expr, solving: Step) -> bool:
        """Is this an equation for an unknown that is neither the question's own nor the solution lightly disguised?"""
        algebraic, solution = algebra_of(solving), self.values.step(solving.name)
        x = Sym(algebraic.unknown or "")
        trees = [substitute(side, {step_of(solving.name).name: x}) for side in (left, right)]
        if not any(is_explicit(tree) and names(tree) for tree in trees):
            return False
        sides = [self.values.of(tree) for tree in trees]
        holding = [side for side in sides if x.name in names(side)]
        is_once = sum(node == x for side in sides for node in walk(side)) == 1
        if not holding or (is_once and names(holding[0]) == (x.name,)):
            return False
        gap = self.values.print_of(Op("-", tuple(sides)))
        if math.isclose(*(self.values.print_of(side)[0] for side in sides), rel_tol=1e-9):
            return False
        assert isinstance(algebraic.rule, Op)
        given = algebraic.rule.args[0]
        is_given = set(names(given)) <= set(self.values.notation.symbols) and _among(gap, self._prints([given]))
        return not is_given and not _is_multiple(gap, self.values.print_of(Op("-", (x, solution))))

    def in_inputs(self, found: Ledger) -> bool:
        """Is everything stated that the rule combines or solves? A single input needs its rule, or a law, as well."""
        algebraic, scope = algebra_of(self.target), self.values.scope
        stated = found.reached - {self.target.name}
        if any(isinstance(form, Op) and set() < {*steps_in(form)} <= stated for form in found.forms):
            return True
        inputs = {name for name in names(algebraic.rule or self.result) if name not in algebraic.notation.symbols}
        has_law = any(head and len(scope.free_in(head)) > 1 for head, _ in found.identities)
        is_stated = all(name in stated or not scope.working.steps[name].printed for name in inputs)
        return is_stated and bool(inputs & stated) and (len(inputs) > 1 or bool(algebraic.unknown) or has_law)

    @cached_property
    def _shown(self) -> list[Print]:
        return self._prints(walk(self.result))

    @cached_property
    def _method(self) -> list[Print]:
        forms = [form for step in self.leading for form in (*algebra_of(step).landmarks(), self.values.step(step.name))]
        forms += [form for mean, spread in self.values.laws.values() for form in (power(mean, TWO), spread)]
        return self._prints(node for form in forms for node in walk(resolved(form)) if isinstance(node, Op))

    def _is_beside_the_point(self, head: Expr) -> bool:
        """A step that is already known, a variable's own mean or variance, or a mean where a variance is wanted."""
        match head:
            case Op("E" | "Var", (Sym(),)):
                return True
            case Op("E", (inner,)):
                return moment_of(self.target) != "E" and not is_op(inner, "^")
        return bool(step_named(head))

    def _prints(self, formulas: Iterable[Expr]) -> list[Print]:
        usable = (f for f in dict.fromkeys(formulas) if names(f) and is_closed(f) and not steps_in(f))
        return [self.values.print_of(f) for f in usable]

    def _is_reordered(self, tree: Expr) -> bool:
        """Is it a product of just the result's factors, apart from numbers, on the same sides of the line?"""
        ours, theirs = (
            [self._prints(f for f, up in _factors(x) if up == top) for top in (True, False)]
            for x in (tree, self.result)
        )
        is_same = (len(a) == len(b) and all(_among(f, b) for f in a) for a, b in zip(ours, theirs, strict=True))
        return sum(map(len, ours)) > 1 and all(is_same)


def _factors(tree: Expr, on_top: bool = True) -> Iterator[tuple[Expr, bool]]:
    if isinstance(tree, Op) and tree.name in ("*", "/", "neg"):
        for i, arg in enumerate(tree.args):
            yield from _factors(arg, on_top != (tree.name == "/" and i == 1))
    else:
        yield tree, on_top


def _outer_nodes(tree: Expr) -> Iterator[Expr]:
    """Every node but those inside a mean or a variance, and the variables of operators."""
    yield tree
    if isinstance(tree, Op) and tree.name not in MOMENTS:
        for arg in tree.args[:1] if tree.name in ("diff", "at", "integral") else tree.args:
            yield from _outer_nodes(arg)


def _among(found: Print, known: Iterable[Print]) -> bool:
    """Whatever its sign."""
    return any(all(math.isclose(abs(x), abs(y), rel_tol=1e-9) for x, y in zip(found, k, strict=True)) for k in known)


def _upturned(found: Print) -> Print:
    return tuple(1 / x if x else math.nan for x in found)


def _is_multiple(a: Print, b: Print) -> bool:
    return math.isclose(a[0] * b[1], a[1] * b[0], rel_tol=1e-9)
