"""Going through a script statement by statement, to find what is false, what is reached and what the answer is."""

from collections.abc import Sequence

from solutions.formula.build import ZERO, is_op
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.tree import Op, Sym, names
from solutions.working.replay import Route
from solutions.working.steps import Step
from tutor.marking.algebra.definitions import defined_by, renames_the_unknown
from tutor.marking.algebra.ledger import Ledger, Slip, without_constants
from tutor.marking.algebra.links import Link, Links
from tutor.marking.algebra.scope import Scope, step_of, steps_in
from tutor.marking.algebra.sides import Side, SideReader, moment_of
from tutor.marking.algebra.statements import Statement
from tutor.marking.algebra.values import Values, algebra_of
from tutor.questions import Part


class Audit:
    """A script, read as starting from one route. After a slip, the rest is judged by what follows from it."""

    def __init__(self, part: Part, route: Route, script: Sequence[Statement], *, shown: bool) -> None:
        """Unless working must be `shown`, a formula on its own at the end is the answer, whatever else it equals."""
        self.part, self.target, self.shown = part, part.working.steps[part.id], shown
        self.scope = Scope(part.working, self.target)
        self.reader = SideReader(self.scope, self.target)
        self.links = Links(self.reader, Values(self.scope, route))
        self.found, self._closing = Ledger(), script[-1]
        self.read: list[tuple[Statement, list[Side]]] = []
        for statement in script:
            self._take(statement)

    def _take(self, statement: Statement) -> None:
        found, sides = self.found, self.reader.sides(statement)
        if renames_the_unknown(sides, self.links):
            sides = self.reader.sides(statement)
        self.read.append((statement, sides))
        found.has_formulas |= any(side.typed and not (statement.is_mention and side.free) for side in sides)
        if statement.hedges and found.last and (statement.is_mention or sides[0].run.text == found.last[0].run.text):
            self._refuse_a_hedge(found.last[-1], sides[-1])
        if statement.is_mention:
            self._mention(statement, sides[0])
        else:
            name = defined_by(statement, sides, self.links)
            found.skipped += [side for side in sides if side.typed is None and side is not name]
            self._chain(statement, [side for side in sides if side is not name], name)
        if not statement.is_mention or statement.concludes:
            found.last = sides

    def _refuse_a_hedge(self, one: Side, other: Side) -> None:
        is_answer = one.is_explicit and one in (*self.found.answers, *self.found.offered)
        if is_answer and other.is_explicit and self.links.between(one, other, None, self.target) == "false":
            raise Unreadable("That gives two answers. Give the one that you mean.", other.run.start)

    def _mention(self, statement: Statement, side: Side) -> None:
        """A formula among words may earn credit, but it is wrong only if it stands alone or is called the answer."""
        found, is_last = self.found, statement is self._closing
        said = self.reader.step_in_words(statement.subject)
        is_offer = statement.concludes and (said is self.target or not (said or (self.shown and statement.subject)))
        step = self.reader.step_worth(side, self.links.own, derivative=statement.is_slope)
        if step is self.target:
            is_meant = (is_last or said is step) and isinstance(side.tree, Op)
            if statement.concludes or statement.hedges or is_meant:
                self._state(step, side)
            else:
                found.forms.append(side.tree)
        elif not side.trees or (is_last and statement.concludes and not (self.shown or found.answers)):
            found.offered += [side] * is_offer
        elif step:
            if not found.slips:
                self._state(step, side)
        elif self._vanishes(side):
            found.equations.append((side.tree, ZERO))
        elif statement.is_slope and side.is_explicit:
            found.identities.append((None, side.tree))
        elif not (statement.bare or statement.subject.endswith("answer")) or side.free or not side.is_explicit:
            found.offered += [side] * is_offer
        elif not found.last or self.links.between(found.last[-1], side, None, None) != "identity":
            self._slip(side, None, self.target)

    def _vanishes(self, side: Side) -> bool:
        """Is it zero at the solution, as any multiple of the score is?"""
        if not side.is_explicit or algebra_of(self.target).unknown not in names(side.tree):
            return False
        return self.links.own.equal(self.links.own.solved(side.tree), ZERO)

    def _chain(self, statement: Statement, sides: list[Side], name: Side | None) -> None:
        """`name` is the side that the statement defines, if there is one. The `claim` is the step that the rest are."""
        usable, head, claim = self._opening(statement, sides, is_definition=name is not None)
        is_slope = statement.is_slope or (name is not None and "'" in name.run.text)
        may_answer = not statement.aside and not (name and statement.defines)
        before: Side | None = None
        for side in usable:
            link = self.links.between(before, side, head, claim) if before else "identity"
            if link == "unchecked" and before and before.is_vague and not side.is_vague:
                before, head, link = None, None, "identity"
            if link == "false":
                self._slip(side, before, claim if claim and self._misstates(head, side, claim) else None)
            elif link != "unchecked":
                if link == "equation" and not (head and claim and algebra_of(claim).unknown):
                    claim = None
                if not claim and (before is None or link == "equation" or not self.found.slips):
                    claim = self._identified(side, link, is_slope=is_slope)
                if claim and (claim is not self.target or may_answer or head):
                    self._state(claim, side)
                if before:
                    self._note(head or before, before, side, link, claim)
                if is_slope and not claim and side.is_explicit:
                    self.found.identities.append((None, side.tree))
            before = before if link == "unchecked" and side.is_vague else side
        self.found.ends += sides[-1:] * may_answer
        is_about_target = claim is self.target or (claim is None and (head is None or bool(head.free)))
        is_law = (
            len(usable) > 1 and bool(usable[0].free) and usable[0].free == usable[-1].free and usable[0].is_explicit
        )
        if may_answer and is_about_target and not (is_law and head) and sides[-1] not in self.found.answers:
            self.found.offered.append(sides[-1])

    def _opening(
        self, statement: Statement, sides: list[Side], *, is_definition: bool
    ) -> tuple[list[Side], Side | None, Step | None]:
        """The sides that can be checked, the first if it is a label, and the step that this or some words name."""
        usable = [side for side in sides if side.trees]
        if len(usable) > 1 and len(usable[0].trees) > 1:
            self.links.between(usable[0], usable[1], None, None)
        if usable and statement.named and (said := self.reader.step_in_words(statement.lead)):
            claim = self.reader.step_worth(usable[0], self.links.own)
            if claim or usable[0].free or self._is_another_variance(usable[0], said):
                return usable, None, claim
            head = Side(usable[0].run, trees=[step_of(said.name)])
            return [head, *usable], head, said
        if is_definition or statement.named or not sides[0].trees:
            return usable, None, None
        if statement.lead.endswith(" of") and not statement.operator:
            return usable[1:], None, None
        return usable, sides[0], self.reader.step_of_head(sides[0])

    def _is_another_variance(self, side: Side, said: Step) -> bool:
        base = self.links.base
        return bool(moment_of(said)) and any(base.equal(base.of(side.tree), v) for _, v in base.laws.values())

    def _identified(self, side: Side, link: Link, *, is_slope: bool) -> Step | None:
        """A side of an equation, such as `u + v`, may be a step, but it is not thereby the solution."""
        step = self.reader.step_worth(side, self.links.own, derivative=is_slope)
        return None if link == "equation" and step and algebra_of(step).unknown else step

    def _misstates(self, head: Side | None, side: Side, claim: Step) -> bool:
        """Is a false side a wrong formula for the step, and not one side of a wrong equation?"""
        if side.tree == ZERO and self.scope.unknowns:
            return False
        if unknown := algebra_of(claim).unknown:
            return unknown not in names(side.tree)
        unknowns = {*self.scope.unknowns} & {*names(claim.value)}
        is_labelled = head is not None and not head.is_explicit
        return claim is self.target or is_labelled or not unknowns or bool(unknowns & {*names(side.tree)})

    def _note(self, first: Side, before: Side, side: Side, link: Link, claim: Step | None) -> None:
        """Keep a true link, for the test of whether there is a real step."""
        found = self.found
        if link == "equation" or steps_in(before.tree) or steps_in(side.tree):
            found.equations.append((before.tree, side.tree))
        if link == "equation":
            return
        found.verifies |= side.tree == ZERO and before.is_explicit and bool(steps_in(first.tree))
        if self.target.name in steps_in(before.tree) and not side.is_explicit and not found.slips:
            found.forms.append(side.tree)
        if side.is_explicit and claim is not self.target:
            match first.typed:
                case Op("Var", (Sym(name),)):
                    found.sets_up |= not self.scope.own.isdisjoint((name, name.replace("_hat", "")))
            if not claim or is_op(first.tree, "neg", "log"):
                found.identities.append((first.tree, side.tree))

    def _state(self, step: Step, side: Side) -> None:
        """Note a side that is true, or follows from the one before, as a form of a step."""
        found, own, algebraic = self.found, self.links.own, algebra_of(step)
        if algebraic.unknown in names(side.tree):
            return
        if step is self.target and not found.slips:
            found.forms.append(side.tree)
        if not side.is_explicit:
            return
        if step is self.target:
            found.answers.append(side)
        if step.name not in found.slipped and own.equal(side.tree, own.step(step.name), step):
            found.reached.add(step.name)
            if algebraic.up_to == "factor" and step is not self.target:
                own.adopt(step, without_constants(side, step))

    def _slip(self, side: Side, before: Side | None, step: Step | None) -> None:
        self.found.slips.append(Slip(side, before, step))
        if step is self.target and side.is_explicit:
            self.found.answers.append(side)
        if step and side.free <= {"const"} and names(value := self.links.own.of(without_constants(side, step))):
            self.links.own = self.links.own.after(step, value)
