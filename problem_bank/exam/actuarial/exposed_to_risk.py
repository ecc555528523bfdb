"""Rates from censuses, the ages that they belong to, and exact exposure as a check on the approximations."""

import math

from problem_bank.actuarial.exposed_to_risk import age_label
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.actuarial.exposed_to_risk import STARTS, exact_age, figures_for_comment
from solutions.working.display import counted


def write(q: ExamSheet) -> None:
    w = q.w
    q.add_steps(figures_for_comment)
    q.task(
        {"central_exposed": 4, "initial_exposed": 1, "mu": 1, "q": 1},
        r"Estimate the central and the initial exposed to risk, in years, and hence the force of mortality $\mu$ and "
        "the probability $q$ of death within a year.",
        names={
            "central_exposed": "the central exposure",
            "initial_exposed": "the initial exposure",
            "mu": "the force",
            "q": "the probability",
        },
    )
    start, middle, end = (exact_age(w, STARTS[w["birthday"]] + part) for part in (0, 0.5, 1))
    q.comment(
        "ages",
        r"State the rate interval. Explain to which exact age each of your estimates of $q$ and $\mu$ applies.",
        Point(
            f"The rate interval runs from exact age ${start}$ to ${end}$, and $q$ applies to its start.",
            f"A life is {age_label(w)} from exact age ${start}$ to ${end}$, which is the rate interval. A probability",
            f"of death looks a year ahead, so {q.number('q')} estimates $q$ at exact age ${start}$.",
        ),
        Point(
            rf"$\mu$ applies to the middle of the rate interval, exact age ${middle}$.",
            rf"The force is an average over the interval, so {q.number('mu')} estimates $\mu$ at its middle, exact age",
            f"${middle}$.",
        ),
    )
    q.comment(
        "assumptions",
        "State the assumption behind each of your two exposures.",
        Point(
            "Central: the number of lives changes linearly between one census and the next.",
            "The central exposure assumes that the number of lives changes in a straight line between censuses.",
        ),
        Point(
            "Initial: deaths fall, on average, half-way through the rate interval.",
            "The initial exposure also assumes that deaths fall, on average, half-way through the rate interval.",
        ),
    )
    if q.asked("exact_central"):
        q.repeat("exact_central")
        q.task(
            {"exact_central": 3, "exact_initial": 2},
            f"Calculate the exact central and initial exposed to risk of these lives while {age_label(w)}, in years. "
            "Those who died had no plans to leave the study.",
            names={"exact_central": "the exact central exposure", "exact_initial": "the exact initial exposure"},
            rules_out=["half_year"],
        )
        q.comment(
            "approximation",
            "What would the usual approximation give for the initial exposure of these lives, from their central "
            "exposure? Account for any difference from the exact figure.",
            _approximation(q),
        )


def _approximation(q: ExamSheet) -> Point:
    exact, rough = q.value("exact_initial"), q.value("approximate_initial")
    figures = f"gives {q.number('approximate_initial')}, against the exact {q.number('exact_initial')}"
    when = "at" if math.isclose(exact, rough) else "after" if exact < rough else "before"
    deaths = q.w["deaths_inside"]
    reason = (
        f"the {counted(deaths, 'death')} in the rate interval fell{', on average,' * (deaths > 1)} {when} its middle"
    )
    if not deaths:
        reason = "nobody died in the rate interval"
    return Point(
        f"The approximation {figures}, because {reason}.",
        f"Adding half a year for each death {figures}, because {reason}.",
    )
