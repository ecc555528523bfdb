"""Marking a whole task: each result that it calls for is marked from its share of the one script."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.values import cells
from solutions.working.display import capital, listed, typed
from tutor.marking.history import Answered, History, Marked
from tutor.marking.mark import Mark, Verdict
from tutor.marking.numbers.scripts import mark_numbers, mark_statements
from tutor.marking.numbers.shares import Shares
from tutor.questions import Part
from tutor.questions.kinds import labelled

_UNMATCHED = (
    "Those values could not be matched with their rows. Give each on a line of its own, after its time or name."
)


def mark_task(
    part: Part, text: str, earlier: Mapping[str, Answered], method_marks: bool
) -> tuple[Mark, dict[str, Answered]]:
    """The mark, and what later parts may carry forward from each result."""
    if len(part.results) == 1:
        mark, answered = _only_result(part, text, earlier, method_marks)
        return mark, {part.id: answered} if answered else {}
    shares = Shares(part, text, {result.id: History(part.working, result.id, earlier) for result in part.results})
    marks: dict[Part, Mark | None] = {}
    carried: dict[str, Answered] = {}
    for result in part.results:
        history = History(part.working, result.id, {**earlier, **carried})
        marks[result], answered = _result(result, text, shares, history, method_marks) or (None, None)
        carried.update({result.id: answered} if answered else {})
    if not any(marks.values()):
        raise Unreadable(f"No answer could be found. Label each result, as in: {labelled(part.results[0].ask, '2.35')}")
    return _together(part, _with_implied(marks), carried), carried


def _only_result(part: Part, text: str, earlier: Mapping[str, Answered], method_marks: bool) -> Marked:
    """As any numeric part is marked, unless reading it as a task gives more."""
    (result,), history = part.results, History(part.working, part.id, earlier)
    plainly: Marked | Unreadable
    try:
        if (plainly := mark_numbers(result, text, history, method_marks))[0].full:
            return plainly
    except Unreadable as fault:
        plainly = Unreadable(_UNMATCHED) if result.cells and re.match(r"That is \d+ value", fault.reason) else fault
    with suppress(Unreadable):
        as_task = _result(result, text, Shares(part, text, {part.id: history}), history, method_marks)
        if as_task and as_task[0].score > (0 if isinstance(plainly, Unreadable) else plainly[0].score):
            return as_task
    if isinstance(plainly, Unreadable):
        raise plainly
    return plainly


def _result(result: Part, text: str, shares: Shares, history: History, method_marks: bool) -> Marked | None:
    """None if the script has nothing for this result."""
    step = result.working.steps[result.id]
    share, is_claimed, words = shares.of(step), shares.is_claimed(step), step.undefined or "undefined"
    if not is_claimed and words in text.lower():
        with suppress(Unreadable):
            return mark_numbers(result, "; ".join([words] * len(cells(step.value))), history, method_marks)
    marked, fault = None, None
    try:
        marked = mark_statements(result, shares.chains, share, history, method_marks) if share.all else None
    except Unreadable as error:
        fault = Unreadable(f"{capital(result.ask.prompt)}: {error.reason}")
    if marked and marked[0].full:
        return marked
    with suppress(Unreadable):
        if found := shares.second_look(step):
            again = mark_numbers(result, found, history, method_marks)
            was_judged = marked and marked[1] and again[1] and marked[1].value == again[1].value and marked[0].mistake
            if again[0].full and not was_judged:
                return again
    if marked and marked[0].unfinished and step in shares.stated:
        marked = _as_a_mistake(mark_numbers(result, shares.stated[step], history, method_marks), marked)
    if fault and is_claimed:
        raise fault
    return marked if marked and (is_claimed or marked[0].score or not marked[0].unfinished) else None


def _as_a_mistake(answer: Marked, working: Marked) -> Marked:
    """A step on the way that is given as the result, such as limits left on the log scale, may be a known mistake."""
    mark, carried = answer
    if not mark.mistake:
        return working
    score = max(mark.score, working[0].score)
    return answer if score == mark.score else (replace(mark, verdict="partial", score=score), carried)


def _with_implied(marks: Mapping[Part, Mark | None]) -> dict[Part, Mark | None]:
    """A single number that is not stated is taken as right if a result that rests on it is."""
    right = [result for result, mark in marks.items() if mark and mark.verdict == "correct"]
    implied = {name for result in right for name in result.working.steps[result.id].ancestors}
    return {
        result: Mark("correct", result.marks, result.marks, "State this too: an examiner will look for it.")
        if result.id in implied and len(cells(result.working[result.id])) == 1 and (mark is None or mark.unfinished)
        else mark
        for result, mark in marks.items()
    }


def _together(part: Part, marks: Mapping[Part, Mark | None], carried: Mapping[str, Answered]) -> Mark:
    given = [mark for mark in marks.values() if mark]
    short = [mark for mark in given if not mark.full]
    missing = [result.ask.prompt for result, mark in marks.items() if not mark]
    score = sum(mark.score for mark in given)
    verdict: Verdict = "follow-through" if any(mark.verdict == "follow-through" for mark in given) else "correct"
    if short or missing:
        verdict = "partial" if score else "incorrect"
    settled = [result for result, mark in marks.items() if mark and mark.full]
    right = [result.ask.prompt for result, mark in marks.items() if mark and mark.verdict == "correct"]
    notes = [f"Full marks for {listed(right)}."] * bool(right and score < part.marks)
    notes += _remarks(marks)
    notes += [f"No answer was found for {listed(missing)}."] * bool(missing)
    first = next((mark for mark in short if mark.mistake), short[0] if short else given[0])
    return replace(
        Mark(verdict, score, part.marks, " ".join(notes), first.mistake),
        too_coarse=bool(short) and not missing and all(mark.too_coarse for mark in short),
        bad_line=next((mark.bad_line for mark in short if mark.bad_line), None),
        stages=tuple(stage for mark in short for stage in mark.stages),
        unfinished=bool(missing or short) and all(mark.unfinished for mark in short),
        settled=tuple(
            labelled(r.ask, typed(r.working.steps[r.id], carried[r.id].value)) for r in settled if r.id in carried
        ),
    )


def _remarks(marks: Mapping[Part, Mark | None]) -> Sequence[str]:
    """What is said of each result, once for those of which the same is said."""
    about: dict[str, list[str]] = {}
    for result, mark in marks.items():
        if mark and (mark.feedback or not mark.full):
            about.setdefault(mark.feedback or "That is not right.", []).append(result.ask.prompt)
    return [f"{capital(listed(names))}: {feedback}" for feedback, names in about.items()]
