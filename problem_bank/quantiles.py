"""The extracts from statistical tables that a question needs, found from the formulas of its working."""

from collections.abc import Callable, Iterable

from problem_bank.fairness import QUANTILE_PLACES
from solutions import distributions
from solutions.blocks import Block, Table
from solutions.formula.calculate import calculate
from solutions.formula.tree import Op, number, walk
from solutions.formula.values import cells
from solutions.working import Working
from solutions.working.display import fixed
from solutions.working.steps import Step

_NORMAL_LEVELS = (0.8, 0.9, 0.95, 0.975, 0.99, 0.995)
_CORNER = "Probability below"


def tables_for(working: Working, steps: Iterable[Step]) -> list[Block]:
    """Each table holds more than the one value needed, so that choosing it stays part of the question."""
    formulas = [step.rule.formula for step in steps if step.printed and step.rule and step.rule.formula]
    nodes = [node for formula in formulas for node in walk(formula)]

    def arguments(function: str, position: int) -> set[float]:
        calls = [node for node in nodes if isinstance(node, Op) and node.name == function]
        found = (cell for call in calls for cell in cells(calculate(call.args[position], working.exact)))
        return {round(cell, 6) for cell in found if cell == cell}

    tables: list[Block] = []
    if (levels := arguments("qnorm", 0)) or number(1.96) in nodes:
        tables.append(normal_quantiles(levels))
    if scores := arguments("pnorm", 0):
        tables.append(_normal_probabilities(max(map(abs, scores))))
    if df := arguments("qchisq", 1):
        levels = {0.05, 0.95, 0.975, *arguments("qchisq", 0)}
        tables.append(_by_df(r"Quantiles of $\chi^2$", distributions.chi_square_quantile, levels, df))
    if df := arguments("qt", 1):
        tables.append(_by_df("Quantiles of $t$", distributions.t_quantile, {0.95, 0.975, *arguments("qt", 0)}, df))
    return tables


def normal_quantiles(levels: Iterable[float] = ()) -> Table:
    """At the usual levels, and these."""
    ordered = sorted({*_NORMAL_LEVELS, *(level for level in levels if 0 < level < 1)})
    row = [fixed(distributions.normal_quantile(p), QUANTILE_PLACES) for p in ordered]
    return Table([_CORNER, *map(fixed, ordered)], [["$z$", *row]], caption="Standard normal quantiles")


def _by_df(caption: str, quantile: Callable[[float, float], float], levels: set[float], needed: set[float]) -> Table:
    starts = {max(3 * ((round(df) - 2) // 3), 0) for df in needed}
    degrees = sorted({start + i for start in starts for i in range(1, 8 if start else 6)})
    rows = [[fixed(p), *(fixed(quantile(p, df), 3) for df in degrees)] for p in sorted(levels)]
    spans = [("", 1), ("Degrees of freedom", len(degrees))]
    return Table([_CORNER, *map(str, degrees)], rows, spans=spans, caption=caption)


def _normal_probabilities(largest: float) -> Table:
    halves = range(8 if largest > 2.9 else 6)
    rows = [[f"{i / 2:.1f}", *(fixed(distributions.normal_cdf(i / 2 + j / 10), 4) for j in range(5))] for i in halves]
    caption = r"Standard normal probabilities $\Phi(z)$: interpolate, and use $\Phi(-z) = 1 - \Phi(z)$"
    return Table(["$z$", *(f"+{j / 10:.1f}" for j in range(5))], rows, caption=caption)
