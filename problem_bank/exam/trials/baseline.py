"""A trial's table of baseline characteristics, and how to read it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from problem_bank.draws import Draws
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.blocks import Table
from solutions.working.display import capital, fixed, listed

SMALLEST_ARM = 35
"""With fewer, one patient moves a percentage too far for a table to look plainly balanced."""
SLIGHT, CLEAR = 0.025, 0.12
"""The most by which two shares differ in a balanced row, and the least in an unbalanced one, before rounding."""


class Factor(NamedTuple):
    """The number who have it in each arm, treatment first."""

    name: str
    counts: Sequence[int]
    sizes: Sequence[int]

    @property
    def gap(self) -> float:
        return self.counts[0] / self.sizes[0] - self.counts[1] / self.sizes[1]

    @property
    def percents(self) -> list[str]:
        return [f"{fixed(100 * count / size, 0)}%" for count, size in zip(self.counts, self.sizes, strict=True)]

    @property
    def row(self) -> list[str]:
        return [capital(self.name), *(f"{n} ({share})" for n, share in zip(self.counts, self.percents, strict=True))]


def ask_about_baseline(q: ExamSheet, arms: Sequence[str], sizes: Sequence[int], treatment: str, lead: str = "") -> None:
    """Print a table that suits the story, and ask about it. One's own data have no story, and get no table."""
    s = q.story
    if not s.adverse or min(sizes) < SMALLEST_ARM:
        return
    rng = Draws("baseline" + q.fingerprint)
    uneven = rng.integer(0, len(s.adverse) - 1) if rng.chance(0.6) else None
    factors = [_factor(rng, name, share, sizes, i == uneven) for i, (name, share) in enumerate(s.adverse)]
    sex = [_factor(rng, "female", s.female, sizes, False)] if s.female < 1 else []
    q.say(
        lead,
        "The table describes the groups at baseline, by number (%) unless it says otherwise.",
        f"{capital(listed([factor.name for factor in factors]))} are known to worsen the outlook.",
    )
    header = ["Characteristic", *(f"{arm} (n = {size})" for arm, size in zip(arms, sizes, strict=True))]
    q.show(Table(header, [_ages(rng, *s.age), *(factor.row for factor in sex + factors)]))
    q.comment(
        "baseline_table",
        "Are the groups comparable? Say what any imbalance would do to the estimated effect of treatment, and what "
        "could be done about it. A referee asks for a significance test of each row: how would you reply?",
        *(_balanced(factors, treatment) if uneven is None else _unbalanced(factors[uneven], treatment)),
        Point(
            "Remedy: adjust for prognostic factors by regression or stratification, ideally as planned in advance.",
            "An analysis adjusted for the prognostic factors, by regression or stratification, allows for any",
            "imbalance in them. The factors should be named in advance, not picked after seeing the table.",
        ),
        no_tests("The referee's request should be declined."),
    )


def no_tests(reply: str) -> Point:
    """`reply` answers whoever wants significance tests at baseline."""
    return Point(
        f"{reply} After randomisation any baseline difference is known to be chance, so a test of it is pointless.",
        f"{reply} Significance tests at baseline are pointless: allocation was random, so the null hypothesis is known",
        "to be true and any difference is chance. What matters is the size of a difference, and how strongly that",
        "factor predicts the outcome.",
    )


def _factor(rng: Draws, name: str, typical: float, sizes: Sequence[int], uneven: bool) -> Factor:
    """An imbalance is plain to see, but only some two or three standard errors, as chance might make it."""
    share = typical + rng.uniform(-0.03, 0.03)
    error = math.sqrt(share * (1 - share) * (1 / sizes[0] + 1 / sizes[1]))
    gap = rng.choice([-1, 1]) * (max(CLEAR, rng.uniform(2, 2.5) * error) if uneven else rng.uniform(0, SLIGHT))
    return Factor(name, [round(sizes[0] * (share + gap / 2)), round(sizes[1] * (share - gap / 2))], sizes)


def _ages(rng: Draws, name: str, mean: float, sd: float) -> list[str]:
    centre = mean + sd * rng.uniform(-0.1, 0.1)
    cells = [f"{centre + sd * rng.uniform(-0.05, 0.05):.1f} ({sd * rng.uniform(0.94, 1.06):.1f})" for _ in range(2)]
    return [f"{name}, mean (SD)", *cells]


def _balanced(factors: Sequence[Factor], treatment: str) -> list[Point]:
    shares = listed([f"{' against '.join(factor.percents)} for {factor.name}" for factor in factors])
    return [
        Point(
            f"Comparable: every row is similar in the two groups, with {shares}.",
            f"The groups are comparable. Every row is similar, with {shares}.",
        ),
        Point(
            "Effect: differences this small would hardly move the estimate. A large one would favour the group with "
            "the better outlook.",
            "Differences this small would hardly move the estimate, though a clear excess of an adverse factor among",
            f"the controls would flatter {treatment}, and one in the other group would count against it.",
        ),
    ]


def _unbalanced(factor: Factor, treatment: str) -> list[Point]:
    treated, controls = factor.percents
    shares = f"{treated} of those allocated to {treatment} against {controls} of the controls"
    group, looks = ("treated", "worse") if factor.gap > 0 else ("control", "better")
    effect = (
        f"the {group} group starts with the poorer outlook, which tends to make {treatment} look {looks} than it is"
    )
    return [
        Point(
            f"Imbalance: the groups are alike except in {factor.name}, with {shares}.",
            f"The groups are alike except for a clear imbalance in {factor.name}: {shares}.",
        ),
        Point(f"Effect: {effect}.", f"So {effect}."),
    ]
