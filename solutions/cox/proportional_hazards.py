"""What proportional hazards imply for the survival function, the density and the log-log transform."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from solutions.cox import log_log
from solutions.errors import DataError
from solutions.formula.build import is_op
from solutions.formula.parse import parse
from solutions.formula.tree import Expr, Sym, names, substitute, walk
from solutions.working import LOG, PROBABILITY, RATIO, Field, Method, Working
from solutions.working.algebra import Algebra, Form
from solutions.working.own_formula import unless_own, value_of


class Model(NamedTuple):
    """`ratio` is the hazard over the baseline hazard, and `log_ratio` its log. `symbols` are all fields."""

    ratio: str
    log_ratio: str
    symbols: tuple[str, ...]


MODELS = {
    "one-covariate": Model("exp(beta*z)", "beta*z", ("beta", "z")),
    "two-covariates": Model("exp(beta1*z1 + beta2*z2)", "beta1*z1 + beta2*z2", ("beta1", "beta2", "z1", "z2")),
    "two-groups": Model("psi", "log(psi)", ("psi",)),
}
FIELDS = (
    Field("model", "option", "how the hazard ratio is written", default="one-covariate", options=tuple(MODELS)),
    Field("baseline", "probability", "the baseline survival at some time, to predict from", optional=True),
    Field("coefficient", "number", "the coefficient of each covariate", "column", optional=True, table="subject"),
    Field("covariate", "number", "one subject's value of each covariate", "column", optional=True, table="subject"),
    Field("hazard_ratio", "positive", "the hazard ratio, in the two-groups model", optional=True),
    *log_log.FIELDS,
)
BASELINE = {f"{letter}_0": Sym(f"{letter}_0(t)") for letter in "hHSf"}
SECOND = {f"{letter}_2": Sym(f"{letter}_2(t)") for letter in "hHS"}
MULTIPLIED = "That multiplies the baseline survival by the hazard ratio. It is the hazard that is multiplied."


def solve(w: Working) -> None:
    model = MODELS[w["model"]]
    symbols = [*(symbol.name for symbol in BASELINE.values()), *model.symbols]
    domains = {name: (None, None) for name in model.symbols if name != "psi"}
    definitions = {"H_0(t)": _of_time("-log(S_0)"), "f_0(t)": _of_time("h_0*S_0")}
    a = Algebra(w, symbols, {**domains, "S_0(t)": (0, 1)}, definitions)
    a.notation.symbols.update({symbol.name: symbol.name for symbol in BASELINE.values()})
    # Any one baseline will do for checking a derivative or an integral in a student's lines.
    a.know({"h_0(t)": "(1 + 2*t)/7", "S_0(t)": "exp(-(t + t^2)/7)"})
    a.given("hazard", _of_time(f"h_0*{model.ratio}"), "h(t)", labels=_labels("h"))
    w.summary = w["model"].replace("-", " ")
    w.show(f"The model is $h(t) = {a.latex('hazard')}$, where a subscript 0 marks a function of the baseline.")
    _survival(a, model.ratio)
    _density(a, model.ratio)
    _log_log(a, model)
    if any(w[name] is not None for name in ("baseline", "coefficient", "covariate", "hazard_ratio")):
        _predict(w, model)
    log_log.check_curves(w)


def _survival(a: Algebra, ratio: str) -> None:
    w, rule, r = a.w, _of_time(f"{ratio}*H_0"), a.latex(ratio)
    formula = rf"\int_0^t h_0(u) \, {r} \, du = {r} \int_0^t h_0(u) \, du"
    title = "the cumulative hazard"
    a.step("cumulative_hazard", rule, "H(t)", title, result=rule, formula=formula, lines=[], labels=_labels("H"))
    w.why("Integrate the hazard from 0 to $t$. The hazard ratio does not depend on time, so it comes outside.")
    a.mistake("ratio_as_power", _of_time(f"H_0^{ratio}"), "A constant factor stays a factor when you integrate.")
    a.mistake("ratio_added", _of_time(f"H_0 + {ratio}"), "The ratio multiplies the hazard. It is not added to it.")

    a.step(
        "survival",
        "exp(-cumulative_hazard)",
        "S(t)",
        "the survival function",
        result=_of_time(f"S_0^{ratio}"),
        lines=[_of_time(f"exp(-{ratio}*H_0)"), _of_time(f"exp(-H_0)^{ratio}")],
        labels=_labels("S"),
        derivation=True,
        form=Form(lambda expr: "H_0(t)" not in names(expr), "Now write it in terms of $S_0(t)$."),
    )
    w.why("Survival is $e^{-H}$, for the baseline too. A factor in an exponent is a power: $e^{ab} = (e^a)^b$.")
    a.mistake("baseline_multiplied", _of_time(f"S_0*{ratio}"), MULTIPLIED)
    a.mistake("sign_lost", "1/survival", "That exceeds 1. Survival is the exponential of minus the cumulative hazard.")


def _density(a: Algebra, ratio: str) -> None:
    result = _of_time(f"{ratio}*h_0*S_0^{ratio}")
    a.step("density", "hazard*survival", "f(t)", "the density", result=result, lines=[], labels=_labels("f"))
    a.w.why("The hazard is the density over the survival function, so multiply the hazard by survival.")
    a.mistake("ratio_lost", _of_time("h_0*survival"), "That uses the baseline hazard. Use this subject's own.")
    a.mistake("baseline_survival_kept", _of_time("hazard*S_0"), "That uses the baseline survival, not this subject's.")
    a.mistake("divided_by_survival", "hazard/survival", "It is the hazard that is $f/S$. Rearrange that for $f$.")


def _log_log(a: Algebra, model: Model) -> None:
    separate = "Use the laws of logs to separate the part that does not depend on time."
    a.step(
        "log_log",
        "log(-log(survival))",
        r"\log(-\log S(t))",
        "the log-log transform",
        result=_of_time(f"{model.log_ratio} + log(-log(S_0))"),
        lines=[_of_time(f"log({model.ratio}*(-log(S_0)))")],
        formula="",
        derivation=True,
        form=Form(lambda expr: _is_split(expr, model.symbols), separate),
    )
    a.notation.labels = {label: step for label, step in a.notation.labels.items() if step != "log_log"}
    a.notation.labels["log(-log(S(t)))"] = "log_log"
    a.w.why("One log brings the power down as a factor, and a second turns that product into a sum.")
    a.mistake("ratio_not_logged", _of_time(f"{model.ratio} + log(-log(S_0))"), "Take the log of the hazard ratio too.")
    a.mistake("logs_multiplied", _of_time(f"({model.log_ratio})*log(-log(S_0))"), "The log of a product is a sum.")
    a.w.show("So the curves of any two subjects on this scale are a constant distance apart: their log hazard ratio.")


def _is_split(expr: Expr, constants: Sequence[str]) -> bool:
    logs = [set(names(node)) for node in walk(expr) if is_op(node, "log")]
    return all(used <= set(constants) or used.isdisjoint(constants) for used in logs)


def two_subjects(w: Working) -> None:
    """Add `first_log_hazard`, the log cumulative hazard of a subject whose hazard is C times another's."""
    symbols = [symbol.name for symbol in SECOND.values()]
    a = Algebra(w, [*symbols, "C"], {"S_2(t)": (0, 1)}, {"H_2(t)": _of_time("-log(S_2)")})
    a.notation.symbols.update({name: name for name in symbols})
    a.know({"h_2(t)": "(1 + 2*t)/7", "S_2(t)": "exp(-(t + t^2)/7)", "S_1(t)": _of_time("S_2^C")})
    a.given("first_subject", _of_time("C*h_2"), "h_1(t)")
    rule, formula = _of_time("C*H_2"), r"\int_0^t C \, h_2(u) \, du = C \int_0^t h_2(u) \, du"
    a.step("first_cumulative", rule, "H_1(t)", "the first cumulative hazard", result=rule, formula=formula, lines=[])
    w.why("Integrate both hazards from 0 to $t$. The constant comes outside the integral.")
    finish = "Finish with a sum of two terms, one in $C$ alone and one in $S_2(t)$."
    a.step(
        "first_log_hazard",
        "log(first_cumulative)",
        r"\log H_1(t)",
        "the first log cumulative hazard",
        result=_of_time("log(C) + log(-log(S_2))"),
        lines=[_of_time("log(C*H_2)"), _of_time("log(C) + log(H_2)")],
        formula="",
        derivation=True,
        form=Form(lambda expr: _is_split(expr, ["C"]) and "H_2(t)" not in names(expr), finish),
    )
    a.notation.labels = {label: step for label, step in a.notation.labels.items() if step != "first_log_hazard"}
    a.notation.labels["log(H_1(t))"] = "first_log_hazard"
    w.why(r"The log of a product is a sum. For either subject $H = -\log S$, so $\log H = \log(-\log S)$.")
    a.mistake("ratio_not_logged", _of_time("C + log(-log(S_2))"), "Take the log of the constant too.")
    a.mistake("ratio_kept_as_factor", _of_time("C*log(-log(S_2))"), "A factor inside a log comes out as a term.")
    a.mistake("logs_multiplied", _of_time("log(C)*log(-log(S_2))"), "The log of a product is a sum.")


