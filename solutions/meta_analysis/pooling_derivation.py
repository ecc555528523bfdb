"""The pooled estimate as a maximum likelihood estimator, with its mean and variance."""

from typing import Any, NamedTuple

from solutions.errors import DataError
from solutions.formula.algebra.closed_forms import tidied
from solutions.formula.build import is_op
from solutions.formula.calculus import resolved
from solutions.formula.tree import Expr, Op, walk
from solutions.working import VARIANCE, Field, Method, Working
from solutions.working.algebra import LOGS_TAKEN, Algebra, Form


class Model(NamedTuple):
    """Each trial's precision is described by `symbol`. `weighted` is a pattern for the weight times something."""

    symbol: str
    variance: str
    weighted: str
    called: str
    setting: str

    def times(self, term: str) -> str:
        return self.weighted.format(term).removesuffix("*1")


FIXED = r"The estimates are independent, and $y_i$ is normal with mean $\mu$ and"
MODELS = {
    "weights": Model("w_i", "1/w_i", "w_i*{}", "weights", f"{FIXED} variance $1/w_i$, where $w_i$ is known."),
    "variances": Model("v_i", "v_i", "{}/v_i", "variances", f"{FIXED} known variance $v_i$."),
    "standard-errors": Model("s_i", "s_i^2", "{}/s_i^2", "standard errors", f"{FIXED} known standard error $s_i$."),
    "random-effects": Model(
        "v_i",
        "v_i + tau^2",
        "{}/(v_i + tau^2)",
        "within-trial variances",
        r"The trials' true effects vary about $\mu$ with variance $\tau^2$, and $y_i$ has variance $v_i$ about its own "
        r"trial's true effect. So the estimates are independent and normal, with mean $\mu$ and variance "
        r"$v_i + \tau^2$. Treat $v_i$ and $\tau^2$ as known.",
    ),
}
FIELDS = (
    Field("model", "option", "how each trial's precision is written", default="weights", options=tuple(MODELS)),
    Field("spread", "positive", "the trials' weights, variances or standard errors", "column", optional=True),
    Field("tau", "non-negative", "for random effects, the standard deviation between trials", optional=True),
)
NOT_SQUARED = "A constant comes out of a variance squared."


def solve(w: Working) -> None:
    model, is_random = MODELS[w["model"]], w["model"] == "random-effects"
    symbols = f"mu y_i {model.symbol} C" + " tau" * is_random
    a = Algebra(w, symbols, {"mu": (None, None), "y_i": (None, None)}, {"C": "sum(1)"})
    w.summary = w["model"].replace("-", " ")
    w.show(f"Trial $i$ of $C$ gives the estimate $y_i$. {model.setting}")
    a.random("y_i", "mu", model.variance)
    a.know({"I(mu)": "-diff(score, mu)"} | ({} if model.symbol == "w_i" else {"w_i": model.times("1")}))
    _likelihood(a, model)
    _estimator(a, model)
    _moments(a, model)
    if w["spread"] is not None:
        if is_random and w["tau"] is None:
            raise DataError("tau", "is missing; random effects need the standard deviation between trials")
        w.given(spread=model.symbol)
        w.constant("between", w["tau"] or 0, r"\tau")
        where = {model.symbol: "spread", "tau": "between"}
        a.number("se", "sqrt(var_estimator)", VARIANCE, r"\mathrm{SE}(\hat\mu)", "the standard error", where=where)
        w.why("Put the numbers into the variance, and take the square root.")
        a.mistake("variance_for_se", "var_estimator", "That is the variance. The standard error is its square root.")


