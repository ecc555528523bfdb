"""Write the forward equations for a state diagram, solve what can be solved, and say where the model is heading."""

from collections.abc import Sequence

from problem_bank.actuarial.models import draw_intensities, horizon, in_state, introduce_model
from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.wording import picked
from solutions.actuarial.forward_solutions import Equations
from solutions.actuarial.kolmogorov import METHOD, equations, is_numerical, target_of
from solutions.actuarial.states import read_model, transition_probabilities
from solutions.fields import Data
from solutions.working import Working
from solutions.working.display import fixed, listed


def draw(rng: Draws, story: Story) -> Data:
    while True:
        intensity, years = draw_intensities(rng, story), rng.choice([2, 3, 6, 7, 8, 8])
        p = transition_probabilities(intensity, years)[0]
        inflow, outflow = sum(x * row[1] for x, row in zip(p, intensity, strict=True)), p[1] * sum(intensity[1])
        if abs(inflow - outflow) > max(0.1 * inflow, 0.004) and abs(sum(intensity[0]) - sum(intensity[1])) > 0.065:
            return {"state": story.states, "intensity": intensity, "horizon": years, "start": 1, "target": 2}


def accept(w: Working) -> bool:
    return equations(w, read_model(w, "intensity"))[1]


def write(q: Sheet) -> None:
    w, model = q.w, read_model(q.w, "intensity")
    e, in_symbols = equations(w, model)
    g, h = model.start, target_of(w, model)
    values = listed([rf"$\mu_{{{i}{j}}} = {fixed(w['intensity'][i - 1][j - 1])}$" for i, j in model.moves])
    introduce_model(q, model)
    q.say(
        f"Write $p_{{{g}h}}(t)$ for the probability that {q.story.person} who is {in_state(q, g)} at time 0 is in",
        "state $h$ after $t$ years.",
        "" if in_symbols else f"The intensities are {values}. Use these numbers throughout.",
    )
    terms = "in terms of the intensities and the probabilities" if in_symbols else "in terms of the probabilities"
    for state in dict.fromkeys([g, h]):
        prompt = (
            rf"Write down the forward equation for ${e.p_latex(state)}$: give $\frac{{d}}{{dt}} {e.p_latex(state)}$"
        )
        q.ask(f"forward_{state}", 2, f"{prompt} {terms}.")
    _solve(q, e, h, "in terms of $t$" + " and the intensities" * in_symbols)
    q.say(f"The intensities are estimated as {values}." if in_symbols else "Now look ahead.")
    _in_numbers(q, e, h)


def _solve(q: Sheet, e: Equations, h: int, terms: str) -> None:
    g, steps = e.model.start, q.w.steps
    if f"solution_{h}" not in steps and (last := e.states[-1]) not in (g, h):
        q.ask(f"forward_{last}", 2, f"Do the same for ${e.p_latex(last)}$.")
    if "staying" in steps:
        stays = f"stays {in_state(q, g)}, without a break, for $t$ years"
        q.ask("staying", 2, f"Find the probability that {q.story.person} in state {g} {stays}, {terms}.")
    elif h != g:
        q.ask(f"solution_{g}", 2, f"Solve the first equation to find ${e.p_latex(g)}$ {terms}.")
    if f"solution_{h}" in steps:
        q.ask(f"solution_{h}", 3, f"Solve the equation for ${e.p_latex(h)}$, giving it {terms}.")


def give_numerical_solutions(q: Sheet, e: Equations, steps: Sequence[str]) -> bool:
    """State the probabilities that these steps need and that have no closed form. Returns whether there are any."""
    w, needed = q.w, {step.name for step in q.w.leading_to(steps)}
    numerical = [g for g in e.states if f"probability_{g}" in needed and is_numerical(w, g)]
    if numerical:
        found = listed([f"${e.p_latex(g, fixed(w['horizon']))} = {fixed(w[f'probability_{g}'])}$" for g in numerical])
        q.say(f"Solving the equations numerically gives {found}.")
    return bool(numerical)


def _in_numbers(q: Sheet, e: Equations, h: int) -> None:
    w, when = q.w, fixed(q.w["horizon"])
    if not is_numerical(w, h):
        q.ask(f"probability_{h}", 1, f"Calculate ${e.p_latex(h, when)}$.")
    numerical = give_numerical_solutions(q, e, ["slope"])
    if numerical or w.steps[f"probability_{h}"].name not in {ask.id for ask in q.asks}:
        q.ask("slope", 2, f"Calculate the rate of change of ${e.p_latex(h)}$ at $t = {when}$.")
    share = f"the share who are {in_state(q, h)}"
    outcomes = {
        "rising": f"It is growing, because more are entering state {h} than are leaving it.",
        "falling": f"It is falling, because more are leaving state {h} than are entering it.",
    }
    if w["conclusion"] == "steady":
        outcomes["steady"] = f"It is steady, because as many are leaving state {h} as are entering it."
    fixed_rates, history = "do not change with time", "the length of each stay"
    if picked(q, "brief", "full") == "full":
        fixed_rates, history = f"into and out of state {h} are constant", "how long each has been in their state"
    q.conclude(
        "conclusion",
        2 - numerical,
        f"A large group all start in state {e.model.start}. After {horizon(q)}, what is happening to {share}?",
        outcomes,
        constant_intensities=(
            f"It is steady, because the intensities {fixed_rates}.",
            "A flow is an intensity times a probability, and the probabilities change even if the intensities do not.",
        ),
        markov_misread=(
            f"It cannot be told without knowing {history}.",
            "In a Markov model, the flows depend only on the present state, not on the time spent in it.",
        ),
    )


TYPE = QuestionType(METHOD, "markov_models", draw, write, accept)
