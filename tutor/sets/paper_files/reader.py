"""Paper files: a lecturer's description of a paper, in TOML. docs/formats.md gives the format."""

import datetime
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from problem_bank.cards import Card, read_cards
from problem_bank.catalogue import Style
from problem_bank.draws import Draws
from solutions.errors import InputError, did_you_mean
from tutor.files.source import read_source
from tutor.questions import Question
from tutor.sets.dealing.selection import MINUTES_A_MARK
from tutor.sets.dealing.specs import Item, QuestionSpec, naming
from tutor.sets.front import PAGE_SIZES, Front
from tutor.sets.paper_files.question_tables import read_entry
from tutor.sets.paper_files.toml_values import flag, only_keys, style_in, text, texts

SHIPPED = Path(__file__).parents[1] / "papers"
MOST_QUESTIONS = 200
_KEYS = (
    "title", "course", "date", "duration", "instructions", "page_size", "formula_sheet", "statistical_tables",
    "font", "cards", "style", "question",
)  # fmt: skip
_DURATION = re.compile(r"(?:(\d{1,2}(?:\.\d+)?) ?(?:h|hrs?|hours?))?[ ,]*(?:and )?(?:(\d{1,4}) ?(?:m|mins?|minutes)?)?")


@dataclass(frozen=True)
class PaperFile:
    front: Front
    entries: Sequence[QuestionSpec]
    guesses: Sequence[str] = ()

    @property
    def title(self) -> str:
        return self.front.title

    @property
    def minutes(self) -> int:
        """The duration that the file gives, or else the time that the marks suggest."""
        return self.front.minutes or round(MINUTES_A_MARK * sum(q.marks for q in self.questions(0)))

    @property
    def notes(self) -> list[str]:
        """How the file, and the lecturer's own data in it, were read."""
        own = [f"{entry.place}: {note}" for entry in self.entries if entry.own for note in entry.own.notes]
        return [*self.guesses, *own]

    def items(self, seed: int | str, style: Style | None = None) -> list[Item]:
        """A `style` overrides the file's."""
        entries = [replace(entry, style=style or entry.style) for entry in self.entries]
        used = {entry.sources[0] for entry in self.entries if len(entry.sources) == 1}
        return [entry.item(Draws(f"paper/{seed}/{number}"), used) for number, entry in enumerate(entries, 1)]

    def questions(self, seed: int | str) -> list[Question]:
        return [item.question for item in self.items(seed)]


def shipped_papers() -> list[str]:
    return sorted(path.stem for path in SHIPPED.glob("*.toml"))


def read_paper(path_or_name: str | Path) -> PaperFile:
    """Read a paper file, or the shipped paper of that name. Errors name the entry at fault."""
    path = _located(path_or_name)
    table, guesses = _parsed(path)
    if "questions" in table and "question" not in table:
        table["question"] = table.pop("questions")
    with naming(path.name):
        only_keys(table, _KEYS)
        front = _front(table, path.parent)
        cards = {card.name: card for name in texts(table, "cards") for card in read_cards(path.parent / name)}
        style = style_in(table)
    entries = _entries(table.get("question"), path, cards)
    if style == "exam":
        entries = [replace(entry, style=entry.style or style) for entry in entries]
    return PaperFile(front, entries, guesses)


def _located(path_or_name: str | Path) -> Path:
    path, names = Path(path_or_name), shipped_papers()
    if path.is_file():
        return path
    if (name := str(path_or_name).lower().removesuffix(".toml")) in names:
        return SHIPPED / f"{name}.toml"
    remedy = did_you_mean(name, names) or f" Give a TOML file, or one of {', '.join(names)}."
    raise InputError(f"There is no paper file {path_or_name}.{remedy}")


def _parsed(path: Path) -> tuple[dict[str, Any], list[str]]:
    try:
        content, guesses = read_source(path).text()
        table = tomllib.loads(content.replace("\r\n", "\n").replace("\r", "\n"))
        return table, [f"{path.name}: {guess}" for guess in guesses]
    except InputError:
        raise InputError(
            f"{path.name} cannot be read as text. Write the paper as TOML, and save it as UTF-8."
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path.name} is not valid TOML: {error}.\n"
            "Start each question with [[question]], and put text between straight quotes (single ones round LaTeX)."
        ) from None


def _entries(tables: object, path: Path, cards: Mapping[str, Card]) -> list[QuestionSpec]:
    if isinstance(tables, dict):
        tables = [tables]
    if not isinstance(tables, list) or not tables:
        raise InputError(f'{path.name} has no questions. Add the lines [[question]] and type = "kaplan-meier".')
    if len(tables) > MOST_QUESTIONS:
        raise InputError(f"{path.name} has {len(tables)} questions. Keep at most {MOST_QUESTIONS}.")
    return [
        read_entry(table, f"{path.name}, question {number}", path.parent, cards)
        for number, table in enumerate(tables, 1)
    ]


def _front(table: Mapping[str, Any], folder: Path) -> Front:
    page_size = text(table, "page_size").lower() or Front.page_size
    if page_size not in PAGE_SIZES:
        raise InputError(f"there is no page_size {page_size[:40]!r}. Use {' or '.join(PAGE_SIZES)}.")
    date = table.get("date")
    return Front(
        title=text(table, "title") or Front.title,
        course=text(table, "course"),
        date=f"{date.day} {date:%B %Y}" if isinstance(date, datetime.date) else text(table, "date"),
        minutes=_minutes(table["duration"]) if "duration" in table else None,
        instructions=[line.strip() for entry in texts(table, "instructions") for line in entry.split("\n") if line],
        page_size=page_size,
        formula_sheet=flag(table, "formula_sheet"),
        statistical_tables=flag(table, "statistical_tables"),
        fonts=[str((folder / name).resolve()) for name in texts(table, "font")],
    )


def _minutes(duration: object) -> int:
    match = _DURATION.fullmatch(str(duration).strip().lower())
    minutes = round(60 * float(match[1] or 0)) + int(match[2] or 0) if match else 0
    if not minutes:
        raise InputError(f'the duration {str(duration)[:40]!r} cannot be read. Give minutes, as 120, or "2 hours".')
    return minutes
