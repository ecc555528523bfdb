"""The risks of a 2×2 table, with their ratio and their difference.

The fields `a` and `b` count the first group with and without the outcome, and `c` and `d` the comparison group.
"""

import math
from collections.abc import Sequence
from functools import partial

from solutions.blocks import Equation
from solutions.errors import DataError
from solutions.formula.values import Interval
from solutions.shared.contingency import corrections, pearson_formula
from solutions.shared.intervals import TEST_BASED, allow_test_based, ratio_interval, wald_interval
from solutions.shared.score import Z, koopman, miettinen_nurminen, newcombe
from solutions.shared.software import NO_LIMITS, computed, in_full
from solutions.working import COUNT, DIFFERENCE, PROBABILITY, RATIO, VARIANCE, Working, call
from solutions.working.rounding import careful


def risks(
    w: Working,
    names: Sequence[str] = ("risk_exposed", "risk_unexposed"),
    groups: Sequence[str] = ("the exposed group", "the unexposed group"),
) -> None:
    """Add the groups' sizes, `n_1` and `n_0`, and their risks."""
    for name, group, index, (events, rest) in zip(names, groups, "10", (("a", "b"), ("c", "d")), strict=True):
        if w[events] + w[rest] == 0:
            raise DataError(events, f"and {rest} are both 0, so {group} has nobody in it")
        w.step(f"n_{index}", f"{events} + {rest}", COUNT, f"n_{index}", f"the size of {group}")
        w.why(f"In {group}, add the number with the outcome, ${events}$, to the number without it, ${rest}$.")
        w.step(name, f"{events} / n_{index}", PROBABILITY, f"p_{index}", f"the risk in {group}")
        w.why("A risk is the share of a group who have the outcome.")
        w.mistake(
            "odds_for_risk",
            f"{events} / {rest}",
            "That uses odds. A risk divides by the whole group, not by those without the outcome.",
        )
        w.mistake(
            "wrong_total",
            f"{events} / (a + c)",
            "That divides by everyone with the outcome. A group's risk divides by the size of that group.",
        )


def sizes_given(w: Working) -> None:
    """Reword `risks` for a question that prints each group's size, and not its number without the outcome."""
    for size, (events, rest) in (("n_1", "ab"), ("n_0", "cd")):
        step = w.steps[size]
        w.why(
            f"Take {step.title} from the question. Of these, ${events}$ have the outcome and ${rest}$ do not.",
            step=size,
        )
        step.lines = partial(
            list,
            [
                Equation(size, [str(w[size])]),
                Equation(rest, [f"{size} - {events}", f"{w[size]} - {w[events]}", str(w[rest])]),
            ],
        )


def risk_ratio(w: Working, names: Sequence[str] = ("risk_exposed", "risk_unexposed")) -> None:
    """After `risks`, add `risk_ratio`, `var_log_rr` and `risk_ratio_ci`."""
    first, comparison = names
    w.step("risk_ratio", f"{first} / {comparison}", RATIO, r"\mathrm{RR}", "the risk ratio")
    w.why("Divide the risk in the first group by the risk in the comparison group.")
    w.mistake("inverted", "1 / risk_ratio", "That ratio is upside down: the comparison group's risk goes underneath.")
    w.mistake("odds_ratio", "a*d / (b*c)", "That uses the odds ratio. Each risk has its whole group underneath.")

    symbol = r"\mathrm{Var}(\log \mathrm{RR})"
    w.step("var_log_rr", "1/a - 1/n_1 + 1/c - 1/n_0", VARIANCE, symbol, "the variance of the log of the risk ratio")
    w.why("Each log risk has variance one over the events minus one over the group's size, and the two add.")
    for name in ("odds_ratio_variance", "odds_ratio"):  # alone, or with the odds ratio itself
        w.mistake(
            name,
            "1/a + 1/b + 1/c + 1/d",
            "That is worked for a log odds ratio. In a risk ratio's variance, subtract the sizes' reciprocals.",
        )
    w.mistake(
        "sizes_added",
        "1/a + 1/n_1 + 1/c + 1/n_0",
        "In the variance, the reciprocals of the groups' sizes are subtracted, not added.",
    )
    w.mistake("se_for_variance", "sqrt(var_log_rr)", "That has a square root too many: the sum itself is the variance.")
    ratio_interval(w, "risk_ratio", variance="var_log_rr")
    w.convention("score", computed(koopman, *"abcd", absent=NO_LIMITS), "Those are Koopman's score limits.")
    allow_test_based(w, "risk_ratio", "a * (c + d) / (c * (a + b))", pearson_formula())
    for way, ((a, b, c, d), note) in corrections(w).items():
        w.convention(way, in_full(f"{a} * ({c} + {d}) / ({c} * ({a} + {b}))"), note, step="risk_ratio")
        w.convention(way, in_full(f"1/{a} - 1/({a} + {b}) + 1/{c} - 1/({c} + {d})"), note, step="var_log_rr")


