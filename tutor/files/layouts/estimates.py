"""Estimates as reviews print them: with their limits in one cell, and their measure in the heading."""

import re
from dataclasses import replace

from solutions.errors import InputError
from tutor.files.cells import heading_key
from tutor.files.layouts import words
from tutor.files.layouts.frame import Frame, holds_numbers
from tutor.files.reading.field_cells import FieldCells, listed_entry

_FIGURE = r"[-−–]?[0-9]*[.·]?[0-9]+"
_LIMITS = re.compile(
    rf"(?:({_FIGURE})\s*(?=[\[(]))?[\[(]?\s*(?:95% ?CI:?\s*)?({_FIGURE})\s*(?:-|–|—|,|;|to)\s*({_FIGURE})\s*[\])]?"
)
_PARTS = {
    "lower": words.words("lower lcl lci ll lb low"),
    "upper": words.words("upper ucl uci ul ub high"),
    "se": words.words("se selog seln"),
}
_MEASURES = {
    "risk-ratio": words.words("rr riskratio relativerisk"),
    "hazard-ratio": words.words("hr hazardratio"),
    "mean-difference": words.words("md wmd meandifference"),
    "odds-ratio": words.words("or oddsratio"),
}


def estimates_with_limits(frame: Frame) -> None:
    """For a method that takes an estimate with its limits or its standard error."""
    measure = frame.typed.get("measure")
    wants_means = measure and words.is_one_of(measure[0].cells[0], _MEASURES["mean-difference"])
    if wants_means and frame.mentioning(words.words("sd")):
        for column in [c for c in frame.free if (field := frame.names.find(c.heading)) and "counts" in field.forms]:
            frame.leave(column, "no part of a mean difference")
    if not frame.is_plain:
        _split_limits(frame)
        for name, known in _PARTS.items():
            columns = list(filter(holds_numbers, frame.mentioning(known)))
            if name not in frame.headed and len(columns) == 1:
                frame.claim(name, columns[0])
        if "estimate" not in frame.headed:
            is_effect = "effect" not in frame.headed and {"se", "variance"} & frame.headed
            differences = is_effect and frame.take("effect", _MEASURES["mean-difference"], fits=holds_numbers)
            if not differences:
                frame.take("estimate", frozenset().union(*_MEASURES.values()), fits=holds_numbers)
    form = frame.form
    for limit in [
        c for name in ("lower", "upper") if form in frame.names.fields[name].forms and (c := frame.peek(name))
    ]:
        if (level := re.search(r"([0-9.]+) ?%", limit.heading)) and level[1] not in ("95", "2.5", "97.5"):
            raise InputError(f"{limit.where} gives {level[1]}% limits. Give 95% limits, or standard errors.")
    for name in ("effect", "estimate"):
        if form in frame.names.fields[name].forms and "measure" not in frame.headed and (headed := frame.peek(name)):
            _measure_from(frame, headed)


def _split_limits(frame: Frame) -> None:
    """`0.58 (0.36 to 0.94)`, or `0.36-0.94` under a heading that says it is an interval."""
    for column in [*frame.found.get("estimate", ()), *frame.free]:
        matches = [_LIMITS.fullmatch(cell) for cell in column.cells]
        has_estimate = any(match and match[1] for match in matches)
        is_interval = has_estimate or {"ci", "interval", "limits"}.intersection(words.tokens(column.heading))
        if is_interval and 2 * sum(map(bool, matches)) > len(matches) and not holds_numbers(column):
            for i, name in list(enumerate(("estimate", "lower", "upper"), 1))[not has_estimate :]:
                frame.claim(name, column)
                cells = [(match[i] or "") if match else cell for match, cell in zip(matches, column.cells, strict=True)]
                frame.found[name], frame.sources[name] = [replace(column, cells=cells)], [column.name]
            return


def _measure_from(frame: Frame, column: FieldCells) -> None:
    key = re.sub(r"^(?:log|ln)|(?:95|ci).*", "", heading_key(column.heading, units=True))
    for measure, known in _MEASURES.items():
        if key in known and measure != frame.names.fields["measure"].default:
            frame.found["measure"] = [listed_entry("", [measure], column.where)]
            frame.sources["measure"] = [column.name]
