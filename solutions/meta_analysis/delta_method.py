"""The delta method: the variances of a log count, a logit, and the logs of the usual ratios and rates."""

from solutions.errors import DataError
from solutions.formula.tree import names
from solutions.meta_analysis.delta_targets import TARGETS, Target
from solutions.shared.intervals import interval_conclusion, ratio_interval
from solutions.working import POSITIVE, VARIANCE, Field, Method, Working
from solutions.working.algebra import Algebra, Form

FIELDS = (
    Field(
        "target", "option", "the quantity whose variance is wanted", default="log-odds-ratio", options=tuple(TARGETS)
    ),
    Field("a", "count", "for a logit or a ratio, the first group's number with the outcome", optional=True),
    Field("b", "count", "the first group's number without it", optional=True),
    Field("c", "count", "for a ratio, the second group's number with the outcome", optional=True),
    Field("d", "count", "the second group's number without it", optional=True),
    Field("observed", "count", "for a log count or an SMR, the number of events", optional=True),
    Field("expected", "positive", "for an SMR, the expected number", optional=True),
    Field("asmr", "positive", "for an ASMR, its value", optional=True),
    Field("asmr_variance", "positive", "the variance of the ASMR", optional=True),
)
DELTA = r"By the delta method, $\mathrm{Var}[g(X)] \approx g'(m)^2 \, \mathrm{Var}(X)$, where $m$ is the mean of $X$."


def solve(w: Working) -> None:
    target = TARGETS[w["target"]]
    a = Algebra(w, target.symbols, {"p": (0, 1), "p_hat": (0, 1)}, target.definitions)
    w.summary = f"the variance of {target.name}"
    w.show(target.setting)
    a.know({f"g({target.mean})": target.function, **target.known})
    for name, (mean, variance) in target.random.items():
        a.random(name, mean, variance)
    if w["target"] == "asmr":
        _standardised_rate(a)
    else:
        _before_transforming(a, target)
    _transformed(a, target)
    if target.estimated:
        _estimated(a, target)
    if target.second_group:
        _both_groups(a, target)
    if any(w[field] is not None for field in target.fields.values()):
        _numbers(a, target)


def _before_transforming(a: Algebra, target: Target) -> None:
    count, divisor = target.count_variance, target.divisor
    rule = f"({count}) / {divisor}^2" if divisor else count
    a.step("variance", rule, _var(target.statistic), f"the variance of ${target.statistic}$", formula="")
    if not divisor:
        a.w.why("A Poisson count has a variance equal to its mean.")
        a.mistake("sd_for_variance", "sqrt(variance)", "That is the standard deviation, whose square is the variance.")
        return
    a.w.why(f"The count has variance ${a.latex(count)}$, and dividing it by a constant divides that by the square.")
    a.mistake("variance_of_count", count, f"That is the variance of the count, before it is divided by ${divisor}$.")
    a.mistake("divisor_not_squared", f"variance * {divisor}", "A constant comes out of a variance squared.")


def _standardised_rate(a: Algebra) -> None:
    w = a.w
    a.step("rate_variance", "n_i*theta_i / n_i^2", _var("r_i"), "the variance of one group's rate", formula="")
    w.why(r"The deaths are Poisson, with variance $n_i \theta_i$, and dividing by $n_i$ divides that by $n_i^2$.")
    a.mistake("variance_of_count", "n_i*theta_i", "That is the variance of the number of deaths, not of the rate.")
    a.mistake("divisor_not_squared", "theta_i", "A constant comes out of a variance squared.")

    a.step(
        "var_asmr",
        "sum(N_i^2 * rate_variance) / sum(N_i)^2",
        _var(r"\hat{A}"),
        "the variance of the ASMR",
        result=a.notation.definitions["V"],
        lines=[],
        labels=["Var(A)", "Var(ASMR)"],
        derivation=True,
        form=Form(lambda expr: "V" not in names(expr), "Write $V$ out as a sum over the groups."),
    )
    w.why("The groups are independent, so their variances add, each times the square of its share of the standard.")
    a.mistake("weights_not_squared", "sum(N_i * rate_variance) / sum(N_i)", "Square each group's share.")
    a.mistake("total_not_squared", "var_asmr * sum(N_i)", "The total of the standard population is squared too.")
    a.given("variance", "V", "V")


