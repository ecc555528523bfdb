"""What R and Stata print for survival data, and how its entries follow from one another."""

from dataclasses import replace

from solutions.errors import DataError
from solutions.survival.curve_output import read_curve
from solutions.survival.risk_sets import GROUP
from solutions.survival.sample import EVENT, TIME
from solutions.survival.survdiff_output import read_survdiff
from solutions.working import Field, Method, Working
from solutions.working.display import counted

LAYOUTS = ("survfit", "sts", "survdiff")
FIELDS = (
    TIME,
    EVENT,
    replace(GROUP, optional=True),
    Field("layout", "option", "whose output: survfit, or survdiff if there are groups", optional=True, options=LAYOUTS),
    Field("row", "count", "the row of the output to work through, counted from 1", optional=True),
)


def solve(w: Working) -> None:
    layout = w["layout"] or ("survdiff" if w["group"] else "survfit")
    if layout == "survdiff" and not w["group"]:
        raise DataError("group", "is missing; survdiff compares groups")
    if layout != "survdiff" and len(set(w["group"] or ())) > 1:
        raise DataError("group", f"{layout} is laid out for one sample; give one group at a time, or use survdiff")
    w.constant("program", layout)
    w.summary = f"{counted(len(w['time']), 'subject')}, {counted(sum(w['event']), 'event')}"
    (read_survdiff if layout == "survdiff" else read_curve)(w)


METHOD = Method(FIELDS, solve)
