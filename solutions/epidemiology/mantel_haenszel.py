"""Crude, stratum and Mantel-Haenszel odds ratios."""

import math

from solutions.blocks import Table
from solutions.errors import DataError
from solutions.figures import Axis, Estimate, Forest
from solutions.formula.values import Interval, is_defined
from solutions.shared.contingency import FOURFOLD
from solutions.shared.exact import Cells, conditional_estimate, exact_limits
from solutions.shared.intervals import allow_test_based, interval_conclusion, ratio_interval
from solutions.shared.odds_ratio import CONDITIONAL, HYPERGEOMETRIC, MID_P, odds_ratio, robins_variance
from solutions.shared.software import NO_LIMITS, once
from solutions.working import COUNT, POSITIVE, RATIO, VARIANCE, Field, Method, Outcome, Rows, Working
from solutions.working.display import counted

FIELDS = (
    Field("stratum", "label", "the name of each stratum", "column", optional=True, synonyms=("strata", "group")),
    Field("a", "count", "exposed, with the outcome", "column", synonyms=("exposed cases",), counts=FOURFOLD["a"]),
    Field("b", "count", "exposed, without the outcome", "column", synonyms=("exposed controls",), counts=FOURFOLD["b"]),
    Field("c", "count", "unexposed, with the outcome", "column", synonyms=("unexposed cases",), counts=FOURFOLD["c"]),
    Field(
        "d", "count", "unexposed, without the outcome", "column", synonyms=("unexposed controls",), counts=FOURFOLD["d"]
    ),
)
CONFOUNDED = 1.1
"""A crude ratio this many times the adjusted one, or the reverse, is taken to show confounding."""
MODIFIED = 2
"""Stratum ratios that differ by this factor, and significantly by Woolf's test, show effect modification."""
ROLES = {
    "modification": Outcome(
        "the strata's odds ratios are far apart", "there is effect modification, and they should be reported separately"
    ),
    "confounding": Outcome(
        "the strata agree, allowing for chance, but the crude ratio is more than 10% from the adjusted one",
        "there is confounding, and the adjusted ratio should be reported",
    ),
    "neither": Outcome(
        "the strata agree, allowing for chance, and the crude ratio is within 10% of the adjusted one",
        "there is little sign of either confounding or effect modification",
    ),
}
CHI_SQUARE = f"sum(a - (a+b)*(a+c)/n)^2 / sum({HYPERGEOMETRIC})"
RBG = robins_variance("product", "weight", "n")


def solve(w: Working) -> None:
    totals = [sum(table) for table in zip(*(w[cell] for cell in "abcd"), strict=True)]
    if 0 in totals:
        raise DataError("a", "this stratum has nobody in it; leave it out", totals.index(0))
    strata = Rows("Stratum", w["stratum"] or [str(i + 1) for i in range(len(totals))])
    w.given(strata, a="a_i", b="b_i", c="c_i", d="d_i")
    w.summary = f"{counted(len(totals), 'stratum', 'strata')}, {counted(sum(totals), 'subject')}"
    w.show("In each stratum, $a$ and $b$ are the exposed with and without the outcome, and $c$ and $d$ the unexposed.")
    w.show(lambda: _counts(w, strata))

    for cell in "abcd":
        w.step(f"total_{cell}", f"sum({cell})", COUNT, cell, f"the total in cell ${cell}$")
    w.why(
        "Add the strata together into one table, in which $a$ and $b$ are the exposed with and without the outcome, "
        "and $c$ and $d$ the unexposed.",
        step="total_a",
    )
    odds_ratio(w, "crude_or", "crude_var_log_or", cells=[f"total_{x}" for x in "abcd"], title="the crude odds ratio")
    odds_ratio(w, "stratum_or", "stratum_var_log_or", symbol=r"\mathrm{OR}_i", title="each stratum's odds ratio")
    _pool(w)
    _homogeneity(w)
    _allow_other_methods(w)

    w.decide("role", _role, "what the strata show", ROLES)
    w.why("Compare the strata's odds ratios with each other, and then the adjusted ratio with the crude one.")
    w.show(lambda: _forest(w, strata))


