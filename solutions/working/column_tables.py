"""Column steps laid out as tables: filled in for a solution, or blank for a student."""

import math
from collections.abc import Sequence

from solutions.blocks import Table
from solutions.formula.tree import Op, Sym, walk
from solutions.formula.values import Interval, Value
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
        caption, footer = f"${step.symbol}$ {caption}".strip(), []
    else:
        used = {name for step in steps if step.rule for name in step.rule.inputs}
        used = used.union(*(step.ancestors for step in steps)) if rows.ledger else used
        earlier = [s for s in working.steps.values() if s.name in used and s not in steps and _fits(s, steps[0])]
        shown = [*earlier, *steps] if len(earlier) + len(steps) <= MOST_COLUMNS else steps
        shown = [s for s in working.steps.values() if s in earlier or s in steps] if rows.ledger else shown
        header, columns = [f"${step.symbol}$" for step in shown], [(step, step.value) for step in shown]
        summed = _summed(working).intersection(step.name for step in (shown if rows.ledger else steps))
        totals = [_cell(step, math.fsum(step.value)) if step.name in summed else "" for step in shown]
        footer = [["Total", *totals]] if any(totals) else []
    body = [
        ["…"] * (len(columns) + 1) if i is None else [label(rows.labels[i]), *(_cell(s, v[i]) for s, v in columns)]
        for i in kept
    ]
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


def _cell(step: Step, value: Value) -> str:
    if isinstance(value, Interval):
        return f"({_cell(step, value.lower)}, {_cell(step, value.upper)})" if value.lower == value.lower else "–"
    if value != value:
        return "–"
    places = step.quantity.places
    if places is None:
        text = as_worked(value, step.quantity) if step.quantity.rounded else fixed(float(f"{value:.8g}"))
    else:
        text = fixed(value, places + 1)
        if math.isfinite(value) and fixed(float(text), places) != fixed(
            value, places
        ):  # it would seem to round the other way
            text = as_worked(value, step.quantity)
    fraction = as_fraction(value) if step.fractions else None
    return f"{fraction} = {text}".replace("-", "−") if fraction else number_markup(text)
