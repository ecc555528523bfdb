"""Build a life table, measure its precision, and say what it assumes."""

from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival.points import non_informative, survival_meaning, survival_range
from problem_bank.times import moment
from solutions.working.display import fixed


def write(q: ExamSheet) -> None:
    w, s = q.w, q.story
    when, last = moment(s, w["reading_time"]), moment(s, w["end"][-1])
    q.task(
        {"survival": 6},
        f"Construct a life table, and so give the actuarial estimate of the probability of still being {s.free} at "
        "the end of each interval.",
    )
    error, names = f"Find the standard error of your estimate at {when}", {"se_at": "the standard error"}
    if q.asked("onward_survival"):
        q.task({"se_at": 3}, f"{error}.")
        q.task(
            {"onward_survival": 2},
            f"Estimate the probability that someone who is {s.free} at {when} is still {s.free} at {last}.",
        )
        ask = f"Interpret your estimate of $S({fixed(w['reading_time'])})$, and explain why your last answer is not "
        ask += f"simply the estimate of $S({fixed(w['end'][-1])})$."
        second = Point(
            f"{q.number('onward_survival')} is conditional: it applies only to those who have reached {when}.",
            f"The estimate at {last}, {q.number('survival', -1)}, is for everyone at the start. The answer",
            f"{q.number('onward_survival')} is for those who have already come through the risk up to {when}.",
        )
    else:
        q.task(
            {"se_at": 3, "plain_ci_at": 2},
            f"{error}, and a 95% confidence interval that takes this estimate to be normal.",
            names=names | {"plain_ci_at": "the interval"},
            rules_out=["log", "log_log"],
        )
        ask, second = f"Interpret your estimate at {when}, and its interval.", survival_range(q, "plain_ci_at")
    q.comment("meaning", ask, survival_meaning(q), second)
    q.comment(
        "assumptions",
        f"What does the method assume about the risk of the {s.subjects} who were censored, and about when they left?",
        non_informative(q),
        Point(
            "Censoring is spread evenly over each interval, so the censored are at risk for half of it on average.",
            "It must also be spread evenly over each interval, so that those censored are at risk for half of the",
            "interval on average.",
        ),
    )
