"""Numbers of marks, in words."""


def figure(marks: float) -> str:
    return f"{round(marks, 2):.10g}"


def in_marks(marks: float) -> str:
    return f"{figure(marks)} mark{'' if marks == 1 else 's'}"


def out_of(score: float, marks: float) -> str:
    return f"{figure(score)} out of {figure(marks)}"
