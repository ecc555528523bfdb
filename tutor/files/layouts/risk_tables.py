"""Survival data that has been tabulated by time: the events at each, with the numbers at risk or censored."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from solutions.errors import InputError
from tutor.files.cells import heading_key
from tutor.files.layouts import words
from tutor.files.layouts.frame import Frame, figures, filled, holds_codes, holds_counts, summed
from tutor.files.layouts.outcomes import melt_counts
from tutor.files.reading.field_cells import FieldCells
from tutor.files.reading.numbers import rough_numbers

_COUNTED = words.EVENTS - words.words("event death dead died x y e r case response")


def risk_table(frame: Frame) -> None:
    """Make a row for the events at each time and one for the censored, each with its frequency."""
    if "time" not in frame.found or "count" in frame.found:
        return
    deaths = frame.found.get("event", [None])[0] or next(filter(holds_counts, _events(frame)), None)
    if deaths is None or not holds_counts(deaths):
        return
    at_risk = frame.take("at risk", words.AT_RISK - {"risk"}, fits=_is_sized) or _falling(frame, deaths)
    lost = frame.found.get("censored") or [c for c in frame.headed_by(words.CENSORED) if holds_counts(c)]
    if not (at_risk or (lost and _are_counts(deaths, lost))):
        is_plural = heading_key(deaths.heading) in ("deaths", "events", "failures", "nevent")
        if is_plural and max(rough_numbers(deaths.cells)) > 1 and not frame.codes:
            remedy = (
                "Add a column of the numbers at risk, or of those censored. If it is a code, use --code event=VALUE."
            )
            raise InputError(f"{deaths.where} seems to count the events at each time.\n{remedy}")
        return
    if at_risk and (frame.names.spread or "covariate" in frame.names.fields):
        cause = "holds numbers at risk, from which no model can be fitted"
        raise frame.doubt(at_risk, cause, "Give a row for each subject")
    frame.claim("event", deaths)
    frame.sources["events"] = frame.sources.pop("event")
    for column in lost:
        frame.claim("censored", column)
    frame.found["censored"] = lost
    if at_risk:
        frame.claim("at risk", at_risk)
        group = frame.take("group", words.GROUP)
    frame.complete("time", "event", "at risk")
    censored = summed(frame, frame.found.pop("censored"))
    deaths = frame.found.pop("event")[0]
    if at_risk:
        censored = _censored_by_difference(frame, frame.numbers(deaths), censored if lost else None)
        if group and "group" not in frame.names.fields:
            frame.notes.append(f"The groups in {group.name} were pooled.")
            del frame.found["group"]
    frame.found["event"] = [melt_counts(frame, {"1": deaths, "0": figures(deaths, censored)})]
    frame.free.remove(frame.found["event"][0])
    frame.keep([row for row, count in enumerate(frame.numbers(frame.found["count"][0])) if count] or [0])


def _is_sized(column: FieldCells) -> bool:
    return holds_counts(column) and not holds_codes(column)


def _events(frame: Frame) -> list[FieldCells]:
    recognised = [
        column for column in frame.free if (field := frame.names.find(column.heading)) and field.name == "event"
    ]
    return frame.headed_by(_COUNTED) or recognised


def _are_counts(deaths: FieldCells, lost: Sequence[FieldCells]) -> bool:
    """As opposed to an event indicator beside its opposite, or beside a covariate that is called `c`."""
    plural = words.is_one_of(deaths.heading, _COUNTED)
    if len(heading_key(lost[0].heading)) < 3 and not plural:
        return False
    if all(holds_codes(column) or filled(column) <= {"0", "1"} for column in (deaths, *lost)):
        sums = map(sum, zip(*(rough_numbers(column.cells) for column in (deaths, *lost)), strict=True))
        return plural and len(set(sums)) > 1
    return plural or not holds_codes(deaths)


def _falling(frame: Frame, deaths: FieldCells) -> FieldCells | None:
    """A column such as `n` is the number at risk if it falls by the events at least, wherever the time rises."""
    if heading_key(deaths.heading) == "status":
        return None
    groups = frame.found.get("group") or frame.headed_by(words.GROUP)
    times, died = rough_numbers(frame.found["time"][0].cells), rough_numbers(deaths.cells)
    for column in filter(holds_counts, frame.headed_by(words.MAYBE_AT_RISK | {"risk"})):
        sizes = rough_numbers(column.cells)
        steps = [pair for rows in _by_group(groups[0] if groups else None, times) for pair in pairwise(rows)]
        if steps and all(times[i] < times[j] and sizes[j] <= sizes[i] - died[i] for i, j in steps):
            return column
    return None


def _by_group(group: FieldCells | None, times: Sequence[float]) -> list[list[int]]:
    rows: dict[str, list[int]] = defaultdict(list)
    for row in sorted(range(len(times)), key=times.__getitem__):
        rows[group.cells[row] if group else ""].append(row)
    return list(rows.values())


def _censored_by_difference(frame: Frame, deaths: Sequence[float], stated: Sequence[float] | None) -> list[float]:
    """Those who are not at risk in the next row and have had no event, checked against any numbers that are stated."""
    column, time = frame.found.pop("at risk")[0], frame.found["time"][0]
    at_risk, times = frame.numbers(column), frame.numbers(time, "non-negative")
    groups, censored = _by_group(frame.found.get("group", [None])[0], times), [0.0] * len(times)
    for rows in groups:
        for row, following in zip(rows, [*rows[1:], None], strict=True):
            if following is not None and times[row] == times[following]:
                raise time.error(
                    following, "this time has had a row already", "If there are groups, use --column group=HEADING."
                )
            censored[row] = at_risk[row] - deaths[row] - (0 if following is None else at_risk[following])
            if censored[row] < 0:
                cause = f"{at_risk[row]:g} at risk and {deaths[row]:g} events leave too few for what follows"
                raise column.error(row, cause, "Correct it or, for delayed entry, give a row for each subject.")
        wrong = [row for row in rows[:-1] if stated and censored[row] != stated[row]]
        # Books count the censored either after a row's time or before it.
        if stated and wrong and any(censored[row] != stated[following] for row, following in pairwise(rows)):
            cause = f"the numbers at risk leave {censored[wrong[0]]:g} censored here, not {stated[wrong[0]]:g}"
            raise column.error(wrong[0], cause, "Correct one of them.")
    if len(groups) > 1 and 0 not in deaths:
        _check_shared_times(time, times, groups, censored)
    frame.notes.append(
        "Read a table of numbers at risk. Those who leave it without an event were taken as censored at the last time "
        "at which they are at risk, so the empirical estimate may differ from that of the original times."
    )
    return censored


def _check_shared_times(
    time: FieldCells, times: Sequence[float], groups: list[list[int]], censored: Sequence[float]
) -> None:
    """A table of one group's event times does not say who was still at risk at another group's."""
    every = sorted(set(times))
    for rows in groups:
        for row, following in zip(rows, [*rows[1:], None], strict=True):
            later = every[bisect_right(every, times[row]) :][:1]
            if censored[row] and later and (following is None or later[0] < times[following]):
                cause = f"some are censored after this time, and the table does not say whether before {later[0]:g}"
                raise time.error(row, cause, "List every time for every group, or give a row for each subject.")
