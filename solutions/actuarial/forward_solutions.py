"""Closed-form solutions of the forward equations, for the states that have one within a student's reach."""

from collections.abc import Mapping
from contextlib import suppress
from functools import reduce

from solutions.actuarial.states import Model, Move, rate
from solutions.formula.algebra.bridge import NoClosedForm
from solutions.formula.build import ONE, ZERO, add, apply, div, mul, neg, sub
from solutions.formula.tree import Expr, Op, Sym, substitute
from solutions.working.algebra import Algebra

T = Sym("t")
MOST_TERMS = 3
"""A solution that would need more differences of exponentials than this is left to the matrix exponential."""
NOT_ZERO_AT_START = (
    "That uses a solution that is not 0 at $t = 0$, when the life is in another state. Fix the constant."
)


class Equations:
    """The forward equations from the model's starting state. `rates` are symbols or numbers."""

    def __init__(self, model: Model, rates: Mapping[Move, Expr]) -> None:
        self.model, self.rates = model, rates
        self.states = sorted({model.start, *model.reachable(model.start)})

    def p(self, state: int) -> Sym:
        return Sym(f"p{self.model.start}{state}(t)")

    def p_latex(self, state: int, time: str = "t") -> str:
        return f"p_{{{self.model.start}{state}}}({time})"

    def sources(self, state: int) -> list[int]:
        return [g for g in self.model.sources(state) if g in self.states]

    def exit_rate(self, state: int) -> Expr:
        return reduce(add, (self.rates[state, h] for h in self.model.targets(state)), ZERO)

    def inflow(self, state: int) -> Expr:
        return reduce(add, (mul(self.rates[g, state], self.p(g)) for g in self.sources(state)), ZERO)

    def outflow(self, state: int) -> Expr:
        return mul(self.exit_rate(state), self.p(state))

    def decay(self, state: int) -> Expr:
        """The chance of an unbroken stay."""
        return _decay(self.exit_rate(state))

    def earlier(self, state: int) -> list[int]:
        """The states from which this one can be reached."""
        return [g for g in self.states if state in self.model.reachable(g)]

    @property
    def solvable(self) -> list[int]:
        """The states that no loop leads to, each after all that it can be reached from."""
        looped = {g for g in self.states if g in self.earlier(g)}
        clear = [h for h in self.states if looped.isdisjoint(self.earlier(h)) and len(self.earlier(h)) <= MOST_TERMS]
        return sorted(clear, key=lambda h: len(self.earlier(h)))

    @property
    def alternates(self) -> bool:
        return len(self.states) == 2 and bool(self.sources(self.model.start))


def solve_equations(a: Algebra, e: Equations, *, distinct: bool) -> None:
    """Add `solution_H` where that can be done. `distinct` says that no state's exit rate equals an earlier one's."""
    if e.alternates:
        _two_states(a, e)
        return
    weights: dict[int, dict[int, Expr]] = {}
    for h in e.solvable:
        if h == e.model.start:
            _first_state(a, e)
            weights[h] = {h: ONE}
        elif all(f"solution_{g}" in a.w.steps for g in e.sources(h)):
            if distinct:
                weights[h] = _weights(e, h, weights)
            with suppress(NoClosedForm):
                _later_state(a, e, h, weights.get(h))


def _first_state(a: Algebra, e: Equations) -> None:
    g = e.model.start
    rule = apply("exp", mul(Op("diff", (Sym(f"forward_{g}"), e.p(g))), T))
    _step(a, e, g, rule, e.decay(g), [])
    a.w.why(
        f"Nothing flows into state {g}, so its equation has the form $p' = -cp$, and $\\log p$ falls at the constant "
        "rate $c$. Integrate, starting from $p(0) = 1$."
    )
    a.mistake("leaving_for_staying", f"1 - solution_{g}", "That uses the chance of having left. Staying starts at 1.")


