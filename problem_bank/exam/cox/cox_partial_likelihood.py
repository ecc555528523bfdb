"""Build a partial likelihood from the times alone, estimate the hazard ratio, and say what it is worth."""

from problem_bank.cox.cox_partial_likelihood import BRESLOW, group_names
from problem_bank.exam.schemes import ratio_size
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival.points import state_tie_rule
from solutions.cox.cox_partial_likelihood import newton_ratio
from solutions.working.display import counted


def write(q: ExamSheet) -> None:
    w, s = q.w, q.story
    state_tie_rule(q)
    ties = " Use Breslow's method for ties." * (max(w["deaths"]) > 1)
    if "likelihood" in w.steps:
        q.ask("likelihood", 4, rf"Construct the partial likelihood as a function of $\beta$.{ties}", rules_out=BRESLOW)
        q.ask("score", 2, r"Derive the score function, $U(\beta)$.", rules_out=BRESLOW)
    ratio = "the hazard ratio for {} against {}".format(*_groups(q))
    if q.asked("mle"):
        q.task(
            {"hazard_ratio": 4, "mle": 1},
            rf"Find the maximum partial likelihood estimates of {ratio}, and of the coefficient $\beta$.",
            names={"hazard_ratio": "the hazard ratio", "mle": "the coefficient"},
            rules_out=BRESLOW,
        )
        prompt, points = "Interpret your estimate of the hazard ratio.", [_size(q, "hazard_ratio")]
    else:
        q.add_steps(newton_ratio)
        q.task(
            {"newton": 4, "newton_ratio": 1},
            rf"Take one Newton-Raphson step from $\beta = 0$. Give the new coefficient, and from it {ratio}."
            + ties * ("likelihood" not in w.steps),
            names={"newton": "the coefficient", "newton_ratio": "the hazard ratio"},
            rules_out=BRESLOW,
        )
        prompt = "Explain whether the partial likelihood has a finite maximum, and interpret your hazard ratio."
        points = _maximum(q)
    q.comment("interpretation", f"{prompt} What limits its precision?", *points, _precision(q))
    q.comment(
        "partial",
        "Explain what part the baseline hazard plays in a partial likelihood, and what part censored times play.",
        Point(
            "The baseline hazard cancels from each factor, so its shape need not be specified.",
            f"Each factor is one {s.subject}'s hazard over the total for those at risk at that time. The baseline",
            r"hazard cancels, so $\beta$ can be estimated with no assumption about its shape.",
        ),
        Point(
            f"A censored {s.subject} gives no factor, but is in the risk sets (the denominators) until censored.",
            f"A censored {s.subject} gives no factor, but counts in the denominator at each event time up to the time",
            "of censoring.",
        ),
    )


def _groups(q: ExamSheet) -> tuple[str, str]:
    if names := group_names(q):
        return f"the {names[1]} group", f"the {names[0]} group"
    if set(q.w["covariate"]) == {0, 1}:
        return "those with $z = 1$", "those with $z = 0$"
    return "those with a given value of $z$", "those with a value one unit lower"


def _size(q: ExamSheet, step: str) -> Point:
    group, against = _groups(q)
    return ratio_size(q, step, f"the hazard of {q.story.event}", f"for {group}", f"for {against}")


def _maximum(q: ExamSheet) -> list[Point]:
    if q.w["conclusion"] != "unbounded":
        why = "the events do not all befall the highest $z$ at risk, nor all the lowest, so the score changes sign"
        exists = Point(
            f"There is a finite maximum: {why}.", f"There is a finite maximum, which one step approximates: {why}."
        )
        return [exists, _size(q, "newton_ratio")]
    end, side, limit = ("highest", "higher", "infinity") if q.w["score_at_zero"] > 0 else ("lowest", "lower", "0")
    why = f"every event befalls someone with the {end} $z$ then at risk, so the score never reaches 0"
    meaning = (
        f"points to a {side} hazard at larger values of $z$, but its size means little: further steps would take it "
        f"towards {limit}"
    )
    return [
        Point(f"There is no finite maximum: {why}.", f"There is no finite maximum, because {why}."),
        Point(f"{q.number('newton_ratio')} {meaning}.", f"The ratio, {q.number('newton_ratio')}, {meaning}."),
    ]


def _precision(q: ExamSheet) -> Point:
    events = sum(q.w["event"])
    so = ": so few that an apparent effect could easily be chance" * (events < 10)
    return Point(
        f"Precision depends mainly on the number of events, here {events:,}{so}.",
        f"Precision depends mainly on the number of events, and this study has {counted(events, 'event')}{so}.",
    )
