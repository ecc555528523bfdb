"""Planning a trial with a binary outcome."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.trials.sample_size import accept, ask_sample_size, draw_design
from solutions.fields import Data
from solutions.trials.sample_size import percent
from solutions.trials.sample_size_binary import METHOD


def draw(rng: Draws, story: Story) -> Data:
    control = round(rng.uniform(*story.risk), 2)
    treated = round(control * rng.uniform(*story.ratio), 2)
    variance = control * (1 - control) + treated * (1 - treated)
    return {"p_control": control, "p_treatment": treated, **draw_design(rng, variance / (treated - control) ** 2)}


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    control, treated = percent(w["p_control"]), percent(w["p_treatment"])
    change = "rise" if w["p_treatment"] > w["p_control"] else "reduction"
    q.say(
        f"A randomised trial is planned to compare {s.treatment} with {s.control} in {s.patients}.",
        f"In the control group, the chance of {s.outcome} is expected to be {control}.",
        f"A {change} to {treated} would be clinically important.",
    )
    ask_sample_size(q, planned_effect(q))


def planned_effect(q: Sheet) -> str:
    return f"the true proportions are {percent(q.w['p_control'])} and {percent(q.w['p_treatment'])}"


TYPE = QuestionType(METHOD, "binary_trials", draw, write, accept)
