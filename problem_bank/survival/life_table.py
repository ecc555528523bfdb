"""A life table for a large cohort whose events are known only by interval."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.survival.samples import interpret_interval
from problem_bank.times import has_unit, moment
from problem_bank.wording import worded
from solutions.fields import Data
from solutions.survival.life_table import METHOD, counts
from solutions.working import Working
from solutions.working.display import capital, counted, fixed


def draw(rng: Draws, story: Story) -> Data:
    """Weibull times, in four or five intervals that reach a little beyond the median."""
    median, shape, number = rng.uniform(*story.median), rng.uniform(0.8, 1.3), rng.integer(4, 5)
    width = min((2, 3, 4, 5, 6, 7, 10, 14), key=lambda width: abs(width * number - 1.3 * median))
    left = entering = rng.integer(150, 480)
    data: Data = {"start": [], "end": [], "entering": entering, "deaths": [], "censored": []}
    for start in range(0, width * number, width):
        risk = 1 - 0.5 ** (((start + width) / median) ** shape - (start / median) ** shape)
        censored = rng.binomial(left, rng.uniform(0.14, 0.28))
        deaths = rng.binomial(left - censored // 2, risk)
        for key, value in (("start", start), ("end", start + width), ("deaths", deaths), ("censored", censored)):
            data[key].append(value)
        left = max(left - deaths - censored, 0)
    variant = rng.choice(["error", "error", "onward"])
    return {**data, "at": width * rng.integer(2, 3 if variant == "error" else number - 2), "variant": variant}


def accept(w: Working) -> bool:
    return bool(min(*w["deaths"], *w["censored"]) >= 3 and w["at_risk"][-1] >= 25)


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    q.say(
        s.study.format(counted(w["entering"], s.subject, s.subjects)),
        f"The time from {s.origin} to {s.event} was recorded only in the intervals shown.",
    )
    q.show(counts(w, f"{capital(s.units) if has_unit(s) else 'Time'} since {s.origin}", capital(s.events), "Censored"))
    when, last = (moment(s, time) for time in (w["reading_time"], w["end"][-1]))
    q.ask("effective_at_risk", 2, "For the life-table method, find the effective number at risk in each interval.")
    q.ask("death_probability", 2, f"For those who start each interval, estimate the chance that {s.event} comes in it.")
    q.ask("survival", 2, f"Estimate the probability of still being {s.free} at the end of each interval.")
    if q.data.get("variant") == "onward" and "onward_survival" in w.steps:
        prompt = f"Estimate the probability that someone who is {s.free} at {when} is still {s.free} at {last}."
        q.ask("onward_survival", 2, prompt)
        q.ask("se_at", 3, f"Use Greenwood's formula to find the standard error of the survival estimate at {when}.")
        _assumption(q)
        return
    q.ask("se_at", 3, f"Use Greenwood's formula to find the standard error of the survival estimate at {when}.")
    at = fixed(w["reading_time"])
    prompt = f"Calculate a 95% confidence interval for $S({at})$, taking the estimate to be normal."
    q.ask("plain_ci_at", 2, prompt, rules_out=["log", "log_log"])
    interpret_interval(q, when)


def _assumption(q: Sheet) -> None:
    s = q.story
    right = worded(
        q,
        "They are like those who stay.",
        f"They are just as likely to remain {s.free} as those who stay in.",
        f"After they leave, their chance of remaining {s.free} is the same as for those still followed.",
    )
    q.choose(
        "assumption",
        1,
        f"What do these estimates assume about the {s.subjects} who were censored?",
        (right, "The censoring must be non-informative: those who stay stand in for those who leave."),
        never=(
            f"They all stay {s.free} until the study ends.",
            "That would keep them in every later risk set, and overstate survival.",
        ),
        at_once=(
            f"None of them is still {s.free} at the end of the interval in which they leave.",
            "That would count them as events, and understate survival.",
        ),
        half=(
            f"Half of them are still {s.free} at the end of the interval when they leave.",
            "The half in the method is the part of the interval for which they are watched, not a share with events.",
        ),
    )


TYPE = QuestionType(METHOD, "survival", draw, write, accept)
