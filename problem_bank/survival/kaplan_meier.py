"""The Kaplan-Meier table of a small sample, and what can be read from it."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.survival.samples import censored_sample, introduce_sample
from problem_bank.times import after_origin, has_unit, in_units, moment
from problem_bank.wording import worded
from solutions.fields import Data
from solutions.survival.kaplan_meier import METHOD
from solutions.working import Working


def draw(rng: Draws, story: Story) -> Data:
    sample = censored_sample(rng, rng.integer(9, 13), rng.uniform(*story.median), rng.uniform(0.25, 0.5))
    between = [t for t in range(sample["time"][3], sample["time"][-2] + 1) if t not in sample["time"]]
    return {**sample, "at": rng.choice(between or sample["time"])}


def accept(w: Working) -> bool:
    """Censoring matters to every answer, and the median is not a matter of rounding."""
    return (
        4 <= len(w["event_time"]) <= 6
        and sum(w["lost"]) >= 2
        and max(w["deaths"]) > 1
        and w["at"] not in w["time"]
        and w["at"] < w["event_time"][-1]
        and w["empirical"] + 0.03 < w["survival_at"] < 0.85
        and all(abs(survival - 0.5) > 0.015 for survival in w["survival"])
    )


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    introduce_sample(q)
    when = moment(s, w["reading_time"])
    q.ask("at_risk", 2, f"Find the number of {s.subjects} at risk at each event time.")
    q.ask("survival", 4, "Calculate the Kaplan-Meier estimate of the survival function at each event time.")
    q.ask("survival_at", 1, f"Estimate the probability of still being {s.free} {after_origin(s, w['reading_time'])}.")
    q.ask("median", 1, f"Estimate the median time to {s.event}{in_units(s, '')}, or write 'not reached'.")
    if "empirical" in w.steps:
        prompt = f"A colleague treats every time as an event time. What is the empirical survival function at {when}?"
        q.ask("empirical", 1, prompt)
    longer, over, within = (
        (f"for more than {when}", f"for over {when}", f"within {when} of {s.origin}")
        if has_unit(s)
        else (f"beyond {when}", f"past {when}", f"at some point between {s.origin} and {when}")
    )
    right = worded(
        q,
        f"The estimated chance of staying {s.free} beyond {when}.",
        f"The estimated chance that a similar {s.subject} stays {s.free} {longer}.",
        f"The estimated chance that a similar {s.subject}, followed from {s.origin}, stays {s.free} {over}.",
    )
    q.choose(
        "interpretation",
        1,
        f"What does the Kaplan-Meier estimate at {when} tell us?",
        (right, "The survival function is the probability that the time to the event exceeds a given time."),
        observed_share=(
            f"The share of these {s.subjects} who were seen to stay {s.free} {longer}.",
            "That is the empirical estimate, which counts everyone censored earlier as having had the event.",
        ),
        conditional=(
            f"The estimated chance that someone still {s.free} at {when} gets past the next event time.",
            "That is a single factor of the product. The estimate runs from the start of follow-up.",
        ),
        cumulative_risk=(
            f"The estimated chance that {s.event} comes {within}.",
            "That is 1 minus the survival function.",
        ),
    )


TYPE = QuestionType(METHOD, "survival", draw, write, accept)
