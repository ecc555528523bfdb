"""Numbers of marks: in words, and shared out."""

from collections.abc import Sequence


def figure(marks: float) -> str:
    return f"{round(marks, 2):.10g}"


def in_marks(marks: float) -> str:
    return f"{figure(marks)} mark{'' if marks == 1 else 's'}"


def out_of(score: float, marks: float) -> str:
    return f"{figure(score)} out of {figure(marks)}"


def shared_out(total: float, weights: Sequence[float]) -> list[float]:
    """In proportion, by largest remainders: in whole marks if it can be, and otherwise in halves or exactly."""
    whole = sum(weights)
    unit = 1 if total == int(total) and total >= len(weights) else 0.5
    if len(weights) < 2 or total % unit or total / unit < len(weights):
        return [total * weight / whole for weight in weights]
    shares = [unit] * len(weights)
    for _ in range(int(total / unit) - len(weights)):
        shares[max(range(len(weights)), key=lambda i: total * weights[i] / whole - shares[i])] += unit
    return shares
