"""Small censored samples, and the sentences that introduce them."""

from bisect import bisect_right
from collections.abc import Sequence

from problem_bank.draws import Draws
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.times import in_units
from problem_bank.wording import worded
from solutions.fields import Data
from solutions.survival.sample import Sample
from solutions.working.display import counted


def censored_sample(rng: Draws, size: int, median: float, censoring: float = 0.3) -> Data:
    """Whole-number `time` and `event`, in order. About the given share is censored, and ties are common."""
    pairs: list[tuple[int, int]] = []
    while len(pairs) < size:
        time = round(median * (rng.exponential() / 0.693) ** 0.75)
        if pairs and rng.chance(0.15):
            time = rng.choice(pairs)[0]
        if 1 <= time <= 3 * median:
            pairs.append((time, int(not rng.chance(censoring))))
    pairs.sort(key=lambda pair: (pair[0], -pair[1]))
    return {"time": [time for time, _ in pairs], "event": [event for _, event in pairs]}


def closed_sample(rng: Draws, size: int, median: float, close: float, loss: float = 0.15) -> Data:
    """The same for a study that closes: entry is staggered, so follow-up lasts from 70% of `close` to all of it."""
    pairs: list[tuple[int, int]] = []
    for _ in range(size):
        time, followed = median * (rng.exponential() / 0.693) ** 0.75, close * rng.uniform(0.7, 1)
        if rng.chance(loss):
            followed *= rng.uniform(0.1, 0.8)
        pairs.append((max(round(min(time, followed)), 1), int(time <= followed)))
    pairs.sort(key=lambda pair: (pair[0], -pair[1]))
    return {"time": [time for time, _ in pairs], "event": [event for _, event in pairs]}


def grouped_sample(rng: Draws, story: Story, sizes: Sequence[int], spread: float) -> Data:
    """`time`, `event` and `group`. The best median is `spread` times the worst, which is usually the first group's."""
    median, places = rng.uniform(*story.median), [g / (len(sizes) - 1) - 0.6 for g in range(len(sizes))]
    places = rng.shuffled(places) if rng.chance(0.5) else places
    names = story.groups if len(sizes) == 3 else [story.groups[0], rng.choice(story.groups[1:])]
    data: Data = {"time": [], "event": [], "group": []}
    for name, size, place in zip(names, sizes, places, strict=True):
        sample = closed_sample(rng, size, median * spread**place, 1.6 * median)
        for key, column in {**sample, "group": [name] * size}.items():
            data[key] += column
    return data


def quiet_time(rng: Draws, sample: Data, first: int, last: int) -> int:
    """A time at which nothing happens, if there is one, when from `first` to `last` event times have passed."""
    events = sorted({t for t, e in zip(sample["time"], sample["event"], strict=True) if e})
    times = [t for t in range(1, max(events, default=0)) if first <= bisect_right(events, t) <= last]
    return int(rng.choice([t for t in times if t not in sample["time"]] or sample["time"]))


def introduce_sample(q: Sheet) -> None:
    introduce_times(q, sample := Sample.of(q.w))
    q.say(sample.listed())


def introduce_times(q: Sheet, sample: Sample, grouping: str = "") -> None:
    s = q.story
    q.say(
        opening(s, sample),
        f"These are {follow_up(s, sample)}{grouping}.",
        ("None is censored." if all(sample.event) else "A + marks a censored time.") + sample.notation,
    )


def opening(s: Story, sample: Sample) -> str:
    """With entry times a subject may have several rows, so their number is not known."""
    return str(s.study.format(f"some {s.subjects}" if sample.entry else counted(sample.size, s.subject, s.subjects)))


def follow_up(s: Story, sample: Sample) -> str:
    if sample.entry:
        return f"their periods at risk{in_units(s)}, each ended by {s.event} or by censoring"
    return f"the times{in_units(s)} from {s.origin} to {s.event}"


def interpret_interval(q: Sheet, when: str) -> None:
    s = q.story
    right = worded(
        q,
        f"It gives plausible values for the chance of being {s.free} at {when}.",
        f"It gives plausible values for the share of all such {s.subjects} {s.free} at {when}.",
        f"It holds the values for the share of all such {s.subjects} still {s.free} at {when} that fit the data well.",
    )
    q.choose(
        "interpretation",
        1,
        f"What does a 95% confidence interval for survival to {when} tell us?",
        (
            right,
            "The interval is for one probability in the population. In repeated studies, 95% of them would hold it.",
        ),
        individuals=(
            f"It holds the chances of being {s.free} at {when} of 95% of individual {s.subjects}.",
            "It measures uncertainty about one overall probability, not how much individuals vary.",
        ),
        sample_share=(
            f"It has a 95% chance of holding the share of the study's own {s.subjects} who were {s.free} at {when}.",
            "The interval is about the population that the sample stands for, not about the sample.",
        ),
        replication=(
            f"It would hold the share estimated to be {s.free} at {when} in 95% of further studies.",
            "Another study's estimate has an error of its own, so it falls inside less often than that.",
        ),
    )
