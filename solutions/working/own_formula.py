"""Numeric steps that are printed as plain arithmetic, and yet follow through from a student's own formula."""

import math
from collections.abc import Callable, Mapping

from solutions.formula.calculus import resolved
from solutions.formula.numerics.floating import approximate, find_root
from solutions.formula.tree import Expr, names
from solutions.formula.values import Value
from solutions.working.rules import Rule, RuleSource, rule_for
from solutions.working.working import Working


def unless_own(w: Working, usual: RuleSource, step: str, own: Callable[[Expr], float]) -> Rule:
    """The usual rule, whose inputs may be rounded, except where a symbolic step's formula is not the model's.

    `own` then gives the value from that formula. If the working has no such step, this is just the usual rule.
    """
    rule = rule_for("", usual)
    if step not in w.steps:
        return rule

    def calculate(values: Mapping[str, Value]) -> Value:
        if values[step] == w[step]:
            return rule.calculate(values)
        return math.nan if values[step] is None else own(resolved(values[step]))

    return Rule((*rule.inputs, step), calculate, rule.formula)


def value_of(formula: Expr, point: Mapping[str, float]) -> float:
    """NaN if the formula uses a symbol that has no value here."""
    return approximate(formula, point) if set(names(formula)) <= set(point) else math.nan


def root_of(formula: Expr, symbol: str, low: float, high: float) -> float:
    """Where a formula in one symbol is zero, or NaN."""
    try:
        return find_root(lambda x: value_of(formula, {symbol: x}), low, high)
    except ArithmeticError:
        return math.nan
