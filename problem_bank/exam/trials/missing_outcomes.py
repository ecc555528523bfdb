"""Draw a trial's flow, analyse its complete cases, and see whether the finding survives the extreme cases."""

from problem_bank.exam.schemes import difference_size, interval_verdict
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.trials.binary_outcomes import AS_DIFFERENCES
from problem_bank.trials.missing_outcomes import flow, introduce
from solutions.blocks import Table
from solutions.trials.missing_outcomes import from_randomised

RANDOM_LOSSES = Point(
    "It is unbiased if those who were lost are a random sample of their own group.",
    "The complete-case estimate is unbiased if, in each group, those who were lost are a random sample of that group.",
    "The data cannot confirm this.",
)
EQUAL_LOSSES = Point(
    "No: equal shares can be lost for different reasons in the two groups.",
    "Equal losses would not be enough, since one group might lose its sickest members and the other its fittest.",
)
BOUNDS = Point(
    "They bound the estimate that full data would have given. They leave out sampling error, so are no interval.",
    "The two extremes bound the estimate that would have been found had nobody been lost. Neither is likely, and they",
    "are not a confidence interval, as they leave out sampling error.",
)


def write(q: ExamSheet) -> None:
    w, s, case = q.w, q.story, q.w["challenge"]
    _counts_and_flow(q)
    q.say(AS_DIFFERENCES)
    q.task(
        {"risk_difference": 2, "risk_difference_ci": 3},
        "Find the complete-case estimate of the effect, with a 95% confidence interval.",
        names={"risk_difference": "the complete-case estimate"},
    )
    best, worst = (", with a 95% confidence interval" * (case == each) for each in ("best_case", "worst_case"))
    q.task(
        {step: 2 for step in w.steps if step in ("best_case", "worst_case", f"{case}_ci")},
        f"As a sensitivity analysis, estimate the effect in the best case for {s.the_treatment}{best}. "
        f"Then estimate it in the worst case{worst}.",
        names={"best_case": "the best case", "worst_case": "the worst case"},
    )
    groups = f"among those allocated to {s.the_treatment}", "among the controls"
    q.comment(
        "comment",
        "Interpret the complete-case estimate and its interval. Could the missing outcomes change the conclusion?",
        difference_size(q, "risk_difference", f"the chance of {s.outcome}", *groups),
        interval_verdict(q, "risk_difference_ci", 0, f"an effect of {s.the_treatment} in the complete cases"),
        *_robustness(q),
    )
    more, point = "Would it be enough for both groups to lose the same share?", EQUAL_LOSSES
    if q.asked("extremes"):
        more, point = "What do the best and worst cases tell us, and are they a confidence interval?", BOUNDS
    q.comment("assumptions", f"When is the complete-case estimate unbiased? {more}", RANDOM_LOSSES, point)


def _counts_and_flow(q: ExamSheet) -> None:
    w, s = q.w, q.story
    q.add_steps(from_randomised)
    q.stem.clear()
    introduce(q)
    columns = ("randomised_1", "missing_treated", "a"), ("randomised_0", "missing_control", "c")
    rows = [[arm, *(str(w[name]) for name in names)] for arm, names in zip(s.arms, columns, strict=True)]
    q.show(Table(["Group", "Randomised", "Lost", "Known to have the outcome"], rows))

    def both(first: str, second: str) -> str:
        return f"{w[first]} and {w[second]}"

    q.sketch(
        "flow",
        "Draw a CONSORT flow diagram for the trial, with the number at each stage.",
        flow(q),
        f"One box for all {w['randomised_1'] + w['randomised_0']} randomised leads to the two arms, of "
        f"{both('randomised_1', 'randomised_0')}.",
        f"The arms divide into those lost, {both('missing_treated', 'missing_control')}, and those followed up and "
        f"analysed, {both('n_1', 'n_0')}.",
    )


def _robustness(q: ExamSheet) -> list[Point]:
    case = q.w["challenge"]
    found = f"the {case.replace('_', ' ')}, {q.number(case)},"
    limits = f"its interval, {q.number(f'{case}_ci')},"
    verdict = {
        "holds": f"even {found} points the same way and {limits} excludes 0, so the missing outcomes cannot overturn "
        "the finding",
        "weakened": f"{found} points the same way but {limits} includes 0, so the missing outcomes could leave the "
        "result short of significance",
        "reversed": f"{found} does not point the same way, so even the direction of the effect depends on what is "
        "assumed about those who were lost",
    }.get(q.value("robustness"))
    return [Point(f"Sensitivity: {verdict}.", f"In the sensitivity analysis, {verdict}.")] if verdict else []
