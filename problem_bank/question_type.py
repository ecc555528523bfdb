"""A question type, and the drawing of data that makes a fair question."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from problem_bank.draws import Draws
from problem_bank.fairness import is_clear, near_misses
from problem_bank.frozen import as_released, frozen_conventions
from problem_bank.sheet import Sheet
from problem_bank.stories import NEUTRAL, Story, stories
from solutions.errors import DataError
from solutions.fields import Data
from solutions.formula.algebra.effort import in_full
from solutions.working import Method, Working

MOST_DRAWS = 2000
DRAWS_PER_SCENARIO = 100
CANDIDATES = 4
"""How many clear questions are compared, at most, in search of one whose mistakes are all easy to tell."""


@dataclass(frozen=True)
class QuestionType:
    method: Method
    scenarios: str
    """The name of a file in `scenarios/`."""
    draw: Callable[[Draws, Story], Data]
    """Everything random about a question, rounded as it will be printed."""
    write: Callable[[Sheet], None]
    accept: Callable[[Working], bool] = lambda working: True
    """Whether drawn data is believable, exam-sized and well away from a borderline."""
    name: str = ""
    """Set by the catalogue."""
    drawn_by: Method | None = None
    """The method as it was released, if a rule that the redraw sees has since been corrected."""

    def written(self, data: Data, working: Working | None = None) -> Sheet:
        working = working or self.method.work(data)
        told = stories(self.scenarios)
        sheet = Sheet(working, data, told.get(str(data.get("scenario")), told[NEUTRAL]))
        self.write(sheet)
        if ruled_out := {name for ask in sheet.asks for name in ask.rules_out}:
            known = {name for step in working.steps.values() for name in step.conventions}
            if unknown := ruled_out - known - frozen_conventions(self.name):
                raise LookupError(f"{self.name} rules out {', '.join(sorted(unknown))}, but has no such convention")
        return sheet

    def drawn(self, code: str) -> Sheet:
        return self._corrected(self._fairest(self._candidates(code)))

    def drawn_like(self, code: str, parts: Sequence[str]) -> Sheet | None:
        """The code's question, unless it soon looks unlikely to have these parts."""
        candidates = self._candidates(code)
        first = next(candidates)
        is_like = [ask.id for ask in first.asks] == parts
        return self._corrected(self._fairest(chain([first], candidates))) if is_like else None

    def _corrected(self, sheet: Sheet) -> Sheet:
        return self.written(sheet.data) if self.drawn_by else sheet

    def _candidates(self, code: str) -> Iterator[Sheet]:
        """Clear questions, all on the first scenario that gives one."""
        rng, told = Draws(code), stories(self.scenarios)
        keys = [key for key in told if key != NEUTRAL]
        for _ in range(MOST_DRAWS // DRAWS_PER_SCENARIO):
            key, found = rng.choice(keys), False
            for _ in range(DRAWS_PER_SCENARIO):
                if sheet := self._clear({"scenario": key, **self.draw(rng, told[key])}):
                    found = True
                    yield sheet
            if found:
                return
        raise RuntimeError(f"No acceptable data for {code} in {MOST_DRAWS} draws")

    def _clear(self, data: Data) -> Sheet | None:
        try:
            with in_full():
                working = (self.drawn_by or self.method).work(data)
        except DataError:
            return None
        if not self.accept(seen := as_released(working, self.name)):
            return None
        sheet = self.written(data, working)
        return sheet if is_clear(seen, [ask.id for ask in sheet.asks]) else None

    def _fairest(self, candidates: Iterable[Sheet]) -> Sheet:
        scored = []
        for sheet in islice(candidates, CANDIDATES):
            if not (misses := near_misses(as_released(sheet.w, self.name), [ask.id for ask in sheet.asks])):
                return sheet
            scored.append((misses, sheet))
        return min(scored, key=lambda candidate: candidate[0])[1]
