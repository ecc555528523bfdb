"""Does a trial's finding survive the worst that its missing outcomes could be?"""

import math

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.trials.binary_outcomes import AS_DIFFERENCES, arm_sizes, consort, introduce_trial
from problem_bank.trials.clarity import mistakes_stand_apart
from problem_bank.wording import picked, worded
from solutions.fields import Data
from solutions.figures import Diagram
from solutions.shared.intervals import clear_of
from solutions.shared.risks import sizes_given
from solutions.trials.missing_outcomes import METHOD
from solutions.working import Working


def draw(rng: Draws, story: Story) -> Data:
    treated, controls = arm_sizes(rng, 150, 420)
    loss = rng.choice([0.05, 0.06, 0.1, 0.15])
    lost, lost_control = (round(size * loss * rng.uniform(0.7, 1.3)) for size in (treated, controls))
    risk = rng.uniform(*story.risk)
    a, c = rng.binomial(treated - lost, risk * rng.uniform(*story.ratio)), rng.binomial(controls - lost_control, risk)
    return {
        "a": a,
        "b": treated - lost - a,
        "c": c,
        "d": controls - lost_control - c,
        "missing_treated": lost,
        "missing_control": lost_control,
        "outcome": "good" if story.good else "bad",
        "about_extremes": rng.chance(0.5),
    }


def accept(w: Working) -> bool:
    """The complete cases show a clear benefit, and the worst case is not borderline."""
    benefit = w["challenge"] == "worst_case" and math.prod(w["risk_difference_ci"]) > 0
    return (
        benefit
        and min(w["a"], w["c"]) >= 10
        and min(w["missing_treated"], w["missing_control"]) >= 5
        and abs(w["worst_case"]) > 0.015
        and all(clear_of(w[name], 0) for name in ("risk_difference_ci", "worst_case_ci"))
        and all(mistakes_stand_apart(w, name, 0.008) for name in ("risk_difference", "best_case", "worst_case"))
    )


def introduce(q: Sheet) -> None:
    q.say(
        introduce_trial(q.story, q.w["randomised_1"] + q.w["randomised_0"]),
        q.story.defined or f"The outcome is a {q.w['outcome']} one.",
        "It is not known for those who were lost to follow-up.",
    )


def flow(q: Sheet) -> Diagram:
    w = q.w
    branches = [
        [f"Followed up\n(n = {w[seen]})\n{w[events]} {q.story.had}", f"Lost\n(n = {w[lost]})"]
        for seen, events, lost in (("n_1", "a", "missing_treated"), ("n_0", "c", "missing_control"))
    ]
    return consort(q.story.arms, (w["randomised_1"], w["randomised_0"]), branches)


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    introduce(q)
    q.show(flow(q))
    sizes_given(w)
    q.say(AS_DIFFERENCES)

    q.ask("risk_difference", 2, "Estimate the effect by a complete-case analysis.")
    q.ask("risk_difference_ci", 3, "Calculate a 95% confidence interval for it.")
    extreme = f"Fill in the missing outcomes in the way {{}} favourable to {s.the_treatment}, and estimate the effect."
    q.ask("best_case", 2, extreme.format("most"))
    q.ask("worst_case", 2, extreme.format("least"))
    case = w["challenge"].replace("_", " ")
    q.ask(
        f"{w['challenge']}_ci",
        2,
        f"Calculate a 95% confidence interval for the effect in the {case} for the treatment.",
    )
    if q.data.get("about_extremes"):
        _ask_about_extremes(q)
    else:
        _ask_about_bias(q)
    q.conclude(
        "robustness",
        1,
        f"Does the complete-case finding about {s.the_treatment} hold, whatever happened to those who were lost?",
        {
            "holds": f"Yes: even the {case} points the same way, and is significant.",
            "weakened": f"In part: the {case} points the same way, but is not significant.",
            "reversed": f"No: the estimate in the {case} does not even point the same way.",
        },
        randomisation_protects=(
            picked(
                q,
                "Yes: in a randomised trial, losses to follow-up cannot bias the result.",
                "Yes: losses cannot bias a trial that was randomised.",
            ),
            "Randomisation balances the groups at the start. Who is lost afterwards need not be random.",
        ),
        extreme_taken_as_true=(
            picked(
                q,
                f"No: the {case} proves that the treatment has no effect.",
                f"No: the {case} proves that the treatment has no effect on the outcome.",
            ),
            "An extreme case is a bound on what the data could have been. It cannot prove that there is no effect.",
        ),
    )


def _ask_about_bias(q: Sheet) -> None:
    q.choose(
        "assumption",
        1,
        "Which of these would ensure that the complete-case estimate is unbiased?",
        (
            worded(
                q,
                "Within each group, the losses are entirely random.",
                "Those who were lost are a random sample of their own group.",
                "Those who were lost to follow-up are a random sample of their own group.",
            ),
            "Then the complete cases stand for everyone randomised, and only precision is lost.",
        ),
        equal_losses=(
            "The same proportion was lost from each of the two groups.",
            "Equal shares can be lost for different reasons: the sickest from one group, the fittest from the other.",
        ),
        large_trial=(
            "The trial is large enough to give a narrow confidence interval.",
            "Size reduces random error. It does nothing to bias.",
        ),
        analysed_as_randomised=(
            "Those followed up are analysed in their randomised groups.",
            "That deals with non-compliance. Those who were lost are still left out.",
        ),
    )


def _ask_about_extremes(q: Sheet) -> None:
    q.choose(
        "extremes",
        1,
        "What does the range from the worst-case estimate to the best-case estimate tell us?",
        (
            worded(
                q,
                "The bounds on an estimate from full data.",
                "Where the estimate must have fallen if nobody had been lost.",
                "Where the estimate must have fallen if every single outcome had been recorded.",
            ),
            "This is a sensitivity analysis. Its extremes are unlikely, but nothing beyond them is possible.",
        ),
        read_as_interval=(
            "Where the true effect lies, with 95% confidence.",
            "The range allows for the missing outcomes only. Sampling error comes on top of it.",
        ),
        midpoint=(
            "That its midpoint is an unbiased estimate of the true effect.",
            "The midpoint assumes that half of the missing had the outcome, for which there is no reason.",
        ),
        individual_effects=(
            "How much the effect varies from one patient to another.",
            "Both ends are averages over whole groups.",
        ),
    )


TYPE = QuestionType(METHOD, "binary_trials", draw, write, accept)
