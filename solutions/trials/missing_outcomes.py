"""A trial with some binary outcomes missing: the complete-case analysis, and the best and worst cases."""

from functools import partial

from solutions.blocks import Equation, Table
from solutions.errors import DataError
from solutions.formula.values import Interval
from solutions.shared.intervals import interval_conclusion
from solutions.shared.risks import allow_rounded_variances, difference_interval, risk_difference, risks
from solutions.trials.trial_binary import FIELDS as TABLE
from solutions.trials.trial_binary import HIGHER, LOWER, RISKS
from solutions.working import COUNT, DIFFERENCE, PROBABILITY, VARIANCE, Field, Method, Outcome, Working, call
from solutions.working.display import counted

FIELDS = (
    *TABLE,
    Field(
        "missing_treated",
        "count",
        "treated, with the outcome unknown",
        synonyms=("lost treated",),
        counts={"exposure": 1, "outcome": None},
    ),
    Field(
        "missing_control",
        "count",
        "controls, with the outcome unknown",
        synonyms=("lost control",),
        counts={"exposure": 0, "outcome": None},
    ),
    Field("outcome", "option", "whether the outcome is bad or good", default="bad", options=("bad", "good")),
)
ROBUSTNESS = {
    "holds": Outcome(
        "the least favourable case keeps the effect's direction and its interval excludes 0",
        "the missing outcomes cannot overturn the finding",
    ),
    "weakened": Outcome(
        "the least favourable case keeps the effect's direction but its interval includes 0",
        "the missing outcomes could leave the result short of significance",
    ),
    "reversed": Outcome(
        "the least favourable case does not keep the effect's direction",
        "the finding rests on what is assumed about the missing outcomes",
    ),
}


def solve(w: Working) -> None:
    a, b, c, d, lost, lost_control = (w[name] for name in (*"abcd", "missing_treated", "missing_control"))
    for events, rest in ("ab", "cd"):
        if w[events] + w[rest] == 0:
            raise DataError(events, f"and {rest} are both 0, so that group has no known outcomes to analyse")
    w.given(missing_treated="m_1", missing_control="m_0")
    w.summary = f"{counted(a + b + c + d + lost + lost_control, 'patient')}, {lost + lost_control:,} with no outcome"
    rows = [
        ["Treatment", f"$a = {a}$", f"$b = {b}$", f"$m_1 = {lost}$"],
        ["Control", f"$c = {c}$", f"$d = {d}$", f"$m_0 = {lost_control}$"],
    ]
    w.show(
        Table(["Group", "Outcome", "No outcome", "Unknown"], rows), f"The outcome is taken to be a {w['outcome']} one."
    )

    risks(w, RISKS, ("the treatment group's complete cases", "the control group's complete cases"))
    kept = "That keeps the missing in the denominator, as if none of them had the outcome. Leave them out."
    w.mistake("missing_in_denominator", "a / (n_1 + missing_treated)", kept, step="risk_treated")
    w.mistake("missing_in_denominator", "c / (n_0 + missing_control)", kept, step="risk_control")
    risk_difference(w, RISKS, "the complete-case risk difference")
    spread = "risk_{0} * (1 - risk_{0}) / (n_{1} + missing_{0})"
    error = f"sqrt({spread.format('treated', 1)} + {spread.format('control', 0)})"
    w.mistake("missing_in_denominator", error, kept, step="se_risk_difference")
    interval_conclusion(w, "conclusion", "risk_difference_ci", 0, higher=HIGHER, lower=LOWER)

    w.step("randomised_1", "n_1 + missing_treated", COUNT, "N_1", "the number randomised to treatment")
    w.why("Filling in the $m_1$ and $m_0$ missing outcomes brings everyone back into the denominators.")
    w.step("randomised_0", "n_0 + missing_control", COUNT, "N_0", "the number randomised to control")
    good = w["outcome"] == "good"
    _extreme(w, "best", treated_have_it=good)
    _extreme(w, "worst", treated_have_it=not good)

    sign = (a * d > b * c) - (a * d < b * c)
    case = "worst_case" if (sign > 0) == good else "best_case"
    w.constant("challenge", case)
    rule = call(lambda estimate, interval: _robustness(sign, estimate, interval), case, f"{case}_ci")
    w.decide("robustness", rule, "whether the finding holds", ROBUSTNESS)
    w.why(f"The {case.replace('_', ' ')} for the treatment is the least favourable to the complete-case finding.")


