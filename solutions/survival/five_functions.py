"""From any one of the five functions that describe a lifetime to the others."""

from collections.abc import Callable, Sequence

from solutions.blocks import Equation
from solutions.formula.algebra.bridge import NoClosedForm
from solutions.formula.algebra.closed_forms import antiderivative, real_symbols
from solutions.formula.calculus import is_closed, resolved, without_chain_rule
from solutions.formula.parse import parse
from solutions.formula.tree import Expr, Op, names
from solutions.survival.lifetime import FUNCTIONS, Lifetime
from solutions.working import Working, call
from solutions.working.algebra import Algebra
from solutions.working.display import fixed

CDF_FOR_SURVIVAL = "That uses the chance of the event by time $t$ where the chance of lasting beyond $t$ is needed."


def state(a: Algebra, model: Lifetime) -> None:
    """Enter the given function, and open the solution with it."""
    symbol, title = FUNCTIONS[model.given]
    a.given(model.given, model.formula, symbol)
    a.w.show(f"We are given {title}, for {time_range(model.upper)}:", Equation(symbol, [a.latex(model.formula)]))
    for name, (low, high) in model.ranges:
        if high or low:
            a.w.show(f"This is a distribution when ${a.latex(name)}$ is {'below' if high else 'above'} 1.")


def resumed(w: Working, *symbols: str) -> Algebra:
    """The algebra of a finished working, to add steps to, with any further symbols that they need."""
    a, given = Algebra(w, symbols), w.steps[w["given"]].algebraic
    assert given is not None
    given.notation.symbols.update(a.notation.symbols)
    a.notation = given.notation
    return a


def time_range(upper: float | None) -> str:
    return rf"$0 < t \le {fixed(upper)}$" if upper else "$t > 0$"


def derive(a: Algebra, model: Lifetime, wanted: Sequence[str]) -> None:
    """Add the wanted functions in this order, each from whatever is known by then."""
    if area := {"density": "cdf", "hazard": "cumulative_hazard"}.get(model.given):
        _derive(a, [area])
        if is_closed(a.w[area]):
            model.confirm_integral(a.w[area])
    _derive(a, wanted)


def _derive(a: Algebra, wanted: Sequence[str]) -> None:
    for name in wanted:
        if name not in a.w.steps:
            _DERIVATIONS[name](a, a.w)


def _step(a: Algebra, name: str, rule: str, why: str, *also: str) -> None:
    """A function with no closed form is left as an integral, which later steps evaluate numerically."""
    usable = [other for other in also if all(f in a.w.steps for f in names(parse(other)) if f != "t")]
    try:
        a.step(name, rule, *FUNCTIONS[name], also=usable)
    except NoClosedForm:
        a.step(name, rule, *FUNCTIONS[name], result=a.formula(rule), lines=[], also=usable)
        a.w.show("No closed form was found for this, so it is evaluated numerically wherever it is needed.")
    a.w.why(why)


def _cdf(a: Algebra, w: Working) -> None:
    if w["given"] == "density":
        _step(
            a,
            "cdf",
            "integral(density, t, 0, t)",
            "The chance of the event by time $t$ is the area under the density up to $t$.",
        )
        _lower_limit_lost(a, "density")
    else:
        _derive(a, ["survival"])
        _step(a, "cdf", "1 - survival", "The event has come by time $t$ unless the subject lasts beyond $t$.")
        explanation = "That is the chance of lasting beyond $t$, not of the event by $t$."
        a.mistake("cdf_for_survival", "survival", explanation)
        if w["given"] != "survival":  # the survival step has a mistake of that name too, and the two would cancel
            a.mistake("survival_for_cdf", "survival", explanation)


