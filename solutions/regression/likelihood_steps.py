"""The steps that every derivation of a logistic likelihood shares."""

from collections.abc import Mapping, Sequence

from solutions.formula.tree import names
from solutions.working.algebra import LOGS_TAKEN, Algebra, Form
from solutions.working.notation import Bound

MODEL = r"$\log\frac{p}{1 - p} = \alpha + \beta x$"
REAL: Mapping[str, tuple[Bound, Bound]] = {"alpha": (None, None), "beta": (None, None), "x": (None, None), "p": (0, 1)}
GROUP_RISKS = {"p_0": "exp(alpha)/(1 + exp(alpha))", "p_1": "exp(alpha + beta)/(1 + exp(alpha + beta))"}
"""Abbreviations that a student may use."""
SIMPLIFIED = Form(
    lambda expr: LOGS_TAKEN.holds(expr) and not {"p_i", *GROUP_RISKS} & set(names(expr)),
    "Put in the formula for each probability, and use the laws of logs to write it as a sum of terms.",
)


def invert_logit(a: Algebra) -> None:
    odds = "exp(alpha + beta*x)"
    a.know({f"p({x})": f"p_{x}" for x in "01" if f"p_{x}" in a.notation.symbols})
    a.step(
        "probability",
        "root(log(p/(1 - p)) - (alpha + beta*x), p)",
        "p",
        "the probability of the outcome",
        lines=[f"p/(1 - p) = {odds}", f"p = (1 - p)*{odds}", f"p*(1 + {odds}) = {odds}"],
        result=f"{odds}/(1 + {odds})",
        labels=["p(x)"],
        derivation=True,
    )
    a.w.why("Exponentiate both sides to get the odds, clear the fraction, and collect the terms in $p$.")
    a.mistake("odds_as_probability", odds, "That is the odds, $p/(1 - p)$. It remains to solve for $p$.")
    a.mistake("complement", f"1/(1 + {odds})", "That is $1 - p$. Check the sign of the exponent.")
    a.mistake("sign_lost", f"{odds}/(1 - {odds})", "A sign was lost in collecting the terms in $p$.")


def log_likelihood(a: Algebra, parameters: str, result: str, lines: Sequence[str]) -> None:
    symbol = rf"\ell({', '.join(map(a.latex, parameters.split()))})"
    a.step(
        "log_likelihood",
        "log(likelihood)",
        symbol,
        "the log-likelihood",
        result=result,
        lines=lines,
        up_to="term",
        parameter=parameters,
        labels=["l"],
        derivation=True,
        form=SIMPLIFIED,
    )
    a.w.why("The log turns products into sums and quotients into differences, and undoes each exponential.")


def score(a: Algebra, name: str, parameter: str, symbol: str) -> None:
    of = f"${a.latex(parameter)}$"
    a.step(name, f"diff(log_likelihood, {parameter})", symbol, f"the score for {of}", expand=True, lines=[])
    a.w.why(rf"Differentiate with respect to {of}. By the chain rule, $\log(1 + e^u)$ gives $u' e^u/(1 + e^u)$.")
    a.mistake(
        "sign_lost_in_score", f"-{name}", "The signs are reversed. The score is the derivative, not its negative."
    )
