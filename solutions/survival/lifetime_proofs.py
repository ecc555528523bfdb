"""What can be derived for particular families: the exponential's lack of memory, and the Weibull's variance."""

from solutions.formula.algebra.closed_forms import real_symbols, tidied
from solutions.formula.build import ONE, TWO, apply, div, mul, neg, power, sub
from solutions.formula.tree import Op, Sym, names, substitute
from solutions.survival.five_functions import CDF_FOR_SURVIVAL, resumed
from solutions.survival.hazard_functions import weibull_form
from solutions.working import Working


def is_exponential(w: Working) -> bool:
    """And with no parameter called s, which `lack_of_memory` needs for a time."""
    form = weibull_form(w["cumulative_hazard"])
    return form is not None and form[1] == ONE and "s" not in names(form[0])


def is_weibull(w: Working) -> bool:
    """In symbols, other than the exponential, and with no parameter called x, which `weibull_variance` needs."""
    form = weibull_form(w["cumulative_hazard"])
    return form is not None and form[1] != ONE and bool(names(form[0])) and "x" not in names(w["cumulative_hazard"])


def lack_of_memory(w: Working) -> None:
    """Add the chance of lasting a further time t, for someone who has lasted a time s."""
    a = resumed(w, "s")
    survival = w["survival"] if "survival" in w.steps else tidied(apply("exp", neg(w["cumulative_hazard"])))
    later, now = (substitute(survival, {"t": a.formula(time)}) for time in ("s + t", "s"))
    a.step(
        "further_survival",
        div(later, now),
        r"\Pr(T > s + t | T > s)",
        "the chance of lasting a further time $t$",
        result=survival,
        lines=[div(later, now)],
        formula=r"\frac{S(s + t)}{S(s)}",
        derivation=True,
    )
    w.why("Anyone who lasts beyond $s + t$ has lasted beyond $s$, so divide the first chance by the second.")
    a.mistake("not_conditioned", later, "That is the chance from the start. Divide by the chance of reaching $s$.")
    a.mistake("cdf_for_survival", "1 - further_survival", CDF_FOR_SURVIVAL)


def weibull_variance(w: Working) -> None:
    """Add the first two moments, each by the substitution $x = H(t)$, and the variance."""
    a, form = resumed(w, "x"), weibull_form(w["cumulative_hazard"])
    assert form is not None
    scale, shape = form
    real = real_symbols(a.notation.domains)
    gammas, units = [], []
    for order, name, symbol, title in (
        (ONE, "first_moment", "E(T)", "the mean"),
        (TWO, "second_moment", "E(T^2)", "the mean of the square"),
    ):
        exponent = tidied(div(order, shape), real)
        gammas.append(apply("Gamma", Op("+", (ONE, exponent))))
        units.append(tidied(power(scale, exponent), real))
        integrand = mul(power(Sym("t"), order), Sym("density"))
        rule = Op("integral", (integrand, Sym("t"), a.formula("0"), Sym("infinity")))
        area = Op("integral", (mul(power(Sym("x"), exponent), a.formula("exp(-x)")), Sym("x"), *rule.args[2:]))
        a.step(
            name, rule, symbol, title, result=div(gammas[-1], units[-1]), lines=[rule, mul(div(ONE, units[-1]), area)]
        )
        w.why("Substitute $x = H(t)$, so that $f(t) dt = e^{-x} dx$. What is left is a gamma function.")
    a.step(
        "variance",
        "second_moment - first_moment^2",
        r"\mathrm{Var}(T)",
        "the variance",
        result=div(sub(gammas[1], power(gammas[0], TWO)), units[1]),
        lines=["second_moment - first_moment^2"],
        derivation=True,
    )
    w.why("The variance is the mean of the square less the square of the mean.")
    a.mistake("mean_not_subtracted", "second_moment", "That is $E(T^2)$. Subtract the square of the mean.")
    a.mistake("mean_not_squared", "second_moment - first_moment", "Square the mean before subtracting it.")