def _survival(a: Algebra, w: Working) -> None:
    if w["given"] in ("cdf", "density"):
        _derive(a, ["cdf"])
        _step(a, "survival", "1 - cdf", "To last beyond time $t$ is not to have had the event by then.")
    else:
        _derive(a, ["cumulative_hazard"])
        _step(
            a, "survival", "exp(-cumulative_hazard)", "The cumulative hazard is minus the log of the survival function."
        )
        a.mistake("sign_lost", "exp(cumulative_hazard)", "A minus sign is lost: a survival function can never rise.")
        if "hazard" in w.steps:
            a.mistake(
                "hazard_not_integrated", "exp(-hazard)", "The hazard must be integrated before it is exponentiated."
            )
    a.mistake("cdf_for_survival", "1 - survival", CDF_FOR_SURVIVAL)


def _density(a: Algebra, w: Working) -> None:
    _derive(a, ["survival"])
    if w["given"] == "hazard":
        why = "To have the event at time $t$, a subject must last until $t$ and then succumb to the hazard."
        _step(a, "density", "hazard * survival", why, "-diff(survival, t)")
        a.mistake(
            "survival_left_out",
            "hazard",
            "The hazard applies only to those still at risk, so weight it by their share.",
        )
    elif w["given"] == "cdf":
        _step(
            a, "density", "diff(cdf, t)", "The density is the slope of the distribution function.", "-diff(survival, t)"
        )
        _chain_rule_missed(w, "cdf", 1)
    else:
        _step(
            a,
            "density",
            "-diff(survival, t)",
            "The density is the rate at which the survival function falls.",
            "diff(cdf, t)",
        )
        _chain_rule_missed(w, "survival", -1)
    a.mistake(
        "sign_lost_in_density", "-density", "A minus sign is lost: $S(t)$ falls, and a density cannot be negative."
    )


def _hazard(a: Algebra, w: Working) -> None:
    if "cumulative_hazard" in w.steps:
        _step(
            a,
            "hazard",
            "diff(cumulative_hazard, t)",
            "The hazard is the slope of the cumulative hazard.",
            "density / survival",
        )
        _chain_rule_missed(w, "cumulative_hazard", 1)
        return
    _derive(a, ["survival", "density"])
    why = "The hazard is the density of the event at time $t$ among those who have lasted until $t$."
    _step(a, "hazard", "density / survival", why, "-diff(log(survival), t)")
    a.mistake("divided_by_cdf", "density / (1 - survival)", CDF_FOR_SURVIVAL)
    a.mistake(
        "inverted", "survival / density", "That is upside down. Divide the rate of events by the share still at risk."
    )


def _cumulative_hazard(a: Algebra, w: Working) -> None:
    if w["given"] == "hazard":
        _step(a, "cumulative_hazard", "integral(hazard, t, 0, t)", "Add up the hazard from time 0 to time $t$.")
        a.mistake(
            "hazard_taken_as_constant",
            "hazard * t",
            "Hazard times time is right only for a constant hazard. Integrate it.",
        )
        _lower_limit_lost(a, "hazard")
    else:
        _derive(a, ["survival"])
        why = "The cumulative hazard is minus the log of the survival function."
        _step(a, "cumulative_hazard", "-log(survival)", why, "integral(hazard, t, 0, t)")
        a.mistake("sign_lost", "log(survival)", "A minus sign is lost: a cumulative hazard cannot be negative.")
        a.mistake("log_of_cdf", "-log(1 - survival)", CDF_FOR_SURVIVAL)


def _chain_rule_missed(w: Working, function: str, sign: int) -> None:
    def slope(formula: Expr) -> Expr:
        wrong = without_chain_rule(resolved(formula), "t")
        return wrong if sign > 0 else Op("neg", (wrong,))

    explanation = "The chain rule is missed: multiply by the derivative of the inner function."
    w.mistake("chain_rule_missed", call(slope, function), explanation)


def _lower_limit_lost(a: Algebra, function: str) -> None:
    if primitive := antiderivative(a.w[function], "t", real_symbols(a.notation.domains)):
        a.mistake("lower_limit_lost", primitive, "The value at the lower limit, 0, has not been subtracted.")


_DERIVATIONS: dict[str, Callable[[Algebra, Working], None]] = {
    "cdf": _cdf,
    "survival": _survival,
    "density": _density,
    "hazard": _hazard,
    "cumulative_hazard": _cumulative_hazard,
}
