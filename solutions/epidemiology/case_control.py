"""Odds ratios from a case-control study, by level of exposure and with the levels merged."""

from itertools import pairwise

from solutions.blocks import Table
from solutions.epidemiology.cohort_risk import FRACTION
from solutions.errors import DataError
from solutions.formula.values import is_defined
from solutions.shared.intervals import interval_conclusion
from solutions.shared.odds_ratio import odds_ratio
from solutions.working import COUNT, DIFFERENCE, POSITIVE, PROBABILITY, RATIO, Field, Method, Outcome, Rows, Working
from solutions.working.display import counted

FIELDS = (
    Field("level", "label", "each level of exposure", "column", optional=True, synonyms=("exposure", "category")),
    Field(
        "cases",
        "count",
        "cases at each level, with the unexposed first",
        "column",
        synonyms=("case", "diseased"),
        counts={"outcome": 1},
    ),
    Field(
        "controls",
        "count",
        "controls at each level, with the unexposed first",
        "column",
        synonyms=("control",),
        counts={"outcome": 0},
    ),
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


def as_if_cohort(w: Working) -> None:
    """Add the figures that come of reading the table as risks. They are invalid, but some papers expect them."""
    for group, index, (cases, controls) in (("exposed", 1, "ab"), ("unexposed", 0, "cd")):
        rule, title = f"{cases} / ({cases} + {controls})", f"the supposed risk in the {group}"
        w.step(f"supposed_{group}", rule, PROBABILITY, f"p_{index}", title)
        w.why(f"Take the share of the {group} who are cases, as if it were their risk.")
        w.mistake("odds_for_risk", f"{cases} / {controls}", "That divides by the controls. Add the cases to them.")
        w.mistake("wrong_total", f"{cases} / (a + c)", "That divides by all the cases. Divide by the group's size.")

    rule = "supposed_exposed - supposed_unexposed"
    w.step("supposed_difference", rule, DIFFERENCE, r"\mathrm{AR}", "the attributable risk")
    w.why("The attributable risk is the risk in the exposed minus the risk in the unexposed.")
    w.show("Some past papers ask for such figures from a case-control table, so know both the method and its fault.")
    w.mistake("reversed", "-supposed_difference", "That subtracts the wrong way round: take the unexposed's away.")
    among_exposed = "1 - supposed_unexposed / supposed_exposed"
    w.mistake("share_for_difference", among_exposed, "That is a share. Attributable risk is a plain difference.")
    w.step("supposed_ratio", "supposed_exposed / supposed_unexposed", RATIO, r"\mathrm{RR}", "the risk ratio")
    w.why("The risk ratio is the risk in the exposed over the risk in the unexposed.")
    w.mistake("inverted", "1 / supposed_ratio", "That ratio is upside down: the unexposed go underneath.")
    w.mistake(
        "odds_ratio", "a*d / (b*c)", "That is the odds ratio. It is the sound measure, but not the one asked for."
    )
    w.hidden("with_more_controls", "a / (a + 10*b) - c / (c + 10*d)", DIFFERENCE)
    _supposed_par(w, among_exposed)


def _supposed_par(w: Working, among_exposed: str) -> None:
    w.hidden("fraction_from_odds", "a / (a + c) * (1 - 1 / odds_ratio)", FRACTION)
    rule = "(a + b + c + d) * supposed_unexposed"
    w.step("supposed_baseline", rule, POSITIVE, "Y_0", "the cases expected with no exposure")
    w.why("Suppose that, without the exposure, everyone in the table would run the risk of the unexposed.")
    rule = "(a + c - supposed_baseline) / (a + c)"
    w.step("supposed_par", rule, FRACTION, r"\mathrm{PAR}", "the population attributable risk")
    w.why("The population attributable risk is the excess of cases over that number, as a share of all the cases.")
    w.mistake("among_the_exposed", among_exposed, "That is a share of the exposed cases only. Use all the cases.")
    w.mistake(
        "from_odds_ratio",
        "a / (a + c) * (1 - b*c / (a*d))",
        "That works from the odds ratio. It is the sound way for a rare disease, but not the one asked for.",
    )
    overall, excess = "((a + c) / (a + b + c + d))", "((a + b) / (a + b + c + d) * (supposed_ratio - 1))"
    w.route(f"({overall} - supposed_unexposed) / {overall}")
    w.convention("levin", f"{excess} / (1 + {excess})", "That uses Levin's formula, which gives the same figure.")
    note = "That is the excess risk overall, which some books call the PAR. Here it is that as a share of the risk."
    w.convention("absolute", f"{overall} - supposed_unexposed", note)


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
