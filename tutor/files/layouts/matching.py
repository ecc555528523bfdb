"""Matched pairs and sets, in a file with a row for each person."""

from collections import Counter, defaultdict
from dataclasses import replace

from solutions.errors import InputError
from tutor.files.cells import quoted
from tutor.files.layouts import words
from tutor.files.layouts.factors import place_factors
from tutor.files.layouts.frame import Frame, is_counter
from tutor.files.layouts.frequencies import frequency
from tutor.files.layouts.sides import read_sides
from tutor.files.reading.field_cells import FieldCells, some

SMALL_SETS = 25
"""Strata of this average size or less are matched sets. Larger ones can be a covariate."""


def matched_sets(frame: Frame) -> None:
    """Many small groups, each with a case and a control, are matched sets, and must not become a covariate."""
    outcome = frame.peek("outcome")
    if outcome is None or "pair" in frame.found or "pair" in frame.typed:
        return
    named = [*filter(is_counter, frame.free), *frame.mentioning(words.MATCHED_SET)]
    headed = frame.headed_by(words.MATCHED_SET)
    matching = [c for c in frame.free if c in (*named, *headed) and "count" not in frame.found and _matches(c, outcome)]
    if pair := frame.peek("pair") or frame.one_of("pair", [column for column in matching if column in headed]):
        frame.claim("pair", pair)
        frame.notes.append(f"The matched sets are given by {pair.name}. If there are none, use --ignore {pair.option}.")
        for column in matching:
            if column is not pair:
                frame.leave(column, "another matching")
    elif matching:
        raise frame.doubt(matching[0], "may give matched sets", f"If it does, use --column pair={matching[0].option}")


def _matches(column: FieldCells, outcome: FieldCells) -> bool:
    outcomes = Counter(label for label, _ in set(zip(column.cells, outcome.cells, strict=True)))
    mixed = sum(number > 1 for number in outcomes.values())
    return 2 < len(outcomes) >= len(column.cells) / SMALL_SETS and mixed > 0.7 * len(outcomes)


def pairs_made(frame: Frame) -> bool:
    """From a row for each person, make one for each matched pair, with the exposure of its case and its control."""
    if not frame.take("pair", words.MATCHED_SET | {"id"}, fits=lambda c: 2 * len(set(c.cells)) <= frame.size + 2):
        return False
    place_factors(frame, ["outcome", "exposure"], None)
    frequency(frame)
    frame.complete("count", labels=["pair", "outcome", "exposure"])
    count = frame.take("count")
    pair, outcome, exposure = (frame.found.pop(role)[0] for role in ("pair", "outcome", "exposure"))
    is_case = read_sides(frame, "outcome", outcome, list(dict.fromkeys(outcome.cells)))
    exposed = read_sides(frame, "exposure", exposure, list(dict.fromkeys(exposure.cells)))
    members: dict[str, list[int]] = defaultdict(list)
    for row in sorted(range(len(pair.cells)), key=lambda row: -is_case[outcome.cells[row]]):
        members[pair.cells[row]].append(row)
    if frame.reading.drop_missing and (alone := [name for name, rows in members.items() if len(rows) == 1]):
        frame.notes.append(f"Left out the pairs that have only one member: {some(alone)}.")
        members = {name: rows for name, rows in members.items() if len(rows) > 1}
    for name, rows in members.items():
        frequencies = {count.cells[row] for row in rows} if count else ()
        if [is_case[outcome.cells[row]] for row in rows] != [1, 0] or len(frequencies) > 1:
            remedy = "For matched sets of other sizes, use logistic-fit."
            raise pair.error(rows[0], f"{quoted(name)} must hold one case and one control", remedy)
    if not members:
        raise InputError(f"{pair.where} holds no whole pair.")
    frame.keep([rows[0] for rows in members.values()])
    for i, role in enumerate(("case", "control")):
        column = exposure.only([rows[i] for rows in members.values()])
        frame.found[role] = [replace(column, cells=[str(exposed[cell]) for cell in column.cells])]
    return True
