"""A multi-state Markov model: intensities from counts and waiting times, and the chance of staying in a state."""

import math
from collections.abc import Sequence
from functools import reduce

from solutions.actuarial.states import (
    HORIZON,
    START,
    STATE,
    Matrix,
    Model,
    rate,
    read_model,
    transition_probabilities,
)
from solutions.errors import DataError
from solutions.formula.build import ONE, ZERO, add, apply, mul, neg, power
from solutions.formula.tree import Expr, number
from solutions.shared.intervals import interval_conclusion, wald_interval
from solutions.working import COUNT, PROBABILITY, VARIANCE, Field, Method, Rows, Working
from solutions.working.algebra import Algebra

FIELDS = (
    STATE,
    Field("transitions", "count", "the number of moves from each row's state to each column's", "matrix"),
    Field(
        "waiting_time",
        "non-negative",
        "the total time spent in each state",
        "column",
        synonyms=("time", "time in state", "exposure", "person-years", "years"),
    ),
    HORIZON,
    START,
    Field("claimed", "probability", "a probability of staying to compare with", optional=True),
)
ONE_EXIT = "That allows for only one way out. A move to any other state ends the stay."
LAST_EXIT = "That counts only the last of the arrows out of the state. Add all of them."


def solve(w: Working) -> None:
    model = _checked_model(w)
    w.given(horizon="t")
    w.summary = model.summary
    w.show(model.picture)
    moves = Rows("Move $gh$", [10 * g + h for g, h in model.moves], r"$\mu_{{}}$", "gh")
    w.constant("moves", [w["transitions"][g - 1][h - 1] for g, h in model.moves], r"\delta_{gh}", moves)
    w.constant("time_in_source", [w["waiting_time"][g - 1] for g, _ in model.moves], "v_g", moves)
    _likelihood(w, model)

    w.step("rates", "moves / time_in_source", VARIANCE, r"\hat\mu_{gh}", "each transition intensity")
    w.why("Each intensity has its own factor, which is greatest at the number of moves over the time at risk of them.")
    w.mistake(
        "all_waiting_time",
        "moves / sum(waiting_time)",
        "That divides by the time in every state. Only time in the state being left is time at risk of a move.",
    )
    w.mistake(
        "time_in_target",
        lambda moves: [
            n / (w["waiting_time"][h - 1] or w["waiting_time"][g - 1]) for n, (g, h) in _by_move(moves, model)
        ],
        "Divide by the time in the state being left, not the state being entered.",
    )
    _staying(w, model)
    _every_state(w, model)


def _checked_model(w: Working) -> Model:
    model = read_model(w, "transitions")
    if len(w["waiting_time"]) != len(model.names):
        raise DataError("waiting_time", f"must have a value for each of the {len(model.names)} states; 0 will do")
    for g, row in enumerate(w["transitions"]):
        if row[g]:
            raise DataError("transitions", f"row {g + 1} has moves from a state to itself; put 0 on the diagonal")
        if any(row) and w["waiting_time"][g] < 1e-15:
            raise DataError("waiting_time", "must be above 0 for a state that somebody left", g)
    return model


def _likelihood(w: Working, model: Model) -> None:
    symbols = [rate(*move).name for move in model.moves]
    counts = reduce(mul, (power(rate(*move), number(n)) for n, move in _by_move(w["moves"], model)), ONE)

    def surviving(outflows: Sequence[Expr]) -> Expr:
        terms = (mul(number(time), out) for time, out in zip(w["waiting_time"], outflows, strict=True))
        return reduce(mul, (apply("exp", neg(term)) for term in terms if term != ZERO), ONE)

    a, whole = Algebra(w, symbols), mul(surviving([model.outflow(g) for g in model.states]), counts)
    formula = r"\prod_{g \ne h} e^{-v_g \mu_{gh}} \mu_{gh}^{\delta_{gh}}"
    a.step(
        "likelihood",
        whole,
        "L",
        "the likelihood",
        result=whole,
        formula=formula,
        lines=[],
        up_to="factor",
        parameter=" ".join(symbols),
    )
    w.why(
        r"Time $v_g$ spent in state $g$ contributes the chance of making none of the moves out of it for that long. "
        r"Each of the $\delta_{gh}$ moves from $g$ to $h$ contributes its intensity."
    )
    firsts = [reduce(add, (rate(g, h) for h in model.targets(g)[:1]), ZERO) for g in model.states]
    a.mistake("one_exit_only", mul(surviving(firsts), counts), ONE_EXIT)
    a.mistake("waiting_left_out", counts, "The time spent in each state without moving contributes a factor too.")


