"""Derive a sample size formula, picture the argument, and say what the formula implies."""

import math

from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.trials.sample_size_derivation import CHANGES
from solutions.figures import Axis, Plot, Series
from solutions.formula.latex import symbol_latex
from solutions.trials.sample_size_derivation import DESIGNS
from solutions.working.display import listed

U, V = 1.96, 1.28


def write(q: ExamSheet) -> None:
    symbols = [f"${symbol_latex(name)}$" for name in DESIGNS[q.w["design"]].symbols.split()]
    q.ask("variance", 3, rf"Find $\mathrm{{Var}}(D)$ in terms of {listed([*symbols, '$N$'])}.")
    wanted = listed([*symbols, r"$\delta$", "$u$", "$v$"])
    q.ask("size", 6, f"Ignoring rejection in the wrong direction, derive a formula for $N$ in terms of {wanted}.")
    q.sketch(
        "densities",
        f"For 90% power at the 5% level, $u = {U}$ and $v = {V}$. Sketch the density of $Z$ with no true difference, "
        r"and with a true difference of $\delta$. Mark the critical values, and shade the power.",
        _densities(),
        f"Two normal curves with standard deviation 1, centred at 0 and at $u + v$, which is {U} + {V}.",
        f"The critical values are at −{U} and {U}, and the area to the right of {U} under the second curve is shaded.",
    )
    fraction, square = CHANGES[q.drawn("shrink", CHANGES, 2)]
    q.comment(
        "implications",
        "Use your formula to explain what happens to $N$ if the power is raised, and if the difference to detect is "
        f"{fraction} as large, with the variance of a patient's outcome unchanged.",
        Point(
            "More power makes $v$ larger, and so $N$ rises.",
            "Raising the power makes $v$ larger, so $N$ rises: a smaller chance of missing the effect takes more",
            "patients.",
        ),
        Point(
            rf"$N$ is proportional to $1/\delta^2$, so it becomes {square} times as large.",
            r"Since $N$ is proportional to $1/\delta^2$,",
            f"a difference {fraction} as large needs {square} times as many.",
        ),
    )
    q.comment(
        "in_practice",
        r"How should $\delta$ be chosen? Why do trials usually recruit more than the formula gives, and how many more?",
        Point(
            r"$\delta$ is the smallest difference that would matter clinically.",
            r"The investigators should take $\delta$ to be the smallest difference that would matter clinically, not",
            "one that makes the size convenient.",
        ),
        Point(
            "Some will drop out, so divide the size by the share who are expected to stay.",
            "The formula counts those who are analysed. Some will drop out, so the size is divided by the share who",
            "are expected to stay, as judged from similar trials.",
        ),
    )


def _densities() -> Plot:
    def curve(centre: float, start: float, end: float) -> tuple[list[float], list[float]]:
        zs = [start + (end - start) * i / 60 for i in range(61)]
        return zs, [math.exp(-((z - centre) ** 2) / 2) / math.sqrt(2 * math.pi) for z in zs]

    zs, heights = curve(U + V, U, 7)
    series = [
        Series(*curve(0, -4, 4), label="No difference"),
        Series(*curve(U + V, -1, 7), label=r"Difference $\delta$", group=1),
        Series(zs, heights, group=1, band=([0] * len(zs), heights)),
        *(Series([z, z], [0, 0.4], "guide") for z in (-U, U)),
    ]
    description = "The two densities, with lines at the critical values. The power is the second's area beyond $u$."
    return Plot(series, Axis("$Z$"), Axis("Density"), description)
