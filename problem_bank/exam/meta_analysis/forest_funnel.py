"""Interpret a published review with reservations, rework its figures, and explain a lopsided funnel plot."""

from problem_bank.exam.meta_analysis.readings import INTERPRET, each_trial, pooled_size, pooled_verdict
from problem_bank.exam.schemes import any_of
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.formula.values import Interval, is_defined
from solutions.meta_analysis.forest_funnel import SHAPES
from solutions.meta_analysis.plots import trial_rows
from solutions.meta_analysis.pooling import reported
from solutions.meta_analysis.rereading import reread
from solutions.meta_analysis.trials import measure_of
from solutions.working.display import listed

RESERVATIONS = any_of(
    "reservation",
    (
        "we are not told how well the trials were run (concealed allocation, blinding or follow-up)",
        "their patients, treatments or outcomes may differ too much for one estimate",
        "we are not told how they were found or chosen, and some may be unpublished",
        "they are few or small, or a few of them carry most of the weight",
        "their patients may be unlike those to be treated",
        "harms, costs and other outcomes are not reported",
    ),
    "We are not told whether allocation was concealed, whether the trials were blinded, or how many patients were "
    "lost. Pooling does not remove such biases.",
    "Their patients and protocols may differ, so one pooled figure may not apply to any particular group.",
    "Nor do we know how the trials were found and chosen, so those shown may not be typical of all that were run.",
)
EXPLANATIONS = any_of(
    "explanation",
    (
        "publication bias, or selective reporting of outcomes",
        "poorer methods in small trials",
        "real differences in small trials' patients or treatment",
        "chance",
    ),
    "In general, asymmetry may come from publication bias: small trials with disappointing results go unpublished.",
    "But it is no proof of that. Small trials may be less well run, or may really have different effects because "
    "their patients or treatment differ, and the pattern can also arise by chance.",
)


def write(q: ExamSheet) -> None:
    w, measure = q.w, measure_of(q.w)
    q.add_steps(reread)
    lean = f"{q.figure(max(w['below'], w['above']))} of the {q.figure(w['trials'])}"
    lean = f"The estimate is {'below' if w['below'] > w['above'] else 'above'} {measure.null} in {lean} trials."
    q.comment(
        "interpretation",
        INTERPRET,
        each_trial(q, [Interval(row.lower, row.upper) for row in trial_rows(w)], lean * (w["trials"] > 1)),
        pooled_size(q, reported(w, "fixed")),
        _verdict(q),
    )
    q.comment("reservations", "What reservations would you attach to your interpretation? Give three.", *RESERVATIONS)
    q.task(
        {"pooled_se": 2, "z_pooled": 2},
        f"From the pooled result, recover the standard error of the pooled {measure.effect}, and the $z$ statistic "
        "for testing whether the treatment has any effect.",
        names={"pooled_se": "the standard error", "z_pooled": "the $z$ statistic"},
    )
    if "few" in w.steps:
        q.task(
            {"few_se": 3, "few_pooled": 4, "few_pooled_ci": 3},
            f"As a check, repeat the fixed-effect analysis on the most precise trials alone: {listed(w['few'])}. "
            f"Give the standard error of each one's {measure.effect}, their pooled {measure.name}, and its 95% "
            "confidence interval.",
            names={"few_pooled": f"the pooled {measure.name}"},
        )
    q.repeat("funnel")
    q.comment(
        "funnel_comment",
        "What does this plot show? In general, how might asymmetry in a funnel plot be explained? Give two ways.",
        _shape(q),
        *EXPLANATIONS,
    )


def _verdict(q: ExamSheet) -> Point:
    interval = f"{reported(q.w, 'fixed')}_ci"
    point, limits = pooled_verdict(q, interval), f"{q.number(interval, 0)} to {q.number(interval, 1)}"
    size = f"Any true {measure_of(q.w).name} from {limits} is compatible with these data."
    return Point(point.credit, *point.model, size)


def _shape(q: ExamSheet) -> Point:
    shape = q.value("funnel")
    finding, more = f"{SHAPES[shape].when}, so {SHAPES[shape].then}", []
    if shape == "symmetric":
        more = ["That does not rule out bias."]
    elif shape != "too_few" and is_defined(q.value("few_pooled")):
        pooled = q.number(reported(q.w, "fixed"))
        more = [f"The most precise trials alone give {q.number('few_pooled')}, against {pooled} for all of them."]
    return Point(f"Shape: {finding}.", f"Here {finding}.", *more)
