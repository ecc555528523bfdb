"""Derive what proportional hazards imply, use it to predict, and judge the assumption from a log-log plot."""

import math

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.times import moment, time_axis
from solutions.cox.log_log import plot
from solutions.cox.proportional_hazards import METHOD, MODELS
from solutions.fields import Data
from solutions.formula.latex import latex, symbol_latex
from solutions.formula.parse import parse
from solutions.working import Working
from solutions.working.display import fixed, listed

READINGS = 8
GAPS = {"parallel": (0.75, 0.75), "narrowing": (1.4, 0.3), "widening": (0.25, 1.3), "crossing": (0.9, -0.6)}
"""The gap between the log-log curves at the first and the last reading."""


def draw(rng: Draws, story: Story) -> Data:
    model = rng.choice(list(MODELS))
    age, treatment = rng.integer(15, 45, 5) / 100, -rng.integer(35, 90, 5) / 100
    decades = rng.choice([-2, -1.5, 1.5, 2])
    subjects: dict[str, Data] = {
        "one-covariate": {"coefficient": [age], "covariate": [decades]},
        "two-covariates": {"coefficient": [treatment, age], "covariate": [1, decades]},
        "two-groups": {"hazard_ratio": rng.integer(35, 70, 5) / 100},
    }
    return {"model": model, "baseline": rng.integer(35, 70) / 100, **subjects[model], **_curves(rng, story)}


def _curves(rng: Draws, story: Story) -> Data:
    median, shape = rng.uniform(*story.median), rng.uniform(1.05, 1.35)
    spacing, size = max(round(median / 5), 1), rng.choice([-1, 1]) * rng.uniform(0.85, 1.15)
    first, last = GAPS[rng.choice(["parallel", *GAPS])]
    times = [spacing * (i + 1) for i in range(READINGS)]
    curves: list[list[float]] = [[], []]
    for time in times:
        centre = math.log(math.log(2)) + shape * math.log(time / median)
        gap = size * (first + (last - first) * math.log(time / spacing) / math.log(READINGS))
        for curve, side in zip(curves, (-0.5, 0.5), strict=True):
            curve.append(round(math.exp(-math.exp(centre + side * gap + rng.uniform(-0.04, 0.04))), 3))
    return {"time": times, "survival_a": curves[0], "survival_b": curves[1], "at": times[rng.integer(5, 7)]}


def accept(w: Working) -> bool:
    spread = max(w["gap"]) - min(w["gap"])
    clear = w["conclusion"] is not None and not 0.15 < spread < 0.8
    has_effect = abs(w["predicted"] - w["baseline"]) > 0.06 and abs(math.log(w["implied_ratio"])) > 0.25
    return clear and has_effect and bool(0.15 < w["predicted"] < 0.85)


def write(q: Sheet) -> None:
    s, model = q.story, MODELS[q.w["model"]]
    q.say(modelled(q), "The baseline has hazard $h_0(t)$, cumulative hazard $H_0(t)$ and survival function $S_0(t)$.")
    rest = symbols(q)
    q.ask("cumulative_hazard", 1, f"Find the cumulative hazard, $H(t)$, in terms of {listed(['$H_0(t)$', *rest])}.")
    q.ask("survival", 3, f"Derive the survival function, $S(t)$, in terms of {listed(['$S_0(t)$', *rest])}.")
    q.ask("density", 2, f"Find the density, $f(t)$, in terms of {listed(['$h_0(t)$', '$S_0(t)$', *rest])}.")
    q.ask(
        "log_log",
        2,
        r"Derive an expression for $\log(-\log S(t))$ as a sum of two parts, only one of which depends on $t$.",
    )
    if "predicted" in q.w.steps:
        known = {**q.w.exact, "psi": q.w["hazard_ratio"]}
        values = [f"${symbol_latex(name)} = {fixed(known[name])}$" for name in model.symbols]
        q.say(f"Suppose that {listed(values)}, and that $S_0(t) = {fixed(q.w['baseline'])}$ at a certain time.")
        q.ask(
            "predicted",
            2,
            f"Find the probability that such {s.subjects} are still {s.free} at that time.",
        )
    if "conclusion" in q.w.steps:
        _judge_plot(q)


def modelled(q: Sheet) -> str:
    s, ratio = q.story, latex(parse(MODELS[q.w["model"]].ratio))
    return (
        f"The time from {s.origin} to {s.event} is modelled with the hazard "
        rf"$h(t) = h_0(t) \, {ratio}${_meaning(q) if s.factor else ''}."
    )


def symbols(q: Sheet) -> list[str]:
    return [f"${symbol_latex(name)}$" for name in MODELS[q.w["model"]].symbols]


def centres(story: Story) -> str:
    told = f"Two large centres have followed such {story.subjects}: group A at one and group B at the other."
    return told * bool(story.factor)


def _meaning(q: Sheet) -> str:
    names = q.story.groups[0], q.story.groups[-1]
    age = f"age, in decades above the average for these {q.story.subjects}"
    meanings = {
        "one-covariate": f", where $z$ is {age}",
        "two-covariates": f", where $z_1$ is 1 for {names[1]} and 0 for {names[0]}, and $z_2$ is {age}",
        "two-groups": rf" in the {names[1]} group. Here $\psi$ is a constant, and the {names[0]} group is the baseline",
    }
    return meanings[q.w["model"]]


def _judge_plot(q: Sheet) -> None:
    w, s = q.w, q.story
    when = moment(s, w["ratio_time"])
    q.say(
        centres(s),
        "The plot shows the two groups' Kaplan-Meier estimates on the log-log scale.",
        f"At {when}, the estimates are {fixed(w['first'])} in group A and {fixed(w['second'])} in group B.",
    )
    q.show(plot(w, time_axis(s).label))
    prompt = f"what hazard ratio for B against A would the two estimates at {when} imply?"
    q.ask("implied_ratio", 2, f"If the hazards were proportional, {prompt}")
    q.conclude(
        "conclusion",
        1,
        f"Does the plot support proportional hazards for {s.event} in these two groups?",
        {
            "parallel": "Yes: a single hazard ratio describes the whole of the follow-up period well.",
            "narrowing": "No: one group is always ahead, but its relative advantage fades.",
            "widening": "No: one group is always ahead, and its relative advantage grows as time goes on.",
            "crossing": "No: the group with the better survival early on has the worse survival later.",
        },
        not_crossing_suffices=(
            "Yes: the hazards are bound to be proportional when curves do not cross.",
            "Curves can converge or diverge without crossing. Proportional hazards needs a constant gap.",
        ),
        straight_lines_needed=(
            "No: the hazards can be proportional only if both curves are straight.",
            "The baseline may have any shape, and so may the curves. Only the gap between them matters.",
        ),
    )


TYPE = QuestionType(METHOD, "survival", draw, write, accept)
