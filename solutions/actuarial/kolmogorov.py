"""Kolmogorov's forward equations for a Markov model with constant intensities, and their solution."""

import math
from functools import reduce

from solutions.actuarial.forward_solutions import Equations, solve_equations
from solutions.actuarial.states import HORIZON, START, STATE, Model, rate, read_model, transition_probabilities
from solutions.errors import DataError
from solutions.formula.build import ONE, ZERO, add, is_op, mul, sub
from solutions.formula.calculate import compiled
from solutions.formula.tree import Expr, Op, Sym, names, number, substitute, walk
from solutions.working import PROBABILITY, Field, Method, Outcome, Quantity, Working
from solutions.working.algebra import Algebra
from solutions.working.display import fixed, listed
from solutions.working.own_formula import unless_own, value_of
from solutions.working.rules import Rule

FIELDS = (
    STATE,
    Field("intensity", "number", "the intensity from each row's state to each column's, 0 for no arrow", "matrix"),
    HORIZON,
    START,
    Field("target", "count", "the number of the state of most interest", optional=True),
)
SLOPE = Quantity(places=4)
FINE = PROBABILITY.to_places(4)
OUTCOMES = {
    "rising": Outcome("the inflow exceeds the outflow", "the probability is still rising"),
    "falling": Outcome("the outflow exceeds the inflow", "the probability is falling"),
    "steady": Outcome("the inflow and the outflow all but balance", "the probability is steady"),
}


def solve(w: Working) -> None:
    model = _checked_model(w)
    w.summary = model.summary
    w.given(horizon="t")
    w.show(model.picture, "Write $p_{gh}(t)$ for the chance of being in state $h$ a time $t$ after being in $g$.")
    for g, h in model.moves:
        w.constant(f"intensity_{g}{h}", w["intensity"][g - 1][h - 1], rf"\mu_{{{g}{h}}}")
    e, distinct = equations(w, model)
    a = _algebra(w, e, distinct)
    for h in e.states:
        _forward_equation(a, e, h)
    _staying(a, e)
    solve_equations(a, e, distinct=distinct)
    w.hidden("probabilities", lambda intensity, horizon: transition_probabilities(intensity, horizon)[model.start - 1])
    for h in e.states:
        _probability(w, e, h)
    _trend(w, e, target_of(w, model))


def equations(w: Working, model: Model) -> tuple[Equations, bool]:
    """In symbols, unless two exit rates are equal: the solution then takes another form, and needs the numbers."""
    e = Equations(model, {move: rate(*move) for move in model.moves})
    exits = {g: math.fsum(w["intensity"][g - 1][h - 1] for h in model.targets(g)) for g in e.states}
    if not any(math.isclose(exits[g], exits[h]) for h in e.solvable for g in e.earlier(h)):
        return e, True
    return Equations(model, {(g, h): number(w["intensity"][g - 1][h - 1]) for g, h in model.moves}), False


def target_of(w: Working, model: Model) -> int:
    return int(model.targets(model.start)[0] if w["target"] is None else w["target"])


def is_numerical(w: Working, state: int) -> bool:
    """Whether the state's probability comes from the matrix exponential, and not from a closed form."""
    return f"solution_{state}" not in w.steps[f"probability_{state}"].ancestors


def _checked_model(w: Working) -> Model:
    model = read_model(w, "intensity")
    for g, row in enumerate(w["intensity"]):
        others = row[:g] + row[g + 1 :]
        if any(cell and not 1e-9 <= cell <= 1e6 for cell in others):
            raise DataError("intensity", f"row {g + 1} must hold 0, or values from 1e-9 to 1e6, off the diagonal")
        if row[g] and not math.isclose(-row[g], sum(others), rel_tol=1e-3):
            raise DataError("intensity", f"row {g + 1} must have 0, or minus the sum of the rest, on the diagonal")
    reachable = sorted({model.start, *model.reachable(model.start)})
    if target_of(w, model) not in reachable:
        raise DataError("target", f"must be a state that can be reached: {listed([str(h) for h in reachable], 'or')}")
    return model


