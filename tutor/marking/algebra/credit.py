"""What an audited script has shown, and the stages that it earns short of full marks."""

import math
from dataclasses import replace
from functools import cached_property

from solutions.formula.tree import names
from solutions.working.steps import Step
from tutor.marking.algebra.audit import Audit
from tutor.marking.algebra.ledger import Slip, without_constants
from tutor.marking.algebra.real_steps import RealSteps
from tutor.marking.algebra.scope import step_named
from tutor.marking.algebra.sides import Side
from tutor.marking.algebra.values import algebra_of
from tutor.marking.numbers.rules import Finding
from tutor.marking.stages import HALF, Stage, stages_of


class Credit:
    def __init__(self, audit: Audit, *, cites_result: bool) -> None:
        """A script `cites_result` if it goes on to say that it has reached the one that the question states."""
        self.audit, self.found, self.target, self.cites_result = audit, audit.found, audit.target, cites_result
        self.algebraic, self.values = algebra_of(audit.target), audit.links.base
        self.real = RealSteps(self.values, self.target, audit.reader.leading)
        self.stages = stages_of(audit.part)
        self.earlier = {s.name for s in audit.part.steps if s.printed and s.algebraic and s is not self.target}
        """The part's own steps before the target."""

    def is_right(self, side: Side) -> bool:
        """Is it the target as it stands, with no appeal to the question's facts?"""
        return side.is_explicit and self.values.agree(side.tree, self.values.step(self.target.name), self.target)

    @cached_property
    def right(self) -> list[Side]:
        return list(filter(self.is_right, self.found.answers))

    @cached_property
    def finished(self) -> bool:
        """A result that the question states need not be copied out again."""
        if any(not self.algebraic.form or self.algebraic.form.holds(side.tree) for side in self.right):
            return True
        is_reached = self.cites_result or (self.found.verifies and self.algebraic.unknown is not None)
        return self.algebraic.stated and is_reached and self._worked_on_target

    @cached_property
    def worked(self) -> bool:
        """Is there a real step towards the result?"""
        return (
            bool(self.found.reached & self.earlier)
            or self.found.sets_up
            or self.real.in_inputs(self.found)
            or self._worked_on_target
            or any(self.real.in_identity(head, side) for head, side in self.found.identities)
        )

    @property
    def complete(self) -> bool:
        """Where the model answer itself has no line before the result, none is needed."""
        return not self.found.slips and self.finished and ((self.algebraic.direct and not self.earlier) or self.worked)

    def earned(self, wrong: Side | None, diagnosis: Finding) -> list[Stage]:
        """`wrong` is the final answer, if that is wrong, and `diagnosis` is of that."""
        slips = self.found.slips
        if wrong and all(self._is_satisfied(slip, wrong) for slip in slips[1:]):
            has_lines = any(slip.side is not wrong for slip in slips) or self._slipped_from_a_true_form
            is_telling = not self.audit.shown and bool(names(wrong.tree))  # a bare 0 or 1 may be a guess
            if diagnosis.mistake and (is_telling or has_lines or self.worked):
                return self._all_but(self.found.slipped & self.earlier or set(diagnosis.rules))
            if slips and self._is_carried(slips[0], wrong):
                return self._all_but({slips[0].step.name} if slips[0].step else set())
        if stages := self._reached():
            return stages
        is_bare_result = self.finished and not slips and not self.algebraic.stated
        marks = min(self.stages[-1].marks, self.stages[0].marks, self.audit.part.marks // (2 * HALF) * HALF)
        return [replace(self.stages[-1], marks=marks)] if is_bare_result and marks else []

    def _reached(self) -> list[Stage]:
        """A sound line implies the stages before it. A real step earns at least the first."""
        steps, slipped = self.audit.part.working.steps, self.found.slipped
        done = {name for step in self.found.reached - {self.target.name} for name in (step, *steps[step].ancestors)}
        is_under_way = self._worked_on_target or self._slipped_from_a_true_form
        done |= self.target.ancestors if is_under_way else set()
        sound = [stage for stage in self.stages[:-1] if not stage.covers(slipped)]
        earned = [stage for stage in sound if stage.steps and stage.steps[-1].name in done]
        return earned or [stage for stage in sound if stage is self.stages[0] and (is_under_way or self.worked)]

    def _all_but(self, steps: set[str]) -> list[Stage]:
        lost = [stage for stage in self.stages if stage.covers(steps)] or self.stages[-1:]
        first = self.stages.index(lost[0])
        return [replace(stage, followed=i > first) for i, stage in enumerate(self.stages) if stage not in lost]

    @cached_property
    def _worked_on_target(self) -> bool:
        own = (step for step in self.audit.reader.leading if step is self.target or step.name in self.earlier)
        solving = [step for step in own if algebra_of(step).unknown]
        if any(self.real.in_equation(*equation, step) for equation in self.found.equations for step in solving):
            return True
        return not self.algebraic.unknown and any(map(self.real.in_form, dict.fromkeys(self.found.forms)))

    @property
    def _slipped_from_a_true_form(self) -> bool:
        """As in `f = -S'(t) = ...`, or in simplifying what was already right."""
        slip, forms = next(iter(self.found.slips), None), self.found.forms
        if slip is None or slip.step is not self.target or slip.before is None or slip.before.tree not in forms:
            return False
        return slip.before.is_explicit or (not step_named(slip.before.tree) and self._is_near(slip.side, self.target))

    def _is_near(self, side: Side, step: Step) -> bool:
        """Has it most of the step's symbols?"""
        used, wanted = {*names(self.values.of(side.tree))} - side.free, {*names(step.value)}
        return bool(used) and len(wanted - used) <= (len(wanted) // 3 if side.is_explicit else 1)

    def _is_carried(self, slip: Slip, answer: Side) -> bool:
        """Does the answer follow from the slip, and is the slip more than a guess?"""
        if slip.side is answer:
            return False
        if slip.step is None:
            solves = self.algebraic.unknown and slip.before
            is_real = solves and slip.before and self.real.in_equation(slip.before.tree, slip.side.tree, self.target)
            return bool(is_real) and self._is_satisfied(slip, answer)
        own, side = self.audit.links.own, slip.side
        has_method = slip.step is not self.target or not side.is_explicit or self.real.resembles(side.tree)
        follows = own.equal(without_constants(answer, self.target), own.step(self.target.name), self.target)
        follows |= len(self.found.slips) > 2 and self.algebraic.unknown is not None
        return follows and self._is_near(side, slip.step) and (has_method or self.worked)

    def _is_satisfied(self, slip: Slip, answer: Side) -> bool:
        """Is this false line an equation that the student's own solution satisfies, but for a sign?"""
        if not self.algebraic.unknown or slip.side is answer:
            return self.algebraic.unknown is not None and self.found.answers[:1] == [answer]
        own = self.values.after(self.target, answer.tree)
        left, right = (own.print_of(own.solved(own.of(side.tree))) for side in (slip.before or answer, slip.side))
        return all(math.isclose(abs(x), abs(y), abs_tol=1e-9) for x, y in zip(left, right, strict=True))
