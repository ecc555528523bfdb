"""Derive a logistic model's log-likelihood and what follows from it, and say what the parameters mean."""

from problem_bank.exam.schemes import ratio_size
from problem_bank.exam.sheet import ExamSheet, Point

ITERATION = Point(
    "Both scores are set to zero, and the equations are solved numerically, as there is no closed form in general.",
    "The estimates make both scores zero. In general these equations have no closed form, so software solves them",
    "by iteration.",
)
SAMPLING = (
    Point(
        r"$\alpha$ could not be estimated, as it would reflect the numbers of cases and controls that were chosen.",
        "In a case-control study the intercept would reflect how many cases and controls were chosen, so the",
        r"population's $\alpha$ could not be estimated.",
    ),
    Point(
        r"$\beta$ still could, as sampling on the outcome leaves the odds ratio unchanged.",
        r"That sampling multiplies the odds in both groups by the same factor, so $\beta$ could still be estimated.",
    ),
)
CONDITIONING = (
    Point(
        "A concordant pair contributes a constant, one half, and so says nothing about the odds ratio.",
        "If both or neither are exposed, each member is equally likely to be the case whatever the odds ratio is, so",
        "such a pair carries no information about it.",
    ),
    Point(
        r"Conditioning removes each pair's own $\alpha$. Estimating one for every pair would bias the odds ratio.",
        r"Conditioning makes each pair's $\alpha$ cancel. Without it there would be a parameter for every two people,",
        "and the estimate of the odds ratio would be biased however many pairs there were.",
    ),
)


def write(q: ExamSheet) -> None:
    q.ask("probability", 2, r"Derive an expression for $p$ in terms of $\alpha$, $\beta$ and $x$.")
    if q.w["design"] == "matched":
        _pairs(q)
        return
    s, is_grouped = q.story, q.w["design"] == "two-groups"
    constant = (
        " You may drop any constant." if is_grouped else " A sum or product may be written as sum(...) or prod(...)."
    )
    q.ask(
        "log_likelihood",
        5,
        rf"Starting from the likelihood, derive the log-likelihood of $\alpha$ and $\beta$, and simplify it.{constant}",
    )
    q.ask("score_alpha", 1, r"Find the score for $\alpha$, $U_\alpha$.")
    q.ask("score_beta", 1 if is_grouped else 2, r"Find the score for $\beta$, $U_\beta$.")
    meanings = r"Interpret $e^\alpha$ and $e^\beta$ in this study."
    if is_grouped:
        q.ask("beta_estimator", 3, r"Hence find the maximum likelihood estimator of $\beta$, in terms of the counts.")
        q.comment(
            "interpretation",
            f"{meanings} Had subjects been sampled by their outcome, in a case-control study, which of the two "
            "parameters could be estimated, and why?",
            *_meanings(
                q, "among the unexposed", f"for {s.exposure}: the odds among the exposed over those among the rest"
            ),
            *SAMPLING,
        )
        return
    q.comment(
        "interpretation",
        f"{meanings} How are the estimates found from the scores? What does the model assume about the way in which "
        f"{s.measure} acts?",
        *_meanings(q, "when $x$ is 0, which may lie far outside the data", f"for a rise of one unit in {s.measure}"),
        ITERATION,
        Point(
            "The log odds are linear in $x$: each extra unit has the same odds ratio.",
            "The model assumes that the log odds are linear in $x$, so that one more unit has the same odds ratio at",
            "every level.",
        ),
    )


def _meanings(q: ExamSheet, baseline: str, change: str) -> list[Point]:
    alpha, beta = rf"$e^\alpha$ is the odds of {q.story.outcome} {baseline}.", rf"$e^\beta$ is the odds ratio {change}."
    return [Point(alpha, f"Here {alpha}"), Point(beta, f"The factor {beta}")]


def _pairs(q: ExamSheet) -> None:
    q.ask(
        "pair",
        3,
        "In a pair with one exposed member, exactly one member has the outcome. Find the conditional probability, $q$, "
        "that this is the exposed member, in its simplest form.",
    )
    q.ask(
        "log_likelihood",
        3,
        "Derive the conditional log-likelihood of all the pairs, up to a constant, and simplify it.",
    )
    q.ask("estimator", 3, r"Derive the conditional maximum likelihood estimator of $\beta$.")
    size = Point(
        r"$e^\beta$ is the odds ratio for the exposure, within a pair.",
        r"The factor $e^\beta$ is the odds ratio that compares an exposed with an unexposed member of the same pair.",
    )
    if has_counts := q.asked("odds_ratio"):
        q.repeat("odds_ratio")
        q.task({"odds_ratio": 1}, f"Use your estimator to find the odds ratio for {q.story.exposure}.")
        groups = "for an exposed person", "for an unexposed person who is alike in the matching factors"
        size = ratio_size(q, "odds_ratio", f"the odds of {q.story.outcome}", *groups)
    q.comment(
        "interpretation",
        f"Interpret {'your' if has_counts else 'the'} odds ratio. What part do pairs play in which both or neither "
        "are exposed, and why? Why is the conditional likelihood used, and not the ordinary one?",
        size,
        *CONDITIONING,
    )
