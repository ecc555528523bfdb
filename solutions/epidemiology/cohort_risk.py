"""Risks, odds and their comparisons in a cohort study."""

from solutions.blocks import Table
from solutions.shared.contingency import FOURFOLD
from solutions.shared.intervals import interval_conclusion
from solutions.shared.odds_ratio import odds_ratio
from solutions.shared.risks import risk_difference, risk_ratio, risks
from solutions.working import COUNT, POSITIVE, Field, Method, Quantity, Working
from solutions.working.display import counted

FIELDS = (
    Field("a", "count", "exposed, with the outcome", synonyms=("exposed cases",), counts=FOURFOLD["a"]),
    Field("b", "count", "exposed, without the outcome", synonyms=("exposed non-cases",), counts=FOURFOLD["b"]),
    Field("c", "count", "unexposed, with the outcome", synonyms=("unexposed cases",), counts=FOURFOLD["c"]),
    Field("d", "count", "unexposed, without the outcome", synonyms=("unexposed non-cases",), counts=FOURFOLD["d"]),
)
ODDS = POSITIVE.to_places(3)
FRACTION = Quantity(places=3, high=1)
"""Negative when the exposure protects."""


def solve(w: Working) -> None:
    a, b, c, d = (w[cell] for cell in "abcd")
    w.summary = f"{counted(a + b + c + d, 'subject')}, {a + c:,} with the outcome"
    rows = [["Exposed", f"$a$ = {a}", f"$b$ = {b}"], ["Unexposed", f"$c$ = {c}", f"$d$ = {d}"]]
    w.show(Table(["", "With the outcome", "Without"], rows))

    risks(w)
    risk_ratio(w)
    higher, lower = (f"the exposed have a {side} risk" for side in ("higher", "lower"))
    interval_conclusion(w, "conclusion", "risk_ratio_ci", 1, higher=higher, lower=lower)
    _odds(w)
    interval_conclusion(w, "odds_conclusion", "odds_ratio_ci", 1, higher=higher, lower=lower)
    risk_difference(w, title="the attributable risk (the risk difference)")
    w.mistake(
        "share_for_difference",
        "1 - risk_unexposed / risk_exposed",
        "That is the share of the exposed group's risk that is in excess. Subtract one risk from the other.",
        step="risk_difference",
    )
    interval_conclusion(w, "difference_conclusion", "risk_difference_ci", 0, higher=higher, lower=lower)
    _population_attributable_risk(w)


def _odds(w: Working) -> None:
    for group, index, (events, rest) in (("exposed", 1, "ab"), ("unexposed", 0, "cd")):
        w.step(f"odds_{group}", f"{events} / {rest}", ODDS, f"o_{index}", f"the odds in the {group} group")
        w.why(f"The odds divide the {group} who had the outcome, ${events}$, by those who did not, ${rest}$.")
        w.mistake("risk_for_odds", f"risk_{group}", "That uses a risk. Odds have only those without the outcome below.")
    odds_ratio(w, odds=("odds_exposed", "odds_unexposed"))
    w.mistake(
        "risk_ratio_variance",
        "var_log_rr",
        "That uses the variance of a log risk ratio. For an odds ratio, add the reciprocals of the four counts.",
        step="var_log_or",
    )


def _population_attributable_risk(w: Working) -> None:
    w.step("cases", "a + c", COUNT, "Y", "the number of cases in the whole cohort")
    w.why("Compare the cases that the whole cohort had with those it would have had without the exposure.")
    w.step("baseline_cases", "(n_1 + n_0) * risk_unexposed", POSITIVE, "Y_0", "the cases expected with no exposure")
    w.why("Without the exposure, everyone would run the risk of the unexposed.")
    w.mistake("unexposed_cases_only", "c", "That leaves out the cases that the exposed would have had in any event.")
    rule, title = "(cases - baseline_cases) / cases", "the population attributable risk"
    w.step("population_attributable_risk", rule, FRACTION, r"\mathrm{PAR}", title)
    w.why(
        "The population attributable risk is the excess as a share of all the cases. It supposes that the exposure "
        "is a cause, and is as common in the cohort as in the population."
    )
    w.mistake(
        "among_the_exposed",
        "1 - risk_unexposed / risk_exposed",
        "That is the excess as a share of the exposed cases only. Take it as a share of all the cases.",
    )
    w.mistake(  # the redraw needs it, but marking prefers the convention `absolute`, which has the same value
        "difference_for_share",
        "(cases - baseline_cases) / (n_1 + n_0)",
        "That is the excess risk per person in the cohort. Divide the excess by the number of cases instead.",
    )
    overall, exposed, ratio = "(cases / (n_1 + n_0))", "(n_1 / (n_1 + n_0))", "(risk_ratio - 1)"
    for name, rule, source in (
        ("from_overall_risk", f"({overall} - risk_unexposed) / {overall}", "the risk in the whole cohort"),
        ("levin", f"{exposed} * {ratio} / (1 + {exposed} * {ratio})", "the share exposed, by Levin's formula"),
        ("from_exposed_cases", f"a / cases * ({ratio} / risk_ratio)", "the share of cases who were exposed"),
        ("from_difference", f"{exposed} * risk_difference / {overall}", "the attributable risk and the share exposed"),
    ):
        w.convention(name, rule, f"That works from {source}, which is equally valid.")
    w.follows_from("risk_ratio", "risk_difference")
    w.convention(
        "absolute",
        f"{overall} - risk_unexposed",
        "That is the excess risk in the whole cohort, which some books call the PAR. Here it means the population "
        "attributable fraction: that excess as a share of the whole cohort's risk.",
    )


METHOD = Method(FIELDS, solve)
