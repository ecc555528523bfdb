"""Greenwood's formula from the binomial variance and the delta method, and its log-log form."""

from typing import NamedTuple

from solutions.errors import DataError
from solutions.survival.greenwood_formula import WRONG_QUANTILE, plain_interval, standard_error
from solutions.working import PROBABILITY, VARIANCE, Field, Method, Working
from solutions.working.algebra import DERIVATION, Algebra


class Binomial(NamedTuple):
    """A way to model an event time: whom the binomial counts, its probability, the factor of S, and the estimate."""

    counted: str
    p: str
    factor: str
    estimate: str
    log_latex: str


BINOMIALS = {
    "survivors": Binomial("survive it", "p_j", "p_j", "(r_j - d_j)/r_j", r"\log(\hat p_j)"),
    "events": Binomial("have the event", "h_j", "1 - h_j", "d_j/r_j", r"\log(1 - \hat h_j)"),
}
FIELDS = (
    Field("binomial", "option", "whom the binomial counts at each time", default="survivors", options=tuple(BINOMIALS)),
    Field("survival", "probability", "a Kaplan-Meier estimate, to put into the results", optional=True),
    Field("greenwood_sum", "positive", "Greenwood's sum for that estimate", optional=True),
)
NOT_SQUARED = "The delta method multiplies the variance by the square of the derivative."


def solve(w: Working) -> None:
    model = BINOMIALS[w["binomial"]]
    hat = model.p.replace("_", "_hat_")
    domains: dict[str, tuple[int, int | str]] = {
        model.p: (0, 1),
        hat: (0, 1),
        "S": (0, 1),
        "S_hat": (0, 1),
        "d_j": (0, "r_j"),
    }
    a = Algebra(w, f"{model.p} {hat} r_j d_j S S_hat V v z", domains, {hat: model.p, "S_hat": "S"})
    w.summary = f"binomial {w['binomial']} at each event time"
    w.show(set_up(model))
    _declare(a, model, hat)
    _one_time(a, model)
    _whole_curve(a)
    _log_log(a)
    if (w["survival"], w["greenwood_sum"]) != (None, None):
        _numbers(a)


def set_up(model: Binomial) -> str:
    factor = r"\hat p_j" if model.p == "p_j" else r"(1 - \hat h_j)"
    return (
        f"At the event time $t_j$ there are $r_j$ at risk, and $d_j$ have the event. The number who {model.counted} is "
        rf"binomial, with $r_j$ trials and probability ${model.p}$, and $\hat {model.p}$ is the share who do. "
        rf"The Kaplan-Meier estimate is $\hat S = \prod {factor}$, over the event times up to $t$."
    )


def _declare(a: Algebra, model: Binomial, hat: str) -> None:
    p, factor = model.p, f"({model.factor})"
    a.random("d_j", f"r_j*(1 - {factor})", f"r_j*{p}*(1 - {p})")
    a.random("S_hat", "S", "S^2*V")
    a.know({hat: model.estimate, "S": f"prod({factor})", "V": f"sum((1 - {factor})/(r_j*{factor}))"})
    a.know({"S(t)": "S", "S_hat(t)": "S_hat", "q_j": f"1 - {p}"})


def _one_time(a: Algebra, model: Binomial) -> None:
    w, p, log = a.w, model.p, f"log({model.factor})"
    a.step(
        "var_share",
        f"r_j*{p}*(1 - {p}) / r_j^2",
        rf"\mathrm{{Var}}(\hat {p})",
        "the variance of the share",
        result=f"{p}*(1 - {p})/r_j",
    )
    w.why("The share is a binomial count divided by $r_j$, which divides its variance by $r_j^2$.")
    a.mistake("variance_of_count", "var_share * r_j^2", "That is the variance of the count, not of the share.")
    a.mistake("divisor_not_squared", "var_share * r_j", "Dividing by a constant divides a variance by its square.")

    a.step(
        "var_log_factor",
        f"diff({log}, {p})^2 * var_share",
        rf"\mathrm{{Var}}({model.log_latex})",
        "the variance of the log of one factor",
        derivation=True,
        result=f"(1 - {p})/(r_j*{p})" if p == "p_j" else f"{p}/(r_j*(1 - {p}))",
    )
    w.why(r"By the delta method, $\mathrm{Var}[g(X)] \approx g'(\mu)^2 \mathrm{Var}(X)$. Here $g$ takes the log.")
    a.mistake("derivative_not_squared", f"var_share / ({model.factor})", NOT_SQUARED)
    a.mistake("derivative_inverted", f"var_share * ({model.factor})^2", r"The derivative of $\log x$ is $1/x$.")

    a.step(
        "term",
        f"at(var_log_factor, {p}, {model.estimate})",
        "g_j",
        "the estimate of that variance",
        result="d_j/(r_j*(r_j - d_j))",
        formula="",
    )
    w.why(f"Replace ${p}$ by its estimate, ${a.latex(model.estimate)}$, and simplify.")
    a.mistake("shares_swapped", f"at(var_log_factor, {p}, 1 - {model.estimate})", "That mixes up events and survivors.")


