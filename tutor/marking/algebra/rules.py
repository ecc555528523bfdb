"""The rules for marking a formula against a symbolic step. The first to apply decides."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from solutions.formula.build import ZERO, neg
from solutions.formula.numerics.work import ALLOWANCE, limited
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.tree import Expr, names
from solutions.working import Working
from solutions.working.replay import MODEL, Route, alternatives, replay
from solutions.working.steps import Step
from tutor.marking.algebra.values import algebra_of
from tutor.marking.history import Answered, History
from tutor.marking.numbers.rules import FOLLOWED, Finding

ROUNDED = "A constant has been rounded. Keep constants exact in a formula, as in log(2) or 1/3."


def carried(step: Step, given: Expr | None, found: Finding) -> Answered | None:
    """A wrong formula is followed through, unless it has lost every symbol and so leaves nothing to do."""
    if given is None or found.verdict == "correct" or (names(step.value) and not names(given)):
        return None
    return Answered(given, right=False, rules=found.rules)


def reaches(working: Working, step: Step, given: Expr, route: Route, *, rounded: bool = False) -> bool:
    result = replay(working, step.name, route)
    return result is not None and algebra_of(step).agree(given, result, rounded=rounded)


def diagnosed(working: Working, step: Step, given: Expr, starts: Sequence[Route]) -> Finding:
    """What went wrong: a known mistake if there is one, or else a nudge if one is evident."""
    with suppress(Unreadable), limited(ALLOWANCE // 4):
        for name, route in _mistaken_routes(working, step, starts):
            if reaches(working, step, given, route, rounded=True):
                rules = alternatives(working, step.name, "mistakes")[name]
                explanation = working.steps[next(iter(rules))].mistakes[name].explanation
                return Finding("incorrect", 0, explanation, name, rules)
    return Finding("incorrect", 0, _nudge(step, given))


def judged(working: Working, step: Step, given: Expr, history: History, rules_out: Sequence[str]) -> Finding:
    if reaches(working, step, given, MODEL):
        return Finding("correct", 1)
    if reaches(working, step, given, MODEL, rounded=True):
        return Finding("correct", 1, ROUNDED)
    routes = history.wrong_routes()
    is_trivial = names(step.value) and given == ZERO
    ways = [{}, *({step.name: other.rule} for other in step.conventions.values())]
    followed = (route.with_rules(way) for route in routes for way in ways)
    with suppress(Unreadable), limited(ALLOWANCE * 3 // 2):
        if not is_trivial and any(reaches(working, step, given, route, rounded=True) for route in followed):
            return Finding("follow-through", 1, FOLLOWED)
    return _by_convention(working, step, given, rules_out) or diagnosed(working, step, given, [MODEL, *routes[:1]])


def _by_convention(working: Working, step: Step, given: Expr, rules_out: Sequence[str]) -> Finding | None:
    for name, rules in alternatives(working, step.name, "conventions").items():
        note = working.steps[next(iter(rules))].conventions[name].explanation
        if note and reaches(working, step, given, Route(rules=rules)):
            if name in rules_out:
                return Finding("partial", 0.5, f"{note} The question names another method.", rules=rules)
            return Finding("correct", 1, note, rules=rules)
    return None


def _mistaken_routes(working: Working, step: Step, starts: Sequence[Route]) -> Iterator[tuple[str, Route]]:
    known = alternatives(working, step.name, "mistakes")
    for start in starts:
        settled = {earlier.name for earlier in working.leading_to(start.values)}
        for name, rules in known.items():
            if not settled.issuperset(rules):
                yield name, start.with_rules(rules)


def _nudge(step: Step, given: Expr) -> str:
    algebraic = algebra_of(step)
    if algebraic.unknown in names(given):
        return f"Your answer still contains ${algebraic.notation.symbols[algebraic.unknown]}$. Solve for it."
    if algebraic.agree(neg(given), step.value):
        return "Check the sign."
    used = names(step.value)
    if used and algebraic.up_to is None and algebraic.notation.agree(given, step.value, "factor", used):
        return "Your formula has the right shape, but is out by a constant factor."
    return ""
