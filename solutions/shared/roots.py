"""The root of an increasing function of one number."""

import math
from collections.abc import Callable

MOST_STEPS = 100
CLOSE = 1e-9


def root(rising: Callable[[float], float], start: float = 0, step: float = 1) -> float:
    """`step` is the size of move that matters. The function may be infinite beyond the ends of its domain."""
    near, at_near = start, rising(start)
    far, at_far = near, at_near
    move = -math.copysign(step, at_near)
    for _ in range(MOST_STEPS):
        if not at_far:
            return far
        if at_near * at_far < 0:
            break
        near, at_near, far, move = far, at_far, far + move, 2 * move
        at_far = rising(far)
    else:
        raise ArithmeticError("The function never changes sign")
    for _ in range(MOST_STEPS):  # the Illinois method
        share = at_far / (at_far - at_near) if math.isfinite(at_far - at_near) else 0.5
        trial = far + share * (near - far)
        at_trial = rising(trial)
        if not at_trial or abs(trial - far) < CLOSE * step:
            return trial
        near, at_near = (far, at_far) if at_trial * at_far < 0 else (near, at_near / 2)
        far, at_far = trial, at_trial
    raise ArithmeticError("The search does not settle")
