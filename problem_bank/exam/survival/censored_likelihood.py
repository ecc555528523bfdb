"""From a stated distribution to its survival and hazard functions, and the likelihood of a censored sample."""

from functools import partial

from problem_bank.exam.schemes import any_of
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival.functions import ask_functions
from problem_bank.exam.survival.points import non_informative
from problem_bank.survival.censored_likelihood import RIVALS, rival_model
from solutions.survival.censored_likelihood import hazard_and_rival

ASKED = {
    "cdf": {"survival": 2, "hazard": 4},
    "survival": {"density": 4, "hazard": 2},
    "density": {"survival": 4, "hazard": 2},
    "hazard": {"survival": 4, "density": 2},
    "cumulative_hazard": {"survival": 2, "hazard": 3},
}


def write(q: ExamSheet) -> None:
    w, s, gap = q.w, q.story, q.drawn("rival", RIVALS, 3)
    q.add_steps(partial(hazard_and_rival, gap=gap))
    ask_functions(q, ASKED[w["given"]])
    joint = "Find the joint likelihood of this sample under the model"
    if "likelihood" not in w.steps:
        q.task({"log_likelihood": 6}, "Find the log-likelihood of this sample under the model.")
    elif w.steps["likelihood"].algebraic:
        q.ask("likelihood", 4, f"{joint}.")
        q.ask("log_likelihood", 2, "Find the log-likelihood.")
    else:
        q.task({"likelihood": 5, "log_likelihood": 1}, f"{joint}, and the log-likelihood.")
    q.comment(
        "justification",
        "Explain how a censored time enters your likelihood, and why. State two assumptions, besides the model "
        "itself, on which the likelihood rests.",
        Point(
            f"A censored time gives $S(t)$, not $f(t)$, since all that is known is that {s.event} had not yet come.",
            f"An event time contributes the density. A censored time shows only that the {s.subject} was still",
            f"{s.free} then, so it contributes the chance of that, $S(t)$.",
        ),
        *any_of(
            "assumption",
            (
                f"the times of different {s.subjects} are independent",
                f"censoring says nothing about the risk of {s.event} (it is non-informative)",
                f"all the {s.subjects} have the same distribution of times",
                "each time is recorded exactly",
            ),
            f"The contributions are multiplied, which assumes that the {s.subjects} are independent.",
            " ".join(map(str, non_informative(q).model)),
        ),
    )
    times, better = q.figure(q.value("likelihood_ratio"), 0), "rival" if gap > 0 else "first"
    q.comment(
        "rival",
        f"{rival_model(gap)} Which model do the data favour, and by what factor?",
        Point(
            f"The {better} model: the data are $e^{abs(gap)}$, or about {times}, times as likely under it.",
            f"The data favour the {better} model, which has the higher likelihood. The logs differ by {abs(gap)}, so",
            f"the data are $e^{abs(gap)}$, or about {times}, times as likely under it.",
        ),
    )
