"""Print steps as a worked solution: the reason, the formula, the numbers put in, and the result."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from solutions.blocks import Block, Equation, Table, Text
from solutions.formula.calculate import calculate
from solutions.formula.latex import latex
from solutions.formula.tree import Expr, Op
from solutions.formula.values import Interval, Value, cells, is_defined
from solutions.working.column_tables import column_table
from solutions.working.display import abridged, as_fraction, as_worked, capital, number_latex
from solutions.working.steps import Display, Step
from solutions.working.substitution import at_row, in_numbers, in_symbols
from solutions.working.working import Working

ROWS_WORKED_IN_FULL = 3


def explain(working: Working, steps: Sequence[Step]) -> list[Block]:
    """Columns that follow one another on the same rows end in one table."""
    blocks: list[Block] = []
    for _, group in groupby((step for step in steps if step.printed), _table_of):
        run = list(group)
        for step in run:
            blocks += [Text(step.why)] if step.why else []
            blocks += step.lines() if step.lines else _lines(working, step, brief=len(run) > 1)
        if _is_column(run[0]) and run[0].value:
            table = column_table(working, run)
            blocks += [table] if table.footer or not _is_written_out(run) else []
        blocks += displayed(display for step in run for display in step.extras)
    return blocks


def hints(working: Working, steps: Sequence[Step]) -> list[list[Block]]:
    """Stages of help towards the last of these steps: the reasons, then the formulas, then the first with numbers."""
    printed = [step for step in steps if step.printed]
    stages: list[list[Block]] = [
        [Text(step.why) for step in printed if step.why],
        [equation for step in printed if (equation := formula_of(working, step))],
    ]
    for step in printed:
        formula = _formula(step)
        if formula and step.quantity.numeric and not step.lines and (positions := _worked_rows(step)):
            numbers = _substitution(working, step, formula, positions[0])
            if isinstance(numbers, Op) and numbers.name != "neg":
                stages.append([Equation(_left(step, positions[0]), [latex(numbers)])])
                break
    return [stage for stage in stages if stage]


def formula_of(working: Working, step: Step) -> Equation | None:
    """The step in symbols, if it has a formula."""
    formula = _formula(step)
    if step.formula or formula is None or not step.quantity.numeric:
        return Equation(step.symbol, [step.formula]) if step.formula else None
    is_list = isinstance(formula, Op) and formula.name == "column"
    text = "" if is_list else in_symbols(working, formula)
    repeats = re.sub(r"[ ()]", "", text) in ("", re.sub(r"[ ()]", "", step.symbol))
    return None if repeats else Equation(step.symbol, [text])


def displayed(displays: Iterable[Display]) -> list[Block]:
    blocks: list[Block] = []
    for display in displays:
        made = display() if callable(display) else display
        each = [made] if isinstance(made, str) or not isinstance(made, Sequence) else made
        blocks += [Text(item) if isinstance(item, str) else item for item in each]
    return [abridged(block) if isinstance(block, Table) else block for block in blocks]


def _is_column(step: Step) -> bool:
    return step.quantity.numeric and isinstance(step.value, list)


def _is_written_out(run: Sequence[Step]) -> bool:
    """Whether a table would only repeat the lines above it."""
    step, *others = run
    is_flat = not isinstance(step.value[0], list)
    return is_flat and not (others or step.lines) and len(_worked_rows(step, brief=False)) == len(step.value)


def _table_of(step: Step) -> object:
    side_by_side = _is_column(step) and step.value and not isinstance(step.value[0], list)
    return step.rows or step if side_by_side else step


def _formula(step: Step) -> Expr | None:
    """Limits that are cut back to a range are worked out first, and cut in a sentence."""
    formula = step.rule.formula if step.rule else None
    return formula.args[0] if isinstance(formula, Op) and formula.name == "clip" else formula


def _lines(working: Working, step: Step, brief: bool) -> list[Block]:
    if step.quantity.kind == "choice":
        outcome = step.outcomes.get(step.value)
        return [Text(f"Here {outcome.when}, so {outcome.then}." if outcome else "These data allow no conclusion.")]
    general = formula_of(working, step)
    if _is_column(step):
        rows = [block for position in _worked_rows(step, brief) for block in _worked(working, step, position, [])]
        return [*([general] if general else []), *rows]
    if not is_defined(step.value):
        reason = step.undefined or "undefined for these data, as it needs a division by zero or the log of zero"
        return [*([general] if general else []), Text(f"{capital(step.title)}: {reason}.")]
    return _worked(working, step, (), list(general.right) if general else [])


def _worked_rows(step: Step, brief: bool = True) -> Sequence[tuple[int, ...]]:
    """The cells whose arithmetic is written out: all of a short column that stands alone, or else the first."""
    formula = _formula(step)
    if not _is_column(step):
        return [()] if is_defined(step.value) else []
    if formula is None or not step.value:
        return []
    if isinstance(step.value[0], list):
        return [(0, j) for j, cell in enumerate(step.value[0]) if cell and cell == cell][:1]
    rows = [(i,) for i, item in enumerate(step.value[:20]) if is_defined(item)]
    if len(step.value) <= ROWS_WORKED_IN_FULL and not brief:
        return rows
    running = bool(step.rule and step.rule.run_down) or (isinstance(formula, Op) and formula.name.startswith("cum"))
    return rows[:2] if running else ([row for row in rows if step.value[row[0]]] or rows)[:1]


def _left(step: Step, position: Sequence[int]) -> str:
    return at_row(step, position) if position else step.symbol


def _at(value: Value, position: Sequence[int]) -> Value:
    for index in position:
        value = value[index]
    return value


def _result(working: Working, step: Step, formula: Expr | None) -> Value:
    clipped = formula is not None and step.rule is not None and formula is not step.rule.formula
    return calculate(formula, working.exact) if formula and clipped else step.value


def _substitution(working: Working, step: Step, formula: Expr, position: Sequence[int]) -> Expr:
    return in_numbers(working, step, formula, position, _at(_result(working, step, formula), position))


def _worked(working: Working, step: Step, position: Sequence[int], sides: list[str]) -> list[Block]:
    formula = _formula(step)
    value, final = _at(_result(working, step, formula), position), _at(step.value, position)
    if formula is not None:
        sides.append(latex(_substitution(working, step, formula, position)))
    if step.fractions and not isinstance(value, Interval) and (fraction := as_fraction(value)):
        sides.append(rf"{'-' * (fraction < 0)}\frac{{{abs(fraction.numerator)}}}{{{fraction.denominator}}}")
    result = _value_latex(step, value)
    sides = [side for side in dict.fromkeys(sides) if side != result and not _is_number(side)]
    equation = Equation(_left(step, position), [*sides, result + r"\%" * step.quantity.percentage])
    if cells(value) == cells(final):
        return [equation]
    return [equation, Text(f"Cut back to the values that are possible, this is ${_value_latex(step, final)}$.")]


def _is_number(text: str) -> bool:
    return text.lstrip("-").replace(".", "").isdigit()


def _value_latex(step: Step, value: Value) -> str:
    if isinstance(value, Interval):
        return rf"({_value_latex(step, value.lower)},\; {_value_latex(step, value.upper)})"
    return number_latex(as_worked(value, step.quantity))
