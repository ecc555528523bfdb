"""The rules for marking a number, an interval or a column. The first of `RULES` to apply decides."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations

from solutions.formula.values import Value, cells, shaped_like
from solutions.working import Working
from solutions.working.band import Range, band
from solutions.working.display import cell_labels
from solutions.working.quantities import round_half_up
from solutions.working.replay import MODEL, Route, alternatives, replay
from solutions.working.rounding import habitual_results, to_places
from solutions.working.rules import Rule
from tutor.marking.history import Answered, History
from tutor.marking.mark import Verdict
from tutor.marking.numbers.cells import TypedCells
from tutor.marking.numbers.nudges import nudge
from tutor.marking.numbers.tolerance import half_unit

EARLY_ROUNDING = "Rounding on the way has moved your answer a little. Carry more digits, and round only at the end."
FOLLOWED = "This follows from your earlier answer, so it earns its marks."
NEAR = 3
"""How many widths of the model's band an answer may lie from a route's result, for rounding to be tried."""


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    share: float
    feedback: str = ""
    mistake: str | None = None
    rules: Mapping[str, Rule] = field(default_factory=dict)
    too_coarse: bool = False
    bad_cell: int | None = None

    @property
    def by_rounding(self) -> bool:
        return self.feedback == EARLY_ROUNDING


@dataclass(frozen=True)
class Attempt:
    working: Working
    entry: TypedCells
    history: History
    rules_out: Sequence[str] = ()

    @property
    def name(self) -> str:
        return self.entry.step.name

    def result(self, route: Route) -> Value:
        return replay(self.working, self.name, route)

    def reached_by(self, route: Route) -> bool:
        """Whether the route gives the answer, exactly or with one precision throughout."""
        if self.entry.matches(result := self.result(route)) or self._is_rounded_from_a_table(result):
            return True
        return self.is_near(route) and self.entry.matches_any(habitual_results(self.working, self.name, route))

    def is_near(self, route: Route) -> bool:
        """A quick test that spares most routes the search for a rounding that would give the answer."""
        result = cells(self.result(route))
        if self.entry.places_short() >= 2 or len(result) != len(self.entry.exact):
            return False
        spares = (
            NEAR * (high - low) * max(abs(x / exact), 1) + 0.03 * abs(x) if exact and high >= low else math.inf
            for x, exact, (low, high) in zip(result, self.entry.exact, self.model_band, strict=True)
        )
        return (
            not any(abs(v - x) > s for v, x, s in zip(self.entry.values, result, spares, strict=True) if v is not None)
            or route is MODEL
        )

    def would_be_right(self, numbers: Sequence[float], *, closely: bool) -> bool:
        """Whether these are roughly the answer by any convention or, `closely`, far nearer ours than was given."""
        entry = self.entry
        if len(numbers) != len(entry.exact):
            return False
        if closely:
            given = [math.nan if value is None else value for value in entry.values]
            return 4 * math.dist(numbers, entry.exact) < math.dist(given, entry.exact)
        conventions = alternatives(self.working, self.name, "conventions")
        others = (Route(rules=rules) for name, rules in conventions.items() if name not in self.rules_out)
        scale = 100 if entry.step.quantity.percentage and abs(numbers[0]) < abs(entry.exact[0]) / 10 else 1
        return any(
            all(
                abs(x * scale - r) <= 0.01 * abs(r) + 2 * half_unit(entry.step, r) + (0 < r - x < 1 and not r % 1)
                for x, r in zip(numbers, result, strict=False)
            )
            for result in (cells(self.result(route)) for route in (*self.starts, *others))
        )

    def _is_rounded_from_a_table(self, value: Value) -> bool:
        """A table prints the quantile 7.8147 as 7.815, from which 7.82 is a fair answer."""
        quantity = self.entry.step.quantity
        return quantity.tabulated and self.entry.matches([round_half_up(x, 3) for x in cells(value)])

    def in_band_of(self, route: Route) -> bool:
        leeway = {name: spare for name, spare in self.history.leeway.items() if name in route.values}
        return self.is_near(route) and all(self.entry.cells_within(band(self.working, self.name, route, leeway)))

    @cached_property
    def model_band(self) -> list[Range]:
        return band(self.working, self.name)

    @cached_property
    def possible(self) -> bool:
        return all(
            value is None or value != value or self.entry.step.quantity.allows(value) for value in self.entry.values
        )

    @cached_property
    def starts(self) -> list[Route]:
        """Where a mistake or another convention may start from."""
        return [route for route in (MODEL, self.history.right_route(), self.history.own_route()) if route]


def exact(attempt: Attempt) -> Finding | None:
    return Finding("correct", 1) if attempt.entry.matches(attempt.entry.step.value) else None


def too_coarse(attempt: Attempt) -> Finding | None:
    return _coarse(attempt, attempt.entry.step.value)


def one_precision(attempt: Attempt) -> Finding | None:
    return Finding("correct", 1, EARLY_ROUNDING) if attempt.reached_by(MODEL) else None


def from_right_answers(attempt: Attempt) -> Finding | None:
    route = attempt.history.right_route()
    return Finding("correct", 1) if route and attempt.reached_by(route) else None


def from_wrong_answers(attempt: Attempt) -> Finding | None:
    routes = attempt.history.wrong_routes() if attempt.possible else []
    if routes and (any(map(attempt.reached_by, routes)) or attempt.in_band_of(routes[0])):
        return Finding("follow-through", 1, FOLLOWED)
    return _coarse(attempt, attempt.result(routes[0])) if routes else None


def named_mistakes(attempt: Attempt) -> list[Finding]:
    """Those that give this very answer, other than in steps that the student has already done rightly."""
    passed = {step.name for step in attempt.working.leading_to(attempt.history.right)}
    likely = ((finding, route) for finding, route in _mistakes(attempt) if not passed.issuperset(finding.rules))
    return list({f.mistake: f for f, route in likely if attempt.entry.matches(attempt.result(route))}.values())


def known_mistake(attempt: Attempt) -> Finding | None:
    """Unless a convention gives the same answer. Of several, the first is named and the next explained as well."""
    if not (found := named_mistakes(attempt)):
        return None
    conventions = alternatives(attempt.working, attempt.name, "conventions").values()
    if any(attempt.reached_by(Route(rules=rules)) for rules in conventions):
        return None
    first, *others = dict.fromkeys(finding.feedback for finding in found)
    return (
        replace(found[0], feedback=f"{first} Another mistake gives the same answer: {others[0]}")
        if others
        else found[0]
    )


def rounding_band(attempt: Attempt) -> Finding | None:
    return Finding("correct", 1, EARLY_ROUNDING) if attempt.in_band_of(MODEL) else None


def other_convention(attempt: Attempt) -> Finding | None:
    known = alternatives(attempt.working, attempt.name, "conventions")
    for names in (*combinations(known, 1), *combinations(known, 2)):
        rules = {step: rule for name in names for step, rule in known[name].items()}
        for start in attempt.starts:
            route = start.with_rules(rules)
            if attempt.reached_by(route) or (len(names) == 1 and start is MODEL and attempt.in_band_of(route)):
                steps = attempt.working.steps
                note = " ".join(steps[next(iter(known[name]))].conventions[name].explanation for name in names)
                if set(names) & set(attempt.rules_out):
                    return Finding("partial", 0.5, f"{note} The question names another method.", rules=rules)
                followed = start == attempt.history.own_route()
                return Finding("follow-through" if followed else "correct", 1, note, rules=rules)
    return None


def rounded_mistake(attempt: Attempt) -> Finding | None:
    for finding, route in _mistakes(attempt):
        if attempt.reached_by(route) or attempt.entry.is_coarse_form_of(attempt.result(route), figures=2):
            return finding
    return None


def some_cells(attempt: Attempt) -> Finding | None:
    entry = attempt.entry
    if not entry.is_column:
        return None
    right = entry.cells_within(attempt.model_band)
    earned = [any(cell) for cell in zip(right, *_cells_followed(attempt), strict=True)]
    if all(earned):
        return (
            Finding("follow-through", 1, FOLLOWED) if attempt.history.wrong else Finding("correct", 1, EARLY_ROUNDING)
        )
    cell, first = _first_wrong(entry, earned)
    if not any(earned):
        return Finding("incorrect", 0, f"{first} {nudge(entry)}".strip(), bad_cell=cell)
    how = "right" if earned == right else "right, or followed from an earlier slip"
    count = f"{sum(earned)} of the {len(earned)} entries {'is' if sum(earned) == 1 else 'are'} {how}."
    return Finding("partial", sum(earned) / len(earned), f"{count} {first}", bad_cell=cell)


def _first_wrong(entry: TypedCells, right: list[bool]) -> tuple[int | None, str]:
    """The cell's number, and a sentence that names it."""
    if all(right):
        return None, ""
    index = right.index(False)
    return index + 1, f"The first wrong entry is for {cell_labels(entry.step)[index]}."


