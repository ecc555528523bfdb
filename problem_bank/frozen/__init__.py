"""What the redraw may see of each released type, so that marking can improve without changing what a code means.

A type's file lists the steps that were rounded, and the mistakes and conventions that were known, when it was released.
Whatever has been added since is hidden from the redraw. A type with no file yet is seen whole.
"""

from copy import copy
from dataclasses import replace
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
    if (seen := frozen(type_name)) is None:
        return working
    view = copy(working)
    view.replays = {}
    view.steps = {
        name: step
        if seen.issuperset(features(step))
        else replace(
            step,
            hidden=step.hidden or f"rounded {name}" not in seen,
            mistakes={key: way for key, way in step.mistakes.items() if f"mistake {name} {key}" in seen},
            conventions={key: way for key, way in step.conventions.items() if f"convention {name} {key}" in seen},
        )
        for name, step in working.steps.items()
    }
    return view