def _later_state(a: Algebra, e: Equations, h: int, weights: Mapping[int, Expr] | None) -> None:
    """Without `weights`, sympy does the integral."""
    known = {e.p(g).name: Sym(f"solution_{g}") for g in e.sources(h)}
    forward: Expr = Op("at", (Sym(f"forward_{h}"), e.p(h), ZERO))
    for name, solution in known.items():
        forward = Op("at", (forward, Sym(name), solution))
    rule = _by_integrating_factor(Op("diff", (Sym(f"forward_{h}"), e.p(h))), forward)

    factor = apply("exp", mul(e.exit_rate(h), T)) if e.model.targets(h) else ONE
    lines, result = [mul(e.decay(h), _integral(mul(a.formula(substitute(e.inflow(h), known)), factor)))], None
    if weights:
        earlier = e.earlier(h)
        primitive = reduce(add, (mul(weights[g], apply("exp", mul(_gap(e, h, g), T))) for g in earlier))
        lines.append(mul(e.decay(h), sub(primitive, reduce(add, (weights[g] for g in earlier)))))
        if e.model.targets(h):
            result = reduce(add, (mul(weights[g], sub(e.decay(g), e.decay(h))) for g in earlier))
        else:
            result = reduce(add, (mul(neg(weights[g]), sub(ONE, e.decay(g))) for g in earlier))
    _step(a, e, h, rule, result, lines)
    start = f"${e.p_latex(h, '0')} = 0$"
    a.w.why(
        f"Move the outflow to the left and multiply through by the integrating factor ${a.latex(factor)}$. The left "
        f"side is then the derivative of ${e.p_latex(h)}$ times that factor. Put in what is known of the inflow, and "
        f"integrate from {start}."
        if e.model.targets(h)
        else f"Nothing leaves state {h}, so integrate its inflow, starting from {start}."
    )
    if weights and e.earlier(h) == [g := e.model.start]:
        a.mistake("constant_lost", mul(weights[g], e.decay(g)), NOT_ZERO_AT_START)
        if len(e.model.targets(g)) > 1:
            others = {rate(g, k).name: ZERO for k in e.model.targets(g) if k != h}
            explanation = f"That ignores the other ways of leaving state {g} first."
            a.mistake("other_exits_ignored", substitute(a.w[f"solution_{h}"], others), explanation)


def _weights(e: Equations, h: int, known: Mapping[int, Mapping[int, Expr]]) -> dict[int, Expr]:
    """A solution is a weighted sum of the decays of its own state and the earlier ones, and is 0 at the start."""
    from solutions.formula.algebra.closed_forms import tidied

    weights = {}
    for g in e.earlier(h):
        entering = reduce(add, (mul(e.rates[s, h], known[s].get(g, ZERO)) for s in e.sources(h)), ZERO)
        weight = div(entering, _gap(e, h, g))
        weights[g] = tidied(weight) if len(e.earlier(h)) > 1 else weight
    return {**weights, h: neg(reduce(add, weights.values(), ZERO))}


def _gap(e: Equations, h: int, g: int) -> Expr:
    """One state's exit rate minus another's."""
    if not e.model.targets(h):
        return neg(e.exit_rate(g))
    return reduce(sub, (e.rates[g, k] for k in e.model.targets(g)), e.exit_rate(h))


def _by_integrating_factor(slope: Expr, inflow: Expr) -> Expr:
    """The solution of p' = slope p + inflow that starts from 0."""
    return mul(apply("exp", mul(slope, T)), _integral(mul(inflow, apply("exp", neg(mul(slope, T))))))


def _two_states(a: Algebra, e: Equations) -> None:
    g = e.model.start
    (h,) = e.model.targets(g)
    there, both = e.rates[g, h], add(e.rates[g, h], e.rates[h, g])
    alone = Op("at", (Sym(f"forward_{h}"), e.p(g), sub(ONE, e.p(h))))
    rule = _by_integrating_factor(Op("diff", (alone, e.p(h))), Op("at", (alone, e.p(h), ZERO)))
    factor = apply("exp", mul(both, T))
    lines = [mul(_decay(both), x) for x in (_integral(mul(there, factor)), mul(div(there, both), sub(factor, ONE)))]
    result = mul(div(there, both), sub(ONE, _decay(both)))
    _step(a, e, h, rule, result, lines)
    a.w.why(
        f"The two probabilities add up to 1, so replace ${e.p_latex(g)}$ by $1 - {e.p_latex(h)}$. The equation then "
        f"has the integrating factor ${a.latex(factor)}$. Integrate from ${e.p_latex(h, '0')} = 0$."
    )
    ignored = f"That works as if nobody came back to state {g} after leaving it. Allow for the flow back."
    a.mistake("return_ignored", sub(ONE, e.decay(g)), ignored)
    a.mistake("constant_lost", div(there, both), NOT_ZERO_AT_START)
    _step(a, e, g, sub(ONE, Sym(f"solution_{h}")), div(add(e.rates[h, g], mul(there, _decay(both))), both), [])
    a.w.why("The two probabilities add up to 1.")
    a.mistake("return_ignored", e.decay(g), ignored)


def _step(a: Algebra, e: Equations, h: int, rule: Expr, result: Expr | None, lines: list[Expr]) -> None:
    title = f"the probability of being in state {h}, as a function of time"
    a.step(f"solution_{h}", rule, e.p_latex(h), title, result=result, lines=lines, formula="")
    a.know({e.p(h).name: f"solution_{h}"})


def _decay(intensity: Expr) -> Expr:
    return ONE if intensity == ZERO else apply("exp", neg(mul(intensity, T)))


def _integral(integrand: Expr) -> Expr:
    return Op("integral", (integrand, T, ZERO, T))