def _algebra(w: Working, e: Equations, distinct: bool) -> Algebra:
    """An answer may use the facts that the probabilities add up to 1, and that some of them are 0."""
    model, mus = e.model, [rate(*move).name for move in e.model.moves]
    *others, last = e.states
    definitions: dict[str, Expr] = {e.p(h).name: ZERO for h in model.states if h not in e.states}
    definitions[e.p(last).name] = reduce(sub, map(e.p, others), ONE)
    fastest = 1 if distinct else max(max(row) for row in w["intensity"])
    domains = {"t": (0, 5 / fastest), **dict.fromkeys(mus, (0, 2)), **{e.p(h).name: (0, 1) for h in model.states}}
    a = Algebra(w, ["t", *mus * distinct, *(e.p(h).name for h in model.states)], domains, definitions)
    a.notation.symbols.update({e.p(h).name: e.p_latex(h) for h in model.states})
    return a


def _forward_equation(a: Algebra, e: Equations, h: int) -> None:
    inflow, outflow, targets = e.inflow(h), e.outflow(h), e.model.targets(h)
    whole, symbol = sub(inflow, outflow), rf"\frac{{d}}{{dt}} {e.p_latex(h)}"
    label = e.p(h).name.replace("(", "'(")
    a.step(f"forward_{h}", whole, symbol, f"the rate of change for state {h}", result=whole, lines=[], labels=[label])
    a.w.why(
        f"Each arrow into state {h} adds, and each arrow out of it takes away, its intensity times the probability of "
        "the state that the arrow leaves."
    )
    if (g := e.model.start) in e.sources(h) and not e.sources(g):
        solved = substitute(whole, {e.p(g).name: e.decay(g)})
        a.w.convention("first_solved", lambda: solved, f"That puts in the solution for ${e.p_latex(g)}$ already.")
    if targets:
        a.mistake("outflow_lost", inflow, f"That leaves out the flow out of state {h}.")
        a.mistake("outflow_added", add(inflow, outflow), "The flow out of a state lowers its probability: subtract it.")
    for name, exits in (("one_exit_only", targets[:1]), ("last_exit_only", targets[-1:])) if targets[1:] else ():
        wrong = sub(inflow, mul(e.rates[h, exits[0]], e.p(h)))
        a.mistake(name, wrong, f"That allows only for the move to state {exits[0]}. Every arrow out counts.")
    if sources := e.sources(h):
        a.mistake("inflow_lost", sub(ZERO, outflow), f"That leaves out the flow into state {h}.")
        entering = reduce(add, (e.rates[g, h] for g in sources))
        explanation = "An inflow is an intensity times the probability of the state being left, not of the one entered."
        a.mistake("inflow_from_own_state", sub(mul(entering, e.p(h)), outflow), explanation)


def _staying(a: Algebra, e: Equations) -> None:
    g = e.model.start
    if e.sources(g):
        symbol, title = rf"p_{{\overline{{{g}{g}}}}}(t)", f"the probability of staying in state {g} throughout"
        a.step("staying", e.decay(g), symbol, title, result=e.decay(g), lines=[])
        a.w.why(
            "A life that leaves and returns has not stayed, so this equation has the outflow alone, and the form "
            "$p' = -cp$. Integrate, starting from $p(0) = 1$."
        )
        a.mistake("leaving_for_staying", "1 - staying", "That is the chance of having left. At $t = 0$ it must be 1.")
        if len(targets := e.model.targets(g)) > 1:
            wrong = substitute(e.decay(g), {rate(g, h).name: ZERO for h in targets[1:]})
            a.mistake("one_exit_only", wrong, "That allows for only one way out. Any move ends the stay.")


def _probability(w: Working, e: Equations, h: int) -> None:
    """From the closed form if there is one, unless it loses accuracy because two exit rates are all but equal."""
    exact, solution, point = w["probabilities"][h - 1], f"solution_{h}", _point(w, e.model)
    name, title = f"probability_{h}", f"the probability of being in state {h}"
    symbol = e.p_latex(h, fixed(w["horizon"]))
    if solution not in w.steps or not math.isclose(value_of(w[solution], point), exact, rel_tol=1e-7):
        w.step(name, lambda: float(f"{exact:.4g}"), PROBABILITY.to_figures(4), symbol, title)
        w.why(f"The probability for state {h} is found by solving the equations numerically, as a matrix exponential.")
        return
    arithmetic = _in_steps(w, e.model, w[solution])
    rule = unless_own(w, _rule(arithmetic), solution, lambda own: value_of(own, point))
    w.step(name, rule, PROBABILITY, symbol, title)
    w.why(f"Put the numbers into the solution for state {h}.")


