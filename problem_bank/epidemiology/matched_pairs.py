"""A case-control study with one matched control for each case."""

from problem_bank.draws import Draws
from problem_bank.epidemiology.association import conclude_association
from problem_bank.epidemiology.two_by_two import two_by_two
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.blocks import Table
from solutions.epidemiology.matched_pairs import CELLS, METHOD
from solutions.fields import Data
from solutions.shared.intervals import clear_of
from solutions.shared.significance import decisive
from solutions.working import Working


def draw(rng: Draws, story: Story) -> Data:
    """Most partners are alike in exposure, so that ignoring the matching makes a difference."""
    pairs = rng.integer(110, 300, 5)
    discordant = round(pairs * rng.uniform(0.22, 0.36))
    ratio = rng.log_uniform(*story.odds_ratio) ** (0.35 if rng.chance(0.45) else 1.1)
    case_only = rng.binomial(discordant, ratio / (1 + ratio))
    both = round((pairs - discordant) * rng.uniform(*story.exposure_rate))
    data: Data = dict(zip(CELLS, (both, case_only, discordant - case_only, pairs - discordant - both), strict=True))
    layout = rng.choice(["cases down", "controls down", "list", "words"])
    return {**data, "layout": layout, "design_point": rng.choice(list(DESIGN_POINTS))}


def accept(w: Working) -> bool:
    """The test and the interval agree."""
    interval = w["odds_ratio_ci"]
    if min(w[cell] for cell in CELLS) < 8 or abs(w["case_only"] - w["control_only"]) < 5:
        return False
    agree = (interval.lower < 1 < interval.upper) == (w["conclusion"] == "retain")
    return agree and decisive(w) and clear_of(interval, 1, 0.03)


def write(q: Sheet) -> None:
    s = q.story
    _results(q)
    q.ask("odds_ratio", 2, f"Estimate the odds ratio for {s.exposure} and {s.outcome}.")
    q.ask("odds_ratio_ci", 3, "Calculate a 95% confidence interval for the odds ratio.")
    q.ask("chi_square", 2, "Calculate McNemar's chi-square statistic.")
    q.ask("critical_value", 1, "Find the critical value for this test at the 5% level.")
    DESIGN_POINTS.get(str(q.data.get("design_point")), _matched_factors)(q)
    conclude_association(q, "finding", 2, "What do the test and the odds ratio show?", "odds")


def _results(q: Sheet) -> None:
    s, layout = q.story, q.data.get("layout")
    a, b, c, d = counts = [q.w[cell] for cell in CELLS]
    kinds = [s.exposed, s.unexposed]
    q.say(f"A case-control study recruited {s.cases}, and matched each with {s.partner}.", s.measured)
    if layout == "words":
        q.say(
            f"Of the {sum(counts)} pairs, {a} had {s.exposure} recorded for both members and {d} for neither.",
            f"It was recorded for the control alone in {c} pairs, and for the case alone in the other {b}.",
        )
    elif layout == "list":
        pairs = [(case, control) for case in kinds for control in kinds]
        q.show(Table(["Case", "Control", "Pairs"], [[*pair, str(n)] for pair, n in zip(pairs, counts, strict=True)]))
    else:
        q.say("The table counts pairs.")
        q.show(two_by_two(("Case", kinds), ("Control", kinds), counts, turned=layout == "controls down"))


def _matched_factors(q: Sheet) -> None:
    q.choose(
        "matching",
        1,
        "What follows from the matching?",
        (
            "The effects of the matching factors cannot be estimated.",
            "Cases and controls were made alike in them, so the study cannot compare them on those factors.",
        ),
        no_confounding=(
            "No confounding of any kind can remain in the results.",
            "Factors that were not matched on can still confound.",
        ),
        risks_from_pairs=(
            "The risk in the exposed can be estimated from the pairs.",
            "Half of the subjects are cases by design, whatever the risk.",
        ),
        matching_is_enough=(
            "An analysis that ignores the pairs is now free of bias.",
            "Matching makes controls' exposure resemble cases', so ignoring it pulls the odds ratio towards 1.",
        ),
    )


def _concordant_pairs(q: Sheet) -> None:
    q.choose(
        "matching",
        1,
        "Twenty more pairs are found, and in each both members were exposed. What happens when they are included?",
        ("Neither the odds ratio nor its interval changes.", "Both are worked from the discordant pairs alone."),
        concordant_add_precision=(
            "The odds ratio stays the same, but its interval narrows.",
            "A pair that is alike in exposure adds no information about the odds ratio.",
        ),
        concordant_dilute=(
            "The odds ratio moves towards 1, and so do its limits.",
            "That happens only if the matching is ignored.",
        ),
        cross_product=(
            "The odds ratio rises, and so do its limits.",
            "That would be so of the table's cross-product, which is not used.",
        ),
    )


def _pairs_broken(q: Sheet) -> None:
    q.choose(
        "matching",
        1,
        "What usually happens to the odds ratio if matched cases and controls are analysed as two separate groups?",
        ("It is biased towards 1.", "Matching makes the controls' exposure more like the cases' than it would be."),
        away_from_null=("It is biased away from 1.", "Matching makes the two groups more alike in exposure, not less."),
        matching_is_enough=("It stays exactly the same.", "Its formula would then use the concordant pairs as well."),
        risks_from_pairs=("It turns into a risk ratio.", "Half are cases by design, so no risk can be estimated."),
    )


DESIGN_POINTS = {"matched factors": _matched_factors, "concordant pairs": _concordant_pairs, "broken": _pairs_broken}
TYPE = QuestionType(METHOD, "case_control", draw, write, accept)
