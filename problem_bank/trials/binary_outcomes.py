"""What the questions on trials with a binary outcome have in common."""

from collections.abc import Sequence

from problem_bank.draws import Draws
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.figures import Arrow, Diagram, Node

AS_DIFFERENCES = "Give each effect as a difference in the proportion with the outcome, treatment minus control."


def arm_sizes(rng: Draws, smallest: int, largest: int) -> tuple[int, int]:
    """Two arms that are nearly equal, as randomisation leaves them."""
    size = rng.integer(smallest, largest)
    return size, size + rng.integer(-6, 6)


def introduce_trial(story: Story, total: int) -> str:
    return f"A trial randomised {total:,} {story.patients} to {story.treatment} or to {story.control}."


def conclude_from_interval(q: Sheet, step: str, prompt: str, treatment: str) -> None:
    outcome = q.story.outcome
    q.conclude(
        step,
        1,
        prompt,
        {
            "higher": f"There is evidence that {treatment} raises the chance of {outcome}.",
            "lower": f"There is evidence that {treatment} lowers the chance of {outcome}.",
            "unclear": f"It is uncertain whether {treatment} alters the chance of {outcome} in either direction.",
        },
        no_difference=(
            f"It is now clear that {treatment} has no effect on the chance of {outcome}.",
            "An interval holds many values. Even when one of them means no effect, it cannot show that there is none.",
        ),
    )


def consort(arms: Sequence[str], sizes: Sequence[int], branches: Sequence[Sequence[str]]) -> Diagram:
    """A trial's flow: from randomisation to each arm, and from each arm to its boxes."""
    nodes, arrows, sentences, column = [], [], [], 0
    for arm, size, boxes in zip(arms, sizes, branches, strict=True):
        nodes.append(Node(arm, f"{arm}\n(n = {size})", column + (len(boxes) - 1) / 2, 1))
        arrows.append(Arrow("start", arm))
        for box in boxes:
            nodes.append(Node(f"box {column}", box, column, 2))
            arrows.append(Arrow(arm, f"box {column}"))
            column += 1
        sentences.append(f"{arm} (n = {size}) leads to: {'; '.join(boxes)}.".replace("\n(", " (").replace("\n", ", "))
    middle = sum(node.column for node in nodes if node.row == 1) / len(arms)
    start = Node("start", f"Randomised\n(n = {sum(sizes)})", middle, 0)
    return Diagram([start, *nodes], arrows, " ".join([f"A flow diagram of the {sum(sizes)} randomised.", *sentences]))
