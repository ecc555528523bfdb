"""A Markov model told in words, for the student to draw."""

from problem_bank.exam.sheet import ExamSheet
from solutions.actuarial.states import Model
from solutions.figures import Diagram
from solutions.working.display import listed


def describe(q: ExamSheet, model: Model) -> None:
    """Start the stem again, with the states but no diagram."""
    states = [str(g) if name == f"state {g}" else f"{g} ({name})" for g, name in enumerate(model.names, 1)]
    q.stem.clear()
    q.say(
        q.story.study,
        f"A Markov model is used, with states {listed(states)}.",
        r"The intensity of moving from state $g$ to state $h$ is a constant, $\mu_{gh}$ a year.",
    )


def events(q: ExamSheet, model: Model) -> list[str]:
    """What each move is called."""
    told = {(g, h): event for (g, h, *_), event in zip(q.story.moves, q.story.events, strict=True)}
    return [told.get((g, h), f"a move from state {g} to state {h}") for g, h in model.moves]


def ask_for_diagram(q: ExamSheet, model: Model) -> None:
    if isinstance(diagram := model.picture(), Diagram):
        arrows = listed([f"from {g} to {h}" for g, h in model.moves])
        labels = listed([rf"$\mu_{{{g}{h}}}$" for g, h in model.moves])
        q.sketch(
            "diagram",
            "Draw the state diagram of the model, labelling each arrow with the symbol for its intensity.",
            diagram,
            f"There is a box for each of the {len(model.names)} states, and the only arrows lead {arrows}.",
            f"Each arrow has its own label, with the state being left written first: {labels}.",
        )
