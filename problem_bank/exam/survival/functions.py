"""The algebra and the proofs that the questions on a lifetime distribution share."""

from collections.abc import Mapping

from problem_bank.exam.sheet import ExamSheet, Point
from solutions.blocks import Equation
from solutions.formula.calculus import is_closed
from solutions.survival.lifetime import FUNCTIONS
from solutions.survival.lifetime_proofs import lack_of_memory


def ask_functions(q: ExamSheet, marks: Mapping[str, int]) -> None:
    for name, worth in marks.items():
        symbol, title = FUNCTIONS[name]
        if is_closed(q.w[name]):
            q.ask(name, worth, f"Derive {title}, ${symbol}$.")


def ask_memory(q: ExamSheet) -> None:
    q.add_steps(lack_of_memory)
    prompt = r"Derive $\Pr(T > s + t \mid T > s)$ under this model, for $s > 0$, in its simplest form."
    q.ask("further_survival", 3, f"{prompt} Show your working.")


def no_memory(q: ExamSheet) -> Point:
    s = q.story
    return Point(
        f"Lack of memory: the probability does not depend on $s$, so time spent {s.free} does not alter the outlook.",
        f"The conditional probability does not depend on $s$, so a {s.subject} who has been {s.free} for a long time",
        "has the same outlook as one who is just starting. This is the exponential distribution's lack of memory.",
    )


def hazard_from_its_limit(q: ExamSheet) -> None:
    limit = r"\lim_{\delta \to 0}"
    q.comment(
        "proof",
        "Define the hazard of any continuous lifetime as a limit. From that definition, derive a formula for it in "
        "terms of the density and the survival function.",
        Point(
            r"Definition: the limit of $\Pr(T \le t + \delta \mid T > t)/\delta$ as $\delta$ tends to 0.",
            "The hazard is the chance of the event in the next short interval, for those still at risk, per unit time:",
            Equation("h(t)", [rf"{limit} \frac{{\Pr(T \le t + \delta \mid T > t)}}{{\delta}}"]),
        ),
        Point(
            r"The conditional probability is written as $\Pr(t < T \le t + \delta)/S(t)$.",
            "By the definition of conditional probability,",
            Equation(
                r"\Pr(T \le t + \delta \mid T > t)",
                [r"\frac{\Pr(t < T \le t + \delta)}{\Pr(T > t)}", r"\frac{F(t + \delta) - F(t)}{S(t)}"],
            ),
        ),
        Point(
            "The limit is recognised as the derivative of $F$, which gives $h(t) = f(t)/S(t)$.",
            r"$S(t)$ does not depend on $\delta$, and what is left is the derivative of $F$:",
            Equation(
                "h(t)", [rf"\frac{{1}}{{S(t)}} {limit} \frac{{F(t + \delta) - F(t)}}{{\delta}}", r"\frac{f(t)}{S(t)}"]
            ),
        ),
    )


def survival_from_its_hazard(q: ExamSheet) -> None:
    q.comment(
        "proof",
        "For any continuous lifetime, start from the relation between the hazard, the density and the survival "
        "function, and derive a formula for the survival function in terms of the cumulative hazard.",
        Point(
            r"$h = f/S$ and $f = -S'$, so $h(t)$ is minus the derivative of $\log S(t)$.",
            "Since $S(t) = 1 - F(t)$, the density is $-S'(t)$. So",
            Equation("h(t)", [r"\frac{f(t)}{S(t)}", r"-\frac{S'(t)}{S(t)}", r"-\frac{d}{dt} \log S(t)"]),
        ),
        Point(
            "Both sides are integrated from 0 to $t$, which gives $H(t)$ on one side.",
            "Integrate from 0 to $t$:",
            Equation("H(t)", [r"\int_0^t h(u) \, du", r"-\log S(t) + \log S(0)"]),
        ),
        Point(
            "$S(0) = 1$ is used to remove the constant, which gives $S(t) = e^{-H(t)}$.",
            r"Everyone starts at risk, so $S(0) = 1$ and $\log S(0) = 0$. Hence",
            Equation("S(t)", ["e^{-H(t)}"]),
        ),
    )
