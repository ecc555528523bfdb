"""A stratified case-control study: crude, stratum and adjusted odds ratios."""

import math

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.blocks import Table
from solutions.epidemiology.mantel_haenszel import METHOD
from solutions.fields import Data
from solutions.shared.intervals import clear_of
from solutions.working import Working
from solutions.working.display import capital


def draw(rng: Draws, story: Story) -> Data:
    """Strata confound when they differ both in their share of cases and in how common the exposure is."""
    labels = story.strata[rng.chance(0.3)]
    aim = rng.choice(["confounding", "confounding", "confounding", "modification", "neither"])
    ratio, (rare, common) = rng.log_uniform(*story.odds_ratio), story.exposure_rate
    slope = rng.choice([-1, 1])
    data: Data = {"stratum": labels, "a": [], "b": [], "c": [], "d": []}
    for i in range(len(labels)):
        place = i / (len(labels) - 1) - 0.5
        tilt = place if aim == "confounding" else rng.uniform(-0.15, 0.15)
        size = rng.integer(130, 330)
        cases = round(size * (0.42 + 0.44 * tilt))
        rate = (rare + common) / 2 + slope * tilt * (common - rare) * rng.uniform(0.7, 1)
        shift = (2 * place + 1) * math.copysign(0.75, math.log(ratio)) if aim == "modification" else 0
        odds = rate / (1 - rate) * (math.sqrt(ratio) if shift else ratio) * math.exp(shift + rng.normal(0, 0.08))
        a, b = round(cases * odds / (1 + odds)), round((size - cases) * rate)
        for cell, count in zip("abcd", (a, b, cases - a, size - cases - b), strict=True):
            data[cell].append(count)
    return data


def accept(w: Working) -> bool:
    """No examiner could argue about the role of the strata."""
    spread, change = max(w["stratum_or"]) / min(w["stratum_or"]), abs(math.log(w["crude_or"] / w["or_mh"]))
    plain = {
        "modification": spread > 3 and w["homogeneity_p_value"] < 0.01,
        "confounding": spread < 1.3 and change > 0.25,
        "neither": spread < 1.3 and change < 0.04,
    }
    return min(min(w[cell]) for cell in "abcd") >= 6 and clear_of(w["or_mh_ci"], 1) and plain[w["role"]]


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    q.say(s.study, f"The table shows the results, stratified by {s.factor}.")
    rows = []
    for label, a, b, c, d in zip(w["stratum"] or range(1, len(w["a"]) + 1), *(w[x] for x in "abcd"), strict=True):
        rows += [[capital(str(label)), s.exposed, str(a), str(b)], ["", s.unexposed, str(c), str(d)]]
    q.show(Table([s.heading, "Exposure", s.cases, s.controls], rows))

    q.ask("crude_or", 2, f"Ignoring {s.factor}, calculate the odds ratio for {s.exposure} and {s.outcome}.")
    q.ask("crude_or_ci", 3, "Calculate a 95% confidence interval for this odds ratio.")
    q.ask("stratum_or", 2, "Calculate the odds ratio in each stratum.")
    q.ask("or_mh", 3, "Calculate the Mantel-Haenszel odds ratio.", rules_out=["woolf", "exact"])
    q.ask("or_mh_ci", 3, "Calculate a 95% confidence interval for the Mantel-Haenszel odds ratio.")
    link = f"{s.exposure} is associated with"
    q.conclude(
        "conclusion",
        1,
        f"What does this interval show, on average over the strata and allowing for {s.factor}?",
        {
            "higher": f"There is evidence that {link} higher odds of {s.outcome}.",
            "lower": f"There is evidence that {link} lower odds of {s.outcome}.",
            "unclear": f"There is too little evidence to say whether {link} {s.outcome}.",
        },
        no_difference=(
            f"The study has shown that {s.exposure} makes no difference to the odds of {s.outcome}.",
            "An interval holds many values. Even when it includes 1, it cannot show that there is no association.",
        ),
    )
    q.conclude(
        "role",
        2,
        f"What part does {s.factor} play, and what should be reported?",
        {
            "confounding": "It confounds the association, so report the Mantel-Haenszel odds ratio.",
            "modification": "It modifies the association, so report each stratum's odds ratio.",
            "neither": "It neither confounds nor modifies it, so the crude odds ratio will do.",
        },
        crude_despite_confounding=(
            "It confounds the association, so report the crude (overall) odds ratio.",
            "The crude odds ratio is the one that confounding distorts.",
        ),
    )


TYPE = QuestionType(METHOD, "stratified", draw, write, accept)
