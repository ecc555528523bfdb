"""What the redraw may see of each released type, so that marking can improve without changing what a code means.

A type's file lists the steps that were rounded, and the mistakes and conventions that were known, when it was released.
Whatever has been added since is hidden from the redraw. A type with no file yet is seen whole.
"""

from copy import copy
from functools import cache
from pathlib import Path

from solutions.working import Working
from solutions.working.steps import Step

FOLDER = Path(__file__).parent


def features(step: Step) -> list[str]:
    """Each thing about a step that the redraw can act on, as a file lists it."""
    return [
        *[f"rounded {step.name}"] * (step.printed and step.quantity.rounded),
        *(f"mistake {step.name} {name}" for name in step.mistakes),
        *(f"convention {step.name} {name}" for name in step.conventions),
    ]


@cache
def frozen(type_name: str) -> frozenset[str] | None:
    path = FOLDER / f"{type_name}.txt"
    return frozenset(path.read_text(encoding="utf-8").splitlines()) if path.is_file() else None


def frozen_conventions(type_name: str) -> set[str]:
    return {line.split()[-1] for line in frozen(type_name) or () if line.startswith("convention ")}


def as_released(working: Working, type_name: str) -> Working:
    """The same values, with later steps never rounded and later mistakes and conventions left out."""
    if frozen(type_name) is None:
        return working
    view = copy(working)
    view.replays, view.steps = {}, dict(working.steps)
    for name, step in working.steps.items():
        rounded, mistakes, conventions = _seen(type_name, name)
        is_new = step.printed and step.quantity.rounded and not rounded
        if is_new or not (step.mistakes.keys() <= mistakes and step.conventions.keys() <= conventions):
            old = view.steps[name] = copy(step)
            old.hidden |= is_new
            old.mistakes = {key: way for key, way in step.mistakes.items() if key in mistakes}
            old.conventions = {key: way for key, way in step.conventions.items() if key in conventions}
    return view


@cache
def _seen(type_name: str, step: str) -> tuple[set[str], ...]:
    lines = [line.split() for line in frozen(type_name) or ()]
    return tuple(
        {line[-1] for line in lines if line[:2] == [kind, step]} for kind in ("rounded", "mistake", "convention")
    )
