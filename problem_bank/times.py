"""Times in a story's words. One's own data has no known unit, so its times are given with none."""

from problem_bank.stories import Story
from solutions.figures import Axis
from solutions.working.display import counted, fixed


def has_unit(s: Story) -> bool:
    return bool(s.unit)


def moment(s: Story, time: float) -> str:
    """To follow "at", "by" or "beyond": "7 weeks", or "time 7"."""
    return counted(time, s.unit, s.units) if has_unit(s) else f"time {fixed(time)}"


def after_origin(s: Story, time: float) -> str:
    """As in "7 weeks after discharge", or "at time 7"."""
    return f"{moment(s, time)} after {s.origin}" if has_unit(s) else f"at {moment(s, time)}"


def in_units(s: Story, closing: str = ",") -> str:
    """As in ", in weeks,", or nothing."""
    return f", in {s.units}{closing}" * has_unit(s)


def per_unit(s: Story) -> str:
    """As in " per week", or nothing."""
    return f" per {s.unit}" * has_unit(s)


def time_axis(s: Story) -> Axis:
    return Axis(f"Time ({s.units})" if has_unit(s) else "Time")
