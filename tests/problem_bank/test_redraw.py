"""What a code means depends on nothing but the code."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

import tutor
from problem_bank.catalogue import load
from solutions.working import NUMBER, Method


def with_more_marking(kind):
    """The type, with a rounded step, a close mistake and an unruly convention added wherever they can be."""

    def solver(w):
        kind.method.solver(w)
        for step in [s for s in w.steps.values() if s.printed and s.quantity.rounded and isinstance(s.value, float)]:
            w.mistake("close", f"{step.name} + 0.004", "Added later.", step=step.name)
            w.convention("unruly", f"3 * {step.name}", "Added later.", step=step.name)
        w.step("later", "1 / 3", NUMBER, "x", "a later step")

    return replace(kind, method=Method(kind.method.fields, solver))


@pytest.mark.parametrize("name", ["trial-binary", "matched-pairs", "sample-size-binary", "non-compliance", "two-state"])
def test_adding_to_a_types_marking_leaves_its_codes_alone(name):
    for code in (f"{name}:{seed}" for seed in range(6)):
        assert with_more_marking(load(name)).drawn(code).data == tutor.question(code).data


def test_a_type_that_is_not_frozen_would_have_changed():
    kind = replace(load("matched-pairs"), name="unreleased")
    codes = [f"matched-pairs:{seed}" for seed in range(6)]
    assert [with_more_marking(kind).drawn(code).data for code in codes] != [kind.drawn(code).data for code in codes]


def test_a_misspelt_convention_cannot_be_ruled_out():
    kind = replace(load("log-rank"), write=lambda q: q.ask("chi_square", 2, "Test.", rules_out=["hypergeometrik"]))
    with pytest.raises(LookupError, match="hypergeometrik"):
        kind.drawn("log-rank:1")


SPOILT = """
import json, threading, time, tutor
from solutions.formula.algebra import closed_forms
def refuse(*_):
    raise RuntimeError("can't start new thread")
threading.Thread.start = time.process_time = refuse
{}
q = tutor.question("likelihood-mle:1")
print(json.dumps([q.data, [part.answer for part in q.parts]]))
"""


def spoilt(more):
    return subprocess.run([sys.executable, "-c", SPOILT.format(more)], capture_output=True, encoding="utf-8")


def test_a_code_needs_no_thread_no_clock_and_no_allowance_of_effort():
    q, done = tutor.question("likelihood-mle:1"), spoilt("closed_forms.attempt.__defaults__ = (0,)")
    assert json.loads(done.stdout) == [q.data, [part.answer for part in q.parts]]


@pytest.mark.parametrize("error", ["MemoryError", "RecursionError", "ValueError"])
def test_a_fault_in_the_algebra_is_reported_and_never_gives_another_question(error):
    done = spoilt(f"def fail(*_, **__):\n    raise {error}\nclosed_forms.sympy.together = fail")
    assert (done.stdout, done.stderr.splitlines()[-1]) == ("", error)
