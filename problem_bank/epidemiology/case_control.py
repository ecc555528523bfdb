"""An unmatched case-control study, with two or more levels of exposure."""

import math
from dataclasses import replace
from itertools import pairwise

from problem_bank.draws import Draws
from problem_bank.epidemiology.association import conclude_association
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.epidemiology.case_control import METHOD, counts_table
from solutions.fields import Data
from solutions.shared.intervals import clear_of
from solutions.working import Working


def draw(rng: Draws, story: Story) -> Data:
    """The odds ratio climbs or falls over the levels, unless the exposure does nothing."""
    labels = rng.choice([[story.unexposed, story.exposed], *story.levels])
    ratio = 1 if rng.chance(0.4) else rng.log_uniform(*story.odds_ratio)
    exposed, steps = rng.uniform(*story.exposure_rate), len(labels) - 1
    tail = [0.7**i for i in range(steps)]
    shares = [1 - exposed, *(exposed * share / sum(tail) for share in tail)]
    weights = [share * math.pow(ratio, 2 * i / (steps + 1)) for i, share in enumerate(shares)]
    size = rng.integer(55, 110) * len(labels)
    cases = [rng.poisson(size * weight / sum(weights)) for weight in weights]
    size = round(size * rng.uniform(1, 2.2))
    controls = [rng.poisson(size * share) for share in shares]
    return {"level": labels, "cases": cases, "controls": controls, "design_point": rng.choice(list(DESIGN_POINTS))}


def accept(w: Working) -> bool:
    """Neighbouring levels are far enough apart for the trend not to turn on rounding."""
    apart = all(abs(math.log(b / a)) > 0.12 for a, b in pairwise(w["level_odds_ratio"]) if a * b)
    return min(*w["cases"], *w["controls"]) >= 8 and apart and clear_of(w["odds_ratio_ci"], 1)


def write(q: Sheet) -> None:
    s, graded = q.story, len(q.w["cases"]) > 2
    q.say(f"In a case-control study, the cases were {s.cases}. The controls were {s.controls}.", s.measured)
    table = counts_table(q.w, s.heading if graded else "")
    q.show(table if graded else replace(table, rows=table.rows[::-1]))  # a 2×2 table has the exposed on top
    if graded:
        _levels(q)
        q.say("Now treat everyone beyond the first level as exposed.")
    else:
        q.ask("odds_in_cases", 1, f"Calculate the odds of {s.exposure} among the cases.")
        q.ask("odds_in_controls", 1, "Calculate the same odds among the controls.")
    q.ask("odds_ratio", 2, f"Calculate the odds ratio for {s.exposure} and {s.outcome}.")
    q.ask("odds_ratio_ci", 4, "Calculate a 95% confidence interval for this odds ratio.")
    DESIGN_POINTS.get(str(q.data.get("design_point")), _estimable)(q)
    conclude_association(q, "conclusion", 2, "What does the confidence interval show?", "odds")


def _levels(q: Sheet) -> None:
    odds = f"odds of {q.story.outcome}"
    q.ask("level_odds_ratio", 3, "Calculate the odds ratio for every level, the first included, against the first.")
    q.conclude(
        "trend",
        1,
        "Taking these estimates at face value, what pattern do they show?",
        {
            "rising": f"The {odds} rise with each step up in exposure.",
            "falling": f"The {odds} fall with each step up in exposure.",
            "uneven": f"The {odds} do not move steadily with exposure.",
        },
        risks_from_cases=(
            f"The risk of {q.story.outcome} is greatest at whichever level has the most cases.",
            "A level may have many cases only because it is common. The controls show how common it is.",
        ),
    )


def _estimable(q: Sheet) -> None:
    s, chosen = q.story, "the investigators chose how many cases and controls to take"
    q.choose(
        "valid_measures",
        2,
        "Which of these can also be estimated from the table alone?",
        ("The share of cases who were exposed.", "Sampling by outcome leaves the mix of exposure among cases intact."),
        risk_computed=(f"The risk of {s.outcome} in the exposed.", f"The share who are cases is no risk, as {chosen}."),
        difference_computed=("The attributable risk.", f"That is a difference between risks, and {chosen}."),
        prevalence_computed=(f"The prevalence of {s.outcome}.", f"The table cannot show it, as {chosen}."),
    )


def _more_controls(q: Sheet) -> None:
    q.choose(
        "valid_measures",
        2,
        "Suppose that there had been twice as many controls, with the same mix of exposure. What would have happened?",
        (
            "The odds ratio would be the same, but with a narrower confidence interval.",
            "The factor of 2 cancels from the ratio, while larger counts reduce the variance.",
        ),
        ratio_depends_on_sampling=("The odds ratio would be halved.", "Both counts of controls double, which cancels."),
        precision_unchanged=(
            "The odds ratio and its confidence interval would both be the same.",
            "The variance is a sum of reciprocals, and two of those would halve.",
        ),
        risk_computed=(
            "The share of the exposed who are cases would be the same.",
            "That share would fall. It depends on the sampling, which is why it is not a risk.",
        ),
    )


def _as_risk_ratio(q: Sheet) -> None:
    q.choose(
        "valid_measures",
        2,
        "A press release reports the odds ratio as a risk ratio. When is that reasonable?",
        ("When the disease is rare in the population.", "Odds and risks are nearly equal when both are small."),
        rare_exposure=("When the exposure is rare in the population.", "It is the disease's frequency that counts."),
        equal_groups=("When there are as many controls as cases.", "The number of controls does not alter the ratio."),
        large_sample=("When the interval is narrow.", "A precise odds ratio is still an odds ratio."),
    )


DESIGN_POINTS = {"estimable": _estimable, "more controls": _more_controls, "as risk ratio": _as_risk_ratio}
TYPE = QuestionType(METHOD, "case_control", draw, write, accept)
