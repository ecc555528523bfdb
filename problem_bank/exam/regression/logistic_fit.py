"""Turn a logistic regression's output into odds ratios, a prediction and a test, and say what they mean."""

from problem_bank.exam.schemes import hypotheses, interval_verdict, not_causal, ratio_size, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.regression.studies import Words, words_for
from solutions.regression.fitted_model import quoted
from solutions.regression.logistic_fit import interval_for_rise
from solutions.working.display import listed

CRITICAL = "the critical value"
NO_RISKS = Point(
    "No: the investigators fixed the numbers of cases and controls, so the intercept is not the population's.",
    "The model cannot predict a risk. That needs the intercept, which here reflects how many cases and controls the",
    "investigators chose to take. The odds ratios are not affected.",
)
CONDITIONAL = Point(
    "Each matched set has an intercept. Conditioning removes these, where estimating them would bias the odds ratios.",
    "The analysis must allow for the matching, but fitting an intercept for every set would bias the odds ratios.",
    "Conditioning on the number of cases in each set makes the intercepts cancel.",
)


def write(q: ExamSheet) -> None:
    words = words_for(q)
    (_subgroups if q.w["model"].interaction else _main_effects)(q, words)
    _test(q, words)


def _main_effects(q: ExamSheet, words: Words) -> None:
    model, outcome, adjusted = q.w["model"], q.story.outcome, "adjusted " * (len(words.meanings) > 1)
    prompt = f"Estimate the {adjusted}odds ratio for {{}}, with its 95% confidence interval."
    names = dict.fromkeys(("odds_ratio", "or_units"), "the odds ratio")
    q.task({"odds_ratio": 1, "odds_ratio_ci": 3}, prompt.format(words.exposure), names=names)
    points = [
        _adjusted(words, ratio_size(q, "odds_ratio", f"the odds of {outcome}", *words.groups), model.focus),
        interval_verdict(q, "odds_ratio_ci", 1, f"an association between {words.exposure} and {outcome}"),
    ]
    second = ""
    if model.measured not in (None, model.focus):
        q.add_steps(interval_for_rise)
        q.task({"or_units": 2, "or_units_ci": 2}, prompt.format(words.rise), names=names)
        effect = f"{words.rise} multiplies the odds of {outcome} by {q.number('or_units')}"
        points.append(Point(f"Meaning: {effect}.", f"Other things being equal, it is estimated that {effect}."))
        second = f", and your odds ratio for {words.meanings[model.measured]}"
    q.comment("interpretation", f"Interpret your odds ratio and interval for {words.exposure}{second}.", *points)
    if model.design == "cohort":
        q.task({"probability": 3}, f"Predict the probability of {outcome} for {words.person}.")


def _subgroups(q: ExamSheet, words: Words) -> None:
    without, having = words.subgroups
    q.task(
        {"odds_ratio": 1, "odds_ratio_ci": 3, "or_modified": 3},
        f"Estimate the odds ratio for {words.exposure} among {without}, with its 95% confidence interval. "
        f"Then estimate the same odds ratio among {having}.",
        names={"odds_ratio": "the first odds ratio", "or_modified": "the second odds ratio"},
    )
    sizes = []
    for step, among in (("odds_ratio", without), ("or_modified", having)):
        size = ratio_size(q, step, f"the odds of {q.story.outcome}", *words.groups)
        sentence = str(size.model[0])
        sizes.append(Point(size.credit.replace(":", f" among {among}:", 1), f"Among {among}, t{sentence[1:]}"))
    q.comment(
        "interpretation",
        "Interpret the two odds ratios. Why does the output not let you find an interval for the second?",
        *sizes,
        Point(
            "Its log is a sum of two estimates, whose variance needs their covariance. That is not printed.",
            "The second log odds ratio is a sum of two estimated coefficients. Its variance needs their covariance,",
            "which the output does not give.",
        ),
    )


def _adjusted(words: Words, point: Point, term: str) -> Point:
    others = [meaning for name, meaning in words.meanings.items() if name != term]
    if not others:
        return point
    credit = f"{point.credit} The other covariates must be said to be held fixed, or adjusted for."
    return Point(credit, *point.model, f"This is adjusted for {listed(others)}.")


def _test(q: ExamSheet, words: Words) -> None:
    model, odds = q.w["model"], f"the odds of {q.story.outcome}"
    statistic, prefix, terms = "lr_statistic", "", model.dropped
    given = ", given any other terms in the model"
    claim = f"{odds} depend on {words.dropped}{given}"
    if terms == [model.interaction]:
        claim = f"the odds ratio for {words.exposure} depends on {words.modifier}"
    if q.asked("lr_statistic"):
        q.repeat("lr_statistic")
        q.task(
            {"lr_statistic": 2, "critical_value": 1},
            "Compare the two models by a likelihood-ratio test at the 5% level. Give the statistic and critical value.",
            names={"critical_value": CRITICAL},
        )
    else:
        statistic, prefix, terms = "z", "wald_", [model.focus]
        claim = f"{odds} depend on {words.meanings[model.focus]}{given}"
        q.task(
            {"z": 2, "wald_critical_value": 1},
            f"Carry out a two-sided Wald test for {words.meanings[model.focus]}. Give the $z$ statistic and the "
            "critical value at the 5% level.",
            names={"z": "the $z$ statistic", "wald_critical_value": CRITICAL},
        )
    null, other = f"the coefficient of {quoted(terms[0])} is 0", "it is not"
    if len(terms) > 1:
        null, other = f"the coefficients of {listed(list(map(quoted, terms)))} are all 0", "at least one is not"
    unproved = not_causal(words.exposure, f"the risk of {q.story.outcome}")
    question, caveat = {
        "cohort": ("If the study was observational, why can it not show cause and effect?", unproved),
        "case-control": (f"Can this model predict a person's risk of {q.story.outcome}? Explain.", NO_RISKS),
        "matched": ("Why was conditional logistic regression used?", CONDITIONAL),
    }[model.design]
    q.comment(
        "conclusions",
        f"State the hypotheses that you have tested, and your conclusion. {question}",
        hypotheses(null, other),
        verdict_of_test(q, statistic, claim, prefix),
        caveat,
    )
