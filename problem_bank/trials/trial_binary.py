"""Reporting a trial with a binary outcome: on the absolute scale, as a risk ratio or as an odds ratio."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.trials.binary_outcomes import arm_sizes, conclude_from_interval, introduce_trial
from problem_bank.trials.clarity import mistakes_stand_apart
from problem_bank.wording import picked, worded
from solutions.blocks import Table
from solutions.fields import Data
from solutions.shared.intervals import clear_of
from solutions.shared.significance import decisive
from solutions.trials.trial_binary import METHOD
from solutions.working import Working
from solutions.working.replay import replay
from solutions.working.rounding import to_places


def draw(rng: Draws, story: Story) -> Data:
    treated, controls = arm_sizes(rng, *rng.choice([(45, 100), (100, 300)]))
    risk = rng.uniform(*story.risk)
    a, c = rng.binomial(treated, risk * rng.uniform(*story.ratio)), rng.binomial(controls, risk)
    scale = rng.choice(["difference", "ratio", "odds"])
    helps = (a / treated > c / controls) == story.good
    return {"a": a, "b": treated - a, "c": c, "d": controls - c, "scale": scale if helps else "ratio"}


def accept(w: Working) -> bool:
    """Every measure tells the same story, and early rounding does not change the number needed to treat."""
    return (
        min(w["observed"]) >= 8
        and 0.05 < abs(w["risk_difference"]) < 0.26
        and decisive(w)
        and clear_of(w["risk_difference_ci"], 0)
        and all(clear_of(w[name], 1, 0.03) for name in ("risk_ratio_ci", "odds_ratio_ci"))
        and 0.15 < w["nnt_unrounded"] % 1 < 0.9
        and all(replay(w, "nnt", rounding=to_places(places)) == w["nnt"] for places in (2, 3))
        and mistakes_stand_apart(w, "risk_difference", 0.012)
        and mistakes_stand_apart(w, "risk_ratio", 0.04)
    )


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    q.say(introduce_trial(s, w["n"]), s.defined, "The table shows the results.")
    counts = ((s.arms[0], w["a"], w["b"]), (s.arms[1], w["c"], w["d"]))
    q.show(Table(["Group", s.yes, s.no, "Total"], [[arm, str(x), str(y), str(x + y)] for arm, x, y in counts]))
    {"ratio": _ratio, "odds": _odds}.get(str(q.data.get("scale")), _difference)(q)


def _difference(q: Sheet) -> None:
    s = q.story
    q.ask("risk_difference", 2, "Calculate the risk difference (treatment minus control), as a proportion.")
    q.ask("risk_difference_ci", 3, "Calculate a 95% confidence interval for the risk difference.")
    _number_needed_to_treat(q)
    test = "the chi-square statistic for a test of no difference between the groups"
    q.ask("chi_square", 3, f"From the observed and expected counts, calculate {test}.")
    q.conclude(
        "conclusion",
        1,
        "What does the test show, at the 5% level?",
        {
            "reject": f"There is evidence that {s.the_treatment} changes the chance of {s.outcome}.",
            "retain": f"There is too little evidence that {s.the_treatment} changes the chance of {s.outcome}.",
        },
        no_difference=(
            f"There is evidence that the chance of {s.outcome} is the same with or without {s.the_treatment}.",
            "A test can only find evidence against the null hypothesis. It cannot show that there is no difference.",
        ),
        proof=(
            f"It is proved that {s.the_treatment} changes the chance of {s.outcome}.",
            "A test weighs evidence and proves nothing: at the 5% level, 1 useless treatment in 20 passes it.",
        ),
    )


def _ratio(q: Sheet) -> None:
    s = q.story
    q.ask("risk_ratio", 2, "Calculate the risk ratio, for treatment relative to control.")
    q.ask("risk_ratio_ci", 3, "Calculate a 95% confidence interval for the risk ratio.")
    q.ask("odds_ratio", 2, "Calculate the odds ratio for the same comparison.")
    q.choose(
        "two_ratios",
        1,
        "Why do the two ratios differ?",
        (
            worded(
                q,
                "The outcome is not a rare one.",
                "The outcome is common, so odds and risks are far apart.",
                "The outcome is common, and odds are close to risks only when it is rare.",
            ),
            "Odds are close to risks only for a rare outcome. Otherwise the odds ratio lies further from 1.",
        ),
        unequal_groups=(
            "The risk ratio depends on the sizes of the two groups.",
            "Each risk is divided by its own group's size, so neither ratio depends on the sizes.",
        ),
        odds_ratio_adjusts=(
            "The odds ratio allows for confounding, and the risk ratio does not.",
            "Both come from the same table, and neither is adjusted for anything.",
        ),
        risk_ratio_invalid=(
            "A trial cannot estimate risks, so only the odds ratio is valid.",
            "That is true of a case-control study. A trial follows whole groups, so it gives risks.",
        ),
    )
    conclude_from_interval(q, "ratio_conclusion", "What does the risk ratio's interval show?", s.the_treatment)


def _odds(q: Sheet) -> None:
    q.ask("odds_ratio", 2, "Calculate the odds ratio, for treatment relative to control.")
    q.ask("odds_ratio_ci", 3, "Calculate a 95% confidence interval for the odds ratio.")
    q.ask("risk_difference", 2, "Calculate the risk difference (treatment minus control), as a proportion.")
    _number_needed_to_treat(q)
    conclude_from_interval(q, "odds_conclusion", "What does the odds ratio's interval show?", q.story.the_treatment)


def _number_needed_to_treat(q: Sheet) -> None:
    s = q.story
    q.ask("nnt", 2, f"Estimate the number needed to treat, rounded up to a whole number of {s.people}.")
    change = "more" if q.w["risk_difference"] > 0 else "fewer"
    q.choose(
        "nnt_meaning",
        1,
        "Call the number needed to treat $k$. Taken at face value, what does it mean?",
        (
            picked(
                q,
                f"For every $k$ {s.people} treated, on average one {change} has the outcome than on control.",
                f"Per $k$ {s.people} treated, about one {change} has the outcome.",
            ),
            "It counts the patients treated for each outcome that is changed, compared with control.",
        ),
        risk_on_treatment=(
            f"Of every $k$ {s.people} who are treated, on average exactly one has the outcome.",
            "That describes the risk in the treatment group alone, with no comparison.",
        ),
        read_as_ratio=(
            f"The outcome is $k$ times as likely in one group of {s.people} as in the other.",
            "That describes a risk ratio. The number needed to treat is an absolute measure.",
        ),
        read_as_sample_size=(
            f"At least $k$ {s.people} must be treated in a trial before the effect can be significant.",
            "It measures the size of an effect, and says nothing about the size of a trial.",
        ),
    )


TYPE = QuestionType(METHOD, "binary_trials", draw, write, accept)