def _staying(w: Working, model: Model) -> None:
    g = model.start
    exits = [i for i, move in enumerate(model.moves) if move[0] == g]
    w.constant("time_in_start", w["waiting_time"][g - 1], f"v_{g}")
    total, hat = rf"\hat\mu_{g}", rf"\hat p_{{\overline{{{g}{g}}}}}"
    rule = " + ".join(f"rates[{i}]" for i in exits)
    w.step("exit_rate", rule, VARIANCE, total, f"the total intensity out of state {g}")
    w.why("A stay ends with any move out of the state, so add the intensities of all of them.")
    if len(exits) > 1:
        w.mistake("one_exit_only", f"rates[{exits[0]}]", ONE_EXIT)
        w.mistake("last_exit_only", f"rates[{exits[-1]}]", LAST_EXIT)
    w.step("stay", "exp(-horizon * exit_rate)", PROBABILITY, hat, f"the probability of staying in state {g}")
    w.why("With constant intensities, the length of a stay is exponential.")
    w.mistake("horizon_lost", "exp(-exit_rate)", "That is for one unit of time. Multiply the intensity by the time.")
    w.mistake("leaving_for_staying", "1 - stay", "That uses the probability of leaving.")

    rule = " + ".join(f"moves[{i}]" for i in exits)
    w.step("exits", rule, COUNT, rf"\delta_{g}", f"the number of moves out of state {g}")
    w.why(
        r"The estimates are independent in large samples, each with variance $\delta_{gh}/v_g^2$, so count the exits."
    )
    if len(exits) > 1:
        w.mistake("one_exit_only", f"moves[{exits[0]}]", ONE_EXIT)
        w.mistake("last_exit_only", f"moves[{exits[-1]}]", LAST_EXIT)
    title = "the variance of the total intensity"
    w.step("exit_variance", "exits / time_in_start^2", VARIANCE, rf"\mathrm{{Var}}({total})", title)
    w.mistake("time_not_squared", "exits / time_in_start", "In the variance, the waiting time is squared.")
    rule, symbol = "horizon * stay * sqrt(exit_variance)", rf"\mathrm{{SE}}({hat})"
    w.step("se", rule, VARIANCE, symbol, "the standard error of the probability of staying")
    w.why(
        r"By the delta method, multiply the variance by the squared slope of $e^{-t\mu}$. The slope is $-t e^{-t\mu}$."
    )
    w.mistake("t_squared_lost", "stay * sqrt(exit_variance)", "The variance needs a factor $t^2$, from the chain rule.")
    w.mistake("slope_lost", "horizon * sqrt(exit_variance)", "That uses the exponent's error, not the probability's.")
    w.mistake("variance_as_se", "se^2", "That uses the variance. Take its square root.")
    wald_interval(w, "stay_ci", "stay", se="se")
    w.convention("clipped", "clip(stay_ci, 0, 1)", "That cuts the limits back to the range of a probability.")
    w.convention(
        "transformed",
        "exp(-horizon * pm(exit_rate, 1.96 * sqrt(exit_variance)))",
        "That transforms the interval for the total intensity, which is also sound.",
    )
    w.convention(
        "log_log",
        "exp(-horizon * exit_rate * exp(pm(0, 1.96 / sqrt(exits))))",
        "That transforms an interval for the log of the total intensity, which is also sound.",
    )
    w.show(
        "Limits found for the total intensity, or for its log, and then turned into probabilities are also accepted."
    )
    if w["claimed"] is not None:
        interval_conclusion(w, "conclusion", "stay_ci", w["claimed"], higher="more stay", lower="fewer stay")
        w.why(f"See whether the interval includes {w['claimed']:g}.")


def _every_state(w: Working, model: Model) -> None:
    def as_matrix(rates: list[float]) -> Matrix:
        found = {move: value for value, move in _by_move(rates, model)}
        return [[found.get((g, h), 0.0) for h in model.states] for g in model.states]

    def staying(intensity: Matrix, horizon: float) -> list[float]:
        return [math.exp(-horizon * sum(row)) for row in intensity]

    def errors(stay_probability: list[float], horizon: float) -> list[float]:
        states = zip(stay_probability, w["transitions"], w["waiting_time"], strict=True)
        return [horizon * p * math.sqrt(sum(row)) / time if any(row) else 0.0 for p, row, time in states]

    w.hidden("intensity", as_matrix, VARIANCE)
    symbol, rows = r"\hat p_{\overline{gg}}", model.rows
    w.step("stay_probability", staying, PROBABILITY, symbol, "the probability of staying in each state", rows=rows)
    w.why("The same working gives the probability of staying, and its standard error, for every state.")
    w.step("stay_se", errors, VARIANCE, r"\mathrm{SE}", "the standard error of each", rows=rows)
    title = "the probability of being in each state at the end"
    w.step("transition_probability", transition_probabilities, PROBABILITY, r"\hat p_{gh}(t)", title, rows=rows)
    w.why(
        "The chance of being in each column's state at time $t$, from each row's state and by any route, "
        "solves Kolmogorov's forward equations. It is found numerically, as a matrix exponential."
    )


def _by_move(column: Sequence[float], model: Model) -> list[tuple[float, tuple[int, int]]]:
    return list(zip(column, model.moves, strict=True))


METHOD = Method(FIELDS, solve)