def _predict(w: Working, model: Model) -> None:
    needed = ("baseline", "hazard_ratio") if model.symbols == ("psi",) else ("baseline", "coefficient", "covariate")
    for name in needed:
        if w[name] is None:
            raise DataError(name, f"is missing; a prediction from the {w['model']} model needs {', '.join(needed)}")
    w.given(baseline="S_0(t)", hazard_ratio=r"\psi")
    if "hazard_ratio" in needed:
        ratio, values = "hazard_ratio", [w["hazard_ratio"]]
    else:
        ratio, values = "relative_hazard", [*w["coefficient"], *w["covariate"]]
        _relative_hazard(w, model, values)
    point = {**dict(zip(model.symbols, values, strict=True)), "S_0(t)": w["baseline"]}
    rule = unless_own(w, f"baseline^{ratio}", "survival", lambda own: value_of(own, point))
    w.step("predicted", rule, PROBABILITY, "S(t)", "the predicted survival")
    w.why("Raise the baseline survival to the power of the hazard ratio.")
    w.mistake("baseline_multiplied", f"baseline * {ratio}", MULTIPLIED)
    w.mistake(
        "risk_multiplied",
        f"1 - (1 - baseline) * {ratio}",
        "That multiplies the risk of the event by the hazard ratio, which is near enough only when the risk is small.",
    )


def _relative_hazard(w: Working, model: Model, values: list[float]) -> None:
    if len(values) != len(model.symbols):
        raise DataError("coefficient", f"must have one value for each covariate of the {w['model']} model")
    for name, value in zip(model.symbols, values, strict=True):
        w.constant(name, value)
    w.step("predictor", model.log_ratio, LOG, r"\eta", "the linear predictor")
    w.why("Multiply each covariate by its coefficient, and add.")
    if not abs(w["predictor"]) < math.log(1e100):
        raise DataError("coefficient", "gives a hazard ratio too extreme to work with; check the covariates' units")
    w.step("relative_hazard", "exp(predictor)", RATIO, r"\psi", "the hazard ratio against the baseline")
    w.why("Exponentiate to get the hazard ratio.")
    w.mistake("not_exponentiated", "predictor", "That uses the log of the hazard ratio. Exponentiate it first.")


def _of_time(source: str) -> Expr:
    return substitute(parse(source), BASELINE | SECOND)


def _labels(letter: str) -> list[str]:
    return [f"{letter}_1(t)", f"{letter}_z(t)"]


METHOD = Method(FIELDS, solve, extension=log_log.show_plot)
