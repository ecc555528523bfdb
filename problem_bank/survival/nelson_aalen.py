"""The hazard and two estimates of the cumulative hazard, from a small sample."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.survival.samples import closed_sample, introduce_sample, quiet_time
from problem_bank.times import moment, per_unit
from problem_bank.wording import picked, worded
from solutions.fields import Data
from solutions.survival.nelson_aalen import METHOD
from solutions.working import Working


def draw(rng: Draws, story: Story) -> Data:
    median = rng.uniform(*story.median)
    sample = closed_sample(rng, rng.integer(9, 13), median, 1.7 * median, loss=0.35)
    return {**sample, "at": quiet_time(rng, sample, 3, 5), "variant": rng.choice(["rate", "shape"])}


def accept(w: Working) -> bool:
    """The two estimates are far enough apart to tell which a student has used."""
    return (
        4 <= len(w["event_time"]) <= 6
        and w["at"] not in w["time"]
        and w["at"] < w["event_time"][-1]
        and sum(w["lost"]) >= 2
        and max(w["deaths"]) > 1
        and w["survival"][-1] > 0
        and w["cumulative_hazard_km_at"] - w["nelson_aalen_at"] > 0.05
    )


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    introduce_sample(q)
    when = moment(s, w["reading_time"])
    q.ask("at_risk", 2, f"Find the number of {s.subjects} at risk at each event time.")
    q.ask("nelson_aalen", 3, "Calculate the Nelson-Aalen estimate of the cumulative hazard at each event time.")
    q.ask("survival_at", 2, f"From the Nelson-Aalen estimate, find the probability of being {s.free} at {when}.")
    prompt = f"Use the Kaplan-Meier method to make a second estimate of the cumulative hazard at {when}."
    q.ask("cumulative_hazard_km_at", 3, prompt)
    if w["hazard_at"] == w["hazard_at"]:
        constant = "taking it to be constant from each event time until the next"
        q.ask("hazard_at", 2, f"Estimate the hazard{per_unit(s)} at {when}, {constant}.")
    if q.data.get("variant") == "shape":
        _shape(q)
    else:
        _meaning(q, when)


def _meaning(q: Sheet, when: str) -> None:
    s = q.story
    right = worded(
        q,
        f"The rate among those still {s.free}.",
        f"The rate of {s.events} at that time, among those still {s.free}.",
        f"The rate{per_unit(s)} at which {s.event} comes at that time, among the {s.subjects} who are still {s.free}.",
    )
    q.choose(
        "interpretation",
        1,
        f"What does the hazard at {when} measure?",
        (right, "A hazard is a rate among those at risk. It has units of 1/time, and can exceed 1."),
        density=(
            f"The rate of {s.events} at that time, among all who began, whether {s.free} or not.",
            "That is the density. The hazard counts only those still at risk.",
        ),
        cumulative_risk=(
            f"The probability of not being {s.free} by {when}.",
            "That is 1 minus the survival function.",
        ),
        probability=(
            f"The probability that {s.event} comes at exactly that time, if it has not yet.",
            "A hazard is a rate, not a probability: it changes with the unit of time.",
        ),
    )


def _shape(q: Sheet) -> None:
    s = q.story
    shapes = {
        "falling": ("rises ever less steeply", "falls as time passes", "A falling hazard makes the curve level off."),
        "constant": ("is a rising straight line", "stays level over time", "A constant hazard gives a straight line."),
        "rising": ("rises ever more steeply", "rises as time passes", "A rising hazard makes the curve bend upwards."),
    }
    true = picked(q, *shapes)
    options = {
        name: (f"Among those still {s.free}, the rate of {s.events} {trend}.", f"{reason} The hazard is its slope.")
        for name, (_, trend, reason) in shapes.items()
    }
    prompt = f"In a much larger study, the Nelson-Aalen curve {shapes[true][0]}. What does that show?"
    q.choose("shape", 1, prompt, options.pop(true), **options)


TYPE = QuestionType(METHOD, "survival", draw, write, accept)
