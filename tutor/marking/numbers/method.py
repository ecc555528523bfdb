"""Method marks: which stages a script has earned, when its final answer is wrong or missing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from solutions.formula.build import is_op
from solutions.formula.values import cells, shaped_like
from solutions.working.replay import MODEL, Route, alternatives
from solutions.working.rounding import habitual_results
from tutor.marking.numbers.arithmetic import doubt, first_slip, intended, literals, miscopyings, swaps, value_of
from tutor.marking.numbers.evidence import Evidence
from tutor.marking.numbers.labels import is_an_error, names_it, qualifiers, suggests
from tutor.marking.numbers.milestones import Milestone, Milestones
from tutor.marking.numbers.rules import Attempt, Finding
from tutor.marking.numbers.tolerance import half_unit
from tutor.marking.reading.numerals import Typed, distance
from tutor.marking.reading.statements import Statement
from tutor.marking.stages import HALF, Stage

CLOSE = 0.006
"""The share by which a final answer may differ from what a slip would lead to."""
MOST_SUSPECTS, MOST_PLACES = 6, 12
NO_ROOT = "the square root is missing"


@dataclass(frozen=True)
class Account:
    """One explanation of a script: the steps that it gets right, and those at which it goes wrong."""

    sound: frozenset[str] = frozenset()
    slipped: frozenset[str] = frozenset()
    begun: frozenset[str] = frozenset()
    set_up: bool = False
    """The answer's own formula has the right numbers in it."""
    bad_line: int | None = None
    reason: str = ""

    def earned(self, stages: Sequence[Stage]) -> list[Stage]:
        """Never all of them. A start earns half a mark where nothing else does."""
        found = [s for s in stages if (s.covers(self.sound) and not s.covers(self.slipped) if s.steps else self.set_up)]
        found = [replace(s, followed=any(self.slipped & step.ancestors for step in s.steps)) for s in found]
        if len(found) == len(stages):
            return found[:-1]
        begun = (replace(s, marks=HALF, begun=True) for s in stages if s.covers(self.begun) and len(stages) > 1)
        return found or list(begun)[:1]


