"""The effect of a treatment on a binary outcome: absolute and relative measures, and the chi-square test."""

from solutions.blocks import Table
from solutions.shared.contingency import FOURFOLD
from solutions.shared.intervals import interval_conclusion
from solutions.shared.odds_ratio import odds_ratio
from solutions.shared.risks import risk_difference, risk_ratio, risks
from solutions.shared.significance import chi_square_test, degrees_of_freedom
from solutions.working import COUNT, POSITIVE, Field, Method, Rows, Working
from solutions.working.display import counted

FIELDS = (
    Field("a", "count", "treated, with the outcome", synonyms=("treated events",), counts=FOURFOLD["a"]),
    Field("b", "count", "treated, without the outcome", counts=FOURFOLD["b"]),
    Field("c", "count", "controls, with the outcome", synonyms=("control events",), counts=FOURFOLD["c"]),
    Field("d", "count", "controls, without the outcome", counts=FOURFOLD["d"]),
)
RISKS = ("risk_treated", "risk_control")
ODDS = ("odds_treated", "odds_control")
ARMS = ("the treatment group", "the control group")
CELLS = Rows("Cell", ["treated, outcome", "treated, no outcome", "control, outcome", "control, no outcome"])
HIGHER, LOWER = "the outcome is more likely on treatment", "the outcome is less likely on treatment"


def solve(w: Working) -> None:
    a, b, c, d = (w[cell] for cell in "abcd")
    w.summary = f"{counted(a + b + c + d, 'patient')}, {a + c:,} with the outcome"
    rows = [["Treatment", f"$a = {a}$", f"$b = {b}$"], ["Control", f"$c = {c}$", f"$d = {d}$"]]
    w.show(Table(["Group", "Outcome", "No outcome"], rows))

    risks(w, RISKS, ARMS)
    risk_difference(w, RISKS)
    if min(a, b, c, d) < 5:
        w.show("A count is below 5, so intervals that rest on the normal approximation are unreliable.")
    interval_conclusion(w, "difference_conclusion", "risk_difference_ci", 0, higher=HIGHER, lower=LOWER)
    _number_needed_to_treat(w)
    risk_ratio(w, RISKS)
    interval_conclusion(w, "ratio_conclusion", "risk_ratio_ci", 1, higher=HIGHER, lower=LOWER)
    _odds(w)
    odds_ratio(w, odds=ODDS)
    interval_conclusion(w, "odds_conclusion", "odds_ratio_ci", 1, higher=HIGHER, lower=LOWER)
    _chi_square(w)


def _number_needed_to_treat(w: Working) -> None:
    w.step("nnt_unrounded", "1 / abs(risk_difference)", POSITIVE, "m", "the number needed to treat, before rounding")
    w.why("The risk difference is the number of outcomes changed for each patient treated, so take its reciprocal.")
    from_ratio = "That works from a ratio of the risks. The number needed to treat comes from their difference."
    w.mistake("nnt_from_ratio", "risk_control / risk_treated", from_ratio)
    w.mistake("nnt_from_relative_change", "1 / abs(1 - risk_treated / risk_control)", from_ratio)
    w.step("nnt", "ceil(nnt_unrounded)", COUNT, r"\mathrm{NNT}", "the number needed to treat")
    w.why("Round up to whole patients. If the treatment does worse than control, this is the number needed to harm.")
    w.mistake("rounded_down", "floor(nnt_unrounded)", "That rounds down, which overstates the effect. Round up.")


def _odds(w: Working) -> None:
    for name, risk, arm, index, rule in zip(ODDS, RISKS, ARMS, "10", ("a / b", "c / d"), strict=True):
        w.step(name, rule, POSITIVE.to_places(3), f"o_{index}", f"the odds in {arm}")
        w.why(f"In {arm}, divide the number with the outcome, ${rule[0]}$, by the number without it, ${rule[-1]}$.")
        w.convention("from_risks", f"{risk} / (1 - {risk})", "That finds the odds from rounded risks. Use the counts.")


def _chi_square(w: Working) -> None:
    a, b, c, d = (w[cell] for cell in "abcd")
    w.constant("observed", [a, b, c, d], "O_i", CELLS)
    w.constant("row_total", [a + b, a + b, c + d, c + d], "R_i", CELLS)
    w.constant("column_total", [a + c, b + d, a + c, b + d], "C_i", CELLS)
    w.constant("n", a + b + c + d)
    w.step("expected", "row_total * column_total / n", POSITIVE, "E_i", "each cell's expected count")
    w.why(
        "If treatment makes no difference, a cell expects its row total times its column total, over the grand total."
    )
    if min(w["expected"]) < 5:
        w.show("An expected count is below 5, so the chi-square test is unreliable. Fisher's exact test is safer.")
    w.step("term", "(observed - expected)^2 / expected", POSITIVE, "u_i", "each cell's term in the statistic")
    w.mistake("divided_by_observed", "(observed - expected)^2 / observed", "Divide by the expected counts.")
    w.convention(
        "yates",
        "max(abs(observed - expected) - 0.5, 0)^2 / expected",
        "That uses Yates's continuity correction, as R does.",
    )
    w.step("chi_square", "sum(term)", POSITIVE, r"\chi^2", "the chi-square statistic")
    w.why("Add the terms of all four cells.")
    w.mistake("events_only", "term[0] + term[2]", "That leaves out the two cells for those without the outcome.")
    why = "Multiply the number of rows less one by the number of columns less one."
    degrees_of_freedom(w, "(2 - 1) * (2 - 1)", why, wrong="3")
    chi_square_test(w, "chi_square", "df", rejected="the chance of the outcome differs between the groups")


METHOD = Method(FIELDS, solve)
