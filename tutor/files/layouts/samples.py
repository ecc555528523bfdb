"""Separate lists for each group: from a column of values and one of groups, or with the groups side by side."""

from itertools import pairwise

from solutions.errors import InputError
from tutor.files.cells import looks_numeric, quoted
from tutor.files.header import width
from tutor.files.layouts import words
from tutor.files.layouts.arms import melt_arms, sds_from_errors, split_pairs
from tutor.files.layouts.factors import unplaced
from tutor.files.layouts.frame import Frame, filled, holds_counts, holds_numbers, tell_rows_apart
from tutor.files.layouts.frequencies import frequency, repeat_rows
from tutor.files.layouts.wide import levels_across
from tutor.files.reading.field_cells import FieldCells, some, stacked
from tutor.files.reading.indicators import coded, is_marked
from tutor.files.reading.labels import read_labels
from tutor.files.reading.numbers import rough_numbers


def separate_samples(frame: Frame) -> None:
    """For a method that takes a list of values for each group, or their summaries."""
    samples = frame.names.samples
    if frame.is_plain or any(field.name in frame.typed for field in samples):
        if samples[0].name in frame.headed:
            _check_for_frequencies(frame)
        return
    is_scale = frame.found.keys() == {"value"} and tell_rows_apart(frame.found["value"])
    if across := is_scale and levels_across(frame, two_sided=False):
        frame.claim("group", across)
    if not frame.found and _summaries(frame):
        return
    if len(frame.variables) + len(frame.found) > 2 and frequency(frame):
        repeat_rows(frame)
    spare = sorted(frame.variables, key=lambda column: len(filled(column)))
    is_pair = "group" not in frame.found and len(spare) + ("value" in frame.found) == 2
    if is_pair and (len(filled(spare[0])) == len(samples) or not holds_numbers(spare[0])):
        frame.claim("group", spare[0])
    frame.take("group", words.GROUP)
    if "group" in frame.found and "value" not in frame.found:
        measured = [column for column in frame.variables if holds_numbers(column)]
        if len(measured) == 1:
            frame.claim("value", measured[0])
    if absent := [role for role in ("value", "group") if role not in frame.found]:
        raise unplaced(frame, absent)
    frame.complete("value", labels=["group"])
    values, groups = frame.found.pop("value")[0], frame.found.pop("group")[0]
    labels = read_labels(groups, frame.notes)
    levels = _levels(frame, groups, list(dict.fromkeys(labels)), len(samples))
    for field, level in zip(samples, levels, strict=True):
        frame.found[field.name] = [values.only([row for row, label in enumerate(labels) if label == level])]
    split = ", ".join(f"{field.name} is {quoted(level)}" for field, level in zip(samples, levels, strict=True))
    frame.notes.append(f"Split {values.name} by {groups.name}: {split}.")
    frame.collapsed = True


def _check_for_frequencies(frame: Frame) -> None:
    """Beside a column for each group there may be frequencies, or the scale of scores that those columns count."""
    for column in frame.headed_by(words.FREQUENCY - words.PEOPLE):
        raise frame.doubt(column, "may hold frequencies", "Give a column of values and one of groups beside it")
    for scale in frame.free[:1] if len(frame.free) > 2 and all(map(holds_counts, frame.free[1:])) else ():
        values = rough_numbers(scale.cells)
        is_named = values[0] == 0 or words.is_one_of(scale.heading, words.words("score value x grade"))
        rises = len(values) > 1 and all(low < high for low, high in pairwise(values))
        if scale.heading and not frame.names.find(scale.heading) and is_named and rises:
            remedy = f"If the other columns count the subjects at each, use --column value={scale.option}"
            raise frame.doubt(scale, "may hold the values", remedy)


def _summaries(frame: Frame) -> bool:
    """Means, standard deviations and sizes, with a row for each group."""
    split_pairs(frame)
    melt_arms(frame)
    sds_from_errors(frame)
    if not (frame.headed_by(words.MEAN) and frame.headed_by(words.SD) and "mean" in frame.names.fields):
        return False
    for field, known in (("mean", words.MEAN), ("sd", words.SD), ("size", words.TOTAL)):
        frame.take(field, known)
    if labels := next((column for column in frame.free if not holds_numbers(column) and any(column.cells)), None):
        frame.claim("group", labels)
        frame.notes.append(f"The groups are {some(frame.found.pop('group')[0].cells)}, in that order.")
    return True


def _levels(frame: Frame, groups: FieldCells, levels: list[str], wanted: int) -> list[str]:
    """In order of appearance, after any that `--code group=` names."""
    if (code := frame.code("group", groups.heading or "group")) is not None:
        parts = [code] if code in levels else code.split(",")
        first = [level for part in parts for level, yes in coded("group", groups, levels, part).items() if yes]
        others = [level for level in levels if level not in first]
        if len(first) == wanted and others:
            frame.notes.append(f"Left out the rows of {some(others)}, as asked.")
        levels = first if len(first) == wanted else first + others
    if len(levels) != wanted:
        remedy = (
            "Choose two, with --code group=FIRST,SECOND." if len(levels) > wanted else "There is nothing to compare."
        )
        raise InputError(f"{groups.where} needs {wanted} groups, and has {some(levels)}.\n{remedy}")
    return levels


def groups_side_by_side(frame: Frame) -> bool:
    """A column of times for each group, known for what it is by its censoring marks."""
    names = frame.names
    if not (names.time and names.group) or frame.headed - frame.typed.keys():
        return False
    columns = [column.only(range(width(column.cells))) for column in frame.variables]
    cells = [cell for column in columns for cell in column.cells]
    headings = {column.heading for column in columns}
    if not len(headings) == len(columns) > 1 or any(map(looks_numeric, headings)):
        return False
    if not (any(map(is_marked, cells)) and all(map(looks_numeric, cells))):
        return False
    times, groups = stacked({column.heading: column for column in columns}, frame.table.name)
    frame.sources["the groups' times"] = [column.name for column in columns]
    frame.free = [column for column in frame.free if column not in frame.variables]
    frame.found |= {names.time.name: [times], names.group.name: [groups]}
    frame.collapsed = True
    return True
