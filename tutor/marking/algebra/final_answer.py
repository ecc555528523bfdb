"""Which formula in a script is its final answer."""

import re

from solutions.formula.reading.reader import read_formula
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.tree import names
from tutor.marking.algebra.credit import Credit
from tutor.marking.algebra.scope import steps_in
from tutor.marking.algebra.sides import Side

_CONSTANTS = re.compile(r"const|[cCkKA](?:_\d)?")


def final_answer(credit: Credit) -> Side | None:
    """The last that is given. If there is none, and the script ends in one that cannot be read, that is refused.

    Where no working is asked for, a right answer counts under any label.
    """
    found, shown = credit.found, credit.audit.shown
    right = credit.right or [end for end in found.ends if not shown and credit.is_right(end)]
    wrong = [slip.side for slip in found.slips if slip.side in found.answers]
    if right and not (wrong and wrong[-1].run.start > right[-1].run.start):
        return right[-1]
    if found.answers:
        return found.answers[-1]
    for offer in reversed(found.offered):
        side = credit.audit.reader.read(offer.run) if offer.free else offer
        is_last = bool(found.last) and offer is found.last[-1]
        if side.is_explicit and not _unknown_names(side, credit):
            if names(side.tree) or not names(credit.target.value) or found.offered == [offer]:
                return side if not shown or (is_last and offer not in found.ends) else None
        elif is_last and side.fault and side.typed is None:
            raise side.fault
        elif is_last and side.is_explicit and (not shown or len(found.last) == 1 or found.forms):
            raise _unknown_symbol(side, credit)
    if len(found.last) > 1 and found.last[0].trees and steps_in(found.last[0].tree) and found.last[-1] in found.skipped:
        raise found.last[-1].fault or Unreadable("There is no formula here.")
    if not found.has_formulas:
        raise next((side.fault for side in found.last if side.fault), Unreadable("There is no formula here.", 0))
    end = found.ends[-1] if found.ends and not shown and not found.reached else None
    return end if end and end.is_explicit and not end.free else None


def _unknown_names(side: Side, credit: Credit) -> set[str]:
    """A likelihood, or its log, may have an arbitrary constant."""
    return {name for name in side.free if not (credit.algebraic.up_to and _CONSTANTS.fullmatch(name))}


def _unknown_symbol(side: Side, credit: Credit) -> Unreadable:
    symbols = tuple(credit.algebraic.notation.symbols)
    try:
        read_formula(side.run.text, symbols)
    except Unreadable as fault:
        if not credit.audit.scope.own and "is not a symbol" in fault.reason:
            return fault.shifted(side.run.start)
    name = min(_unknown_names(side, credit))
    return Unreadable(f'"{name}" is not a symbol here. The symbols in use are {", ".join(symbols)}.', side.run.start)
