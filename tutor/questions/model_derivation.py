"""A symbolic step's lines, as a student would type them."""

from solutions.formula.calculus import is_closed
from solutions.formula.typed import typed
from solutions.working.steps import Step


def model_lines(step: Step) -> list[str]:
    if step.algebraic is None:
        return []
    closed = [(left, right) for left, right in step.algebraic.lines() if is_closed(right) and is_closed(left or right)]
    lines = [f"{typed(left)} = {typed(right)}" for left, right in closed if left]
    first, *rest = [*(right for left, right in closed if left is None), step.value]
    return [*lines, f"{label_of(step)} = {typed(first)}", *(f"= {typed(form)}" for form in rest)]


def label_of(step: Step) -> str:
    assert step.algebraic is not None
    labels = (label for label, name in step.algebraic.notation.labels.items() if name == step.name)
    return next(labels, step.algebraic.unknown or step.name)