def anything_else(attempt: Attempt) -> Finding:
    entry = attempt.entry
    if entry.is_coarse_form_of(entry.step.value, figures=1):
        feedback = f"That is too rough. Give it {entry.step.quantity.precision or 'more fully'}."
        return Finding("incorrect", 0, feedback, too_coarse=True)
    return Finding("incorrect", 0, nudge(entry, attempt.model_band))


RULES = (
    exact, too_coarse, one_precision, from_right_answers, from_wrong_answers, rounding_band, known_mistake,
    other_convention, rounded_mistake, some_cells,
)  # fmt: skip


def judged(attempt: Attempt) -> Finding:
    return next(filter(None, (rule(attempt) for rule in RULES)), None) or anything_else(attempt)


def carried(attempt: Attempt, found: Finding) -> Answered:
    """What later parts may work from."""
    entry, step = attempt.entry, attempt.entry.step
    usable = zip(entry.values, entry.cells_matching(step.value), entry.exact, strict=True)
    numbers = [
        value
        if value is not None and (fits or (found.share == 1 and value == value) or step.quantity.can_carry(value))
        else model
        for value, fits, model in usable
    ]
    return Answered(shaped_like(step.value, numbers), found.verdict == "correct", entry.leeway(), found.rules)


def _coarse(attempt: Attempt, value: Value) -> Finding | None:
    if not attempt.entry.is_coarse_form_of(value, figures=2):
        return None
    feedback = f"That is rounded too far. Give it {attempt.entry.step.quantity.precision or 'more fully'}."
    fits = attempt.entry.cells_matching(value) if attempt.entry.is_column else [False]
    return Finding("partial", 0.5 + 0.5 * sum(fits) / len(fits), feedback, too_coarse=True)


