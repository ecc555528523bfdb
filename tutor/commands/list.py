"""`tutor list`: the topics and question types."""

import json
from collections import Counter

import click

from problem_bank import catalogue
from problem_bank.cards import card_topics
from solutions.errors import InputError, did_you_mean


@click.command()
@click.argument("topic", required=False)
@click.option("--cards", is_flag=True, help="List each concept card too.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for other programs.")
def command(topic: str | None, cards: bool, as_json: bool) -> None:
    """List the topics and question types, in teaching order.

    \b
    Examples:
      tutor list
      tutor list survival --cards
    """
    topics = list(catalogue.topics())
    if topic is not None:
        if topic.lower() not in topics:
            remedy = did_you_mean(topic, topics) or f" The topics are {', '.join(topics)}."
            raise InputError(f"There is no topic {topic[:40]!r}.{remedy}")
        topics = [topic.lower()]
    if as_json:
        click.echo(json.dumps({"format": 1, "topics": [_described(name) for name in topics]}, indent=2))
    else:
        _print(topics, cards)


def _described(topic: str) -> dict[str, object]:
    return {
        "topic": topic,
        "title": catalogue.topic_title(topic),
        "types": [{"type": name, "title": catalogue.entry(name).title} for name in catalogue.type_names(topic)],
        "cards": _cards(topic),
    }


def _cards(topic: str) -> list[str]:
    return [f"concept:{name}" for name, filed_under in card_topics().items() if filed_under == topic]


def _print(topics: list[str], cards: bool) -> None:
    from solutions.blocks import Items, Output
    from solutions.working.display import counted
    from tutor.progress.syllabus import title_of
    from tutor.terminal.screen import Screen

    screen, counts = Screen(), Counter(card_topics().values())
    column = max(map(len, catalogue.type_names())) + 2
    for topic in topics:
        names = catalogue.type_names(topic)
        screen.say(f"{topic}: {counted(len(names), 'type')} and {counted(counts[topic], 'card')}", "title")
        screen.show([Output("\n".join(_row(name, title_of(name), column, screen.width) for name in names))])
        if cards:
            screen.show([Items([f"{code}: {title_of(code)}" for code in _cards(topic)])])
    screen.say("Practise any mix of these, as in: tutor drill survival screening", "dim")


def _row(name: str, title: str, column: int, width: int) -> str:
    from textwrap import fill

    room = max(width - 4, column + 20)
    return fill(title, room, initial_indent=name.ljust(column), subsequent_indent=" " * column)