class Examiner:
    """Tries each way in which sound working goes wrong, and gives the account that earns most."""

    def __init__(self, evidence: Evidence, stages: Sequence[Stage]) -> None:
        self.evidence, self.stages = evidence, stages
        self.statements, self.milestones = evidence.statements, evidence.milestones
        self.working, self.target = self.milestones.working, self.milestones.target
        self.own = [step for stage in stages for step in stage.steps]
        reached, begun = evidence.steps_reached()
        faulty = next(
            (s for s in self.statements if first_slip(s) or evidence.lacks_root(s) or self._is_wrong(s)), None
        )
        self.shown = Account(frozenset(reached - {self.target}), frozenset(), frozenset(begun), self.target in reached)
        if faulty:
            self.shown = _blaming(self.shown, faulty, NO_ROOT * evidence.lacks_root(faulty))

    def score(self, account: Account) -> float:
        return sum(stage.marks for stage in account.earned(self.stages))

    def account(self, attempt: Attempt | None, final: Statement | None, found: Finding | None) -> Account:
        """Of accounts that earn alike, the one that explains the answer is taken."""
        accounts: list[Account] = []
        if attempt and found and found.mistake:
            accounts.append(self._by_mistake(attempt, found))
        if attempt and final and not attempt.entry.is_column:
            accounts += [*self._by_own_arithmetic(attempt, final), *self._by_a_wrong_value(attempt, final)]
            accounts += [*self._by_one_limit(attempt), *self._by_the_line_above(attempt, final)]
        elif not attempt:
            accounts += self._by_a_wrong_value(None, None)
        return max([*accounts, self.shown], key=self.score)

    def is_a_fluke(self, attempt: Attempt, final: Statement) -> bool:
        """Whether a passable answer is seen to come from a slip, without which it would have been the model answer."""
        return not attempt.entry.is_column and any(self._by_own_arithmetic(attempt, final, closely=True))

    def _suspects(self) -> list[Statement]:
        return [
            s
            for s in self.statements
            if s.worked and (first_slip(s) or not all(map(self.evidence.of, s.result.numbers)))
        ]

    def _is_wrong(self, statement: Statement) -> bool:
        """A value that we do not know may be on a route of the student's own, unless its label says what it is."""
        steps = (step for step in self.milestones.steps if step.printed and step.quantity.numeric)
        is_named = any(names_it(statement.label, step) for step in steps) or is_an_error(statement.label)
        if statement.in_prose or not is_named or any(map(self.evidence.of, statement.result.numbers)):
            return False
        conventions = alternatives(self.working, self.target, "conventions").values()
        others = (
            Milestones(self.working, self.target, self.milestones.route.with_rules(rules)) for rules in conventions
        )
        return not (
            self.evidence.bears_out(statement)
            or any(Evidence((), m).bears_out(statement) for m in others if len(m.all) > 1)
        )

    def _is_as_named(self, statement: Statement) -> bool:
        is_named = any(names_it(statement.label, step) for step in self.milestones.steps)
        return is_named and self.evidence.is_confirmed(statement)

    def _all_but(self, slipped: set[str], used: Sequence[str] = ()) -> Account:
        """A slip in an earlier part's number is charged to the first step that needs it."""
        charged = {
            next((s.name for s in self.own if name == s.name or name in s.ancestors), self.target) for name in slipped
        }
        sound = self.shown.sound.union(used or (step.name for step in self.own))
        return replace(
            self.shown, sound=sound, slipped=frozenset(charged), set_up=True, begun=self.shown.begun | charged
        )

    def _by_mistake(self, attempt: Attempt, found: Finding) -> Account:
        """In a part of one step, the method is earned only if the mistake is seen to work from the right numbers."""
        mistaken = Milestones(self.working, self.target, self.milestones.route.with_rules(found.rules))
        used = [step.name for step in mistaken.steps]
        wrong, right = mistaken.rule_of(attempt.entry.step), attempt.entry.step.rule
        same_numbers = bool(wrong and right and (self.target in wrong.inputs or set(right.inputs) <= set(wrong.inputs)))
        is_seen = attempt.entry.is_interval or any(s.worked for s in self.statements)
        account = self._all_but(set(found.rules).intersection(used), used)
        theirs = Evidence(self.statements, mistaken)
        first = next((s for s in self.statements if theirs.is_sound(s) and not self.evidence.is_sound(s)), None)
        account = replace(account, set_up=same_numbers and is_seen, begun=self.shown.begun)
        return _blaming(account, first) if first else account

    def _by_one_limit(self, attempt: Attempt) -> Iterator[Account]:
        entry = attempt.entry
        fits = zip(entry.cells_within(attempt.model_band), entry.values, strict=True) if entry.is_interval else ()
        if any(fit and value not in (0, 1) for fit, value in fits):
            yield self._all_but({self.target})

    def _by_the_line_above(self, attempt: Attempt, final: Statement) -> Iterator[Account]:
        """However the working went wrong, its last step may be sound."""
        end = min(map(self.statements.index, final.parts or [final]))
        written = [(s, value_of(x)) for s in self.statements[:end] if s.label or s.worked for x in s.result.numbers]
        is_begun, rule = any(self.evidence.is_sound(s) for s, _ in written), attempt.entry.step.rule
        written = [(s, value) for s, value in written if not self._is_as_named(s)]
        for step in (self.working.steps[name] for name in (rule.inputs if rule else ())):
            size = len(cells(step.value))
            for run in (written[:last][-size:] for last in (None, -1)) if step.quantity.rounded else ():
                if len(run) == size > 0 and (is_begun or suggests(run[0][0].label, step)):
                    route = Route({step.name: shaped_like(step.value, [value for _, value in run])})
                    if self._leads_to(attempt, route, is_rough=False):
                        yield self._all_but({step.name}, [self.target])

    def _by_own_arithmetic(self, attempt: Attempt, final: Statement, *, closely: bool = False) -> Iterator[Account]:
        """The answer would have been right but for slips in arithmetic, or but for one number miscopied."""
        if not any(s.worked for s in self.statements):
            return
        slips = [s for s in self.statements if first_slip(s)] or [final] * (len(final.figures) > 1 and not closely)
        ways = [({}, slips), *self._repairs()]
        for repairs, faulty in (way for way in ways if way[1]):
            meant = intended(self.statements, repairs)
            result = [x for part in final.parts or [final] for x in meant.get(part, ())]
            if attempt.would_be_right(sorted(result), closely=closely):
                places = [self._step_at(meant[s]) for s in faulty]
                yield _blaming(self._all_but(set(places)), faulty[0], "a number is miscopied" * bool(repairs))
                return

    def _repairs(self) -> Iterator[tuple[dict[float, float], list[Statement]]]:
        known = [*self.milestones.given, *(each.value for each in self.milestones.all if each.step.name != self.target)]
        tried: set[float] = set()
        for statement in self._suspects()[:MOST_SUSPECTS]:
            written = [x for number in statement.figures[0].numbers for x in literals(number)]
            strays = [x for x in written if (x.figures or 0) > 1 and not self.evidence.knows(x, roughly=False)]
            for x in strays if len(strays) < len(written) else ():
                if (size := value_of(x)) not in tried:
                    tried.add(size)
                    yield from (({size: value}, [statement]) for value in list(miscopyings(x, known))[:MOST_PLACES])

    def _step_at(self, values: Sequence[float]) -> str:
        """The step that a line was working out, from what it should have come to."""
        nearest = min(
            self.milestones.all,
            key=lambda each: (round(distance(each.value, values[0]), 2), bool(each.piece)),
            default=None,
        )
        return nearest.step.name if nearest and distance(nearest.value, values[0]) < 1.03 else self.target

    def _by_a_wrong_value(self, attempt: Attempt | None, final: Statement | None) -> Iterator[Account]:
        """One of our numbers is wrong, and the script carries on soundly from it."""
        suspects = [
            s for s in self.statements if s is not final and not s.bare and s not in (final.parts if final else ())
        ]
        written = [(s, x) for s in suspects for x in s.result.numbers]
        wrong = [(s, x) for s, x in written if not self.evidence.knows(x, roughly=False)]
        used = ((s, x) for s in self._suspects() for number in s.figures[0].numbers for x in literals(number))
        wrong[:0] = [(s, x) for s, x in used if (x.figures or 0) > 2 and not self.evidence.knows(x)][:2]
        wrong += [(s, x) for s, x in written if (s, x) not in wrong and all(each.piece for each in self.evidence.of(x))]
        spreads = [(s, x) for s, x in written if (s, x) not in wrong and qualifiers(s.label) & {"se", "var"}]
        wrong += [(s, x) for s, x in spreads if not self._is_as_named(s)]
        right = {each for _, x in written for each in self.evidence.of(x) if doubt(x) < 0.01 * abs(each.value)}
        is_rough = any(self.evidence.of(x) and doubt(x) > CLOSE * abs(value_of(x)) for _, x in written)
        is_rough |= len(wrong) < len(written) > 3
        for statement, number in wrong[:MOST_SUSPECTS]:
            later = self.statements[self.statements.index(statement) + 1 :]
            for at, route in self._slips(number, right) if attempt or later else ():
                name, is_squared = at.step.name, distance(value_of(number), at.value * at.value) < 1.02
                reason = NO_ROOT * (is_squared and at.value > 0 and abs(at.value - 1) > 0.2)
                if attempt and self._leads_to(attempt, route, is_rough):
                    yield _blaming(self._all_but({name}), statement, reason)
                    return
                following = None if attempt else Evidence(later, Milestones(self.working, self.target, route))
                if following and all(following.of(x) and not self.evidence.of(x) for x in later[-1].result.numbers):
                    reached = following.steps_reached()[0] - {self.target}
                    yield _blaming(self._all_but({name}, [name, *reached]), statement, reason)
                    return

    def _slips(self, number: Typed, right: set[Milestone]) -> Iterator[tuple[Milestone, Route]]:
        """The routes on which this wrong number stands for a milestone of about its size, the nearest first."""
        value = value_of(number)
        if doubt(number) > 0.2 * abs(value):
            return
        places = [
            each for each in self.milestones.all if (each.piece or each.step.name != self.target) and each not in right
        ]
        meant = [10 * value, value / 10, abs(value) ** 0.5, value * value, *swaps(number)]
        gaps = {
            each: min(distance(value, each.value), *(1 + 20 * (distance(x, each.value) - 1) for x in meant))
            for each in places
        }
        for each in sorted((e for e in places if gaps[e] < 3), key=lambda e: (gaps[e], bool(e.piece)))[:MOST_PLACES]:
            if route := self.milestones.slipped(each, value):
                yield each, route

    def _leads_to(self, attempt: Attempt, route: Route, is_rough: bool) -> bool:
        entry, result = attempt.entry, cells(attempt.result(route))
        if not attempt.possible or len(result) != len(entry.values) or not all(map(math.isfinite, result)):
            return False
        spares = [
            CLOSE * abs(x) + half_unit(entry.step, x) + is_rough * (high - low) * max(abs(x / exact), 1)
            for x, exact, (low, high) in zip(result, (x or 1 for x in entry.exact), attempt.model_band, strict=True)
        ]
        if all(entry.cells_within([(x - spare, x + spare) for x, spare in zip(result, spares, strict=True)])):
            return True
        return attempt.is_near(route) and entry.matches_any(habitual_results(self.working, self.target, route))


def _blaming(account: Account, statement: Statement, reason: str = "") -> Account:
    slip = first_slip(statement)
    return replace(
        account,
        bad_line=slip or statement.lines[0],
        reason=reason or "the arithmetic does not come to that" * bool(slip),
    )


def shows_mistake(evidence: Evidence, attempt: Attempt, found: Finding) -> bool:
    """Whether the working holds a number that only this mistake gives, as 1.645 is, or is seen to round down."""
    ours = evidence.milestones
    theirs = Evidence(evidence.statements, Milestones(ours.working, ours.target, MODEL.with_rules(found.rules)))
    figures = (figure for statement in evidence.statements for figure in statement.figures)
    written = [x for figure in figures for number in figure.numbers for x in (number, *literals(number))]
    answer, step = attempt.entry.values[0] or 0, attempt.entry.step
    if step.rule and step.rule.formula and is_op(step.rule.formula, "ceil"):
        return any(not x.expr and 0 < value_of(x) - answer < 1 for x in written)
    telling = (x for x in written if (x.expr or (x.figures or 0) > 2) and value_of(x) not in attempt.entry.values)
    return any(theirs.knows(x, roughly=False) and not evidence.knows(x, target=True, drift=0) for x in telling)
