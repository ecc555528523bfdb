"""Derive the log-log check of proportional hazards, carry it out, and derive a model's survival function."""

from problem_bank.cox.proportional_hazards import centres, modelled, symbols
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.times import moment, time_axis
from solutions.blocks import Table
from solutions.cox.log_log import few_readings, plot_of
from solutions.cox.proportional_hazards import two_subjects
from solutions.figures import Axis
from solutions.working.display import fixed, label, listed


def write(q: ExamSheet) -> None:
    s = q.story
    q.add_steps(two_subjects)
    q.stem.clear()
    q.say(
        f"The hazards of {s.event} for two {s.subjects} are proportional if $h_1(t) = C \\, h_2(t)$ at all times $t$,",
        "where $C$ is a positive constant. Their cumulative hazards are $H_1(t)$ and $H_2(t)$, and their survival",
        "functions are $S_1(t)$ and $S_2(t)$.",
    )
    q.ask(
        "first_log_hazard",
        3,
        r"Starting from this equation, derive the two log cumulative hazards. End with $\log H_1(t)$ in terms of $C$ "
        "and $S_2(t)$.",
    )
    q.comment(
        "reasoning",
        "Give the reason for each step of your derivation. If the hazards are proportional, what should a plot of the "
        "two log cumulative hazards against time look like, and what would it tell you about $C$?",
        Point(
            "Integrating: $H$ is the integral of $h$, and $C$ comes outside because it does not depend on time.",
            "A cumulative hazard is the integral of the hazard from 0 to $t$. As $C$ does not depend on time, it comes",
            "outside the integral, so $H_1(t) = C H_2(t)$.",
        ),
        Point(
            r"Taking logs: the product becomes a sum, and $H = -\log S$ makes each $\log H$ equal to $\log(-\log S)$.",
            r"Taking logs turns this product into a sum. Since $S = e^{-H}$, the two log cumulative hazards are",
            r"$\log(-\log S_1(t))$ and $\log(-\log S_2(t))$.",
        ),
        Point(
            "The plot: two parallel curves, a constant vertical gap apart. Requiring straight lines loses the mark.",
            "They differ by a constant, so the curves should be parallel, though they need not be straight.",
        ),
        Point(
            r"The vertical gap is $\log C$, the log hazard ratio.",
            r"The first minus the second is $\log C$, so exponentiating that gap gives the hazard ratio.",
        ),
    )
    if "gap" in q.w.steps:
        _check(q)
    q.say(modelled(q))
    terms = listed(["the baseline survival function $S_0(t)$", *symbols(q)])
    q.ask("survival", 3, f"Derive the survival function, $S(t)$, in terms of {terms}.")
    if q.asked("predicted") and "gap" not in q.w.steps:
        q.repeat("predicted")
        q.task({"predicted": 2}, f"Find the probability that such {s.subjects} are still {s.free} at that time.")


def _check(q: ExamSheet) -> None:
    w, s = q.w, q.story
    q.add_steps(few_readings)
    times, when = w["few_times"], moment(s, w["ratio_time"])
    q.say(centres(s), f"The table gives two groups' Kaplan-Meier estimates of the chance of still being {s.free}.")
    places = max(len(fixed(x).partition(".")[2]) for x in (*w["few_a"], *w["few_b"]))
    rows = [[f"Group {g}", *(q.figure(x, places) for x in w[f"few_{g.lower()}"])] for g in "AB"]
    q.show(Table([time_axis(s).label, *map(label, times)], rows))
    q.task(
        {"log_hazard_a": 2, "log_hazard_b": 2, "ratio_read": 2},
        "Estimate the log cumulative hazard at each of these times in group A, and then in group B. Estimate the "
        f"ratio of B's cumulative hazard to A's at {when}.",
        names={"log_hazard_a": "group A's logs", "log_hazard_b": "group B's logs", "ratio_read": "the ratio"},
    )
    curves = [f"log_hazard_{g}" for g in "ab"]
    q.sketch(
        "plot",
        "Plot both groups' log cumulative hazards against time.",
        plot_of(times, [w[curve] for curve in curves], time_axis(s), Axis(r"$\log \hat H(t)$")),
        *(
            f"Group {g}'s curve is labelled, with heights {_readings(q, curve)} at {listed(list(map(label, times)))}."
            for g, curve in zip("AB", curves, strict=True)
        ),
    )
    q.comment(
        "verdict",
        "Is it reasonable to assume proportional hazards for these groups? Give your evidence, and say what your ratio "
        "can be taken to mean.",
        _verdict(q),
        _meaning(q, when),
    )


def _readings(q: ExamSheet, step: str) -> str:
    return listed([q.number(step, i) for i in range(len(q.w["few_times"]))])


def _verdict(q: ExamSheet) -> Point:
    gaps = _readings(q, "few_gaps")
    not_so = "so the hazards do not seem to be proportional"
    finding = {
        "parallel": "It is nearly constant, so proportional hazards is a reasonable assumption",
        "narrowing": f"The curves draw together, {not_so}",
        "widening": f"The curves draw apart, {not_so}",
        "crossing": f"The curves cross, {not_so}",
    }.get(q.value("pattern"), "It varies with no clear trend, so the plot leaves the assumption in doubt")
    return Point(
        f"Verdict, from the vertical gap ({gaps}). {finding}.",
        f"The gap between the curves, B minus A, is {gaps} in turn. {finding}.",
    )


def _meaning(q: ExamSheet, when: str) -> Point:
    ratio = q.number("ratio_read")
    if q.value("pattern") == "parallel":
        meaning = f"at any time in this period, the hazard of {q.story.event} in B is about {ratio} times that in A"
        return Point(f"Meaning: {meaning}.", f"The ratio then estimates the hazard ratio: {meaning}.")
    return Point(
        f"Meaning: {ratio} compares the hazards accumulated by {when} only. It is not a hazard ratio for all times.",
        f"The ratio, {ratio}, compares only the hazards accumulated by {when}. It should not be reported as a hazard",
        "ratio that holds throughout.",
    )
