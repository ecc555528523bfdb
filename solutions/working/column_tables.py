"""Column steps laid out as tables: filled in for a solution, or blank for a student."""

import math
from collections.abc import Sequence
from itertools import takewhile

from solutions.blocks import Table
from solutions.formula.tree import Op, Sym, walk
from solutions.formula.values import Interval, Value, cells
from solutions.working.display import across, as_fraction, as_worked, fixed, kept_rows, label, number_markup, rows_of
from solutions.working.steps import Step
from solutions.working.working import Working

MOST_COLUMNS = 7


def column_table(working: Working, steps: Sequence[Step]) -> Table:
    """These columns, after those that they are worked from if there is room, with the totals that are used later."""
    rows = rows_of(steps[0])
    kept = kept_rows(len(rows.labels))
    caption = f"{len(kept) - 1} of {len(rows.labels):,} rows" if None in kept else ""
    if isinstance(steps[0].value[0], list):
        (step,) = steps
        header = list(across(step))
        columns = [(step, [row[j] for row in step.value]) for j in range(len(header))]
        caption, totals = f"${step.symbol}$ {caption}".strip(), list[float | None]([None] * len(header))
    else:
        used = {name for step in steps if step.rule for name in step.rule.inputs}
        used = used.union(*(step.ancestors for step in steps)) if rows.ledger else used
        earlier = [s for s in working.steps.values() if s.name in used and s not in steps and _fits(s, steps[0])]
        earlier = [s for s in earlier if rows.ledger or not _is_repeated(working, s, steps)]
        shown = [*earlier, *steps] if len(earlier) + len(steps) <= MOST_COLUMNS else steps
        shown = [s for s in working.steps.values() if s in earlier or s in steps] if rows.ledger else shown
        header, columns = [f"${step.symbol}$" for step in shown], [(step, step.value) for step in shown]
        summed = _summed(working).intersection(step.name for step in (shown if rows.ledger else steps))
        totals = [math.fsum(step.value) if step.name in summed else None for step in shown]
    texts = [
        _texts(step, [values[i] for i in kept if i is not None], total)
        for (step, values), total in zip(columns, totals, strict=True)
    ]
    *body, last = map(
        list, zip([*(label(rows.labels[i]) for i in kept if i is not None), "Total"], *texts, strict=True)
    )
    if None in kept:
        body.insert(kept.index(None), ["…"] * len(last))
    footer = [last] * any(last[1:])
    return Table([rows.heading, *header], body, footer, caption=caption)


def blank_table(step: Step) -> Table:
    """A table for a student to fill in. A plain column runs across the page."""
    rows, first = rows_of(step), step.value[0]
    labels = [label(item) for item in rows.labels]
    if isinstance(first, list | Interval):
        header = across(step) if isinstance(first, list) else ["Lower limit", "Upper limit"]
        return Table([rows.heading, *header], [[name, *[None] * len(header)] for name in labels])
    return Table([rows.heading, *labels], [[f"${step.symbol}$", *[None] * len(labels)]])


def _fits(step: Step, beside: Step) -> bool:
    if step.rows is None or step.rows is not beside.rows or step.hidden or isinstance(step.value[0], list | str):
        return False
    return bool(step.value != step.rows.labels)


def _summed(working: Working) -> set[str]:
    formulas = [step.rule.formula for step in working.steps.values() if step.printed and step.rule]
    sums = [node for formula in formulas if formula for node in walk(formula) if isinstance(node, Op)]
    return {node.args[0].name for node in sums if node.name == "sum" and isinstance(node.args[0], Sym)}


def _is_repeated(working: Working, given: Step, steps: Sequence[Step]) -> bool:
    """Whether a column of the data has been printed beside an earlier step already."""
    earlier = takewhile(lambda step: step is not steps[0], working.steps.values())
    tabled = (step.rule for step in earlier if step.printed and step.rows is given.rows)
    return given.rule is None and any(rule and given.name in rule.inputs for rule in tabled)


def _texts(step: Step, values: Sequence[Value], total: float | None) -> list[str]:
    """A column's cells, and then its total if it has one."""
    places = _places(step, values if total is None else [*values, total])
    return [*(_cell(step, value, places) for value in values), "" if total is None else _cell(step, total, places)]


def _places(step: Step, values: Sequence[Value]) -> int | None:
    """One for the whole column: as many as any cell needs, within reason. Numbers with an exponent have their own."""
    texts = [_alone(step, x) for value in values for x in cells(value) if math.isfinite(x)]
    if any("e" in text for text in texts):
        return None
    needed, asked = max((len(text.partition(".")[2]) for text in texts), default=0), step.quantity.places
    return asked if asked is not None and needed > asked + 2 else needed


def _alone(step: Step, value: float) -> str:
    if (places := step.quantity.places) is None:
        return as_worked(value, step.quantity) if step.quantity.rounded else fixed(float(f"{value:.8g}"))
    text = fixed(value, places + 1)
    seems_to_round_the_other_way = math.isfinite(value) and fixed(float(text), places) != fixed(value, places)
    return as_worked(value, step.quantity) if seems_to_round_the_other_way else text


def _cell(step: Step, value: Value, places: int | None) -> str:
    if isinstance(value, Interval):
        limits = f"({_cell(step, value.lower, places)}, {_cell(step, value.upper, places)})"
        return limits if value.lower == value.lower else "–"
    if value != value:
        return "–"
    text = _alone(step, value) if places is None else fixed(value, places)
    fraction = as_fraction(value) if step.fractions else None
    return f"{fraction} = {text}".replace("-", "−") if fraction else number_markup(text)
