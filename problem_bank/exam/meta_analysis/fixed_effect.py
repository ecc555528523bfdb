"""Each trial's interval, the pooled result and its test, a forest plot, and what they show."""

from problem_bank.exam.meta_analysis.readings import INTERPRET, MOST_NAMED, each_trial, pooled_size, pooled_verdict
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.meta_analysis.reviews import direction
from solutions.meta_analysis.fixed_effect import trial_intervals
from solutions.meta_analysis.plots import forest
from solutions.meta_analysis.pooling import reported
from solutions.meta_analysis.trials import form_of, measure_of, trial_names
from solutions.working.display import listed


def write(q: ExamSheet) -> None:
    w, measure, pooled = q.w, measure_of(q.w), reported(q.w, "fixed")
    q.add_steps(trial_intervals)
    _single_trials(q)
    q.task(
        {pooled: 3, f"{pooled}_ci": 2, "z_fixed": 1},
        f"Combine the trials in a fixed-effect meta-analysis. Give the pooled {measure.name}, its 95% confidence "
        "interval, and the $z$ statistic for testing whether the treatment has any effect.",
        names={pooled: f"the pooled {measure.name}", "z_fixed": "the $z$ statistic"},
    )
    if w["trials"] <= MOST_NAMED:
        prompt = "Draw a forest plot of the trials and the pooled result."
        q.sketch("forest", prompt, forest(w, ["fixed"]), *_features(q))
    q.comment(
        "interpretation",
        INTERPRET,
        each_trial(q, q.value("trial_ci")),
        pooled_size(q, pooled),
        pooled_verdict(q, f"{pooled}_ci"),
    )
    if w["trials"] > 1:
        q.comment(
            "assumption",
            "What does your analysis assume about the trials' true effects? Judging by eye, does that look reasonable?",
            Point(
                f"Assumption: every trial estimates the same true {measure.name}.",
                f"It assumes that the trials share one true {measure.name}, so that they differ only by chance.",
            ),
            _agreement(q),
        )


def _single_trials(q: ExamSheet) -> None:
    measure, form, names = measure_of(q.w), form_of(q.w), {"trial_ci": "each trial's interval"}
    if form == "intervals":
        return
    if not measure.is_ratio:
        q.task({"trial_ci": 3}, f"Calculate a 95% confidence interval for each trial's {measure.name}.", names=names)
        return
    ratio = f"{measure.name}, {direction(q).removesuffix('.')}," if form == "counts" else measure.name
    q.task(
        {"trial_ratio": 2, "trial_ci": 4} if form == "counts" else {"trial_ratio": 1, "trial_ci": 3},
        f"Calculate each trial's {ratio} and its 95% confidence interval.",
        names=names,
    )


def _features(q: ExamSheet) -> list[str]:
    measure, pooled, names = measure_of(q.w), reported(q.w, "fixed"), trial_names(q.w)
    lines = listed([f"{name} {q.number('trial_ci', i)}" for i, name in enumerate(names)])
    weights = q.value("weight")
    heaviest = listed([name for name, x in zip(names, weights, strict=True) if x >= 0.95 * max(weights)], "or")
    return [
        f"Each trial has a line for its interval: {lines}.",
        f"Each estimate has a square whose size shows its weight. The largest is that of trial {heaviest}.",
        f"A diamond at {q.number(pooled)} spans {q.number(f'{pooled}_ci')}, and a vertical line marks no effect, at "
        f"{measure.null}.",
    ]


def _agreement(q: ExamSheet) -> Point:
    if q.value("q_p_value") < 0.05:
        finding = "the estimates are further apart than their intervals would suggest, so the assumption is doubtful"
        return Point(f"Judgement: {finding}.", f"Here {finding}. A random-effects model would suit them better.")
    finding = "the estimates differ little beside the width of their intervals, so the assumption looks reasonable"
    return Point(f"Judgement: {finding}.", f"Here {finding}, though the data cannot prove it.")
