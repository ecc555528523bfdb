"""What drills and exams tell a face. Events are plain data: numbers, marked-up text, blocks and marks."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from solutions.blocks import Block, Table
from solutions.errors import InputError
from tutor.marking.mark import Mark
from tutor.marking.marked_script import VERDICTS
from tutor.questions import Part
from tutor.questions.kinds import Entry


class Event:
    """Something to show."""


class OutOfTurn(InputError):
    """A command that has no meaning at this stage. Nothing has changed."""


@dataclass(frozen=True)
class QuestionBegun(Event):
    number: int
    of: int | None
    title: str
    marks: float
    blocks: Sequence[Block]
    code: str | None = None
    note: str = ""


@dataclass(frozen=True)
class PartAsked(Event):
    label: str
    """Empty for the only part of a drill's question."""
    lead: Sequence[Block]
    prompt: str
    marks: float
    options: Sequence[tuple[str, str]]
    """Each one's letter and text."""
    blanks: Sequence[Block]
    """A table to fill in, or axes to draw on."""
    entry: Entry
    cells: Sequence[str]
    advice: str
    example: str
    help: str
    answer: str = ""
    """In an exam, what has been given so far."""
    several: bool = False
    """More than one option may be chosen."""
    symbols: Sequence[str] = ()
    """Those in which a formula is to be given."""
    by_hand: bool = False

    @classmethod
    def of(cls, part: Part, label: str, answer: str = "") -> "PartAsked":
        takes, options = part.takes, [(option.letter, option.text) for option in part.options]
        asked = label, part.ask.before, part.prompt, part.marks, options, part.blanks
        taken = takes.entry, part.cells, takes.advice, takes.example, takes.help
        return cls(*asked, *taken, answer, takes.several, takes.symbols, takes.by_hand)


@dataclass(frozen=True)
class Shown(Event):
    """More of the question, or with `worked` a solution."""

    blocks: Sequence[Block]
    worked: bool = False


@dataclass(frozen=True)
class Notice(Event):
    text: str


@dataclass(frozen=True)
class SentBack(Notice):
    """An answer is unfinished or too coarse, and has used no try."""

    mark: Mark


@dataclass(frozen=True)
class Hint(Event):
    number: int
    of: int
    blocks: Sequence[Block]


@dataclass(frozen=True)
class ReadAs(Event):
    """How a formula or some arithmetic was read, as plain text."""

    text: str


@dataclass(frozen=True)
class NotRead(Event):
    """An answer is asked for again, at no cost. `position` is where in `text` the trouble lies."""

    text: str
    reason: str
    position: int | None


@dataclass(frozen=True)
class LineTaken(Event):
    """A line of working is sound, and more is wanted."""

    feedback: str


@dataclass(frozen=True)
class Marked(Event):
    mark: Mark
    number: int
    """Which try it was."""
    score: float
    """What the part has earned over its tries."""
    final: bool
    answer: str = ""
    """The model answer, where the student's differs from it and yet has earned its marks."""

    @property
    def verdict(self) -> str:
        return VERDICTS[self.mark.verdict] + " at the second try" * (self.number == 2 and self.mark.full)


@dataclass(frozen=True)
class TryAgain(Event):
    """The same part is open again, starting from this answer."""

    answer: str


@dataclass(frozen=True)
class SchemeShown(Event):
    """The student is to tick the points that their written answer made. An exam repeats the part."""

    points: Sequence[str]
    model: Sequence[Block]
    answer: str
    """What they wrote. It is empty for a sketch."""
    label: str = ""
    prompt: str = ""
    stem: Sequence[Block] = ()

    @classmethod
    def of(cls, part: Part, points: Sequence[str], answer: str, label: str = "") -> "SchemeShown":
        return cls(points, part.ask.model, answer * (part.takes.entry != "drawing"), label, part.prompt * bool(label))


@dataclass(frozen=True)
class SelfMarked(Event):
    score: float
    marks: float


@dataclass(frozen=True)
class QuestionEnded(Event):
    score: float
    marks: float


@dataclass(frozen=True)
class Tally:
    code: str | None
    score: float
    marks: float
    """Of the parts that were reached."""
    begun: bool


@dataclass(frozen=True)
class DrillEnded(Event):
    questions: Sequence[Tally]
    guided: bool
    saved: bool


@dataclass(frozen=True)
class PaperOpened(Event):
    title: str
    questions: int
    marks: float
    resumed: bool


@dataclass(frozen=True)
class Overview(Event):
    """Each part's place, such as 2b, and its answer so far."""

    answers: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class TimeUp(Event):
    pass


@dataclass(frozen=True)
class PartResult:
    label: str
    mark: Mark | None
    verdict: str
    answer: str
    """The model answer, unless the student gave it."""


@dataclass(frozen=True)
class QuestionResult:
    title: str
    code: str | None
    parts: Sequence[PartResult]


@dataclass(frozen=True)
class Results(Event):
    questions: Sequence[QuestionResult]
    table: Table
    score: float
    marks: float


@dataclass(frozen=True)
class PaperLeft(Event):
    handed_in: bool
    saved: bool


def ticked_score(part: Part, points: Collection[int]) -> float:
    """What a written answer earns by making these points of its scheme, which count from 1."""
    if not set(points) <= set(range(1, len(part.points) + 1)):
        raise InputError(f"The points are numbered from 1 to {len(part.points)}.")
    return part.marks * len(set(points)) / len(part.points)
