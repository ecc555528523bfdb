"""Marking a choice, which may be a conclusion that follows from the student's own numbers."""

from solutions.working.replay import replay
from tutor.marking.history import History
from tutor.marking.mark import Mark
from tutor.marking.reading.answers import read_choices
from tutor.questions import Part


def mark_choice(part: Part, text: str, history: History) -> Mark:
    """Where several options are right, each wrong one chosen cancels a right one."""
    options, marks = part.options, part.marks
    by_key = [i for i, option in enumerate(options) if option.outcome == text.strip() and len(text.strip()) > 1]
    picked = [options[i] for i in by_key or sorted(_positions(part, text))]
    wrong = [option for option in picked if not option.correct]
    wanted = sum(option.correct for option in options)
    if not wrong and len(picked) == wanted:
        return Mark("correct", marks, marks, " ".join(option.reason for option in picked if option.outcome is None))
    if wrong and wrong[0].outcome is not None:
        routes = [route for route in (history.right_route(), *history.wrong_routes()) if route]
        if any(replay(part.working, part.id, route) == wrong[0].outcome for route in routes):
            return Mark("follow-through", marks, marks, "This follows from your own figures, so it earns its marks.")
    share = max(len(picked) - 2 * len(wrong), 0) / wanted
    reasons = [option.reason if wanted == 1 else f"{option.letter}: {option.reason}" for option in wrong]
    feedback = " ".join(reasons) or "Right as far as it goes, but there is more to choose."
    mistake = next((option.mistake for option in wrong if option.mistake), None)
    return Mark("partial" if share else "incorrect", round(marks * share, 2), marks, feedback, mistake)


def _positions(part: Part, text: str) -> frozenset[int]:
    texts = part.choices
    if len(text) > 12 and text not in texts and any("$" in option for option in texts):
        from tutor.rendering.plain import plain_text

        texts = [plain_text(option) for option in texts]
    return read_choices(text, texts, several=part.takes.several)
