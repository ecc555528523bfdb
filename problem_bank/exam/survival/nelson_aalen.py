"""Estimate and plot the cumulative hazard, and go from it to survival and to the hazard."""

from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival.points import state_tie_rule, thin_tail
from problem_bank.times import moment, per_unit, time_axis
from solutions.figures import Axis, Plot
from solutions.survival.nelson_aalen import staircase, survival_from_hazard
from solutions.working.display import listed

MOST_LISTED = 8


def write(q: ExamSheet) -> None:
    w, s = q.w, q.story
    state_tie_rule(q)
    q.add_steps(survival_from_hazard)
    when = moment(s, w["reading_time"])
    q.task(
        {"nelson_aalen": 5},
        "Construct the Nelson-Aalen estimate of the cumulative hazard, setting out your working in a table.",
    )
    _plot(q)
    q.task(
        {"survival_from_hazard": 2},
        f"Use this estimate to find the probability of still being {s.free} at {moment(s, w['survival_time'])}.",
    )
    has_hazard = w["hazard_at"] == w["hazard_at"]
    constant = "spreading the risk at each event time evenly over the interval until the next"
    hazard = f" Then estimate the hazard{per_unit(s)} at that time, {constant}."
    q.task(
        {"cumulative_hazard_km_at": 3, **({"hazard_at": 2} if has_hazard else {})},
        f"Use the Kaplan-Meier method to make a second estimate of the cumulative hazard at {when}."
        + hazard * has_hazard,
        names={"cumulative_hazard_km_at": "the second estimate", "hazard_at": "the hazard"},
    )
    q.comment(
        "comments",
        f"Say what the hazard at {when} measures. Explain why your two estimates of the cumulative hazard at that "
        "time differ, and when they would be close. How can a plot like yours show whether the hazard is constant, "
        "and which part of it is least reliable?",
        Point(
            f"Meaning: the rate of {s.events} at that time among those still {s.free}. Calling it a "
            "probability loses the mark.",
            f"The hazard is the rate of {s.events}{per_unit(s)} at that time, among those who are still {s.free}.",
        ),
        Point(
            r"Difference: each event time adds $d/r$ to the first estimate, and the larger $-\log(1 - d/r)$ to the "
            "second.",
            f"The estimates are {q.number('nelson_aalen_at')} and {q.number('cumulative_hazard_km_at')}. With $d$",
            r"events among $r$ at risk, the first rises by $d/r$ and the second by $-\log(1 - d/r)$, which is more.",
        ),
        Point(
            "They are close when each $d/r$ is small, as when many are at risk.",
            "The two are almost equal when $d/r$ is small, as it is while many are at risk.",
        ),
        Point(
            "The hazard is the slope of the plot, so a constant hazard gives roughly a straight line from the origin.",
            "The hazard is the slope of the cumulative hazard, so if it is constant the steps follow a straight line",
            "from the origin.",
        ),
        thin_tail(),
    )


def _plot(q: ExamSheet) -> None:
    w = q.w
    rows = range(min(len(w["event_time"]), MOST_LISTED))
    more = ", and so on" * (len(w["event_time"]) > len(rows))
    q.sketch(
        "curve",
        "Plot your estimate.",
        Plot([staircase(w, "nelson_aalen")], time_axis(q.story), Axis(r"$\hat H(t)$"), "The Nelson-Aalen estimate."),
        "It starts at 0 at time 0, and is flat but for vertical rises at "
        f"{listed([q.figure(w['event_time'][i]) for i in rows])}{more}.",
        f"The heights after the rises are {listed([q.number('nelson_aalen', i) for i in rows])}{more}. "
        f"The curve ends at {q.figure(max(w['time']))}.",
    )
