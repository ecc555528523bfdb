"""The sheet on which a generator writes its question."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from string import ascii_uppercase

from problem_bank.catalogue import Style
from problem_bank.draws import Draws
from problem_bank.stories import Story
from solutions.blocks import Block, Table, Text
from solutions.fields import Data
from solutions.figures import Figure
from solutions.formula.values import cells
from solutions.working import Working
from solutions.working.display import abridged
from solutions.working.replay import Route

MOST_CELLS_ASKED = 40
Reasoned = tuple[str, str]
"""An option's text, and the reason that it is right or wrong."""


@dataclass(frozen=True)
class Option:
    text: str
    reason: str
    correct: bool
    outcome: str | None = None
    """The outcome of the part's decision that this option states."""
    mistake: str | None = None
    letter: str = ""


@dataclass(frozen=True)
class Ask:
    """A part as its generator wrote it. Its id names a step of the working, unless it is a matter of knowledge."""

    id: str
    marks: float
    prompt: str
    before: Sequence[Block] = ()
    options: Sequence[Option] = ()
    points: Sequence[str] = ()
    rules_out: Sequence[str] = ()
    """Conventions that earn only half marks, because the question names the method."""
    results: Sequence["Ask"] = ()
    """The values that a whole task calls for. Each one's prompt is what the task calls it."""
    model: Sequence[Block] = ()
    """An answer that makes all the points."""
    figure: Figure | None = None
    """What a sketch should look like."""


class Sheet:
    """What is said before the first part is the stem. What is said later leads into the next part."""

    style: Style = "steps"

    def __init__(self, working: Working, data: Data, story: Story) -> None:
        self.w, self.data, self.story = working, data, story
        self.stem: list[Block] = []
        self.asks: list[Ask] = []
        self._pending = self.stem

    def along(self, route: Route) -> "Sheet":
        """The sheet with its schemes written for the figures that this route gives."""
        return self

    def drawn(self, key: str, options: Iterable[int], default: int) -> int:
        """The option that the draw stored under this key. One's own data may hold anything there, or nothing."""
        return next((option for option in options if option == self.data.get(key)), default)

    def say(self, *sentences: str) -> None:
        """Add a paragraph."""
        self._pending.append(Text(" ".join(filter(None, sentences))))

    def show(self, *blocks: Block) -> None:
        self._pending.extend(abridged(block) if isinstance(block, Table) else block for block in blocks)

    def ask(self, step: str, marks: float, prompt: str, *, rules_out: Sequence[str] = ()) -> None:
        """Ask for a step's value. The precision is added to the prompt. A step with no answer is passed over."""
        if answerable(self.w, step):
            self._add(Ask(step, marks, prompt, rules_out=rules_out))

    def conclude(
        self, step: str, marks: float, prompt: str, outcomes: Mapping[str, str], **misreadings: Reasoned
    ) -> None:
        """Ask for a decision of the working: its outcomes in the story's words, beside some named misreadings."""
        decision = self.w.steps[step]
        if decision.value is not None:
            options = [
                Option(text, f"That is the answer when {decision.outcomes[key].when}.", key == decision.value, key)
                for key, text in outcomes.items()
            ]
            if decision.value not in outcomes:
                raise LookupError(f"The options of {step} leave out its outcome, {decision.value}")
            self._add(Ask(step, marks, prompt, options=self._lettered(step, options + _wrong(misreadings))))

    def choose(self, name: str, marks: float, prompt: str, *right: Reasoned, **wrong: Reasoned) -> None:
        """Ask a choice that rests on knowledge, not on a step. Several right options make it a multiple choice."""
        options = [Option(text, reason, True) for text, reason in right]
        self.offer(name, marks, prompt, options + _wrong(wrong))

    def offer(self, name: str, marks: float, prompt: str, options: Sequence[Option]) -> None:
        self._add(Ask(name, marks, prompt, options=self._lettered(name, options)))

    def discuss(self, name: str, prompt: str, points: Sequence[str]) -> None:
        """Ask for prose, with a mark for each point."""
        self._add(Ask(name, len(points), prompt, points=tuple(points)))

    def decision(self, step: str) -> Ask:
        """A part for a decision that the generator did not ask, in the working's own words."""
        decision = self.w.steps[step]
        options = [
            Option(f"{o.then[:1].upper()}{o.then[1:]}.", f"That is the answer when {o.when}.", k == decision.value, k)
            for k, o in decision.outcomes.items()
        ]
        return Ask(step, 1, f"Choose {decision.title}.", options=self._lettered(step, options))

    def _add(self, ask: Ask) -> None:
        self.asks.append(ask if self._pending is self.stem else replace(ask, before=self._pending))
        self._pending = []

    @cached_property
    def fingerprint(self) -> str:
        """What the order of options is drawn from."""
        return json.dumps(self.data, sort_keys=True)

    def _lettered(self, name: str, options: Sequence[Option]) -> list[Option]:
        """The order comes from the data, so that stored data always gives the same letters."""
        order = Draws(name + self.fingerprint).shuffled(options)
        return [replace(option, letter=letter) for letter, option in zip(ascii_uppercase, order, strict=False)]


def answerable(working: Working, name: str) -> bool:
    """Whether a step has an answer that a person could type. One's own data can leave it undefined, or vast."""
    step = working.steps[name]
    numbers = cells(step.value)
    defined = any(number == number and number is not None for number in numbers)
    return len(numbers) <= MOST_CELLS_ASKED and (defined or bool(step.undefined and numbers))


def _wrong(options: Mapping[str, Reasoned]) -> list[Option]:
    return [Option(text, reason, False, mistake=name) for name, (text, reason) in options.items()]
