"""The value of every mistake and convention is pinned, since a marker that lists them cannot check them.

The exam style's working is used, since it has every step. tests/solutions/shared/test_mistakes.py works the shared
ones independently.
"""

import json
from pathlib import Path

import tutor
from problem_bank import frozen
from solutions.formula.calculus import resolved
from solutions.formula.numerics.floating import approximate
from solutions.formula.numerics.points import points
from solutions.formula.reading.spelling import is_indexed
from solutions.formula.tree import names
from solutions.formula.values import cells
from solutions.working.replay import Route, replay

PINS = Path(__file__).parent / "pins" / "mistakes"
SEARCHED, SEEDS_PINNED = 120, 2
PLAIN = (int, float, str)


def numbers(step, value):
    """A formula is known by its value at one point, whatever its layout."""
    if step.algebraic and value is not None:
        formula = resolved(value)
        symbols = [name for name in names(formula) if "#" not in name]
        first, second = points(symbols, step.algebraic.notation.domains, 2)
        try:
            value = approximate(formula, {n: [x, second[n]] if is_indexed(n) else x for n, x in first.items()})
        except TypeError:  # an indexed symbol outside any sum
            value = approximate(formula, first)
    return " ".join(f"{x:.6g}" if isinstance(x, float) else str(x) for x in cells(value)[:6] if type(x) in PLAIN)


def values(q):
    """By "step mistake": what the step becomes, or the next step that can be told if its own value cannot."""
    w, found = q.working, {}
    for step in w.steps.values():
        told = [step, *(later for later in w.steps.values() if step.name in later.ancestors)]
        for name, way in (step.mistakes | {f"({name})": way for name, way in step.conventions.items()}).items():
            results = (numbers(each, replay(w, each.name, Route(rules={step.name: way.rule}))) for each in told)
            found[f"{step.name} {name}"] = next(filter(None, results), "")
    return found


def test_mistakes_and_conventions_keep_their_values(name, sweep, request):
    path = PINS / f"{name}.json"
    if request.config.getoption("--write-pins") and not sweep:
        record(name, path)
    pinned = json.loads(path.read_text(encoding="utf-8"))
    seeds = sorted({seed for cases in pinned.values() for seed in cases})
    now = {
        seed: values(tutor.question(f"{name}:{seed}:exam"))
        for seed in (map(str, range(SEARCHED // 3)) if sweep else seeds)
    }
    assert {key for found in now.values() for key in found} <= set(pinned), "pin the new ones with --write-pins"
    if not sweep:
        assert {key: {seed: now[seed].get(key) for seed in cases} for key, cases in pinned.items()} == pinned


def record(name, path):
    pinned = {}
    for seed in range(SEARCHED):
        for key, value in values(tutor.question(f"{name}:{seed}:exam")).items():
            if len(cases := pinned.setdefault(key, {})) < SEEDS_PINNED:
                cases[seed] = value
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(pinned[key])}" for key in sorted(pinned))
    path.write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")


def test_what_the_redraw_sees_is_frozen(name, request):
    path = frozen.FOLDER / f"{name}.txt"
    if request.config.getoption("--write-pins") and not path.exists():
        workings = (tutor.question(f"{name}:{seed}").working for seed in range(1000))
        seen = {line for w in workings for step in w.steps.values() for line in frozen.features(step)}
        path.write_text("".join(f"{line}\n" for line in sorted(seen)), encoding="utf-8")
    assert path.is_file()
