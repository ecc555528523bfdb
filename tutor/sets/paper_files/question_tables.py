"""Reading one [[question]] of a paper file."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from problem_bank import catalogue
from problem_bank.cards import Card, all_cards, card_from_data, card_topics
from solutions.errors import InputError, did_you_mean
from tutor.files.data import OwnData, Reading, read_data
from tutor.questions import expand
from tutor.rendering.plain import plain_text
from tutor.sets.dealing.specs import QuestionSpec, naming
from tutor.sets.paper_files import toml_values
from tutor.sets.paper_files.toml_values import only_keys, style_in, text, texts

_SOURCES = ("type", "code", "topic", "card", "card_from", "prompt")
_READING = ("set", "columns", "codes", "ignore", "keep_rows", "skip_rows", "drop_missing")
_KEYS = (*_SOURCES, "data", *_READING, "parts", "marks", "title", "intro", "style")
_CARD_KEYS = ("prompt", "right", "wrong", "points", "topic", "title")

_Source = tuple[Sequence[str], OwnData | None]


def read_entry(table: object, place: str, folder: Path, cards: Mapping[str, Card]) -> QuestionSpec:
    """`cards` are the lecturer's own, and files are looked for in `folder`. A bare text is a type or a code."""
    with naming(place):
        if isinstance(table, str):
            table = {"type": table}
        if not isinstance(table, dict):
            raise InputError('start it with [[question]], and give a line such as type = "kaplan-meier".')
        only_keys(table, (*_CARD_KEYS, "marks", "intro") if "prompt" in table else (*_KEYS, "right", "wrong", "points"))
        sources, data = _own_card(table) if "prompt" in table else _source(table, folder, cards)
        parts, marks = texts(table, "parts"), table.get("marks", {})
        if "parts" in table and not parts:
            raise InputError("parts is empty. Name some, or leave the line out to ask them all.")
        by_part = {name: toml_values.marks(n) for name, n in marks.items()} if isinstance(marks, dict) else {}
        total = None if isinstance(marks, dict) else toml_values.marks(marks)
        if "card_from" in table and total:
            sources = _nearest_in_marks(sources, total)
        _check_maths(text(table, "intro"), card_from_data(data.data) if data and sources == ["concept"] else None)
        title, intro = text(table, "title"), text(table, "intro")
        return QuestionSpec(place, sources, data, parts, by_part, total, title, intro, style_in(table))


def _nearest_in_marks(codes: Sequence[str], total: float) -> list[str]:
    """So that four marks go to a four-point discussion, and not to picking one option."""
    gaps = {code: abs(all_cards()[code.removeprefix("concept:")].marks - total) for code in codes}
    least = min(gaps.values())
    return [code for code in codes if gaps[code] == least]


def _check_maths(intro: str, card: Card | None) -> None:
    """Print the lecturer's own mark-up now, so that a fault in it is found here and not when the key is made."""
    options = [words for option in card.options for words in (option.text, option.reason)] if card else []
    for markup in (intro, *options, *((card.title, card.prompt, *card.points) if card else ())):
        plain_text(markup)


def _own_card(table: Mapping[str, Any]) -> _Source:
    fields = {key: table[key] for key in _CARD_KEYS if key in table}
    card = card_from_data({"name": "own", "topic": "trials", "title": "Discussion", **fields})
    return ["concept"], OwnData(card.as_data(), ())


def _source(table: Mapping[str, Any], folder: Path, cards: Mapping[str, Card]) -> _Source:
    given = [key for key in _SOURCES if key in table]
    if len(given) != 1 or not (names := texts(table, given[0])):
        raise InputError(f"give exactly one of {', '.join(_SOURCES[:-1])} or prompt.")
    if table.keys() & {"right", "wrong", "points"}:
        raise InputError("right, wrong and points belong to a card of your own, which needs a prompt.")
    if "data" not in table and (option := next((key for key in _READING if key in table), None)):
        raise InputError(f'{option} describes a file of your own. Name it with data = "FILE".')
    if given == ["card"] and "data" not in table:
        return _cards(names, cards)
    sources = [source for name in names for source in _offered(given[0], name)]
    if "data" not in table:
        return sources, None
    if len(sources) > 1 or ":" in sources[0]:
        raise InputError('data goes with one type, as in type = "log-rank".')
    return sources, _data(table, sources[0], folder)


def _offered(key: str, name: str) -> list[str]:
    if key in ("topic", "card_from") and name not in catalogue.topics():
        remedy = did_you_mean(name, catalogue.topics()) or f" Use one of {', '.join(catalogue.topics())}."
        raise InputError(f"there is no topic {name[:40]!r}.{remedy}")
    names = expand([name])
    if key == "card_from":
        return [code for code in names if ":" in code]
    return names if len(names) == 1 else [type_name for type_name in names if ":" not in type_name] or names


def _cards(names: Sequence[str], own: Mapping[str, Card]) -> _Source:
    names = [name.removeprefix("concept:") for name in names]
    if len(names) == 1 and names[0] in own:
        return ["concept"], OwnData(own[names[0]].as_data(), ())
    for name in names:
        if name in own:
            raise InputError(f"your own card {name} cannot be one of a list. Give it a [[question]] to itself.")
        if name not in card_topics():
            remedy = did_you_mean(name, [*own, *card_topics()]) or ' Name a file of your own with cards = "FILE".'
            raise InputError(f"there is no card {name[:60]!r}.{remedy}")
    return [f"concept:{name}" for name in names], None


def _data(table: Mapping[str, Any], type_name: str, folder: Path) -> OwnData:
    """`data` is a file or the fields themselves. The keys of `_READING` act as the options of `tutor solve` do."""
    for key in ("set", "columns", "codes"):
        if not isinstance(table.get(key, {}), dict):
            raise InputError(f'{key} must be a table, as in {key} = {{ time = "..." }}.')
    given, file = table["data"], None
    if isinstance(given, str):
        file, given = folder / given, {}
    elif not isinstance(given, dict):
        raise InputError('data must name a file, or be a table such as { times = "2+, 3, 5" }.')
    settings = json.loads(json.dumps(given | table.get("set", {}), default=str))  # TOML has dates, and JSON has not
    columns, codes = ({key: str(text) for key, text in table.get(name, {}).items()} for name in ("columns", "codes"))
    rows = {key: table.get(key, []) for key in ("keep_rows", "skip_rows")}
    for key, numbers in rows.items():
        if not (isinstance(numbers, list) and all(type(number) is int for number in numbers)):
            raise InputError(f"{key} must be a list of row numbers, as in {key} = [7, 12].")
    if not isinstance(drop := table.get("drop_missing", False), bool):
        raise InputError("drop_missing must be true or false.")
    return read_data(type_name, file, settings, columns, Reading(codes, drop, ignore=texts(table, "ignore"), **rows))