def _pool(w: Working) -> None:
    w.step("n", "a + b + c + d", COUNT, "n_i", "the size of each stratum")
    w.why("Each stratum's two cross-products are divided by its size.")
    w.step("product", "a*d / n", POSITIVE, "u_i", "each stratum's term in the numerator")
    w.step("weight", "b*c / n", POSITIVE, "w_i", "each stratum's weight")
    w.step("or_mh", "sum(product) / sum(weight)", RATIO, r"\mathrm{OR}_{\mathrm{MH}}", "the Mantel-Haenszel odds ratio")
    w.why("The ratio of the two totals is an average of the strata's odds ratios, with weights $w_i$.")
    w.mistake("inverted", "1 / or_mh", "That ratio is upside down: the terms in $a_i d_i$ go on top.")
    w.mistake("crude_for_adjusted", "crude_or", "That uses the crude odds ratio, which ignores the strata.")
    w.mistake("mean_of_strata", "mean(stratum_or)", "A plain mean treats the strata alike. Weight them.")
    w.mistake("totals_left_out", "sum(a*d) / sum(b*c)", "Divide each stratum's products by its size before adding.")

    symbol = r"\mathrm{Var}(\log \mathrm{OR}_{\mathrm{MH}})"
    if is_defined(w["stratum_var_log_or"]):
        rule = "sum(weight^2 * stratum_var_log_or) / sum(weight)^2"
        w.step("var_log_or_mh", rule, VARIANCE, symbol, "the variance of its log")
        w.why("A weighted average has the variances of its terms, each times the square of its share of the weight.")
        w.mistake("weights_not_squared", "sum(weight * stratum_var_log_or) / sum(weight)", "Square the weights.")
        w.convention("rbg", RBG, "That uses the Robins-Breslow-Greenland variance, as R does.")
    else:
        w.step("var_log_or_mh", RBG, VARIANCE, symbol, "the variance of its log")
        w.why("A zero cell leaves a stratum's own variance undefined, so use Robins, Breslow and Greenland's formula.")
    w.mistake("crude_for_adjusted", "crude_var_log_or", "That works from the crude table, which ignores the strata.")
    ratio_interval(w, "or_mh", variance="var_log_or_mh")
    interval_conclusion(
        w, "conclusion", "or_mh_ci", 1, higher="the exposed have higher odds", lower="the exposed have lower odds"
    )

    w.hidden("or_mh_rbg_ci", f"exp(pm(log(or_mh), 1.96 * sqrt({RBG})))", RATIO)
    w.hidden("cmh_chi_square", CHI_SQUARE, POSITIVE)


def _homogeneity(w: Working) -> None:
    """Woolf's test. A zero cell would leave it undefined, so then a half is added to every cell, for this alone."""
    ratio, variance = "stratum_or", "stratum_var_log_or"
    if not is_defined(w[variance]):
        ratio, variance = "(a+0.5)*(d+0.5) / ((b+0.5)*(c+0.5))", "(1/(a+0.5) + 1/(b+0.5) + 1/(c+0.5) + 1/(d+0.5))"
    w.hidden("compared_or", ratio, RATIO)
    w.hidden("woolf_mean", f"sum(log(compared_or) / {variance}) / sum(1 / {variance})", POSITIVE)
    woolf = f"sum((log(compared_or) - woolf_mean)^2 / {variance})"
    w.hidden("homogeneity_p_value", f"chisq_tail({woolf}, {len(w['n']) - 1})", POSITIVE)


def _allow_other_methods(w: Working) -> None:
    note = "That uses Clayton and Hills's variance, from the variance of the Mantel-Haenszel test."
    w.convention("clayton_hills", f"sum({HYPERGEOMETRIC}) / (sum(product) * sum(weight))", note, step="var_log_or_mh")
    allow_test_based(w, "or_mh", "sum(a*d / n) / sum(b*c / n)", CHI_SQUARE)
    woolf = "That weights the strata by their inverse variances, which is Woolf's method."
    for name in ("woolf_variance", "woolf"):
        w.convention(name, "1 / sum(1 / stratum_var_log_or)", woolf, step="var_log_or_mh")
    mean = "sum(log(stratum_or) / stratum_var_log_or) / sum(1 / stratum_var_log_or)"
    w.convention("woolf", f"exp({mean})", woolf, step="or_mh")

    def strata() -> list[Cells]:
        return [((a, d), (b, c)) for a, b, c, d in zip(*(w[cell] for cell in "abcd"), strict=True)]

    w.convention("exact", once(lambda: conditional_estimate(*strata())), CONDITIONAL, step="or_mh")
    w.convention("exact", once(lambda: exact_limits(*strata()), NO_LIMITS), CONDITIONAL, step="or_mh_ci")
    w.convention("mid_p", once(lambda: exact_limits(*strata(), mid_p=True), NO_LIMITS), MID_P, step="or_mh_ci")


def _role(crude_or: float, compared_or: list[float], or_mh: float, homogeneity_p_value: float) -> str | None:
    if not crude_or * or_mh > 0 or len(compared_or) < 2:
        return None
    if homogeneity_p_value < 0.05 and max(compared_or) > MODIFIED * min(compared_or):
        return "modification"
    return "confounding" if abs(math.log(crude_or / or_mh)) > math.log(CONFOUNDED) else "neither"


def _counts(w: Working, strata: Rows) -> Table:
    rows = zip(strata.labels, *(w[cell] for cell in "abcd"), strict=True)
    return Table(["Stratum", "$a_i$", "$b_i$", "$c_i$", "$d_i$"], [list(map(str, row)) for row in rows])


def _forest(w: Working, strata: Rows) -> list[Forest]:
    found: list[tuple[str, float, Interval, bool]] = [
        *zip(map(str, strata.labels[:20]), w["stratum_or"], w["stratum_or_ci"], [False] * 20, strict=False),
        ("Crude", w["crude_or"], w["crude_or_ci"], True),
        ("Mantel-Haenszel", w["or_mh"], w["or_mh_ci"], True),
    ]
    rows = [Estimate(name, value, *ci, pooled=pooled) for name, value, ci, pooled in found if is_defined(ci)]
    description = "The odds ratio and its 95% interval in each stratum, crude and adjusted."
    return [Forest(rows, Axis("Odds ratio", log=True), description)] if rows else []


METHOD = Method(FIELDS, solve)
