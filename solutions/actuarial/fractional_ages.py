"""Mortality within a year of age, under uniform deaths, a constant force and Balducci's assumption."""

from typing import NamedTuple

from solutions.errors import DataError
from solutions.working import PROBABILITY, Working
from solutions.working.algebra import Algebra
from solutions.working.display import fixed


class Assumption(NamedTuple):
    """`survival` is to age x + t, and `dying` is between x + a and x + b for a life aged x + a."""

    name: str
    definition: str
    survival: str
    log_survival: str
    dying: str
    force: str
    why: str


ASSUMPTIONS = {
    "uniform": Assumption(
        "a uniform distribution of deaths",
        r"{}_t q_x = t \, q_x",
        "1 - t*q",
        "log(1 - t*q)",
        "(b - a)*q/(1 - a*q)",
        "q/(1 - t*q)",
        "With uniform deaths, the chance of surviving falls in a straight line through the year.",
    ),
    "constant": Assumption(
        "a constant force of mortality",
        r"{}_t q_x = 1 - e^{-\mu t}",
        "(1 - q)^t",
        "t*log(1 - q)",
        "1 - (1 - q)^(b - a)",
        "-log(1 - q)",
        r"With a constant force, $e^{-\mu} = 1 - q_x$, so the chance of surviving is a power of $1 - q_x$.",
    ),
    "balducci": Assumption(
        "Balducci's assumption",
        r"{}_{1-t} q_{x+t} = (1 - t) \, q_x",
        "(1 - q)/(1 - (1 - t)*q)",
        "log(1 - q) - log(1 - (1 - t)*q)",
        "(b - a)*q/(1 - (1 - b)*q)",
        "q/(1 - (1 - t)*q)",
        "Balducci's assumption is about the rest of the year, so divide the chance of surviving the whole year by that "
        "of surviving the rest of it.",
    ),
}
FINE = PROBABILITY.to_places(4)


def others(key: str) -> list[tuple[str, str, str]]:
    """The mistakes of taking another assumption for this one: a name, that assumption's key, and an explanation."""
    wanted = ASSUMPTIONS[key].name
    return [
        (f"{name}_for_{key}", name, f"That follows from {other.name}, not from {wanted}.")
        for name, other in ASSUMPTIONS.items()
        if name != key
    ]


def part_of_year(w: Working) -> None:
    """Add `dying_KEY` for each assumption."""
    if not w["start"] < w["end"]:
        raise DataError("end", "must be after start; both are fractions of the year of age")
    if w["table_q"] == 1:
        raise DataError("table_q", "must be below 1, or only uniform deaths leaves anyone alive within the year")
    w.given(table_q="q_x", start="s", end="t")
    age = f"x + {fixed(w['start'])}" if w["start"] else "x"
    symbol = f"{{}}_{{{fixed(w['end'] - w['start'])}}} q_{{{age}}}"
    for key, assumption in ASSUMPTIONS.items():
        for end, letter in (("start", "s"), ("end", "t")):
            title = f"the chance of surviving to age $x + {letter}$ under {assumption.name}"
            w.step(f"{key}_to_{end}", _in_fields(assumption.survival, end), FINE, f"{{}}_{letter} p_x", title)
            opening = f"The period runs from age $x + s$ to age $x + t$. {assumption.why}"
            w.why(opening if end == "start" else "Do the same for the end of the period.")
        title = f"the chance of dying in the period under {assumption.name}"
        w.step(f"dying_{key}", f"1 - {key}_to_end / {key}_to_start", FINE, symbol, title)
        w.why("The life is known to have reached the start, so the chance of surviving the period is a ratio.")
        for name, other, explanation in others(key):
            w.mistake(name, _in_fields(ASSUMPTIONS[other].dying), explanation)
        explanation = "That is for a life aged exactly $x$. This one is known to have reached the start of the period."
        w.mistake("not_conditional", f"{key}_to_start - {key}_to_end", explanation)
        w.mistake("survival_for_death", f"1 - dying_{key}", "That is the chance of surviving the period.")


def force(a: Algebra, key: str) -> None:
    assumption = ASSUMPTIONS[key]
    a.step(
        "survival",
        assumption.survival,
        "{}_t p_x",
        "the chance of surviving to age $x + t$",
        result=assumption.survival,
        lines=[],
    )
    a.w.why(assumption.why)
    a.step(
        "force",
        "-diff(log(survival), t)",
        r"\mu_{x+t}",
        "the force of mortality",
        result=assumption.force,
        lines=[f"-diff({assumption.log_survival}, t)"],
    )
    a.w.why("The force of mortality is minus the slope of the log of the chance of surviving.")
    for name, other, explanation in others(key):
        a.mistake(name, ASSUMPTIONS[other].force, explanation)
    a.mistake("density_for_force", "force * survival", "That is the density. Divide it by the chance of surviving.")


def _in_fields(formula: str, time: str = "") -> str:
    fields = {"q": "table_q", "a": "start", "b": "end", "t": time}
    return "".join(fields.get(character, character) for character in formula)
