"""The items that can be practised: question types and cards."""

import os
from collections.abc import Iterable

from problem_bank import catalogue
from problem_bank.cards import all_cards, card_topics
from tutor.progress.memory import CARD_PREFIX, is_card

SEEDS = 999_999


def topics_of(items: Iterable[str]) -> dict[str, str]:
    return {
        item: card_topics()[item.removeprefix(CARD_PREFIX)] if is_card(item) else catalogue.entry(item).topic
        for item in items
    }


def whole_syllabus() -> dict[str, str]:
    """The topic of every item, in teaching order."""
    return topics_of([*catalogue.type_names(), *(CARD_PREFIX + name for name in card_topics())])


def title_of(item: str) -> str:
    return all_cards()[item.removeprefix(CARD_PREFIX)].title if is_card(item) else catalogue.entry(item).title


def fresh_code(name: str) -> str:
    """A code of this type that is different each time, and short enough to copy by hand."""
    return f"{catalogue.entry(name).name}:{int.from_bytes(os.urandom(8)) % SEEDS + 1}"
