"""A cohort followed for a fixed time: ratios, differences and attributable risk."""

from problem_bank.draws import Draws
from problem_bank.epidemiology.association import conclude_association
from problem_bank.epidemiology.two_by_two import two_by_two
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.epidemiology.cohort_risk import METHOD
from solutions.fields import Data
from solutions.shared.intervals import clear_of
from solutions.shared.risks import sizes_given
from solutions.working import Working


def draw(rng: Draws, story: Story) -> Data:
    """Only a harmful exposure has cases to attribute to it."""
    harmful = max(story.ratio) > 1
    form = rng.choice(["ratio", "odds", "impact" if harmful else "ratio"])
    ratio = rng.log_uniform(*story.ratio) ** rng.choice([0.4, 1])
    ratio = rng.log_uniform(1.5, max(story.ratio)) if form == "impact" else ratio
    total, risk = rng.integer(450, 1500), rng.uniform(*story.risk)
    exposed = round(total * rng.uniform(*story.share_exposed))
    a, c = rng.binomial(exposed, risk * ratio), rng.binomial(total - exposed, risk)
    counts = {"a": a, "b": exposed - a, "c": c, "d": total - exposed - c}
    return {**counts, "form": form, "layout": rng.choice(["exposure down", "outcome down", "words"])}


def accept(w: Working) -> bool:
    """The three intervals tell the same story."""
    nulls = {"risk_ratio_ci": 1, "odds_ratio_ci": 1, "risk_difference_ci": 0}
    agree = w["conclusion"] == w["odds_conclusion"] == w["difference_conclusion"]
    sizeable = min(w[cell] for cell in "abcd") >= 15 and abs(w["risk_ratio"] - 1) > 0.14
    return agree and sizeable and all(clear_of(w[name], null) for name, null in nulls.items())


def write(q: Sheet) -> None:
    s = q.story
    _results(q)
    form = q.data.get("form")
    step, measure = ("odds", "odds") if form == "odds" else ("risk", "risk")
    q.ask(f"{step}_exposed", 1, f"Calculate the {measure} of {s.outcome} among those who {s.were_exposed}.")
    q.ask(f"{step}_unexposed", 1, f"Calculate the {measure} among those who did not.")
    q.ask(f"{step}_ratio", 2, f"Calculate the {measure} ratio for {s.exposure}.")
    if form == "odds":
        _odds(q)
    elif form == "impact":
        _impact(q)
    else:
        q.ask("risk_ratio_ci", 4, "Calculate a 95% confidence interval for the risk ratio.")
        q.ask("risk_difference", 1, f"Calculate the risk difference, those who {s.were_exposed} minus the rest.")
        conclude_association(q, "conclusion", 2, "What does the interval for the risk ratio show?", "risk")


def _results(q: Sheet) -> None:
    s, layout = q.story, q.data.get("layout")
    a, b, c, d = counts = [q.w[cell] for cell in "abcd"]
    q.say(s.study, f"Everyone was followed for {s.period}.")
    if layout == "words":
        sizes_given(q.w)
        q.say(
            f"There were {a:,} cases of {s.outcome} among the {a + b:,} who {s.were_exposed},",
            f"and {c:,} among the {c + d:,} who did not.",
        )
    else:
        margins = ("", [s.exposed, s.unexposed]), ("", [s.affected, s.unaffected])
        q.show(two_by_two(*margins, counts, turned=layout == "outcome down"))


def _odds(q: Sheet) -> None:
    q.ask("odds_ratio_ci", 4, "Calculate a 95% confidence interval for the odds ratio.")
    q.ask("risk_ratio", 2, "Calculate the risk ratio.")
    q.choose(
        "ratios_compared",
        1,
        "When is an odds ratio a good stand-in for a risk ratio?",
        ("When the outcome is rare in both groups.", "Those without the outcome are then nearly the whole group."),
        rare_exposure=("When the exposure is rare in the cohort.", "It is the outcome's frequency that counts."),
        large_sample=(
            "When the cohort is large enough.",
            "More people make each ratio more precise, but no more alike.",
        ),
        equal_groups=("When the two groups are of equal size.", "Neither ratio depends on the groups' sizes."),
    )
    conclude_association(q, "odds_conclusion", 2, "What does the interval for the odds ratio show?", "odds")


def _impact(q: Sheet) -> None:
    s = q.story
    q.ask("risk_difference", 1, "Calculate the attributable risk (the risk difference).")
    q.ask("risk_difference_ci", 3, "Calculate a 95% confidence interval for the attributable risk.")
    q.say(f"Suppose that the association is causal, and that {s.exposure} is as common here as in the population.")
    q.ask("population_attributable_risk", 3, "Calculate the population attributable risk (PAR), as a proportion.")
    q.choose(
        "meaning",
        2,
        "What does the PAR, or population attributable fraction, estimate?",
        (
            f"The share of all cases of {s.outcome} that are due to {s.exposure}.",
            "It sets the excess cases against all the cases, exposed or not.",
        ),
        among_the_exposed=(
            f"The share of exposed cases of {s.outcome} that are due to {s.exposure}.",
            "That is the attributable fraction among the exposed, which takes no account of how common they are.",
        ),
        share_exposed=(
            f"The share of all cases of {s.outcome} that are in people who {s.were_exposed}.",
            "Some of the exposed would have become cases in any event.",
        ),
        share_of_people=(
            f"The share of all people who have {s.outcome} due to {s.exposure}.",
            "That is an excess risk in the population. The PAR is a share of the cases.",
        ),
    )


TYPE = QuestionType(METHOD, "cohorts", draw, write, accept)
