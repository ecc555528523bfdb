"""Moodle's embedded answers: the gaps of a cloze question."""

import re
from collections.abc import Sequence
from decimal import Decimal

from solutions.blocks import literal
from tutor.exports.boxes import Box, Span, plain
from tutor.questions import Part
from tutor.rendering.html import inline_for_lms
from tutor.rendering.plain import plain_text


def number_gap(box: Box, weight: int) -> str:
    """The first match wins, and the first answer is the one that Moodle shows as right."""
    slips: dict[Decimal, list[Span]] = {}
    for slip in box.slips:
        slips.setdefault(slip.value, []).append(slip.span)
    band, *conventions = box.accepted
    answers = [f"={box.answer:f}:0"] * (band.low != band.high)
    answers += [_range(span, [span]) for span in (band, *conventions)]
    answers += [_range(spans[0], spans) for spans in slips.values()]
    return f"{{{weight}:NUMERICAL:{'~'.join(answers)}}}"


def choice_gap(part: Part, weight: int) -> str:
    """Radio buttons or tick boxes, since a drop-down list cannot show maths. The solution names options by letter."""
    options = []
    for option in part.options:
        reason = "" if option.correct and option.outcome is not None else option.reason
        text = _escaped(inline_for_lms(f"{option.letter}. {option.text}"))
        options.append("=" * option.correct + text + f"#{_escaped(inline_for_lms(reason))}" * bool(reason))
    return f"{{{weight}:{'MULTIRESPONSE' if part.takes.several else 'MULTICHOICE_V'}:{'~'.join(options)}}}"


def without_gaps(html: str) -> str:
    """The same HTML, with nothing that Moodle would take for a gap or for a gap's place."""
    return re.sub(r"\{(?=\d*:[A-Z]|#)", "&#123;", html)


def _range(span: Span, explained: Sequence[Span]) -> str:
    """Feedback appears in a pop-up, after the page's maths has been set, so its maths is written in Unicode."""
    credit = "=" if span.share == 1 else f"%{span.share * 100:.0f}%"
    words = " Or: ".join(dict.fromkeys(plain_text(each.feedback) for each in explained))
    feedback = f"#{_escaped(inline_for_lms(literal(words)))}" * bool(words)
    return f"{credit}{plain((span.low + span.high) / 2)}:{plain((span.high - span.low) / 2)}{feedback}"


def _escaped(html: str) -> str:
    """The importer decodes entities once, so those of the HTML are encoded again."""
    return html.replace("&", "&amp;").replace("#", r"\#").replace("}", r"\}").replace("~", "&#126;")
