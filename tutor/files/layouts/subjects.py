"""A row for each subject, or for each kind of subject: frequencies, entry times and matched sets."""

from dataclasses import replace

from tutor.files.layouts.arms import melt_arms, split_pairs
from tutor.files.layouts.frame import Frame, is_counter
from tutor.files.layouts.frequencies import frequency, repeat_rows
from tutor.files.layouts.matching import matched_sets
from tutor.files.layouts.outcomes import events_out_of
from tutor.files.layouts.risk_tables import risk_table
from tutor.files.layouts.samples import groups_side_by_side
from tutor.files.layouts.sides import read_sides
from tutor.files.layouts.time_scale import time_scale
from tutor.files.layouts.wide import levels_across


def subject_rows(frame: Frame) -> None:
    names = frame.names
    if groups_side_by_side(frame):
        return
    if names.time and names.time.name == "time":
        if names.group and not {"time", "event", "group"} <= frame.headed and not frame.found:
            _groups_across(frame)
        if frame.is_plain and "time" not in frame.headed:
            return  # the method's other form
        time_scale(frame)
        risk_table(frame)
    elif names.spread and "outcome" in names.fields:
        if (outcome := frame.peek("outcome")) is None or "/" in outcome.cells[0]:
            split_pairs(frame)
        is_long = events_out_of(frame, "outcome") or "outcome" in frame.headed
        if across := not is_long and levels_across(frame):
            sides = read_sides(frame, "outcome", across, list(dict.fromkeys(across.cells)))
            frame.claim("outcome", across)
            frame.found["outcome"] = [replace(across, cells=[str(sides[cell]) for cell in across.cells])]
        if "pair" in names.fields:
            matched_sets(frame)
    if frequency(frame) and "count" not in names.fields:
        repeat_rows(frame)
    _note_repeats(frame)


def _groups_across(frame: Frame) -> None:
    """Each group has columns of its own, as in `time, n1, d1, n2, d2`."""
    if "group" not in frame.headed and (across := melt_arms(frame)):
        frame.claim("group", across)
        melted = [column.cells for column in frame.free if column.origin]
        frame.keep([row for row in range(frame.size) if any(cells[row] for cells in melted)])


def _note_repeats(frame: Frame) -> None:
    if not frame.found.keys() & {"entry", "pair", "count"}:
        for column in frame.free:
            if column.heading and is_counter(column) and len(set(column.cells)) < len(column.cells):
                frame.notes.append(f"{column.where} repeats, but each row was taken as a separate subject.")