def from_randomised(w: Working) -> None:
    """Reword the groups' sizes for a question that prints the numbers randomised and lost, and no others."""
    for i, arm, lost, events in ((1, "treatment", "missing_treated", "a"), (0, "control", "missing_control", "c")):
        known, total = w.steps[f"n_{i}"], w.steps[f"randomised_{i}"]
        known.why = (
            f"Of the $N_{i}$ in the {arm} group, take away the $m_{i}$ who were lost. That leaves the complete cases, "
            f"of whom ${events}$ had the outcome."
        )
        known.formula = f"N_{i} - m_{i}"
        sides = [known.formula, f"{total.value} - {w[lost]}", str(known.value)]
        known.lines = partial(list, [Equation(known.symbol, sides)])
        total.lines = partial(list, [Equation(total.symbol, [str(total.value)])])


def _extreme(w: Working, case: str, treated_have_it: bool) -> None:
    """Give the outcome to all the missing of one arm, and to none of the other's."""
    name, one, zero = f"{case}_case", f"{case}_risk_treated", f"{case}_risk_control"
    filled = ("(a + missing_treated)", "c") if treated_have_it else ("a", "(c + missing_control)")
    opposite = ("a", "(c + missing_control)") if treated_have_it else ("(a + missing_treated)", "c")
    arm, other = ("treatment", "control") if treated_have_it else ("control", "treatment")
    tag = rf"\mathrm{{{case}}}"

    w.step(one, f"{filled[0]} / randomised_1", PROBABILITY, f"p_{{1,{tag}}}", f"the {case}-case risk on treatment")
    w.why(
        f"In the {case} case for the treatment, everyone missing from the {arm} group had the outcome, and nobody "
        f"missing from the {other} group did."
    )
    w.step(zero, f"{filled[1]} / randomised_0", PROBABILITY, f"p_{{0,{tag}}}", f"the {case}-case risk on control")
    left_out = "Once their outcomes are filled in, the missing belong in the denominators too."
    w.mistake("denominator_not_restored", f"{filled[0]} / n_1", left_out, step=one)
    w.mistake("denominator_not_restored", f"{filled[1]} / n_0", left_out, step=zero)

    w.step(name, f"{one} - {zero}", DIFFERENCE, rf"\mathrm{{RD}}_{{{tag}}}", f"the {case}-case risk difference")
    w.mistake("reversed", f"-{name}", "That subtracts the wrong way round: take the control group's risk away.")
    alike = "That fills in both groups alike. An extreme case fills them in opposite ways."
    swapped = "That is the opposite extreme. Ask whether the outcome is one that patients would want."
    for mistake, (treated, control), explanation in (
        ("cases_swapped", opposite, swapped),
        ("all_given_the_outcome", ("(a + missing_treated)", "(c + missing_control)"), alike),
        ("none_given_the_outcome", ("a", "c"), alike),
    ):
        w.mistake(mistake, f"{treated} / randomised_1", explanation, step=one)
        w.mistake(mistake, f"{control} / randomised_0", explanation, step=zero)
        w.mistake(mistake, f"{treated} / randomised_1 - {control} / randomised_0", explanation)
    rule = f"sqrt({one} * (1 - {one}) / randomised_1 + {zero} * (1 - {zero}) / randomised_0)"
    w.step(f"se_{name}", rule, VARIANCE, rf"\mathrm{{SE}}_{{{tag}}}", f"the {case}-case standard error")
    w.why("Treat the filled-in table as if it had been observed.")
    w.mistake("denominator_not_restored", rule.replace("randomised_", "n_"), left_out)
    allow_rounded_variances(w, one, "randomised_1", zero, "randomised_0")
    difference_interval(w, name, f"se_{name}", one, "randomised_1", zero, "randomised_0")


def _robustness(sign: int, estimate: float, interval: Interval) -> str | None:
    if not sign or estimate != estimate or interval.lower != interval.lower:
        return None
    if sign * estimate <= 0:
        return "reversed"
    return "holds" if all(sign * limit > 0 for limit in interval) else "weakened"


METHOD = Method(FIELDS, solve)
