"""Building a bank: each shelf is converted apart, on any core, and the pieces are packed into one file."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any, Protocol, cast

from problem_bank.catalogue import Style
from tutor.exports.limits import Limits
from tutor.exports.shelves import Shelf, shelves
from tutor.questions import Question
from tutor.sets.workers import Workers


class Format(Protocol):
    """What the modules moodle, qti and anki each provide."""

    def convert(self, shelf: Shelf, questions: Sequence[Question], limits: Limits) -> Any: ...

    def pack(self, pieces: Sequence[Any]) -> bytes: ...


@dataclass(frozen=True)
class Bank:
    content: bytes
    questions: int
    cards: int
    limits: Limits


def build(format: str, what: Sequence[str], variants: int, seed: int, style: Style | None = None) -> Bank:
    wanted = shelves(what, variants, seed, style)
    pieces, limits, questions, cards = [], Limits(), 0, 0
    with Workers(len(wanted)) as workers:
        results = workers.map(partial(_converted, format), wanted, "Writing questions")
        for shelf, (piece, count, found) in zip(wanted, results, strict=True):
            pieces.append(piece)
            limits.update(found)
            cards += count * shelf.has_cards
            questions += count * (not shelf.has_cards)
    return Bank(_format(format).pack(pieces), questions, cards, limits)


def _format(name: str) -> Format:
    return cast(Format, import_module(f"tutor.exports.{name}"))


def _converted(format: str, shelf: Shelf) -> tuple[Any, int, Limits]:
    questions, limits = shelf.questions(), Limits()
    if len(questions) < shelf.variants:
        limits.add("These types have fewer different variants than were asked for", shelf.type, str(len(questions)))
    return _format(format).convert(shelf, questions, limits), len(questions), limits
