"""What the questions on a lifetime distribution share."""

from problem_bank.sheet import Sheet
from problem_bank.times import has_unit, in_units, moment
from solutions.blocks import Equation
from solutions.formula.latex import latex, symbol_latex
from solutions.survival.five_functions import time_range
from solutions.survival.lifetime import FUNCTIONS, lifetime
from solutions.working.display import listed


def introduce_model(q: Sheet) -> None:
    w, s = q.w, q.story
    model = lifetime(w["given"], w["formula"], w["upper"])
    symbol, title = FUNCTIONS[model.given]
    q.say(f"Let $T$ be the time{in_units(s)} from {s.origin} to {s.event}. A model for $T$ has {title}")
    q.show(Equation(symbol, [latex(model.formula)]))
    algebraic = w.steps[model.given].algebraic
    assert algebraic is not None
    bounds = {symbol_latex(name): algebraic.notation.domains[name] for name in model.parameters}
    ranges = [
        f"$0 < {name} < 1$" if high else f"${name} > {low}$" for name, (low, high) in bounds.items() if low is not None
    ]
    by = "within" if has_unit(s) else "by"
    ending = f" Under this model, {s.event} is certain {by} {moment(s, model.upper)}." if model.upper else ""
    q.say(f"for {time_range(model.upper)}{', where ' + listed(ranges) if ranges else ''}.{ending}")


def short(value: float, figures: int = 1) -> str:
    """A constant as a question would set it."""
    return f"{float(f'{value:.{figures}g}'):.10f}".rstrip("0").rstrip(".")


def round_above(value: float) -> int:
    """The next multiple of 5, or of 10 for a large value."""
    step = 5 if value < 30 else 10
    return step * (int(value) // step + 1)


def truncated_log_logistic(median: float) -> tuple[str, int]:
    """A log-logistic distribution function, scaled up by 41/40 so that it reaches 1, and the time at which it does."""
    upper = 20 * max(round(6.5 * median / 20), 1)
    return f"41/40 * (t^2/({upper**2 // 40} + t^2))", upper