def risk_difference(
    w: Working, names: Sequence[str] = ("risk_exposed", "risk_unexposed"), title: str = "the risk difference"
) -> None:
    """After `risks`, add `risk_difference`, `se_risk_difference` and `risk_difference_ci`."""
    first, comparison = names
    w.step("risk_difference", f"{first} - {comparison}", DIFFERENCE, r"\mathrm{RD}", title)
    w.why("Subtract the risk in the comparison group from the risk in the first group.")
    w.mistake("reversed", "-risk_difference", "That subtracts the wrong way round: take the comparison group's away.")

    one, zero = f"{first} * (1 - {first}) / n_1", f"{comparison} * (1 - {comparison}) / n_0"
    symbol = r"\mathrm{SE}(\mathrm{RD})"
    w.step("se_risk_difference", f"sqrt({one} + {zero})", VARIANCE, symbol, f"the standard error of {title}")
    w.why("The groups are independent, so the binomial variances of their risks add.")
    w.mistake("root_left_out", f"{one} + {zero}", "That uses the variance. The standard error is its square root.")
    w.mistake(
        "errors_added",
        f"sqrt({one}) + sqrt({zero})",
        "That adds two standard errors. Add the variances, and then take the square root.",
    )
    allow_rounded_variances(w, first, "n_1", comparison, "n_0")
    difference_interval(w, "risk_difference", "se_risk_difference", first, "n_1", comparison, "n_0")


def difference_interval(w: Working, difference: str, se: str, *risks_and_sizes: str) -> None:
    """Add `DIFFERENCE_ci` for a difference in risks, given the steps that hold each group's risk and size."""
    p_1, n_1, p_0, n_0 = risks_and_sizes
    wald_interval(w, f"{difference}_ci", difference, se=se)
    w.convention(
        "continuity_correction",
        in_full(f"pm({difference}, 1.96 * {se} + (1/{n_1} + 1/{n_0}) / 2)"),
        "That uses a continuity correction, as R's prop.test does.",
    )
    for name, limits, note in (
        ("newcombe", newcombe, "That is Newcombe's interval, from each group's Wilson limits."),
        ("score", miettinen_nurminen, "Those are Miettinen and Nurminen's score limits."),
        ("agresti_caffo", _agresti_caffo, "That adds one to each cell, as Agresti and Caffo advise."),
        ("test_based", _test_based, f"{TEST_BASED} It pools the groups' risks, which an interval usually does not."),
    ):
        w.convention(name, computed(limits, p_1, n_1, p_0, n_0, absent=NO_LIMITS), note)


def _agresti_caffo(p_1: float, n_1: float, p_0: float, n_0: float) -> Interval:
    one, zero = (p_1 * n_1 + 1) / (n_1 + 2), (p_0 * n_0 + 1) / (n_0 + 2)
    return _around(one - zero, one * (1 - one) / (n_1 + 2) + zero * (1 - zero) / (n_0 + 2))


def _test_based(p_1: float, n_1: float, p_0: float, n_0: float) -> Interval:
    pooled = (p_1 * n_1 + p_0 * n_0) / (n_1 + n_0)
    return _around(p_1 - p_0, pooled * (1 - pooled) * (1 / n_1 + 1 / n_0))


def _around(centre: float, variance: float) -> Interval:
    return Interval(centre - Z * math.sqrt(variance), centre + Z * math.sqrt(variance))


def allow_rounded_variances(w: Working, *risks_and_sizes: str) -> None:
    """Accept the latest step, the standard error of a difference in risks, with each variance jotted down first."""

    def error(p_1: float, n_1: float, p_0: float, n_0: float) -> float:
        return math.sqrt(sum(careful(p * (1 - p) / n, 4, False) for p, n in ((p_1, n_1), (p_0, n_0))))

    note = "Rounding each group's variance has moved your answer a little. Carry more digits."
    w.convention("variances_rounded", call(error, *risks_and_sizes), note)
