"""Times in a story's words. A user's own data have no known unit, so none is named."""

from problem_bank.stories import Story
from solutions.working.display import counted, fixed


def in_units(story: Story) -> str:
    """An aside to follow "the time", as in ", in months,"."""
    return f", in {story.units}," if story.factor else ""


def moment(story: Story, time: float) -> str:
    """It follows "at"."""
    return counted(time, story.unit, story.units) if story.factor else f"time {fixed(time)}"


def since_origin(story: Story, time: float) -> str:
    return f"{moment(story, time)} after {story.origin}" if story.factor else f"at {moment(story, time)}"


def time_axis(story: Story) -> str:
    return f"Time ({story.units})" if story.factor else "Time"
