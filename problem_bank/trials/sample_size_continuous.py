"""Planning a trial with a continuous outcome."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.trials.sample_size import accept, ask_sample_size, draw_design
from problem_bank.trials.units import amount
from solutions.fields import Data
from solutions.trials.sample_size_continuous import METHOD


def draw(rng: Draws, story: Story) -> Data:
    low, high = story.sd
    sd = rng.integer(low, high) if high > 20 else rng.integer(2 * low, 2 * high) / 2
    unit = 5 if high > 20 else 1
    difference = unit * max(round(sd * rng.uniform(0.25, 0.65) / unit), 2)
    return {"difference": difference, "sd": sd, **draw_design(rng, 2 * (sd / difference) ** 2)}


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    difference = amount(w["delta"], s.unit)
    q.say(
        f"A randomised trial is planned to compare {s.treatment} with {s.control} in {s.patients}.",
        f"It will compare the groups' mean {s.measure} {s.when}, and a difference of {difference} would be clinically",
        f"important. Earlier studies suggest a standard deviation of {amount(w['sd'], s.unit)} in each group.",
    )
    ask_sample_size(q, planned_effect(q))


def planned_effect(q: Sheet) -> str:
    return f"the true means differ by {amount(q.w['delta'], q.story.unit)}"


TYPE = QuestionType(METHOD, "continuous_trials", draw, write, accept)