def _mistakes(attempt: Attempt) -> Iterator[tuple[Finding, Route]]:
    entry = attempt.entry
    cell, where = _first_wrong(entry, entry.cells_matching(entry.step.value) if entry.is_column else [])
    for start in attempt.starts:
        for name, rules in alternatives(attempt.working, attempt.name, "mistakes").items():
            route = start.with_rules(rules)
            if cells(attempt.result(route)) != cells(attempt.result(start)):  # or it makes no difference on these data
                explanation = attempt.working.steps[next(iter(rules))].mistakes[name].explanation
                yield Finding("incorrect", 0, f"{explanation} {where}".strip(), name, rules, bad_cell=cell), route


def _cells_followed(attempt: Attempt) -> Iterator[list[bool]]:
    """For each way of following through, which cells it accounts for: from earlier answers, or from the cell above."""
    entry, step = attempt.entry, attempt.entry.step
    allowed = [value is not None and step.quantity.allows(value) for value in entry.values]
    results = []
    if own := attempt.history.own_route():
        results.append(band(attempt.working, step.name, own, attempt.history.leeway))
    for start in attempt.starts if step.rule and step.rule.run_down else ():
        spread = [_from_cells_above(attempt, start, side, places) for side in (-1, 1) for places in (2, 3, 12)]
        results.append([(min(cell), max(cell)) for cell in zip(*spread, strict=True)])
    for ranges in results:
        yield [fits and possible for fits, possible in zip(entry.cells_within(ranges), allowed, strict=True)]


def _from_cells_above(attempt: Attempt, start: Route, side: int, places: int) -> list[float]:
    entry, leeway = attempt.entry, attempt.entry.leeway()

    def carry(row: int, value: float) -> float:
        typed = entry.values[row]
        return typed + side * leeway[row] if typed is not None and entry.step.quantity.can_carry(typed) else value

    return cells(replay(attempt.working, attempt.name, start, to_places(places), carry=carry))