def _in_steps(w: Working, model: Model, formula: Expr) -> Expr:
    """The formula in the names of steps, with a step added for each new exponential in it."""
    known = {"t": Sym("horizon"), **{rate(g, h).name: Sym(f"intensity_{g}{h}") for g, h in model.moves}}
    formula = substitute(formula, known)
    steps = {step.rule.formula: Sym(name) for name, step in w.steps.items() if step.rule and name.startswith("decay_")}
    for node in walk(formula):
        if is_op(node, "exp") and node not in steps:
            k = len(steps) + 1
            steps[node] = Sym(w.step(f"decay_{k}", _rule(node), PROBABILITY, f"E_{k}", f"the exponential $E_{k}$").name)
            w.why("Work out the exponential." if k == 1 else "Do the same for the next one.")
            without_time = _rule(substitute(node, {"horizon": ONE}))
            w.mistake("horizon_lost", without_time, "That is for one unit of time. Multiply each exponent by $t$.")

    def replaced(expr: Expr) -> Expr:
        return steps.get(expr) or Op(expr.name, tuple(map(replaced, expr.args))) if isinstance(expr, Op) else expr

    return replaced(formula)


def _trend(w: Working, e: Equations, h: int) -> None:
    used = [g for g in e.states if e.p(g).name in names(w[f"forward_{h}"])]
    known = {e.p(g).name: Sym(f"probability_{g}") for g in used}
    known |= {rate(*move).name: Sym("intensity_{}{}".format(*move)) for move in e.model.moves}
    point = _point(w, e.model) | {e.p(g).name: w[f"probability_{g}"] for g in e.states}
    usual = _rule(substitute(w[f"forward_{h}"], known))
    rule = unless_own(w, usual, f"forward_{h}", lambda own: value_of(own, point))
    symbol = rf"p'_{{{e.model.start}{h}}}({fixed(w['horizon'])})"
    w.step("slope", rule, SLOPE, symbol, f"the rate at which the probability of state {h} is changing")
    w.why(f"Put the probabilities at that time into the forward equation for state {h}.")
    if e.sources(h) and e.model.targets(h):
        w.mistake("outflow_lost", _rule(substitute(e.inflow(h), known)), f"That leaves out the flow out of state {h}.")
    gross = value_of(add(e.inflow(h), e.outflow(h)), point)

    def direction(slope: float) -> str | None:
        if slope != slope:
            return None
        return "steady" if abs(slope) <= 1e-3 * gross else "rising" if slope > 0 else "falling"

    w.decide("conclusion", direction, "which way the probability is moving", OUTCOMES)
    w.why("The sign of the derivative shows which way the probability is moving.")


def returning(w: Working) -> None:
    """Add the chance of being back in the first state after leaving it, for a model that has the step `staying`."""
    model = read_model(w, "intensity")
    g, point = model.start, _point(w, model)
    exits = " + ".join(f"intensity_{g}{h}" for h in model.targets(g))
    rule = unless_own(w, f"exp(-({exits}) * horizon)", "staying", lambda own: value_of(own, point))
    symbol = rf"p_{{\overline{{{g}{g}}}}}({fixed(w['horizon'])})"
    w.step("stayed", rule, FINE, symbol, f"the probability of never having left state {g}")
    w.why("Put the numbers into the probability of an unbroken stay.")
    if w["horizon"] < 1:  # otherwise it leads to a negative probability, which nobody would hand in
        w.mistake("horizon_lost", f"exp(-({exits}))", "That is for one unit of time. Multiply each exponent by $t$.")
    gap = f"probability_{g} - stayed"
    if w[f"probability_{g}"] < w["stayed"]:  # the first is rounded
        gap = f"clip({gap}, 0, 1)"
    w.step("returned", gap, FINE, "r", "the probability of having left and returned")
    w.why(f"Anyone in state {g} has either stayed there throughout, or left and come back.")
    w.mistake("all_who_left", "1 - stayed", f"That counts all who have left state {g}, whether or not they are back.")


def _point(w: Working, model: Model) -> dict[str, float]:
    return {"t": w["horizon"], **{rate(g, h).name: w[f"intensity_{g}{h}"] for g, h in model.moves}}


def _rule(formula: Expr) -> Rule:
    return Rule(names(formula), compiled(formula), formula)


METHOD = Method(FIELDS, solve)
