"""An Anki package: a note for each part, in a deck for each type."""

import hashlib
import itertools
import json
import re
import sqlite3
import tempfile
import time
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import genanki

from tutor.exports.archive import zipped
from tutor.exports.boxes import alone
from tutor.exports.limits import Limits
from tutor.exports.pages import Page, page
from tutor.exports.shelves import BANK_TITLE, Shelf
from tutor.marking.scheme import scheme_of
from tutor.questions import Question
from tutor.rendering.plain import plain_text
from tutor.rendering.templates import folder
from tutor.sets.printing.key_content import accepted

FIELDS = ("Code", "Question", "Answer", "Solution")
"""Anki updates a note only while its type has the same fields, so these must stay as they are."""
_DIRECTIVE = re.compile(r"\[(?=sound:|anki:|/?latex\]|/?\$\$?\]|\[type:)", re.IGNORECASE)


@dataclass(frozen=True)
class Deck:
    name: str
    tags: Sequence[str]
    notes: dict[str, Sequence[Page]]
    """Each note's fields, under a name that is the same in every export."""


def convert(shelf: Shelf, questions: Sequence[Question], limits: Limits) -> Deck:
    notes: dict[str, Sequence[Page]] = {}
    for q in questions:
        for part in q.parts:
            code = str(q.code) + f" ({part.label})" * (len(q.parts) > 1)
            ranges = accepted(part)
            notes[f"{q.code}/{part.id}"] = [
                Page(code, {}),
                page("anki.html", "question", "", q=q, part=part, tables=alone(q, part).quantiles),
                page("anki.html", "answer", "", part=part, accepted=ranges * (" to " in ranges)),
                page(
                    "anki.html",
                    "solution",
                    "",
                    part=part,
                    mistakes=scheme_of(part).common_mistakes if part.numeric else [],
                ),
            ]
    return Deck("::".join(map(plain_text, shelf.path)), [shelf.topic, shelf.type], notes)


def pack(pieces: Sequence[Deck]) -> bytes:
    model, decks, images, order = _model(), [], {}, itertools.count(1)
    for piece in pieces:
        decks.append(deck := genanki.Deck(_number(piece.name), piece.name))
        for name, pages in piece.notes.items():
            fields = [_DIRECTIVE.sub("&#91;", shown.html) for shown in pages]
            guid = genanki.guid_for(BANK_TITLE, name)
            deck.add_note(genanki.Note(model, fields, tags=piece.tags, guid=guid, due=next(order)))
            images.update({file: content for shown in pages for file, content in shown.images.items()})
    media = {str(number): content for number, content in enumerate(images.values())}
    names = json.dumps(dict(enumerate(images))).encode()
    return zipped({"collection.anki2": _collection(genanki.Package(decks)), "media": names, **media})


def _collection(package: genanki.Package) -> bytes:
    """Notes carry the time of export, because Anki replaces a note only with a newer one."""
    now = time.time()
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "collection.anki2")
        with closing(sqlite3.connect(path)) as database:
            package.write_to_db(database.cursor(), now, itertools.count(int(now * 1000)))
            database.commit()
        return path.read_bytes()


def _model() -> genanki.Model:
    card = {
        "name": "Part",
        "qfmt": "{{Question}}",
        "afmt": '{{FrontSide}}<hr id="answer"><div class="answer">{{Answer}}</div>{{Solution}}'
        '<p class="aside">{{Code}}</p>',
    }
    style = (folder() / "export" / "anki.css").read_text(encoding="utf-8")
    return genanki.Model(_number("note type"), BANK_TITLE, [{"name": name} for name in FIELDS], [card], style)


def _number(name: str) -> int:
    return 2**40 + int.from_bytes(hashlib.sha256(f"{BANK_TITLE}/{name}".encode()).digest()[:5])
