"""`tutor glossary`: definitions, with the Chinese terms."""

from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

import click

from solutions.errors import InputError, did_you_mean

if TYPE_CHECKING:
    from problem_bank.glossary import Term
    from tutor.terminal.screen import Screen


@click.command()
@click.argument("words", metavar="[TERM]", nargs=-1)
@click.option("--topic", metavar="TOPIC", help="Keep to one topic, or to 'general' for basic statistics.")
def command(words: tuple[str, ...], topic: str | None) -> None:
    """Look up a term in English or Chinese, or list them all.

    \b
    Examples:
      tutor glossary odds ratio
      tutor glossary SMR
      tutor glossary --topic survival
    """
    from problem_bank.glossary.search import search, suggestions
    from tutor.terminal.screen import Screen

    terms, query = _terms(topic), " ".join(words).strip()
    if not query:
        _print(Screen(), terms, headings=True)
    elif found := search(query, terms):
        _print(Screen(), found, headings=False)
    else:
        near = suggestions(query, terms)
        remedy = f"Did you mean {' or '.join(near)}?" if near else "Try one word, or list them all with tutor glossary."
        raise InputError(f"The glossary has no term {query[:60]!r}{f' under {topic}' if topic else ''}. {remedy}")


def _terms(topic: str | None) -> Sequence["Term"]:
    from problem_bank.glossary import SECTIONS, all_terms

    if topic is None:
        return all_terms()
    if topic.lower() not in SECTIONS:
        remedy = did_you_mean(topic, SECTIONS) or f" The topics are {', '.join(SECTIONS)}."
        raise InputError(f"There is no topic {topic[:40]!r}.{remedy}")
    return [term for term in all_terms() if term.topic == topic.lower()]


def _print(screen: "Screen", terms: Sequence["Term"], headings: bool) -> None:
    from problem_bank.catalogue import topic_title
    from tutor.rendering.console.spelling import can_encode

    chinese = all(can_encode(term.chinese, screen.encoding) for term in terms)
    for topic, group in groupby(terms, key=lambda term: term.topic):
        if headings:
            screen.say(("General statistics" if topic == "general" else topic_title(topic)).upper(), "note")
            screen.say()
        for term in group:
            screen.say(f"{term.name}  {term.chinese}" if chinese else term.name, "title")
            screen.say(term.definition, label="  ")
            if also := [name for name in term.also if can_encode(name, screen.encoding)]:
                screen.say(f"Also: {', '.join(also)}", "dim", label="  ")
            screen.say()
    if not chinese:
        screen.say("This output cannot show Chinese. To see it, set PYTHONIOENCODING to utf-8.", "note")
