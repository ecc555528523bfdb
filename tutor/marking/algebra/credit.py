"""What an audited script has shown, and the stages that it earns short of full marks."""

from functools import cached_property

from solutions.formula.build import ZERO
from solutions.formula.tree import Expr, names, substitute
from solutions.working.steps import Step
from tutor.marking.algebra.audit import Audit, Slip, without_constants
from tutor.marking.algebra.sides import Side, is_explicit
from tutor.marking.algebra.values import algebra_of
from tutor.marking.numbers.rules import Finding
from tutor.marking.stages import Stage, stages_of


class Credit:
    def __init__(self, audit: Audit, *, cites_result: bool) -> None:
        """A script `cites_result` if it ends by saying that it has reached the one that the question states."""
        self.cites_result = cites_result
        self.audit, self.target, self.real = audit, audit.target, audit.real
        self.algebraic, self.values = algebra_of(audit.target), audit.links.base
        self.stages = stages_of(audit.part)
        self.own_steps = {step.name for step in audit.part.steps if step.printed and step.algebraic} - {
            self.target.name
        }

    @cached_property
    def right(self) -> list[Side]:
        """The answers that are the target as they stand."""
        return list(filter(self.is_right, self.audit.answers))

    def is_right(self, side: Side) -> bool:
        return side.is_explicit and self.values.agree(side.tree, self.values.step(self.target.name), self.target)

    @cached_property
    def finished(self) -> bool:
        form = self.algebraic.form
        return any(not form or form.holds(side.tree) for side in self.right) or self._is_verified

    @cached_property
    def worked(self) -> bool:
        """Is there a real step towards the result?"""
        audit = self.audit
        return (
            bool(audit.reached & self.own_steps)
            or self._worked_on_target
            or self.real.in_inputs(audit.reached)
            or any(self.real.in_identity(head, side) for head, side in audit.identities)
            or audit.sets_up
        )

    @property
    def needs_no_working(self) -> bool:
        """The model answer itself shows none."""
        return self.algebraic.direct and not self.own_steps

    def earned(self, answer: Side | None, diagnosis: Finding, *, shown: bool) -> list[Stage]:
        """`answer` is the last that was given. Unless working must be `shown`, a known mistake implies the rest."""
        audit, final = self.audit, self.stages[-1]
        is_one = len(audit.slips) <= 1 or (
            answer is not None and all(self._holds(slip, answer) for slip in audit.slips)
        )
        if answer and is_one and not self.right_after_slip:
            if diagnosis.mistake and (not shown or self.worked or self._has_lines(answer)):
                return self._all_but(set(diagnosis.rules))
            if audit.slips and self._is_carried(audit.slips[0], answer):
                return self._all_but({slip.step.name for slip in audit.slips if slip.step})
        slipped = {slip.step.name for slip in audit.slips if slip.step}
        done = audit.reached - {self.target.name}
        done |= {name for step in done for name in audit.part.working.steps[step].ancestors}
        done |= self.target.ancestors if self._worked_on_target or self._slipped_in_simplifying else set()
        earned = [s for s in self.stages[:-1] if s.steps and s.steps[-1].name in done and not s.covers(slipped)]
        first = self.stages[0]
        if (
            not earned
            and first is not final
            and not first.covers(slipped)
            and (self.worked or self._slipped_in_simplifying)
        ):
            earned = [first]
        if not earned and self.finished and not audit.slips and not self.algebraic.stated:
            return [final] if 2 * final.marks <= audit.part.marks else [first] * (first is not final)
        return earned

    @property
    def right_after_slip(self) -> bool:
        """The right answer does not follow from a slip."""
        return bool(self.audit.slips) and bool(self.audit.answers) and self.audit.answers[-1] in self.right

    @cached_property
    def _worked_on_target(self) -> bool:
        solving = [
            s
            for s in self.audit.reader.leading
            if algebra_of(s).unknown and s.name in (self.target.name, *self.own_steps)
        ]
        if any(self.real.in_equation(*equation, step) for equation in self.audit.equations for step in solving):
            return True
        return not self.algebraic.unknown and any(map(self.real.in_form, dict.fromkeys(self.audit.forms)))

    @property
    def _slipped_in_simplifying(self) -> bool:
        """A true form of the target leads straight into a slip, which still has the method's pieces in it."""
        return any(
            slip.step is self.target
            and slip.before
            and slip.before.tree in self.audit.forms
            and not slip.before.run.text.isalpha()
            and (slip.before.is_explicit or (len(set(self.audit.forms)) > 1 and self._is_near(slip.side, self.target)))
            for slip in self.audit.slips[:1]
        )

    @property
    def _is_verified(self) -> bool:
        """A stated result need not be copied out, and a stated solution may be shown to make the score zero."""
        unknown = self.algebraic.unknown
        if self.algebraic.stated and self.cites_result and self._worked_on_target:
            return True
        zeros = (left for left, right in self.audit.equations if right == ZERO and is_explicit(left) and names(left))
        return bool(self.algebraic.stated and unknown) and any(unknown not in names(left) for left in zeros)

    def _all_but(self, steps: set[str]) -> list[Stage]:
        lost = [stage for stage in self.stages if stage.covers(steps)] or self.stages[-1:]
        return [stage for stage in self.stages if stage not in lost]

    def _has_lines(self, answer: Side) -> bool:
        return any(slip.side is not answer for slip in self.audit.slips) or len(set(self.audit.forms)) > 1

    def _is_near(self, side: Side, step: Step) -> bool:
        """Is it in the right symbols, but for one at most?"""
        used, wanted = set(names(self.values.of(side.tree))) - side.free, set(names(step.value))
        return (
            bool(used & wanted)
            and len(wanted - used) <= 1
            and not is_explicit(side.tree)
            or (bool(used) and len(wanted - used) <= len(wanted) // 3)
        )

    def _is_carried(self, slip: Slip, answer: Side) -> bool:
        """Does the answer follow from the slip, and is the slip more than a guess?"""
        own, unknown = self.audit.links.own, self.algebraic.unknown
        if slip.side is answer:
            return False
        given = without_constants(answer, self.target)
        if slip.step:
            is_method = self._is_near(slip.side, slip.step) and (
                slip.step is not self.target or self._has_method(slip.side.tree)
            )
            return is_method and own.equal(given, own.step(self.target.name), self.target)
        if not (unknown and slip.before and self.real.in_equation(slip.before.tree, slip.side.tree, self.target)):
            return False
        return self._holds(slip, answer)

    def _holds(self, slip: Slip, answer: Side) -> bool:
        """Is this false line an equation that the student's own solution satisfies?"""
        if not (unknown := self.algebraic.unknown) or slip.side is answer:
            return bool(unknown)
        own = self.values.after(self.target, answer.tree)
        left, right = (own.solved(own.of(side.tree)) for side in (slip.before or answer, slip.side))
        return own.equal(right, left)

    def _has_method(self, tree: Expr) -> bool:
        return self.worked or not is_explicit(tree) or self.real.has_landmark(tree)
