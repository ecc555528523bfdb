"""An entry of a paper, and how it becomes a question."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from problem_bank.catalogue import Style
from problem_bank.draws import Draws
from solutions.errors import InputError, did_you_mean
from solutions.working.display import listed
from tutor.files.data import OwnData
from tutor.questions import Question, question
from tutor.questions.marks import shared_out

TRIES = 150
"""How many seeds are tried in search of a question with the parts named."""


@dataclass(frozen=True)
class Item:
    """A question as a paper sets it."""

    question: Question
    varies: bool
    """Whether each student gets different numbers."""
    title: str = ""
    """The lecturer's own heading, as plain text."""
    intro: str = ""
    """The lecturer's own opening paragraph, as mark-up."""


@dataclass(frozen=True)
class QuestionSpec:
    """What a paper file asks for in one place. `sources` are types or codes, of which the seed picks one."""

    place: str
    sources: Sequence[str]
    own: OwnData | None = None
    parts: Sequence[str] = ()
    """Labels or ids. None means the question's usual parts."""
    marks: Mapping[str, float] = field(default_factory=dict)
    """By label or id."""
    total: float | None = None
    """Marks for the whole question, shared among its parts in their usual proportions."""
    title: str = ""
    intro: str = ""
    style: Style | None = None
    """None leaves it to the code, and is otherwise the steps style."""

    def item(self, draws: Draws, used: set[str]) -> Item:
        """The question, from a source that is not among `used` if there is one."""
        source = draws.choice([name for name in self.sources if name not in used] or list(self.sources))
        used.add(source)
        varies = self.own is None and ":" not in source
        with naming(self.place):
            if varies:
                whole = self._with_the_parts(source, draws)
            elif self.own is None:
                whole = question(source, style=self.style)
            else:
                with self.own.located():
                    whole = question(source, data=self.own.data, style=self.style)
            return Item(self._selected(whole), varies, self.title, self.intro)

    def _with_the_parts(self, source: str, draws: Draws) -> Question:
        """A drawn question that asks every part named. A type may have several versions, with different parts."""
        named = dict.fromkeys((*self.parts, *self.marks))
        seen: dict[str, str] = {}
        for _ in range(TRIES):
            q = question(f"{source}:{draws.integer(1, 99_999)}", style=self.style)
            if named.keys() <= _ids(q).keys():
                return q
            seen |= _ids(q)
        if unknown := [name for name in named if name not in seen]:
            known = ", ".join(dict.fromkeys(name for name, part_id in seen.items() if name == part_id))
            near = did_you_mean(unknown[0], seen)
            raise InputError(f"there is no part {unknown[0][:40]!r}.{near}\nThe parts of {source} are {known}.")
        raise InputError(
            f"no version of {source} asks {listed(list(named))} together.\nSet it twice, with some of them in each."
        )

    def _selected(self, whole: Question) -> Question:
        if not (self.parts or self.marks or self.total):
            return whole
        ids = _ids(whole)
        for name in (*self.parts, *self.marks):
            if name not in ids:
                known = ", ".join(f"{part.label} ({part.id})" for part in whole.parts)
                raise InputError(f"there is no part {name[:40]!r}.{did_you_mean(name, ids)}\nThe parts are {known}.")
        chosen: dict[str, float | None] = dict.fromkeys(
            [ids[name] for name in self.parts] or [part.id for part in whole.parts]
        )
        for name, marks in self.marks.items():
            if ids[name] not in chosen:
                raise InputError(f"marks are given for {name}, which is not among its parts. Add it to parts.")
            chosen[ids[name]] = marks
        q = whole.select(chosen)
        return q if self.total is None else q.select(_shared_out(self.total, q))


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Put the place at the head of any complaint about what is in it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _ids(q: Question) -> dict[str, str]:
    """The id meant by each name that a paper file may give a part."""
    return {part.label: part.id for part in q.parts} | {part.id: part.id for part in q.parts}


def _shared_out(total: float, q: Question) -> dict[str, float | None]:
    """A comment or a sketch keeps its mark for each point, while those come to no more than half."""
    if len(q.parts) > 1 and (total % 0.5 or 2 * total < len(q.parts)):
        raise InputError(f"{total:g} marks cannot be shared among {len(q.parts)} parts. Give more, or fewer parts.")
    kept = {part.id: part.marks for part in q.parts if part.points}
    others = [part for part in q.parts if not part.points]
    if not (others and sum(kept.values()) <= total / 2 >= len(others)):
        kept, others = {}, q.parts
    left = total - sum(kept.values())
    shares = shared_out(left, [part.marks for part in others]) if others[1:] else [left]
    return {**kept, **{part.id: share for part, share in zip(others, shares, strict=True)}}
