"""Checks that every drawn question goes through.

A change here changes which data a code stands for, which is why these checks do not borrow the marking rules.
Each is given the working as `frozen` shows it, and the names of the parts asked.
"""

from collections.abc import Sequence

from solutions.formula.values import cells
from solutions.working import Working
from solutions.working.replay import Route, alternatives, replay
from solutions.working.rounding import from_tables, to_figures, to_places

QUANTILE_PLACES = 4
"""As the quantiles are printed with a question."""


def is_clear(w: Working, asked: Sequence[str]) -> bool:
    """No rounding or convention changes a conclusion, and the printed quantiles give each whole-number answer."""
    for step in (w.steps[name] for name in asked if name in w.steps):
        if step.quantity.kind == "choice":
            results = [replay(w, step.name, rounding=rounding) for rounding in (to_places(2), to_figures(3))]
            routes = (Route(rules=rules) for rules in alternatives(w, step.name, "conventions").values())
            results += [replay(w, step.name, route) for route in routes]
        elif step.quantity.kind == "integer":
            results = [replay(w, step.name, rounding=from_tables(QUANTILE_PLACES))]
        else:
            continue
        if any(result != step.value for result in results):
            return False
    return True


def near_misses(w: Working, asked: Sequence[str]) -> int:
    """How many mistakes give an answer that differs from the right one, but only by as much as rounding could."""
    count = 0
    seen: set[tuple[str, str]] = set()
    for step in (w.steps[name] for name in asked if name in w.steps):
        if not step.quantity.rounded:
            continue
        exact = cells(step.value)
        units = [10.0 ** -(step.quantity.places_for(number) or 0) for number in exact]
        rough = cells(replay(w, step.name, rounding=to_places(2)))
        reach = [2 * abs(r - x) + 1.5 * unit for r, x, unit in zip(rough, exact, units, strict=True)]
        for name, rules in alternatives(w, step.name, "mistakes").items():
            places = {(name, where) for where in rules}
            if not places <= seen:
                seen |= places
                wrong = cells(replay(w, step.name, Route(rules=rules)))
                gaps = [abs(m - x) for m, x in zip(wrong, exact, strict=False)]
                differs = any(gap > unit / 1000 for gap, unit in zip(gaps, units, strict=False))
                count += differs and not any(gap > most for gap, most in zip(gaps, reach, strict=False))
    return count