def _transformed(a: Algebra, target: Target) -> None:
    w, x, g = a.w, target.mean, target.function
    a.step("slope", f"diff({g}, {x})", f"g'({a.latex(x)})", "the derivative", result=target.slope, labels=["g'"])
    w.why(
        f"The method replaces $g({a.latex(x)}) = {a.latex(g)}$ by its tangent at the mean, so it needs the slope there."
    )
    a.mistake("derivative_inverted", "1 / slope", r"That is upside down: the derivative of $\log x$ is $1/x$.")
    if target.slope:
        a.mistake(
            "chain_rule_missed", "1/p - 1/(1 - p)", "By the chain rule, the derivative of $1 - p$ brings a minus."
        )

    a.step(
        "var_transformed",
        "slope^2 * variance",
        _var(target.transformed),
        f"the variance of ${target.transformed}$",
        derivation=True,
        labels=["Var(g)"],
    )
    w.why(DELTA)
    a.mistake("derivative_not_squared", "slope * variance", "The variance is multiplied by the derivative squared.")
    a.mistake("divided_by_derivative", "variance / slope^2", "Multiply by the squared derivative. Do not divide by it.")


def _estimated(a: Algebra, target: Target) -> None:
    rule = f"at(var_transformed, {target.mean}, {target.mean_estimate})"
    a.step("var_estimated", rule, "v", "the estimate of that variance", result=target.estimated, formula="")
    size = " with $n = a + b$" if "n" in target.definitions else ""
    unknown, estimate = a.latex(target.mean), a.latex(target.mean_estimate)
    a.w.why(f"Replace the unknown ${unknown}$ by its estimate, ${estimate}$, and simplify{size}.")


def _both_groups(a: Algebra, target: Target) -> None:
    other = "at(at(var_estimated, a, c), b, d)"
    a.step(
        "var_ratio",
        f"var_estimated + {other}",
        _var(rf"\log {target.symbol}"),
        f"the variance of {target.name}",
        result=f"{target.estimated} + {target.second_group}",
        lines=[],
        formula="",
    )
    a.w.why("The log of a ratio is a difference of two logs. The groups are independent, so their variances add.")
    a.mistake("variances_subtracted", f"var_estimated - {other}", "Variances add, even in a difference.")
    a.mistake("one_variance", "var_estimated", "That is one group's variance. Both groups' estimates vary.")


def _numbers(a: Algebra, target: Target) -> None:
    w = a.w
    for symbol, field in target.fields.items():
        if w[field] is None:
            raise DataError(field, f"is missing; give all of {', '.join(target.fields.values())}, or none")
        if w[field] == 0 and not (w["target"] == "log-risk-ratio" and field in "bd" and w["b"] + w["d"]):
            raise DataError(field, "is 0, which is too few for the delta method: it needs counts that are fairly large")
        w.given(**{field: target.symbol if symbol == target.mean else a.latex(symbol)})
    last = "var_ratio" if target.second_group else "var_estimated" if target.estimated else "var_transformed"
    symbol, title = _var(rf"\log {target.symbol}"), f"the variance of {target.name}"
    a.number("var_log", last, VARIANCE, symbol, title, where=target.fields)
    w.why("Put the numbers into the variance.")
    w.mistake("se_for_variance", "sqrt(var_log)", "That uses the standard error as the variance. Square it.")

    w.step("estimate", target.estimate, POSITIVE, target.symbol, target.title)
    w.why(f"The interval is built around {target.title}, as the data estimate it.")
    ratio_interval(w, "estimate", variance="var_log")
    w.why("That variance belongs to the log, so the interval is built on the log scale.", step="log_estimate")
    if target.has_null:
        claim = f"the true value of {target.title} is {{}} 1"
        interval_conclusion(
            w, "conclusion", "estimate_ci", 1, higher=claim.format("above"), lower=claim.format("below")
        )


def _var(latex: str) -> str:
    return rf"\mathrm{{Var}}({latex})"


METHOD = Method(FIELDS, solve)
