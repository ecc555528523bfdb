"""Odds ratios from a case-control study, by level of exposure and with the levels merged."""

from itertools import pairwise

from solutions.blocks import Table
from solutions.errors import DataError
from solutions.formula.values import is_defined
from solutions.shared.intervals import interval_conclusion
from solutions.shared.odds_ratio import odds_ratio
from solutions.working import COUNT, POSITIVE, RATIO, Field, Method, Outcome, Rows, Working
from solutions.working.display import counted

FIELDS = (
    Field("level", "label", "each level of exposure", "column", optional=True, synonyms=("exposure", "category")),
    Field("cases", "count", "cases at each level, with the unexposed first", "column", synonyms=("case", "diseased")),
    Field("controls", "count", "controls at each level, with the unexposed first", "column", synonyms=("control",)),
)
ODDS = POSITIVE.to_places(3)
TRENDS = {
    "rising": Outcome("each odds ratio is above the one before", "the odds rise steadily with exposure"),
    "falling": Outcome("each odds ratio is below the one before", "the odds fall steadily with exposure"),
    "uneven": Outcome("the odds ratios do not all move one way", "there is no steady trend"),
}


def solve(w: Working) -> None:
    if len(w["cases"]) < 2:
        raise DataError("cases", "needs at least two levels: the unexposed first, and then the exposed")
    for group in ("cases", "controls"):
        if not any(w[group]):
            raise DataError(group, f"every count is 0, and an odds ratio needs some {group}")
    levels = Rows("Level", w["level"] or ["Unexposed", *(f"Level {i}" for i in range(1, len(w["cases"])))])
    w.given(levels, cases="x_i", controls="y_i")
    w.summary = f"{counted(sum(w['cases']), 'case')}, {counted(sum(w['controls']), 'control')}"
    w.show(f"The first level, {levels.labels[0]}, is taken as unexposed, and is the reference.")
    w.show(lambda: counts_table(w, "Level"))
    _by_level(w)
    _merged(w)
    w.show(
        "The investigators chose how many cases and controls to take, so risks, the risk ratio and attributable risks "
        "cannot be worked out from this table. If the disease is rare, the odds ratio is close to the risk ratio."
    )


def _by_level(w: Working) -> None:
    w.step("level_odds", "cases / controls", ODDS, "o_i", "the ratio of cases to controls at each level")
    w.why("Divide the cases, $x_i$, by the controls, $y_i$. These are the odds of disease times an unknown constant.")
    rule = "level_odds / level_odds[0]" if w["controls"][0] else "cases * controls[0] / (controls * cases[0])"
    w.step("level_odds_ratio", rule, RATIO, r"\mathrm{OR}_i", "each level's odds ratio")
    w.why("Compare each level with the first. The constant cancels, which is why the odds ratio is valid here.")
    w.mistake("inverted", "1 / level_odds_ratio", "Those ratios are upside down: the reference level goes underneath.")
    w.mistake(
        "risk_ratio",
        "(cases / (cases + controls)) / (cases[0] / (cases[0] + controls[0]))",
        "That uses a ratio of risks, which a case-control study cannot give. Divide cases by controls, not by totals.",
    )
    w.mistake(
        "previous_level",
        "level_odds / prev(level_odds, level_odds[0])",
        "That compares each level with the one before it. Compare every level with the same reference.",
    )
    w.mistake("odds_for_ratio", "level_odds", "Those are cases over controls. Divide each by the reference level's.")
    if len(w["cases"]) > 2:
        w.decide("trend", _trend, "the pattern of the odds ratios", TRENDS)
        w.why("Read the odds ratios in order of exposure. A steady trend adds weight to a causal reading.")


def _merged(w: Working) -> None:
    w.constant("c", w["cases"][0])
    w.constant("d", w["controls"][0])
    graded = len(w["cases"]) > 2
    if not graded:
        w.constant("a", w["cases"][1])
        w.constant("b", w["controls"][1])
    else:
        w.step("a", "sum(cases) - c", COUNT, "a", "the number of exposed cases")
        w.why("Everyone beyond the first level is exposed: $a$ cases and $b$ controls, against $c$ and $d$ unexposed.")
        w.step("b", "sum(controls) - d", COUNT, "b", "the number of exposed controls")
    for group, exposed, unexposed in (("cases", "a", "c"), ("controls", "b", "d")):
        symbol, title = rf"o_{{\mathrm{{{group}}}}}", f"the odds of exposure among the {group}"
        w.step(f"odds_in_{group}", f"{exposed} / {unexposed}", ODDS, symbol, title)
        w.why(f"The odds of exposure among the {group} are the exposed, ${exposed}$, over the rest, ${unexposed}$.")
        w.mistake(
            "share_for_odds",
            f"{exposed} / ({exposed} + {unexposed})",
            f"That uses the share of the {group} who were exposed. Odds divide the exposed by the unexposed.",
        )
    odds_ratio(w, odds=("odds_in_cases", "odds_in_controls"))
    w.why(
        "The ratio of the odds of exposure, cases over controls, is also the ratio of the odds of disease.",
        step="odds_ratio",
    )
    w.mistake(
        "risk_ratio",
        "(a / (a + b)) / (c / (c + d))",
        "That uses risks, which a case-control study cannot give.",
        step="odds_ratio",
    )
    if graded:
        w.mistake(
            "mean_of_levels",
            lambda level_odds_ratio: sum(level_odds_ratio[1:]) / (len(level_odds_ratio) - 1),
            "That averages the levels' odds ratios. Add up their counts, and work from the merged table.",
            step="odds_ratio",
        )
    higher, lower = (f"the exposed have {side} odds of disease" for side in ("higher", "lower"))
    interval_conclusion(w, "conclusion", "odds_ratio_ci", 1, higher=higher, lower=lower)


def _trend(level_odds_ratio: list[float]) -> str | None:
    if not is_defined(level_odds_ratio):
        return None
    rises = [after - before for before, after in pairwise(level_odds_ratio)]
    return "rising" if min(rises) > 0 else "falling" if max(rises) < 0 else "uneven"


def counts_table(w: Working, heading: str) -> Table:
    levels = w.steps["cases"].rows
    assert levels
    rows = [list(map(str, row)) for row in zip(levels.labels, w["cases"], w["controls"], strict=True)]
    return Table([heading, "Cases", "Controls"], rows, [["Total", str(sum(w["cases"])), str(sum(w["controls"]))]])


METHOD = Method(FIELDS, solve)
