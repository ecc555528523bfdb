"""A screening test set against the true diagnosis."""

from problem_bank.draws import Draws
from problem_bank.epidemiology.two_by_two import two_by_two
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Option, Sheet
from problem_bank.stories import Story
from solutions.epidemiology.screening import CELLS, METHOD
from solutions.fields import Data
from solutions.working import Working
from solutions.working.display import fixed

NAMES = {
    "sensitivity": "the sensitivity",
    "specificity": "the specificity",
    "false_negative_rate": "the false negative rate",
    "false_positive_rate": "the false positive rate",
    "ppv": "the positive predictive value",
    "npv": "the negative predictive value",
    "lr_positive": "the likelihood ratio of a positive result",
    "lr_negative": "the likelihood ratio of a negative result",
}
FORMS = {
    "errors": {"false_negative_rate": 1, "false_positive_rate": 1, "ppv": 2, "npv": 2},
    "predictive": {"ppv": 2, "npv": 2},
    "likelihood": {"lr_positive": 2, "lr_negative": 2},
}
"""What is asked after the sensitivity and the specificity, with its marks."""
MEANINGS = {
    "sensitivity": "Of those who have {}, the share who test positive.",
    "specificity": "Of those who do not have {}, the share who test negative.",
    "false_negative_rate": "Of those who have {}, the share whom the test misses.",
    "false_positive_rate": "Of those who do not have {}, the share who test positive.",
    "ppv": "Of those who test positive, the share who have {}.",
    "npv": "Of those who test negative, the share who do not have {}.",
}


def draw(rng: Draws, story: Story) -> Data:
    total = rng.integer(140, 620)
    diseased = round(total * rng.uniform(0.15, 0.4))
    found = round(diseased * rng.uniform(*story.sensitivity))
    cleared = round((total - diseased) * rng.uniform(*story.specificity))
    counts = (found, total - diseased - cleared, diseased - found, cleared)
    data: Data = dict(zip(CELLS, counts, strict=True))
    data["form"] = rng.choice(list(FORMS))
    data["layout"] = rng.choice(["test down", "disease down", "negative first", "words"])
    data["setting"] = rng.choice(["community", "clinic"])
    data["prevalence"] = rng.integer(*(story.prevalence if data["setting"] == "community" else (35, 60, 5))) / 100
    data["meaning"] = rng.choice(list(MEANINGS))
    return data


def accept(w: Working) -> bool:
    """No two of the shares that students confuse are nearly equal, so no misreading is right by luck."""
    shares = sorted(w[name] for name in ("sensitivity", "specificity", "ppv", "npv"))
    apart = all(shares[i + 1] - shares[i] > 0.02 for i in range(3))
    moved = all(abs(w["ppv_at_prevalence"] - other) > 0.07 for other in (w["ppv"], w["sensitivity"], 0.5))
    return apart and moved and min(w[cell] for cell in CELLS) >= 5


def write(q: Sheet) -> None:
    elsewhere = q.w["prevalence"] is not None
    form = str(q.data.get("form"))
    form = form if form in FORMS else "predictive" if elsewhere else "errors"
    _results(q)
    for step, marks in {"sensitivity": 2, "specificity": 2, **FORMS[form]}.items():
        q.ask(step, marks, f"Calculate {NAMES[step]}.")
    if elsewhere and form != "errors":
        _elsewhere(q)
    else:
        _meaning(q)


def _results(q: Sheet) -> None:
    s, layout = q.story, q.data.get("layout")
    tp, fp, fn, tn = counts = [q.w[cell] for cell in CELLS]
    if layout == "words":
        q.say(
            s.study,
            f"Of the {sum(counts)} {s.people}, {tp + fn} proved to have {s.disease}, and {tp} of these had tested",
            f"positive. Of the rest, {fp} had tested positive.",
        )
        return
    q.say(s.study, "The table shows the results.")
    order = -1 if layout == "negative first" else 1
    test, truth = ("Test result", ["Positive", "Negative"][::order]), (s.heading, ["Present", "Absent"][::order])
    q.show(two_by_two(test, truth, [tp, fp, fn, tn][::order], turned=layout == "disease down"))


def _elsewhere(q: Sheet) -> None:
    s = q.story
    who = s.clinic if q.data.get("setting") == "clinic" else s.community
    q.say(
        f"The test is now to be offered to {who}, of whom {fixed(100 * q.w['prevalence'])}% have {s.disease}.",
        "Assume that its sensitivity and specificity stay the same.",
    )
    q.ask("ppv_at_prevalence", 3, f"Calculate the probability that one of them who tests positive has {s.disease}.")
    q.conclude(
        "positives",
        1,
        "What should those who test positive there be told?",
        {
            "mostly_true": f"More likely than not, they do have {s.disease}.",
            "mostly_false": f"In spite of the result, they probably do not have {s.disease}.",
        },
        sensitivity_as_risk=(
            "Their chance of disease equals the sensitivity.",
            "Sensitivity is the chance of a positive result given the disease, which is the other way round.",
        ),
        prevalence_ignored=(
            "Their result is exactly as likely to be right as one in the study.",
            "How often a positive result is right depends on how common the disease is among those tested.",
        ),
    )


def _meaning(q: Sheet) -> None:
    asked = str(q.data.get("meaning"))
    asked = asked if asked in MEANINGS else "sensitivity"
    options = [
        Option(
            text.format(q.story.disease),
            f"That describes {NAMES[name]}." if name != asked else "A share is defined by the group it is taken of.",
            name == asked,
            mistake=None if name == asked else f"read_as_{name}",
        )
        for name, text in MEANINGS.items()
    ]
    q.offer("meaning", 1, f"What does {NAMES[asked]} measure in this study?", options)


TYPE = QuestionType(METHOD, "screening", draw, write, accept)
