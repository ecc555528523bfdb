"""Draw a model from its description, derive and solve its forward equations, and say what the figures mean."""

from collections.abc import Container

from problem_bank.actuarial.kolmogorov import give_numerical_solutions
from problem_bank.actuarial.models import horizon, in_state
from problem_bank.exam.actuarial.models import ask_for_diagram, describe, events
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.actuarial.forward_solutions import Equations
from solutions.actuarial.kolmogorov import equations, is_numerical, returning, target_of
from solutions.actuarial.states import read_model
from solutions.blocks import Equation
from solutions.working.display import fixed, listed


def write(q: ExamSheet) -> None:
    w, model = q.w, read_model(q.w, "intensity")
    e, in_symbols = equations(w, model)
    g, h, moves = model.start, target_of(w, model), events(q, model)
    rates = [f"{fixed(w[f'intensity_{i}{j}'])} for {move}" for (i, j), move in zip(model.moves, moves, strict=True)]
    values, symbols = f"The intensities are {listed(rates)}.", r" and the intensities $\mu_{gh}$" * in_symbols
    describe(q, model)
    q.say(
        f"The model allows only for {listed(moves)}." if in_symbols else f"{values} Use these numbers throughout.",
        f"Write $p_{{{g}h}}(t)$ for the probability that {q.story.person} who is {in_state(q, g)} at time 0 is in",
        "state $h$ after $t$ years.",
    )
    ask_for_diagram(q, model)
    _first_principles(q, e, next(state for state in (g, *e.states) if state != h))
    q.ask(
        f"forward_{h}",
        2,
        rf"Write down the forward equation for ${e.p_latex(h)}$, giving $\frac{{d}}{{dt}} {e.p_latex(h)}$ in terms of "
        f"the probabilities{symbols}.",
    )
    when = fixed(w["horizon"])
    slope = f"the rate of change of ${e.p_latex(h)}$ at $t = {when}$"
    marks, prompt = {"slope": 2}, f"Calculate {slope}."
    if f"solution_{h}" in w.steps:
        first = f"solution_{g}" in w.steps[f"solution_{h}"].ancestors
        if first:
            q.ask(f"solution_{g}", 2, f"Solve the equation for ${e.p_latex(g)}$, giving it in terms of $t${symbols}.")
        q.ask(
            f"solution_{h}", 4 - first, f"Solve the equation for ${e.p_latex(h)}$, giving it in terms of $t${symbols}."
        )
        if not is_numerical(w, h):
            marks = {f"probability_{h}": 2, **marks}
            prompt = f"Calculate the probability ${e.p_latex(h, when)}$, and {slope}."
    elif "staying" in w.steps:
        q.add_steps(returning)
        stays = f"stays {in_state(q, g)}, without a break, for $t$ years"
        q.ask(
            "staying", 2, f"Find the probability that {q.story.person} in state {g} {stays}, in terms of $t${symbols}."
        )
        marks["returned"] = 2
        prompt += f" Find also the probability of having left state {g} and being in it again at that time."
    if in_symbols:
        q.say(values)
    give_numerical_solutions(q, e, [*marks, f"probability_{h}"])
    names = {f"probability_{h}": "the probability", "slope": "the rate of change", "returned": "the probability"}
    q.task(marks, prompt, names=names)
    q.comment(
        "interpretation",
        f"A group of 1000 people all start in state {g}. Explain, with figures, what your answers to the last part "
        "mean for this group.",
        *_levels(q, g, h, marks),
        _trend(q, h),
    )


def _first_principles(q: ExamSheet, e: Equations, k: int) -> None:
    later, own = e.p_latex(k, "t + dt"), e.p_latex(k)
    routes = " + ".join(rf"{e.p_latex(j)} \, p_{{{j}{k}}}(dt)" for j in sorted({k, *e.earlier(k)}))
    exits = [rf"\mu_{{{k}{j}}}" for j in e.model.targets(k)]
    out = f"({' + '.join(exits)})" if exits[1:] else "".join(exits)
    inflows = [rf"\mu_{{{j}{k}}} \, {e.p_latex(j)}" for j in e.sources(k)]
    short = " + ".join([own + rf" \, (1 - {out} \, dt)" * bool(out), *(rf"{flow} \, dt" for flow in inflows), "o(dt)"])
    result = (" + ".join(inflows) + rf" - {out} \, {own}" * bool(out)).strip()
    q.comment(
        "first_principles",
        f"Derive the forward equation for ${own}$ from first principles, stating the assumptions that you use.",
        Point(
            f"Conditions on the state at time $t$ to write ${later}$, citing the Markov property.",
            "By the Markov property, what happens after time $t$ depends only on the state at $t$. Condition on it:",
            Equation(later, [routes]),
        ),
        Point(
            r"Puts in $\mu_{gh} \, dt + o(dt)$ for each move in a short time, and 1 minus their total for staying.",
            r"In a short time $dt$, each move has probability $\mu_{gh} \, dt + o(dt)$, and two or more moves have",
            "probability $o(dt)$. So",
            Equation(later, [short]),
        ),
        Point(
            rf"Subtracts ${own}$, divides by $dt$ and lets $dt \to 0$, to reach the derivative ${result}$.",
            rf"Subtract ${own}$, divide by $dt$ and let $dt \to 0$. Since $o(dt)/dt \to 0$,",
            Equation(rf"\frac{{d}}{{dt}} {own}", [result]),
        ),
    )


def _levels(q: ExamSheet, g: int, h: int, asked: Container[str]) -> list[Point]:
    meanings = {
        f"probability_{h}": f"be {in_state(q, h)}",
        "returned": f"be {in_state(q, g)} again, having left that state",
    }
    numbers = [
        f"about {q.figure(1000 * q.value(step), 0)} of the 1000 are expected to {meaning}"
        for step, meaning in meanings.items()
        if step in asked
    ]
    return [Point(f"Level: {number}.", f"After {horizon(q)}, {number}.") for number in numbers]


def _trend(q: ExamSheet, h: int) -> Point:
    slope = q.value("slope")
    change = (
        f"the number who are {in_state(q, h)} is {'falling' if slope < 0 else 'rising'} at a net rate of "
        f"{q.figure(1000 * abs(slope), 1)} a year"
    )
    return Point(
        f"Trend: {change}. The direction without the figure earns nothing.",
        f"At that moment {change}, which is the balance of the flows into and out of state {h}.",
    )
