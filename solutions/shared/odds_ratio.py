"""The odds ratio of a 2×2 table."""

from collections.abc import Callable, Sequence
from functools import partial

from solutions.formula.values import Value, is_defined
from solutions.shared.contingency import corrections, pearson_formula
from solutions.shared.exact import Cells, conditional_estimate, exact_limits, median_unbiased_estimate
from solutions.shared.intervals import allow_test_based, ratio_interval
from solutions.shared.score import cornfield
from solutions.shared.software import NO_LIMITS, computed, in_full
from solutions.working import RATIO, VARIANCE, Working

HYPERGEOMETRIC = "(a+b)*(c+d)*(a+c)*(b+d) / ((a+b+c+d)^2 * max(a+b+c+d - 1, 1))"
"""The variance of `a`, given the margins, if there is no association."""
CONDITIONAL = "That conditions on the table's margins, as R's exact tests do."
MID_P = "That conditions on the table's margins and uses mid-p tails."


def odds_ratio(
    w: Working,
    name: str = "odds_ratio",
    variance: str = "var_log_or",
    *,
    cells: Sequence[str] = ("a", "b", "c", "d"),
    symbol: str = r"\mathrm{OR}",
    title: str = "the odds ratio",
    odds: Sequence[str] = (),
) -> None:
    """Add the ratio, the variance of its log, and `NAME_ci`. The cells may be columns, for a table on each row.

    If two steps that hold `odds` are named, the ratio is worked from them, so that it follows through.
    """
    a, b, c, d = cells
    from_odds = odds and all(is_defined(w[step]) for step in odds)
    w.step(name, " / ".join(odds) if from_odds else f"{a}*{d} / ({b}*{c})", RATIO, symbol, title)
    w.why("Divide the odds of the outcome in the first group by its odds in the comparison group.")
    w.mistake("inverted", f"1 / {name}", "That ratio is upside down: the comparison group's odds go underneath.")
    w.mistake(
        "risk_ratio",
        f"({a} / ({a} + {b})) / ({c} / ({c} + {d}))",
        "That uses a ratio of risks. Odds divide those with the outcome by those without it, not by the total.",
    )

    log_symbol = rf"\mathrm{{Var}}(\log {symbol})"
    w.step(variance, f"1/{a} + 1/{b} + 1/{c} + 1/{d}", VARIANCE, log_symbol, f"the variance of the log of {title}")
    w.why("The variance of a log odds ratio is the sum of the reciprocals of the four counts.")
    w.mistake(
        "se_for_variance", f"sqrt({variance})", "That has a square root too many: the sum itself is the variance."
    )
    w.mistake(
        "risk_ratio",
        f"1/{a} - 1/({a} + {b}) + 1/{c} - 1/({c} + {d})",
        "That is worked for a ratio of risks. An odds ratio's variance adds the reciprocals of the four counts.",
    )
    ratio_interval(w, name, variance=variance)
    for way, ((a, b, c, d), note) in corrections(w, cells).items():
        w.convention(way, in_full(f"{a}*{d} / ({b}*{c})"), note, step=name)
        w.convention(way, in_full(f"1/{a} + 1/{b} + 1/{c} + 1/{d}"), note, step=variance)
    _allow_other_limits(w, name, cells)


def robins_variance(top: str, bottom: str, size: str) -> str:
    """Robins, Breslow and Greenland's variance of a log Mantel-Haenszel odds ratio, from ad/n, bc/n and n."""
    return (
        f"sum((a+d)/{size} * {top}) / (2*sum({top})^2) + sum((b+c)/{size} * {bottom}) / (2*sum({bottom})^2)"
        f" + sum((a+d)/{size} * {bottom} + (b+c)/{size} * {top}) / (2*sum({top})*sum({bottom}))"
    )


def _allow_other_limits(w: Working, name: str, cells: Sequence[str]) -> None:
    for way, (estimate, limits, note) in _EXACT.items():
        w.convention(way, computed(estimate, *cells), note, step=name)
        w.convention(way, computed(limits, *cells, absent=NO_LIMITS), note)
    w.convention("score", computed(cornfield, *cells, absent=NO_LIMITS), "Those are Cornfield's score limits.")
    allow_test_based(w, name, "{0}*{3} / ({1}*{2})".format(*cells), pearson_formula(cells))


def _of_table(function: Callable[[Cells], Value]) -> Callable[..., Value]:
    return lambda a, b, c, d: function(((a, d), (b, c)))


_EXACT = {
    "exact": (_of_table(conditional_estimate), _of_table(exact_limits), CONDITIONAL),
    "mid_p": (_of_table(median_unbiased_estimate), _of_table(partial(exact_limits, mid_p=True)), MID_P),
}
