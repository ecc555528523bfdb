"""From one function of a lifetime to others, the hazard's shape, and a proof that suits the distribution."""

from problem_bank.draws import Draws
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival import functions
from problem_bank.exam.survival.hazard_shape import shape_points, sketch_hazard
from problem_bank.times import has_unit, in_units
from solutions.formula.latex import latex
from solutions.survival.hazard_functions import weibull_form
from solutions.survival.lifetime_proofs import is_exponential, is_weibull, weibull_variance

ASKED = {
    "cdf": {"hazard": 5, "cumulative_hazard": 1},
    "density": {"hazard": 5, "cumulative_hazard": 1},
    "survival": {"density": 4, "hazard": 2},
    "cumulative_hazard": {"density": 4, "hazard": 2},
    "hazard": {"survival": 4, "density": 2},
}


def write(q: ExamSheet) -> None:
    w, s = q.w, q.story
    functions.ask_functions(q, ASKED[w["given"]])
    sketch_hazard(q)
    shape = f"Describe how the risk of {s.event} changes with time under this model, and suggest what could cause that."
    if is_exponential(w) and w["find"] != "median":
        _memory(q, shape)
    elif is_weibull(w) and w["find"] != "mean":
        _weibull(q, shape)
    else:
        _average(q, shape)
        proofs = [functions.hazard_from_its_limit, functions.survival_from_its_hazard]
        Draws("proof" + q.fingerprint).choice(proofs)(q)


def _average(q: ExamSheet, shape: str) -> None:
    w, s = q.w, q.story
    average = next((name for name in ("median", "mean") if name in w.steps), "")
    if average:
        prompt = f"Find the {average} time to {s.event}{in_units(s, '')}."
        if w.steps[average].algebraic:
            q.ask(average, 3, prompt)
        else:
            q.task({average: 3}, prompt)
        q.comment("comments", f"{shape} Say what the {average} tells us.", *shape_points(q), _meaning(q, average))
    else:
        q.comment("comments", shape, *shape_points(q))


def _meaning(q: ExamSheet, average: str) -> Point:
    s, time = q.story, f"the {average}"
    if not q.w.steps[average].algebraic:
        time += f", {q.number(average)}{f' {s.units}' * has_unit(s)}"
    if average == "median":
        return Point(
            f"Half of such {s.subjects} are still {s.free} at {time}.",
            f"The model says that half of such {s.subjects} are still {s.free} at {time}.",
        )
    return Point(
        f"The average time to {s.event} over all such {s.subjects} is {time}.",
        f"If many such {s.subjects} were all followed to {s.event}, their times would average out at {time}.",
    )


def _memory(q: ExamSheet, shape: str) -> None:
    s = q.story
    functions.ask_memory(q)
    q.comment(
        "comments",
        f"{shape} What does your last answer say about the model? Give a reason to doubt the model in practice.",
        *shape_points(q),
        functions.no_memory(q),
        Point(
            "Criticism: any sound reason why the real hazard would change with time.",
            f"In practice the risk seldom stays level: it may be highest soon after {s.origin}, or grow with age.",
        ),
    )


def _weibull(q: ExamSheet, shape: str) -> None:
    form = weibull_form(q.w["cumulative_hazard"])
    assert form is not None
    power = latex(form[1])
    q.add_steps(weibull_variance)
    q.say(r"The gamma function is $\Gamma(a) = \int_0^\infty x^{a - 1} e^{-x} \, dx$.")
    typing = "You may leave gamma functions in it, written as Gamma(a) or Gamma(a)^2."
    q.ask("variance", 6, f"Derive the variance of $T$, showing your working. {typing}")
    q.comment(
        "comments",
        f"{shape} Name the family of distributions, and give this model's shape parameter. When does that family "
        "reduce to the exponential?",
        *shape_points(q),
        Point(
            f"It is a Weibull distribution, with shape ${power}$.",
            f"The cumulative hazard is a multiple of a power of $t$, so this is a Weibull with shape ${power}$.",
        ),
        Point(
            "The exponential is the case of shape 1, in which the hazard is constant.",
            "A Weibull with shape 1 has a constant hazard, and is the exponential.",
        ),
    )
