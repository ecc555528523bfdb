"""A whole question, as blocks and as JSON."""

from collections.abc import Sequence
from typing import Any

from solutions.blocks import Block, Heading, Items, Text
from tutor.marking.marked_script import option_blocks
from tutor.marking.scheme import scheme_of
from tutor.questions import Part, Question
from tutor.questions.marks import in_marks
from tutor.rendering.plain import plain_lines, plain_text

FORMAT = 1
_JSON_WIDTH = 100


def question_blocks(q: Question, *, solution: bool) -> list[Block]:
    blocks: list[Block] = [Heading(f"{q.title} ({q.code}, {in_marks(q.marks)})"), *q.stem, *q.quantiles]
    for part in q.parts:
        blocks += [*part.blocks[:-1], Text(f"({part.label}) {part.prompt} [{in_marks(part.marks)}]")]
        blocks += option_blocks(part)
        if solution:
            blocks += part.solution
            if common := scheme_of(part).common_mistakes:
                blocks += [Text("Common mistakes:"), Items(common)]
        else:
            blocks += part.blanks
    return blocks


def question_json(q: Question, *, solution: bool) -> dict[str, Any]:
    """Without `solution` it holds only what a paper would print. The data stays out: a card's names its answer."""
    described = {
        "format": FORMAT,
        "code": q.code,
        "type": q.type,
        "style": q.style,
        "topic": q.topic,
        "title": plain_text(q.title),
        "marks": q.marks,
        "stem": _text(q.stem),
        "quantiles": _text(q.quantiles),
        "parts": [_asked(part) | (_answered(part) if solution else {}) for part in q.parts],
    }
    return described | {"data": q.data} if solution else described


def _asked(part: Part) -> dict[str, Any]:
    return {
        "id": part.id,
        "label": part.label,
        "kind": part.kind,
        "marks": part.marks,
        "prompt": _text([*part.blocks, part.table] if part.table else part.blocks),
        "choices": [plain_text(choice) for choice in part.choices],
        "cells": [plain_text(cell) for cell in part.cells],
    }


def _answered(part: Part) -> dict[str, Any]:
    return {
        "answer": part.answer,
        "solution": _text(part.solution),
        "points": [plain_text(point) for point in part.points],
        "model_answer": _text(part.ask.model),
        "mistakes": [
            {"name": name, "answer": mistake.typed, "explanation": plain_text(mistake.explanation)}
            for name, mistake in scheme_of(part).mistakes.items()
        ],
    }


def _text(blocks: Sequence[Block]) -> str:
    return "\n".join(plain_lines(blocks, _JSON_WIDTH))
