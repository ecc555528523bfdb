"""A test's accuracy and error rates, each interpreted, and what a positive result is worth."""

from problem_bank.epidemiology.screening import NAMES
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.working.display import capital, listed

ACCURACY = {
    "sensitivity": (2, "have", "correctly test positive"),
    "specificity": (2, "do not have", "correctly test negative"),
    "false_negative_rate": (1, "have", "wrongly test negative, and so are missed"),
    "false_positive_rate": (1, "do not have", "wrongly test positive"),
}
"""Each one's marks, whom it is a share of, and what happens to that share."""


def write(q: ExamSheet) -> None:
    disease = q.story.disease
    _calculate(q, {step: marks for step, (marks, _, _) in ACCURACY.items()})
    q.comment(
        "accuracy_comment",
        "Interpret each of these statistics.",
        *(_share(q, step, f"{have} {disease}", result) for step, (_, have, result) in ACCURACY.items()),
    )
    by_ratios = q.asked("lr_positive")
    _calculate(q, {"lr_positive": 2, "lr_negative": 2} if by_ratios else {"ppv": 2, "npv": 2})
    if not q.asked("ppv_at_prevalence"):
        q.comment(
            "positive_comment",
            "Interpret the positive predictive value. How would it change if the test were used where "
            f"{disease} is much rarer, and why?",
            _share(q, "ppv", "test positive", f"really have {disease}"),
            Point(
                "It would fall, because false positives would make up more of the positive results.",
                "At a lower prevalence it would fall: there would be fewer true positives, and more people without",
                f"{disease} to give false ones.",
            ),
        )
        return
    q.repeat("ppv_at_prevalence")
    q.task(
        {"ppv_at_prevalence": 3},
        f"Calculate the probability that one of them who tests positive has {disease}.",
        names={"ppv_at_prevalence": "the probability of disease after a positive result"},
    )
    first = "Compare this probability with the study's PPV, and explain any difference."
    if by_ratios:
        first = f"Interpret {NAMES['lr_positive']}."
    q.comment(
        "positive_comment",
        f"{first} What should those who test positive in the new setting be told about their chance of "
        f"having {disease}?",
        _ratio(q) if by_ratios else _prevalence(q),
        _advice(q),
    )


def _calculate(q: ExamSheet, marks: dict[str, int]) -> None:
    q.task(marks, f"Calculate {listed([NAMES[step] for step in marks])}.")


def _share(q: ExamSheet, step: str, who: str, result: str) -> Point:
    meaning = f"{q.percent(step)} of those who {who} {result}"
    return Point(f"{capital(NAMES[step])}: {meaning}.", f"{capital(NAMES[step])} says that {meaning}.")


def _ratio(q: ExamSheet) -> Point:
    meaning = f"is {q.number('lr_positive')} times as likely in someone with {q.story.disease} as in someone without"
    return Point(f"The likelihood ratio: a positive result {meaning}.", f"A positive result {meaning}.")


def _prevalence(q: ExamSheet) -> Point:
    shares = f"{q.figure(100 * q.w['prevalence'])}% here, against {q.w['diseased']:,} of {q.w['total']:,} in the study"
    values = f"{q.percent('ppv_at_prevalence')} here and {q.percent('ppv')} in the study"
    return Point(
        f"Comparison, with the reason: it is {values}, because the predictive value rises and falls with the "
        "prevalence.",
        f"The positive predictive value is {values}.",
        f"The prevalence is {shares}, and the rarer the disease, the more of the positive results are false.",
    )


def _advice(q: ExamSheet) -> Point:
    chance = f"their chance of having {q.story.disease} is about {q.percent('ppv_at_prevalence')}"
    verdict = {
        "mostly_true": "they probably have it",
        "mostly_false": "they probably do not have it",
    }.get(q.value("positives"), "it could go either way")
    return Point(
        f"Advice: {chance}, so {verdict}.",
        f"Those who test positive should be told that {chance}, so {verdict}. They need further tests.",
    )
