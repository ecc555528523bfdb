"""Which questions a bank holds, and how they are filed."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from problem_bank import catalogue
from problem_bank.catalogue import Style
from problem_bank.draws import Draws
from tutor.questions import CONCEPT, Question, expand, question
from tutor.sets.dealing.selection import topic_of
from tutor.sets.dealing.variants import PUBLIC_SEEDS

BANK_TITLE = "Biostat exam tutor"
MOST_REPEATS = 30
"""After this many draws in a row that give nothing new, a type is taken to have no more versions."""


@dataclass(frozen=True)
class Shelf:
    """The variants of one type, or the cards of one topic."""

    topic: str
    type: str
    codes: Sequence[str]
    variants: int
    """How many to draw, besides `codes`."""
    seed: int
    style: Style | None = None

    @property
    def has_cards(self) -> bool:
        return self.type == CONCEPT

    @property
    def name(self) -> str:
        return f"{self.topic}-cards" if self.has_cards else self.type

    @property
    def path(self) -> tuple[str, str, str]:
        """The titles of the bank, the topic and the shelf."""
        title = "Concept cards" if self.has_cards else catalogue.entry(self.type).title
        return BANK_TITLE, catalogue.topic_title(self.topic), title

    def questions(self) -> list[Question]:
        """The draws depend on the seed and the type alone, so asking for more keeps those that there were."""
        found = {_fingerprint(q): q for q in (question(code, style=self.style) for code in self.codes)}
        draws, wanted, repeats = Draws(f"bank/{self.seed}/{self.type}"), len(found) + self.variants, 0
        while len(found) < wanted and repeats < MOST_REPEATS:
            q = question(f"{self.type}:{draws.integer(1, PUBLIC_SEEDS)}", style=self.style)
            repeats = 0 if found.setdefault(_fingerprint(q), q) is q else repeats + 1
        return list(found.values())


def shelves(what: Sequence[str], variants: int, seed: int, style: Style | None = None) -> list[Shelf]:
    """Everything that the topics, types and codes cover. A code joins the variants of its type."""
    filed: dict[tuple[str, str], list[str]] = {}
    for name in expand(what):
        filed.setdefault((topic_of(name), name.partition(":")[0]), []).append(name)
    return [
        Shelf(topic, kind, [name for name in names if name != kind], variants * (kind in names), seed, style)
        for (topic, kind), names in filed.items()
    ]


def _fingerprint(q: Question) -> str:
    return json.dumps([q.style, q.data], sort_keys=True)
