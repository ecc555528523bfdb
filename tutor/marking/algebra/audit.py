"""Going through a script statement by statement, to find what is false, what is reached and what the answer is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from solutions.formula.build import ONE, ZERO, is_op
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.tree import Expr, Op, Sym, names, substitute
from solutions.working.replay import Route
from solutions.working.steps import Step
from tutor.marking.algebra.definitions import defined_by, renames_the_unknown
from tutor.marking.algebra.links import Link, Links
from tutor.marking.algebra.real_steps import RealSteps
from tutor.marking.algebra.scope import Scope, step_of, steps_in
from tutor.marking.algebra.sides import Side, SideReader, moment_of
from tutor.marking.algebra.statements import Statement
from tutor.marking.algebra.values import Values, algebra_of
from tutor.questions import Part

_A_DERIVATIVE = re.compile(r"deriv|differentiat|slope|gradient")


@dataclass(frozen=True)
class Slip:
    side: Side
    before: Side | None
    step: Step | None
    """The step that it misstates, if it is not just unequal to the side before."""


class Audit:
    """A script, read as starting from one route. After a slip, the rest is judged by what follows from it."""

    def __init__(self, part: Part, route: Route, script: Sequence[Statement], *, shown: bool) -> None:
        """Unless working must be `shown`, a formula on its own at the end is the answer, whatever else it equals."""
        self.part, self.target = part, part.working.steps[part.id]
        self.scope = Scope(part.working, self.target)
        self.reader = SideReader(self.scope, self.target)
        self.links = Links(self.reader, Values(self.scope, route))
        self.real = RealSteps(self.links.base, self.target, self.reader.leading)
        self.slips: list[Slip] = []
        self.reached: set[str] = set()
        """The steps that are stated in symbols, rightly or as they follow from a slip."""
        self.answers: list[Side] = []
        """Whatever in symbols is said to be the target, right or wrong."""
        self.offered: list[Side] = []
        """The ends of statements that could be meant as the answer, but that cannot be checked or have no label."""
        self.skipped: list[Side] = []
        self.forms: list[Expr] = []
        """True forms of the target."""
        self.equations: list[tuple[Expr, Expr]] = []
        self.identities: list[tuple[Expr | None, Expr]] = []
        """True, and not about any step."""
        self.ends: list[Side] = []
        """The last side of each chain."""
        self.last: list[Side] = []
        self.has_formulas = False
        self.sets_up = False
        """The student names a random variable of their own, and gives its variance."""
        self._closing = None if shown else script[-1]
        for statement in script:
            self._take(statement)

    def _take(self, statement: Statement) -> None:
        sides = self.reader.sides(statement)
        if renames_the_unknown(sides, self.links):
            sides = self.reader.sides(statement)
        self.has_formulas |= any(side.typed and not (statement.is_mention and side.free) for side in sides)
        if statement.hedges and self.last and (statement.is_mention or sides[0].run.text == self.last[0].run.text):
            self._refuse_a_hedge(self.last[-1], sides[-1])
        if statement.is_mention:
            self._mention(statement, sides[0])
        else:
            name = defined_by(statement, sides, self.links)
            self.skipped += [side for side in sides if side.typed is None]
            self._chain(statement, [side for side in sides if side is not name], name)
        if not statement.is_mention or statement.concludes:
            self.last = sides

    def _refuse_a_hedge(self, one: Side, other: Side) -> None:
        if one.is_explicit and other.is_explicit and not other.free and one in (*self.answers, *self.offered):
            if self.links.between(one, other, None, self.target) == "false":
                raise Unreadable("That gives two answers. Give the one that you mean.", other.run.start)

    def _mention(self, statement: Statement, side: Side) -> None:
        """A formula among words may earn credit, but it is wrong only if it stands alone or is called the answer."""
        said = statement.concludes and self.reader.step_in_words(re.sub(r" (?:is|=).*", "", statement.lead))
        is_claim = statement.bare or (said is self.target and not self.answers and " is" in statement.lead)
        if not side.trees:
            self.offered += [side] * statement.concludes
            return
        is_slope = _A_DERIVATIVE.search(statement.lead) is not None
        step = self.reader.step_worth(side, self.links.own, derivative=is_slope)
        if step is self.target and not (statement.concludes or statement.hedges):
            self.forms.append(side.tree)
        elif step is not self.target and statement is self._closing and statement.concludes and not self.answers:
            self.offered.append(side)
        elif step and (step is self.target or not self.slips):
            self._state(step, side)
        elif self._vanishes(side):
            self.equations.append((side.tree, ZERO))
        elif is_slope and side.is_explicit:
            self.identities.append((None, side.tree))
        elif statement.bare and self.last and self.last[-1].trees and self._repeats(side):
            return
        elif statement.bare and not side.free and side.is_explicit:
            self._slip(side, None, self.target)
        elif statement.concludes and (is_claim or not said or said is self.target):
            self.offered.append(side)

    def _vanishes(self, side: Side) -> bool:
        """Is it zero at the solution, as any multiple of the score is?"""
        if not side.is_explicit or algebra_of(self.target).unknown not in names(side.tree):
            return False
        return self.links.own.equal(self.links.own.solved(side.tree), ZERO)

    def _repeats(self, side: Side) -> bool:
        return self.links.between(self.last[-1], side, None, None) == "identity"

    def _chain(self, statement: Statement, sides: list[Side], name: Side | None) -> None:
        """`name` is the side that the statement defines, if there is one."""
        usable, head, claim = self._opening(statement, sides, is_definition=name is not None)
        is_slope = _A_DERIVATIVE.search(statement.lead) is not None or (name is not None and "'" in name.run.text)
        may_answer = not statement.aside and not (name and statement.defines)
        before: Side | None = None
        for side in usable:
            link = self.links.between(before, side, head, claim) if before else "identity"
            if link == "unchecked" and before and before.free and not side.free:
                before, head, link = None, None, "identity"
            if link == "false":
                self._slip(side, before, claim if self._misstates(head, side, claim) else None)
            elif link != "unchecked":
                if link == "equation" and not (head and claim and algebra_of(claim).unknown):
                    claim = None
                if before is None or link == "equation" or not self.slips:
                    claim = claim or self._identified(side, link, is_slope)
                if claim and (claim is not self.target or may_answer or head):
                    self._state(claim, side)
                if before or is_slope:
                    self._note(head or before, before, side, link, claim, is_slope=is_slope)
            before = before if link == "unchecked" and side.free else side
        self.ends += sides[-1:] * may_answer
        is_about_target = claim is self.target or (claim is None and (head is None or bool(head.free)))
        if may_answer and is_about_target and sides[-1] not in self.answers:
            self.offered.append(sides[-1])

    def _opening(
        self, statement: Statement, sides: list[Side], *, is_definition: bool
    ) -> tuple[list[Side], Side | None, Step | None]:
        """The sides that can be checked, the first if it is a label, and the step that this or some words name."""
        usable = [side for side in sides if side.trees]
        if len(usable) > 1 and len(usable[0].trees) > 1:
            self.links.between(usable[0], usable[1], None, None)
        if usable and statement.named and (said := self.reader.step_in_words(statement.lead)):
            claim = self.reader.step_worth(usable[0], self.links.own)
            if claim or self._is_loose(usable[0], said):
                return usable, None, claim
            head = Side(usable[0].run, trees=[step_of(said.name)])
            return [head, *usable], head, said
        if is_definition or statement.named or not sides[0].trees:
            return usable, None, None
        if statement.lead.endswith(" of") and not statement.operator:
            return usable[1:], None, None
        return usable, sides[0], self.reader.step_of_head(sides[0])

    def _note(
        self, first: Side | None, before: Side | None, side: Side, link: Link, claim: Step | None, *, is_slope: bool
    ) -> None:
        """Keep a true link for the test of whether there is a real step."""
        if before and (link == "equation" or steps_in(before.tree) or steps_in(side.tree)):
            self.equations.append((before.tree, side.tree))
        if link == "equation":
            return
        if before and self.target.name in steps_in(before.tree) and not side.is_explicit and not self.slips:
            self.forms.append(side.tree)
        match first and first.typed:
            case Op("Var", (Sym(name),)) if side.is_explicit and claim is not self.target:
                self.sets_up |= name.replace("_hat", "") in self.scope.own
        is_news = not claim or (first is not None and claim is not self.target and is_op(first.tree, "neg", "log"))
        if is_news and side.is_explicit:
            self.identities.append((None if not first or (is_slope and first.is_explicit) else first.tree, side.tree))

    def _identified(self, side: Side, link: str, is_slope: bool) -> Step | None:
        """A side of an equation, such as `u + v`, may be a step, but it is not thereby the solution."""
        step = self.reader.step_worth(side, self.links.own, derivative=is_slope)
        return None if link == "equation" and step and algebra_of(step).unknown else step

    def _is_loose(self, side: Side, said: Step) -> bool:
        """A word such as "variance" may be said of something other than the answer."""
        return bool(side.free) or (
            said is self.target
            and bool(moment_of(said))
            and any(
                self.links.base.equal(self.links.base.of(side.tree), spread)
                for _, spread in self.links.base.laws.values()
            )
        )

    def _misstates(self, head: Side | None, side: Side, claim: Step | None) -> bool:
        """Or is it a false equation, or a false rearrangement?"""
        if claim is None or side.tree == ZERO != claim.value and self.scope.unknowns:
            return False
        if unknown := algebra_of(claim).unknown:
            return unknown not in names(side.tree)
        solved_for = set(self.scope.unknowns) & {*names(claim.value)}
        return not (
            solved_for
            and claim is not self.target
            and (head is None or head.is_explicit)
            and not solved_for & {*names(side.tree)}
        )

    def _state(self, step: Step, side: Side) -> None:
        """Note a side that is true, as a form of a step."""
        own, algebraic = self.links.own, algebra_of(step)
        if step is self.target and not self.slips:
            self.forms.append(side.tree)
        if not side.is_explicit or algebraic.unknown in names(side.tree):
            return
        if step is self.target:
            self.answers.append(side)
        if any(slip.step is step for slip in self.slips):
            if self.slips[-1].step is step and own.equal(side.tree, own.step(step.name), step):
                self.links.own = own.after(step, without_constants(side, step))
        elif own.equal(side.tree, own.step(step.name), step):
            self.reached.add(step.name)
            if algebraic.up_to == "factor" and step is not self.target:
                own.adopt(step, without_constants(side, step))

    def _slip(self, side: Side, before: Side | None, step: Step | None) -> None:
        self.slips.append(Slip(side, before, step))
        if step is self.target and side.is_explicit:
            self.answers.append(side)
        if step and not side.free - {"const"} and names(value := self.links.own.of(without_constants(side, step))):
            self.links.own = self.links.own.after(step, value)


def without_constants(side: Side, step: Step) -> Expr:
    """With the value that changes nothing put for an arbitrary constant."""
    nothing = ONE if algebra_of(step).up_to == "factor" else ZERO
    return substitute(side.tree, dict.fromkeys(side.free, nothing))
