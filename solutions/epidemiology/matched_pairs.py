"""The odds ratio and McNemar's test for matched pairs."""

from solutions.blocks import Table
from solutions.errors import DataError
from solutions.shared.contingency import HALDANE
from solutions.shared.counts import allow_split_limits
from solutions.shared.intervals import ratio_interval
from solutions.shared.significance import chi_square_test, degrees_of_freedom
from solutions.working import COUNT, POSITIVE, RATIO, VARIANCE, Field, Method, Outcome, Working
from solutions.working.display import counted

FIELDS = (
    Field(
        "both",
        "count",
        "pairs in which both were exposed",
        synonyms=("a", "both exposed"),
        counts={"case": 1, "control": 1},
    ),
    Field(
        "case_only",
        "count",
        "pairs in which only the case was exposed",
        synonyms=("b", "case exposed"),
        counts={"case": 1, "control": 0},
    ),
    Field(
        "control_only",
        "count",
        "pairs in which only the control was exposed",
        synonyms=("c", "control exposed"),
        counts={"case": 0, "control": 1},
    ),
    Field(
        "neither",
        "count",
        "pairs in which neither was exposed",
        synonyms=("d", "neither exposed"),
        counts={"case": 0, "control": 0},
    ),
)
CELLS = {"both": "a", "case_only": "b", "control_only": "c", "neither": "d"}
FEW_PAIRS = 10
FINDINGS = {
    "higher": Outcome("the test is significant and the odds ratio is above 1", "the exposed seem to have higher odds"),
    "lower": Outcome("the test is significant and the odds ratio is below 1", "the exposed seem to have lower odds"),
    "unclear": Outcome("the test is not significant", "there is too little evidence of an association"),
}
# The cells of the table of individuals, which forgets who was paired with whom.
A, B, C, D = "(both + case_only)", "(both + control_only)", "(control_only + neither)", "(case_only + neither)"
UNMATCHED = "That treats cases and controls as two separate groups. Matched data must be analysed in pairs."


def solve(w: Working) -> None:
    pairs = sum(w[cell] for cell in CELLS)
    if not pairs:
        raise DataError("case_only", "all four counts are 0, so there are no pairs")
    w.given(None, **CELLS)
    w.summary = f"{counted(pairs, 'pair')}, {w['case_only'] + w['control_only']:,} discordant"
    a, b, c, d = (f"${symbol}$ = {w[cell]}" for cell, symbol in CELLS.items())
    w.show(Table(["Pairs", "Control exposed", "Control not"], [["Case exposed", a, b], ["Case not", c, d]]))

    _odds_ratio(w)
    _mcnemar(w)


def _odds_ratio(w: Working) -> None:
    w.step("odds_ratio", "case_only / control_only", RATIO, r"\mathrm{OR}", "the matched odds ratio")
    w.why(
        "A pair whose members are alike in exposure says nothing about the association. Divide the $b$ pairs in which "
        "only the case was exposed by the $c$ in which only the control was."
    )
    w.mistake("inverted", "1 / odds_ratio", "That is upside down: the pairs with only the case exposed go on top.")
    w.mistake("matching_ignored", f"{A} * {D} / ({B} * {C})", UNMATCHED)
    w.mistake(
        "cross_product",
        "both * neither / (case_only * control_only)",
        "That is the cross-product of the table of pairs, which shows only how alike the partners are.",
    )
    symbol = r"\mathrm{Var}(\log \mathrm{OR})"
    w.step("var_log_or", "1/case_only + 1/control_only", VARIANCE, symbol, "the variance of the log odds ratio")
    w.why("The variance of the log is the sum of the reciprocals of the two discordant counts.")
    w.mistake("matching_ignored", f"1/{A} + 1/{B} + 1/{C} + 1/{D}", UNMATCHED)
    w.mistake("four_cells", "var_log_or + 1/both + 1/neither", "Only the discordant pairs enter the variance.")
    w.mistake("se_for_variance", "sqrt(var_log_or)", "That has a square root too many: the sum is the variance.")
    ratio_interval(w, "odds_ratio", variance="var_log_or")
    allow_split_limits(w, "odds_ratio", "case_only", "control_only")
    if not w["case_only"] * w["control_only"]:
        w.convention("haldane", "(case_only + 0.5) / (control_only + 0.5)", HALDANE, step="odds_ratio")
        w.convention("haldane", "1/(case_only + 0.5) + 1/(control_only + 0.5)", HALDANE, step="var_log_or")


def _mcnemar(w: Working) -> None:
    w.step("discordant", "case_only + control_only", COUNT, "m", "the number of discordant pairs")
    w.why("The test uses only the discordant pairs: those in which one member was exposed and the other was not.")
    w.mistake("concordant_pairs", "both + neither", "That uses the pairs whose members are alike in exposure.")
    w.mistake("all_pairs", "both + case_only + control_only + neither", "That uses every pair, even those that agree.")
    w.step("chi_square", "(case_only - control_only)^2 / discordant", POSITIVE, "X^2", "McNemar's statistic")
    w.why("With no association, a discordant pair is as likely to be of one kind as of the other.")
    w.convention(
        "continuity_correction",
        "max(abs(case_only - control_only) - 1, 0)^2 / discordant",
        "That uses the continuity correction, as R does.",
    )
    w.mistake(
        "matching_ignored", f"2*({A} + {C}) * (case_only - control_only)^2 / (({A} + {B}) * ({C} + {D}))", UNMATCHED
    )
    w.mistake("not_squared", "abs(case_only - control_only) / discordant", "Square the difference before dividing.")
    w.route("((case_only - control_only) / sqrt(discordant))^2")
    w.route("2 * ((case_only - discordant / 2)^2 / (discordant / 2))")
    w.mistake("z_for_chi_square", "sqrt(chi_square)", "That is the $z$ form of the statistic. Square it.")
    if 0 < w["discordant"] < FEW_PAIRS:
        w.show("With so few discordant pairs the chi-square distribution is a poor guide: use an exact binomial test.")
    degrees_of_freedom(w, "1", "Given the number of discordant pairs, only one count is free to vary.", wrong="3")
    chi_square_test(w, "chi_square", "df", rejected="the exposure is associated with the disease")
    w.amend("critical_value", symbol=r"X^2_{\mathrm{crit}}")
    w.decide("finding", _finding, "what the study shows", FINDINGS)
    w.why("The test says whether there is evidence of an association, and the odds ratio says in which direction.")


def _finding(conclusion: str | None, odds_ratio: float) -> str | None:
    """An undefined ratio here is an infinite one: no pair has only the control exposed."""
    if conclusion != "reject":
        return "unclear" if conclusion else None
    return "lower" if odds_ratio < 1 else "higher"


METHOD = Method(FIELDS, solve)
