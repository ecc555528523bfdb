"""Complete a natural spline, choose the number of knots, or choose their places, and justify the result."""

from problem_bank.actuarial.spline_graduation import beyond_the_knots
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.actuarial.spline_graduation import one_more_knot
from solutions.working.display import counted, label


def write(q: ExamSheet) -> None:
    if q.w["piece"]:
        _next_piece(q)
    if q.w["knots"]:
        _how_many(q)
    if q.w["age"]:
        _where(q)


def _next_piece(q: ExamSheet) -> None:
    q.comment(
        "conditions",
        "State the conditions that a cubic spline meets at each knot, and what more is required of a natural one.",
        Point(
            "The value, the first derivative and the second derivative are all continuous at each knot.",
            "At each knot the two pieces have the same value, the same slope and the same second derivative.",
        ),
        Point(
            "A natural spline is linear beyond its end knots (its second derivative is 0 at them).",
            "A natural spline is also a straight line beyond its end knots, so its second derivative is 0 at both.",
        ),
    )
    marks = {step: worth for step, worth in {"b0": 1, "b1": 2, "b2": 2, "b3": 2}.items() if q.asked(step)}
    prompt = f"Find the coefficients $b_0$ to $b_{len(marks) - 1}$."
    q.task(marks, prompt, names={step: f"$b_{step[1]}$" for step in marks})
    ask, doubt = "", []
    if q.asked("beyond"):
        q.task({"beyond": 3}, f"Calculate {beyond_the_knots(q)}.", names={"beyond": "the value"})
    if q.asked("beyond") and q.w["at"] > q.w["last_knot"]:
        ask = "How far would you trust this last figure? "
        too_low = " Adult mortality grows roughly exponentially, so it is probably too low." * ("origin" in q.data)
        doubt = [
            Point(
                f"{q.number('beyond')} is an extrapolation along a straight line, which mortality need not follow.",
                f"The figure of {q.number('beyond')} comes from carrying a straight line on past the last knot, so it",
                f"deserves little trust.{too_low}",
            )
        ]
    q.comment(
        "criticism",
        f"{ask}What would be gained and lost by graduating with many more knots?",
        *doubt,
        Point(
            "More knots keep closer to the crude rates, but the curve is less smooth and follows chance variation.",
            "More knots would let the curve keep closer to the crude rates, but it would be less smooth, and would",
            "follow their chance variation too.",
        ),
    )


def _how_many(q: ExamSheet) -> None:
    q.add_steps(one_more_knot)
    q.repeat("parameters")
    q.task(
        {"aic": 4, "bic": 3},
        "Calculate the AIC and the BIC of each spline, taking each age as one observation.",
        names={"aic": "the AIC", "bic": "the BIC"},
    )
    aic, bic = (counted(q.value(step), "knot") for step in ("aic_knots", "bic_knots"))
    charges = f"charges {q.number('charge')} for each parameter and the AIC charges 2"
    outcome = {
        "same": "but here that is not enough to change the choice",
        "fewer": "which is why the BIC prefers the smoother curve",
        "more": "which is why the BIC accepts the rougher curve",
    }.get(q.value("comparison"), "so they need not agree")
    q.comment(
        "choice",
        "Which spline does each criterion choose? Explain why they agree or differ.",
        Point(
            f"Choice, by the smallest values that you found: {aic} by the AIC, and {bic} by the BIC.",
            f"The smallest value is best, so the AIC chooses {aic} and the BIC chooses {bic}.",
        ),
        Point(f"The BIC {charges}, {outcome}.", f"The BIC {charges}, {outcome}."),
    )
    q.task(
        {"to_beat": 3},
        f"Another spline of this kind is to be fitted, with {counted(max(q.w['knots']) + 1, 'knot')}. What value must "
        "its log-likelihood exceed for the BIC to prefer it to all of these?",
        names={"to_beat": "the log-likelihood"},
    )
    q.comment(
        "criticism",
        "Why not simply take the spline with the largest log-likelihood? How should the fit of the chosen rates be "
        f"checked before they are used for {q.story.use}?",
        Point(
            "Extra knots tend to raise the log-likelihood even if they fit only noise, so it favours a rough curve.",
            "If the existing knots stay where they are, adding one cannot lower the log-likelihood, even if it fits",
            "only noise. So that rule tends to favour too rough a curve.",
        ),
        Point(
            "Test the rates against the deaths, naming a test such as chi-square, signs or grouping of signs.",
            "The criteria only rank the splines, and the best may still fit badly. It should be tested against the",
            "deaths, by the chi-square and grouping of signs tests for example.",
        ),
    )


def _where(q: ExamSheet) -> None:
    q.repeat("variance")
    q.task(
        {"first_fit": 5, "second_fit": 3},
        "Calculate the criterion for each graduation, $S_1$ and $S_2$, setting out your working in a table.",
        names={"first_fit": "$S_1$", "second_fit": "$S_2$"},
    )
    figures = f"$S_1$ is {q.number('first_fit')} and $S_2$ is {q.number('second_fit')}"
    favoured = {"first": "graduation 1", "second": "graduation 2"}.get(q.value("better"), "neither")
    q.comment(
        "preference",
        "Which graduation does the criterion favour? At which age does the other fit worst, and in which direction?",
        Point(
            f"Choice: {figures}, which favours {favoured}. The choice without the figures earns nothing.",
            f"The smaller value shows the closer fit. Here {figures}, which favours {favoured}.",
        ),
        _worst_age(q),
    )
    q.comment(
        "criticism",
        "Explain the purpose of the denominator of $S$. Why is $S$ alone a poor guide to the number of knots?",
        Point(
            "The denominator estimates the variance of the deaths, so each deviation is judged against chance.",
            "The denominator estimates the variance of the deaths at each age, so that each deviation is judged",
            "against what chance would give, and ages with many deaths do not swamp the rest.",
        ),
        Point(
            "Extra knots tend to lower $S$ even if they fit only noise: it has no penalty for lost smoothness.",
            "But $S$ measures closeness alone. Extra knots tend to lower it even if they fit only noise, so the number",
            "of knots needs a criterion with a penalty, such as the AIC.",
        ),
    )


def _worst_age(q: ExamSheet) -> Point:
    name, number = ("first", 1) if q.value("better") == "second" else ("second", 2)
    terms = q.value(f"{name}_term")
    row = max(range(len(terms)), key=terms.__getitem__)
    deviation = q.value(f"{name}_deviation")[row]
    expects = "too few deaths" if deviation > 0 else "too many deaths" if deviation < 0 else "just the deaths observed"
    found = (
        f"Graduation {number} fits worst at age {label(q.w['age'][row])}, where its term is "
        f"{q.number(f'{name}_term', row)} and it expects {expects}."
    )
    return Point(found, found)
