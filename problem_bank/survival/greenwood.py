"""Greenwood's standard error at one time, with intervals or a comparison with a second group."""

import math

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.survival.samples import closed_sample, interpret_interval, introduce_sample, quiet_time
from problem_bank.times import after_origin, moment
from problem_bank.wording import picked, worded
from solutions.fields import Data
from solutions.shared.significance import decisive
from solutions.survival.greenwood import METHOD
from solutions.survival.greenwood_formula import INTERVALS
from solutions.working import Working
from solutions.working.display import fixed


def draw(rng: Draws, story: Story) -> Data:
    median = rng.uniform(*story.median)
    sample = closed_sample(rng, rng.integer(11, 16), median, 1.3 * median, loss=0.35)
    data = {**sample, "at": quiet_time(rng, sample, 3, 4), "variant": rng.choice(["log-log", "log-log", "log"])}
    if rng.chance(0.35):
        other, size = round(rng.choice([rng.uniform(0.12, 0.4), rng.uniform(0.12, 0.93)]), 3), rng.integer(25, 60)
        error = round(math.sqrt(other * (1 - other) / size), 4)
        data |= {"variant": "compare", "other_survival": other, "other_se": error}
    return data


def accept(w: Working) -> bool:
    """Someone is censored before the time asked, so that the binomial formula will not do."""
    passed = sum(t <= w["at"] for t in w["event_time"])
    return (
        w["at"] not in w["time"]
        and passed < len(w["event_time"]) <= 7
        and any(w["lost"][1:passed])
        and 0.35 < w["survival_at"] < 0.8
        and (w["other_se"] is None or (decisive(w) and abs(w["z"]) > 0.5))
    )


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    introduce_sample(q)
    at, when = fixed(w["reading_time"]), moment(s, w["reading_time"])
    chance = f"the probability of still being {s.free} {after_origin(s, w['reading_time'])}"
    q.ask("at_risk", 2, f"Find the number of {s.subjects} at risk at each event time.")
    q.ask("survival_at", 2, f"Calculate the Kaplan-Meier estimate of $S({at})$, {chance}.")
    q.ask("se_at", 3, "Use Greenwood's formula to calculate the standard error of this estimate.")
    ask = f"Calculate a 95% confidence interval for $S({at})$"
    q.ask("plain_ci_at", 2, f"{ask}, taking the estimate itself to be normal.", rules_out=list(INTERVALS))
    if w["other_se"] is not None:
        _compare(q, when)
        return
    if q.data.get("variant") == "log":
        q.ask("log_ci_at", 3, rf"{ask}, taking $\log \hat S({at})$ to be normal instead.", rules_out=list(INTERVALS))
    else:
        q.ask("log_log_ci_at", 3, rf"{ask}, taking $\log(-\log \hat S({at}))$ to be normal.", rules_out=list(INTERVALS))
        why_log_log(q)
    interpret_interval(q, when)


def why_log_log(q: Sheet) -> None:
    right = worded(
        q,
        "Its limits stay between 0 and 1.",
        "Its limits are always possible probabilities.",
        "Neither of its limits can ever fall below 0 or rise above 1.",
    )
    q.choose(
        "why_log_log",
        1,
        "Why is the log-log interval often preferred to the plain one?",
        (right, "Any positive power of a probability is a probability, whereas the plain limits can pass 0 or 1."),
        narrower=("It is always the narrower of the two.", "It can be wider. Its merit is better coverage."),
        symmetric=("It is symmetric about the estimate of survival.", "Only the plain interval is symmetric."),
        informative=(
            "It stays valid when the censoring is informative.",
            "Both intervals rest on the same estimate, which needs the censoring to be non-informative.",
        ),
    )


def _compare(q: Sheet, when: str) -> None:
    w, s = q.w, q.story
    q.say(
        f"In a second, independent group of {s.subjects}, the Kaplan-Meier estimate at {when} is",
        f"{fixed(w['other_survival'])}, with standard error {fixed(w['other_se'])}.",
    )
    q.ask("z", 3, f"Calculate a $z$ statistic to compare the groups at {when}, taking the first minus the second.")
    claim = f"the chance of being {s.free} at {when} differs between the groups"
    same = picked(
        q,
        f"The groups are equally likely to be {s.free} at {when}.",
        f"The test has shown that the chance of being {s.free} at {when} is just the same in the two groups.",
    )
    q.conclude(
        "conclusion",
        2,
        "What do you conclude from a two-sided test at the 5% level?",
        {"reject": f"There is evidence that {claim}.", "retain": f"There is too little evidence that {claim}."},
        no_difference=(same, "A test can never show that groups are the same. Small samples often miss differences."),
        whole_curve=(
            f"There is evidence that one group is more likely than the other to be {s.free} "
            "at every time during follow-up.",
            "This test looks at one time only. The log-rank test compares whole curves.",
        ),
    )


TYPE = QuestionType(METHOD, "survival", draw, write, accept)
