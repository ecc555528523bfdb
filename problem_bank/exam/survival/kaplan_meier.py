"""Build and plot the Kaplan-Meier estimate, read it, and criticise it."""

from dataclasses import replace

from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival.points import state_tie_rule
from problem_bank.times import after_origin, has_unit, moment, time_axis
from solutions.survival.curves import survival_curve, survival_plot
from solutions.survival.kaplan_meier import second_reading
from solutions.survival.sample import Sample
from solutions.working.display import listed


def write(q: ExamSheet) -> None:
    w, s = q.w, q.story
    state_tie_rule(q)
    q.add_steps(second_reading)
    q.task(
        {"survival": 6},
        "Construct the Kaplan-Meier estimate of the survival function, setting out your working in a table.",
    )
    plot = survival_plot(survival_curve(Sample.of(w)), "The Kaplan-Meier curve.")
    q.sketch("curve", "Plot your estimate.", replace(plot, x=time_axis(s)), *_features(q))
    first, second = sorted((w["reading_time"], w["second_time"]))
    times = f"{q.figure(first) if has_unit(s) else moment(s, first)} and {moment(s, second)}"
    since = f" after {s.origin}" * has_unit(s)
    q.task(
        {"survival_at_both": 1, "median": 1},
        f"Estimate the probabilities of still being {s.free} at {times}{since}, "
        f"and the median time to {s.event} (or write 'not reached').",
    )
    estimate, chance = q.number("survival_at_both", 0), q.percent("survival_at_both", 0)
    when = moment(s, first)
    q.comment(
        "criticism",
        f"Interpret your estimate at {when}. Using your answers at the two times, give a drawback of the shape of "
        "the Kaplan-Meier curve, and say how it could be overcome. What does the estimator assume about censoring?",
        Point(
            f"Meaning: {estimate} is the estimated chance of staying {s.free} beyond {when}.",
            f"An estimated {chance} of such {s.subjects} are still {s.free} {after_origin(s, first)}.",
        ),
        Point(
            "Drawback: it is a step function, flat between the observed events, though true survival falls smoothly.",
            f"The estimate changes only at observed event times, so it {_between(q)} {times},",
            "whereas the true survival function falls gradually.",
        ),
        Point(
            "Remedy: smooth the curve, or fit a parametric model such as the Weibull.",
            "Smoothing the curve, or fitting a model such as the Weibull, gives an estimate that falls continuously.",
        ),
        Point(
            f"Assumption: censoring is independent of the risk of {s.event} (non-informative).",
            f"The estimator assumes that a censored {s.subject} has the same risk of {s.event} from then on as those",
            "who are still being followed.",
        ),
    )


def _between(q: ExamSheet) -> str:
    first, second = q.w["survival_at_both"]
    return "is the same at" if first == second else "jumps between"


def _features(q: ExamSheet) -> list[str]:
    w, rows = q.w, range(min(len(q.w["event_time"]), 8))
    more = ", and so on" * (len(w["event_time"]) > len(rows))
    times = listed([q.figure(w["event_time"][i]) for i in rows])
    censored = sorted({time for time, event in zip(w["time"], w["event"], strict=True) if not event})
    marks = f"Censoring is marked, with no drop, at {listed(list(map(q.figure, censored[:8])))}. " * bool(censored)
    return [
        f"It starts at 1 at time 0, and is flat but for vertical drops at {times}{more}." if rows else "It stays at 1.",
        *[f"The heights after the drops are {listed([q.number('survival', i) for i in rows])}{more}."] * bool(rows),
        f"{marks}The curve ends at {q.figure(max(w['time']))}.",
    ]
