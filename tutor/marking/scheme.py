"""What a marker is told of a part beforehand: the ranges to accept, and the wrong answers to expect."""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.values import cells, is_defined
from solutions.working.band import Range, band
from solutions.working.display import shown, typed
from solutions.working.replay import MODEL, Route, alternatives, replay
from solutions.working.steps import Step
from tutor.marking.grading import mark_part
from tutor.marking.history import History
from tutor.marking.numbers.tolerance import widened
from tutor.marking.stages import Stage, stages_of
from tutor.questions import Part
from tutor.questions.kinds import labelled

MOST_SHOWN = 3
"""Of a part's mistakes, and no more than it has marks."""
ABSURD = 15
"""A wrong answer so many times too large is not worth a place in a solution."""
_METHOD = "the method, rightly set up"


class Listed(NamedTuple):
    typed: str
    shown: str
    """The same answer as mark-up."""
    explanation: str
    rank: int = 0
    """A solver gives each step's likeliest mistake first."""
    believable: bool = True
    """A student would not see at a glance that it is wrong."""


class Scheme:
    def __init__(self, part: Part) -> None:
        self._part = part

    @cached_property
    def accepted(self) -> list[Range]:
        """For each number of the answer, the range that rounding allows."""
        if (step := self._part.numeric) is None:
            return []
        ranges = band(self._part.working, step.name)
        return [widened(step, ranges, index) for index in range(len(ranges))]

    @cached_property
    def mistakes(self) -> dict[str, Listed]:
        """Each mistake in this part's own steps that marking would report."""
        part = self._part
        if part.options or part.step is None:
            return {o.mistake: Listed(o.letter, o.letter, o.reason) for o in part.options if o.mistake}
        return {name: listed for name, (listed, named, _) in self._marked.items() if named == name}

    @property
    def excused(self) -> list[str]:
        """The mistakes that earn full marks, because rounding could give the same answer."""
        return [name for name, (_, _, excused) in self._marked.items() if name in excused]

    @cached_property
    def _marked(self) -> dict[str, tuple[Listed, str | None, list[str | None]]]:
        part, found = self._part, {}
        own = {part.id, *(step.name for step in part.steps)}
        for name, rules in alternatives(part.working, part.id, "mistakes").items():
            if (
                part.step
                and not own.isdisjoint(rules)
                and (answer := _mistaken_answer(part, part.step, Route(rules=rules)))
            ):
                known = part.working.steps[next(iter(rules))].mistakes
                is_believable = not part.numeric or _is_believable(part, Route(rules=rules))
                listed = Listed(*answer, known[name].explanation, list(known).index(name), is_believable)
                found[name] = listed, *_diagnosis(part, answer[0])
        return found

    @property
    def common_mistakes(self) -> list[str]:
        """The likeliest wrong answers and their causes, as mark-up. A choice's solution already covers its options."""
        most = min(MOST_SHOWN, math.ceil(self._part.marks))
        listed = [] if self._part.options else [each for each in self.mistakes.values() if each.believable]
        return [f"{each.shown}: {each.explanation}" for each in sorted(listed, key=lambda x: x.rank)[:most]]

    def stages(self, method_marks: bool) -> list[tuple[str, float]]:
        """How the marks are divided, if they are: each stage with its value, as mark-up. A derivation's always are."""
        part = self._part
        if part.options or not part.step or not (method_marks or part.takes.entry == "lines"):
            return []
        stages = stages_of(part)
        return [(_described(stage, stage is stages[-1]), stage.marks) for stage in stages if len(stages) > 1]

    def explanation(self, mistake: str) -> str:
        return self.mistakes[mistake].explanation if mistake in self.mistakes else ""


class _TaskScheme(Scheme):
    """Those of a task's results, one after another."""

    @cached_property
    def accepted(self) -> list[Range]:
        return [limits for result in self._part.results for limits in scheme_of(result).accepted]

    @cached_property
    def mistakes(self) -> dict[str, Listed]:
        """Each with the results before it, rightly given."""
        results, found = self._part.results, dict[str, Listed]()
        for position, result in enumerate(results):
            before = [labelled(each.ask, each.answer) for each in results[:position]]
            for name, each in scheme_of(result).mistakes.items():
                script = "; ".join([*before, labelled(result.ask, each.typed)])
                named = each._replace(typed=script, shown=f"{each.shown} for {result.ask.prompt}")
                found.setdefault(name, named if results[1:] else each)
        return found

    @property
    def excused(self) -> list[str]:
        return [name for result in self._part.results for name in scheme_of(result).excused]

    def stages(self, method_marks: bool) -> list[tuple[str, float]]:
        found: list[tuple[str, float]] = []
        for result in self._part.results:
            *working, (_, marks) = scheme_of(result).stages(method_marks) or [("", result.marks)]
            method = f"the method for {result.ask.prompt}"
            found += [(method if what == _METHOD else what, worth) for what, worth in working]
            found.append((result.ask.prompt, marks))
        return found if found[1:] else []


@lru_cache(maxsize=256)
def scheme_of(part: Part) -> Scheme:
    """Remembered, since a key asks for it several times over."""
    return _TaskScheme(part) if part.ask.results else Scheme(part)


def _is_believable(part: Part, route: Route) -> bool:
    """A slip of units, by a power of ten, is believable however large."""
    wrong, right = (max(map(abs, cells(replay(part.working, part.id, way)))) for way in (route, MODEL))
    if not (wrong > ABSURD * right > 0):
        return math.isfinite(wrong)
    return math.isfinite(wrong) and math.isclose(power := math.log10(wrong / right), round(power), abs_tol=1e-6)


def _diagnosis(part: Part, text: str) -> tuple[str | None, list[str | None]]:
    """The mistake that marking names, and those that it excuses. A number needs only the rules, which is quicker."""
    if part.numeric is None:
        return mark_part(part, text, {})[0].mistake, []
    from tutor.marking.numbers.cells import TypedCells
    from tutor.marking.numbers.rules import Attempt, judged, named_mistakes

    try:
        entry = TypedCells(part.numeric, text)
    except Unreadable:
        return None, []
    found = judged(attempt := Attempt(part.working, entry, History(part.working, part.id, {}), part.ask.rules_out))
    return found.mistake, [each.mistake for each in named_mistakes(attempt)] if found.by_rounding else []


def _described(stage: Stage, is_last: bool) -> str:
    if is_last or not stage.steps:
        return "the answer" if is_last else _METHOD
    step = stage.steps[-1]
    if step.algebraic:
        return f"{stage.title}, ${step.algebraic.notation.latex(step.value)}$"
    return (
        f"{stage.title}, {shown(step, step.value)}"
        if len(stage.steps) == 1 and len(cells(step.value)) <= 4 and is_defined(step.value)
        else stage.title
    )


def _mistaken_answer(part: Part, step: Step, route: Route) -> tuple[str, str] | None:
    """What a route gives, as typed and as mark-up. A formula needs a closed form, and finding that loads sympy."""
    value = replay(part.working, part.id, route)
    if step.algebraic is None:
        return (typed(step, value), shown(step, value)) if cells(value) != cells(step.value) else None
    from solutions.formula.algebra.closed_forms import NoClosedForm, closed_form
    from solutions.formula.typed import typed as typed_formula
    from tutor.questions.model_derivation import label_of

    try:
        wrong = value and closed_form(value, step.algebraic.notation.domains, step.algebraic.up_to == "term")
    except NoClosedForm:
        return None
    label = f"{label_of(step)} = " * (part.takes.entry == "lines")
    return (label + typed_formula(wrong), f"${step.algebraic.notation.latex(wrong)}$") if wrong else None
