"""Finding the paper and the part that a spreadsheet's cell means."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from tutor.files.cells import heading_key
from tutor.sets.storing.record import Paper

Place = tuple[int, str]
"""A question's number and a part's id."""


def loose(text: str) -> str:
    """An id or a name without what spreadsheets and typists change: case, spacing, leading zeros, a trailing .0."""
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    if re.fullmatch(r"\d\.\d+e\+\d\d", text) and len(digits := text[:-4].replace(".", "")) > int(text[-2:]):
        text = f"{digits[: int(text[-2:]) + 1]}.{digits[int(text[-2:]) + 1 :]}0"  # only if it has kept every digit
    return re.sub(r"^(?:paper ?)?0*(\d+)(?:[.,]0+)?$", r"\1", text)


class Papers:
    """A set's papers, by anything that singles one out."""

    def __init__(self, papers: Sequence[Paper]) -> None:
        self._exact = {paper.id: paper for paper in papers}
        self._by_id = _index(papers, lambda paper: paper.id)
        self._by_file = _index(papers, lambda paper: paper.file)
        self._by_student_id = _index(papers, lambda paper: paper.student.id)
        self._by_name = _index(papers, lambda paper: paper.student.name)

    def called(self, text: str) -> list[Paper]:
        """The papers that a cell of the `paper` column may mean."""
        if text in self._exact:
            return [self._exact[text]]
        key = loose(text)
        return self._by_id.get(key) or self._by_file.get(key) or self._by_name.get(key, [])

    def set_for(self, name: str, student_id: str) -> list[Paper]:
        """The papers that were set for a student of this id or, if the set has no ids, of this name."""
        if student_id and self._by_student_id:
            found = self._by_student_id.get(loose(student_id), [])
            return [paper for paper in found if paper.student.id == student_id] or found
        return self._by_name.get(loose(name), [])


def _index(papers: Sequence[Paper], key: Callable[[Paper], str]) -> dict[str, list[Paper]]:
    index: dict[str, list[Paper]] = {}
    for paper in papers:
        if key(paper):
            index.setdefault(loose(key(paper)), []).append(paper)
    return index


class Parts:
    """The parts that every paper of a set has, by names such as 1a, Q1(a), 1 or_mh or, for a lone part, 6."""

    def __init__(self, paper: Paper) -> None:
        self.names: dict[Place, str] = {}
        self._places: dict[str, Place] = {}
        for number, question in enumerate(paper.questions, 1):
            for part in question.parts:
                self.names[number, part.id] = f"{number}{part.label}"
                self._places[heading_key(f"{number}{part.id}")] = number, part.id
            if len(question.parts) == 1:
                self._places[str(number)] = number, question.parts[0].id
        self._places |= {name: place for place, name in self.names.items()}

    def headed(self, heading: str) -> Place | None:
        """A remark in brackets may follow the name, as in `1a (2 marks)`."""
        name = re.sub(r"\s*[(\[][^()\[\]]*\d[^()\[\]]*[)\]]$", "", heading[:200])
        return self._places.get(re.sub(r"^(?:question|q|x)(?=\d)", "", heading_key(name, units=True)))

    def at(self, question: str, part: str) -> Place | None:
        """From the two columns of a long sheet. The part's cell may repeat the question's number."""
        number = loose(re.sub(r"(?i)^(?:question|q)\s*", "", question))
        if place := self.headed(f"{number} {part}"):
            return place
        place = self.headed(part)
        return place if place and number == str(place[0]) else None