def _whole_curve(a: Algebra) -> None:
    w = a.w
    a.step(
        "var_log_survival",
        "sum(term)",
        r"\mathrm{Var}(\log(\hat S))",
        "the variance of the log of the estimate",
        result="sum(d_j/(r_j*(r_j - d_j)))",
    )
    w.why("The log of a product is a sum of logs, and these are uncorrelated, so their variances add.")
    a.mistake("variances_multiplied", "prod(term)", "Taking logs has turned the product into a sum.")
    a.step(
        "var_survival",
        "var_log_survival / diff(log(S), S)^2",
        r"\mathrm{Var}(\hat S)",
        "Greenwood's formula",
        result="S^2 * sum(d_j/(r_j*(r_j - d_j)))",
        lines=[],
        formula=r"S^2 \, \mathrm{Var}(\log \hat S)",
    )
    w.why(r"The delta method gives $\mathrm{Var}(\log \hat S) \approx \mathrm{Var}(\hat S)/S^2$. Turn that round.")
    a.mistake("survival_factor_lost", "var_log_survival", r"That is the variance of $\log \hat S$, not of $\hat S$.")
    a.mistake("survival_not_squared", "S * var_log_survival", NOT_SQUARED)
    a.mistake("divided_by_survival", "var_log_survival / S^2", r"That goes from $\hat S$ to its log. Go the other way.")


def _log_log(a: Algebra) -> None:
    w = a.w
    a.step(
        "var_log_log",
        "diff(log(-log(S)), S)^2 * S^2 * V",
        r"\mathrm{Var}(\log(-\log(\hat S)))",
        "the variance on the log-log scale",
        derivation=True,
        result="V/log(S)^2",
    )
    w.why(r"Write $V$ for the variance of $\log \hat S$, so that $\hat S$ has variance $S^2 V$. Use the same method.")
    a.mistake("log_not_squared", "V / (-log(S))", NOT_SQUARED)
    a.mistake("chain_rule_missed", "S^2 * V / log(S)^2", r"By the chain rule, the derivative has a factor $1/S$ too.")

    a.step(
        "lower_limit",
        "exp(-exp(log(-log(S)) + z*v))",
        "L",
        "the lower confidence limit",
        result="S^exp(z*v)",
        lines=["exp(-exp(log(-log(S)) + z*v))", "exp(log(S)*exp(z*v))"],
    )
    w.why(
        r"With $v$ the standard error on that scale and $z$ the normal quantile, the limits are "
        r"$\log(-\log S) \pm zv$. Turn them back with $\exp(-e^x)$, which falls as $x$ rises."
    )
    a.mistake("limits_swapped", "S^exp(-z*v)", "That is the upper limit, since a smaller power gives more.")
    a.mistake("log_interval", "S*exp(-z*v)", r"That turns back from the scale of $\log S$, not $\log(-\log S)$.")
    a.mistake("log_log_scale", "log(-log(S)) - z*v", r"That is a limit for $\log(-\log S)$. Turn it back.")


def _numbers(a: Algebra) -> None:
    w = a.w
    for name in ("survival", "greenwood_sum"):
        if w[name] is None:
            raise DataError(name, "is missing; give both survival and greenwood_sum, or neither")
    if w["survival"] in (0, 1):
        raise DataError("survival", "must be above 0 and below 1, or it has no log-log")
    w.given(survival=r"\hat S", greenwood_sum="V")
    where = {"S": "survival", "V": "greenwood_sum"}
    a.number("se_log_log", "sqrt(var_log_log)", VARIANCE, "v", "the standard error on the log-log scale", where=where)
    w.why("Put the numbers into the variance on that scale, and take the square root.")
    a.mistake("variance_for_se", "var_log_log", "That is the variance. The standard error is its square root.")


def in_full(w: Working) -> None:
    """Require working for Greenwood's formula, and add the two intervals if there are numbers for them."""
    w.amend("var_survival", quantity=DERIVATION)
    if w["survival"] is None:
        return
    standard_error(w, "", "t")
    plain_interval(w, "")
    rule = "interval(survival^exp(1.96 * se_log_log), survival^exp(-1.96 * se_log_log))"
    w.step("log_log_ci", rule, PROBABILITY, r"\mathrm{CI}_{\mathrm{loglog}}", "the log-log 95% interval")
    w.why("The lower limit has $z = 1.96$, and the upper limit has the opposite sign in its power.")
    limits = "pm(log(-log(survival)), 1.96 * se_log_log)"
    w.route(f"exp(-exp({limits}))")
    w.mistake("log_log_scale", limits, r"Those are the limits for $\log(-\log S)$. Turn them back.")
    w.mistake("wrong_quantile", rule.replace("1.96", "1.645"), WRONG_QUANTILE)


METHOD = Method(FIELDS, solve)
