"""A marked script as blocks: each part with the answer given, its mark, feedback, the model answer and the working."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solutions.blocks import Block, Heading, Items, Table, Text, literal
from tutor.marking.mark import Mark
from tutor.questions import Part, Question
from tutor.questions.marks import figure, in_marks, out_of

LONGEST_QUOTED_ANSWER = 2000
VERDICTS = {
    "correct": "Correct",
    "follow-through": "Correct by follow-through",
    "partial": "Partly right",
    "incorrect": "Not right",
    "unreadable": "Could not be read",
}


@dataclass(frozen=True)
class MarkedQuestion:
    """`answers` and `marks` are by part id. A written part has a mark only once a person has given it one."""

    question: Question
    answers: Mapping[str, str]
    marks: Mapping[str, Mark]

    @property
    def score(self) -> float:
        return sum(self.marks[part.id].score for part in self.question.parts if part.id in self.marks)


def marked_script(script: Sequence[MarkedQuestion]) -> list[Block]:
    """A table of marks, then every question. The working is given for each part that lost marks."""
    blocks: list[Block] = [marks_table(script)]
    for number, marked in enumerate(script, 1):
        blocks += marked_question(marked, number)
    return blocks


def marks_table(script: Sequence[MarkedQuestion]) -> Table:
    rows = [
        [f"{number}. {marked.question.title}", figure(marked.score), figure(marked.question.marks)]
        for number, marked in enumerate(script, 1)
    ]
    total = ["Total", figure(sum(m.score for m in script)), figure(sum(m.question.marks for m in script))]
    return Table(["Question", "Mark", "Out of"], rows, footer=[total])


def marked_question(marked: MarkedQuestion, number: int) -> list[Block]:
    q = marked.question
    blocks: list[Block] = [Heading(f"Question {number}: {q.title} ({out_of(marked.score, q.marks)})"), *q.stem]
    for part in q.parts:
        if len(q.parts) > 1:
            blocks.append(Heading(f"{number}({part.label})"))
        blocks += marked_part(part, marked.answers.get(part.id, ""), marked.marks.get(part.id))
    return blocks


def marked_part(part: Part, answer: str, mark: Mark | None) -> list[Block]:
    blocks = [*part.blocks, *option_blocks(part)]
    lines = [f"Your answer: {_quoted(answer)}"] if answer.strip() else []
    lines.append(verdict_line(part, answer, mark))
    if part.takes.by_hand:
        return [*blocks, Items(lines), *part.solution]
    blocks.append(Items([*lines, f"Model answer: {part.shown}"]))
    working = [block for block in part.solution if block != Text(f"Answer: {part.shown}")]
    return blocks if mark and mark.verdict == "correct" else [*blocks, *working]


def verdict_line(part: Part, answer: str, mark: Mark | None) -> str:
    """The mark, and why, in a sentence or two."""
    if not answer.strip() and not (mark and mark.score):
        return f"Not answered: {out_of(0, part.marks)}."
    if mark is None:
        return f"Not yet marked: worth {in_marks(part.marks)}."
    verdict = "Mark" if part.takes.by_hand else VERDICTS[mark.verdict]
    return f"{verdict}: {out_of(mark.score, part.marks)}. {mark.feedback}".strip()


def option_blocks(part: Part) -> list[Block]:
    return [Text(f"{option.letter}. {option.text}") for option in part.options]


def _quoted(answer: str) -> str:
    text = "; ".join(answer.strip().splitlines())
    text = "".join(c if c.isprintable() else " " for c in text[:LONGEST_QUOTED_ANSWER])
    return literal(text) + ("…" if len(answer) > LONGEST_QUOTED_ANSWER else "")