def _likelihood(a: Algebra, model: Model) -> None:
    w, variance, square = a.w, f"({model.variance})", model.times("(y_i - mu)^2")
    rule = f"prod(exp(-(y_i - mu)^2/(2*{variance})) / sqrt(2*pi*{variance}))"
    result, shown = f"exp(-(1/2)*sum({square}))", r"\prod f(y_i)"
    options: dict[str, Any] = {"formula": shown, "lines": [rule], "result": result}
    a.step("likelihood", rule, r"L(\mu)", "the likelihood", up_to="factor", parameter="mu", **options)
    w.why(r"The trials are independent, so multiply their normal densities. Factors free of $\mu$ may be dropped.")
    a.mistake("half_lost", f"exp(-sum({square}))", "The exponent of a normal density has a factor of one half.")
    a.mistake("sign_lost", f"exp(sum({square})/2)", "The exponent of a normal density is negative.")
    a.mistake(
        "variance_as_weight",
        f"exp(-sum({variance}*(y_i - mu)^2)/2)",
        "That multiplies each squared distance by the variance. A normal density divides by it.",
    )

    a.step(
        "log_likelihood",
        "log(likelihood)",
        r"\ell(\mu)",
        "the log-likelihood",
        result=f"-(1/2)*sum({square})",
        lines=[],
        up_to="term",
        parameter="mu",
        form=LOGS_TAKEN,
    )
    w.why("Take the natural log, which has its maximum at the same place.")
    rule, result = "diff(log_likelihood, mu)", f"sum({model.times('(y_i - mu)')})"
    lines = [f"-(1/2)*sum(-2*{model.times('(y_i - mu)')})"]
    a.step("score", rule, r"U(\mu)", "the score", result=result, lines=lines, derivation=True, labels=["l'(mu)", "l'"])
    w.why(r"Differentiate term by term. By the chain rule, $(y_i - \mu)^2$ has derivative $-2(y_i - \mu)$.")
    a.mistake("chain_rule_missed", "-score", r"Check the sign: the derivative of $y_i - \mu$ is $-1$.")


def _estimator(a: Algebra, model: Model) -> None:
    """Sympy reads the two coefficients off the score's terms, which are linear in the mean."""
    term = model.times("(y_i - mu)")
    top, bottom = (_total(a, rule) for rule in (f"at({term}, mu, 0)", f"-diff({term}, mu)"))
    weighted, weights = (f"sum({model.times(x)})" for x in ("y_i", "1"))
    a.step(
        "estimator",
        "root(score, mu)",
        r"\hat{\mu}",
        "the maximum likelihood estimator",
        result=Op("/", (top, bottom)),
        lines=["score = 0", f"{weighted} = mu*{weights}"],
        derivation=True,
        stated=True,
    )
    a.w.why(
        r"Set the score to zero, split the sum, and take $\mu$ outside. The score falls as $\mu$ rises, so this is a "
        "maximum."
    )
    a.mistake("unweighted_mean", "sum(y_i)/C", "The weights differ from trial to trial, so they do not cancel.")


def _total(a: Algebra, term: str) -> Expr:
    return Op("sum", (tidied(resolved(a.formula(term)), frozenset({"mu", "y_i"})),))


def _simplified(sums: int) -> Form:
    return Form(lambda expr: sum(is_op(node, "sum") for node in walk(expr)) <= sums, "Now simplify it.")


def _moments(a: Algebra, model: Model) -> None:
    """The question states the estimator, so these rest on it and not on the student's own."""
    w, weight, variance = a.w, model.times("1"), f"({model.variance})"
    total, shown = f"sum({weight})", a.latex(weight)
    a.given("trial_mean", "mu", r"\mathrm{E}(y_i)")
    a.given("trial_variance", model.variance, r"\mathrm{Var}(y_i)")
    a.step(
        "expectation",
        f"sum({model.times('trial_mean')}) / {total}",
        r"\mathrm{E}(\hat{\mu})",
        "the mean of the estimator",
        result="mu",
        lines=[f"sum({model.times('mu')}) / {total}", f"mu*{total} / {total}"],
        derivation=True,
        stated=True,
        form=_simplified(0),
    )
    w.why(f"The weights ${shown}$ are constants, and the mean of a sum is the sum of the means.")

    squared = f"({weight})^2"
    a.step(
        "var_estimator",
        f"sum({squared} * trial_variance) / {total}^2",
        r"\mathrm{Var}(\hat{\mu})",
        "the variance of the estimator",
        result=f"1 / {total}",
        lines=[f"sum({squared} * {variance}) / {total}^2", f"{total} / {total}^2"],
        derivation=True,
        form=_simplified(1),
    )
    w.why(f"The trials are independent, so the variances of the terms add. {NOT_SQUARED}")
    a.mistake("weights_not_squared", f"C / {total}", NOT_SQUARED)
    a.mistake("top_not_squared", f"C / {total}^2", "Each weight comes out of its term's variance squared.")
    a.mistake("total_weight_as_variance", total, "That is the total weight. More weight means a smaller variance.")
    a.mistake("variances_added", f"sum({variance})", "That is the variance of the plain total of the estimates.")
    a.mistake("variance_of_plain_mean", f"sum({variance}) / C^2", "That is the variance of the unweighted mean.")


METHOD = Method(FIELDS, solve)
