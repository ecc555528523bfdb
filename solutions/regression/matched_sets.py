"""Conditional logistic regression, for matched sets with any numbers of cases and controls."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from solutions.blocks import Block, Equation, Text
from solutions.errors import DataError
from solutions.regression.logistic import Columns, Fit, successes
from solutions.shared.frequencies import Counts
from solutions.shared.newton import maximise, profile_limits
from solutions.working.display import counted, fixed, listed, number_markup

MOST_CHOICES = 5_000_000
"""The limit on the sum, over the sets, of the members times the fewer of the cases and the controls."""
LARGEST_SET = 5000


class MatchedSet(NamedTuple):
    cases: list[int]
    controls: list[int]
    """Their rows."""
    frequency: int = 1


class Matching:
    """A frequency that is the same throughout each set counts sets, as in Stata. Any other counts a set's members."""

    def __init__(self, labels: Sequence[str], outcome: Sequence[int], counts: Counts) -> None:
        members: dict[str, list[int]] = {}
        for row, label in enumerate(labels):
            members.setdefault(label, []).append(row)
        self.counts_sets = bool(counts and all(len({counts[row] for row in rows}) == 1 for rows in members.values()))
        self.sets: list[MatchedSet] = []
        self.names: list[str] = []
        for label, rows in members.items():
            copies = [counts[row] if counts and not self.counts_sets else 1 for row in rows]
            if sum(copies) > LARGEST_SET:
                raise DataError("pair", f"{label} has over {LARGEST_SET:,} members. {_TOO_LARGE}", rows[0])
            each = [row for row, times in zip(rows, copies, strict=True) for _ in range(times)]
            cases, controls = ([row for row in each if outcome[row] == side] for side in (1, 0))
            if cases and controls:
                self.sets.append(MatchedSet(cases, controls, counts[rows[0]] if counts and self.counts_sets else 1))
                self.names.append(label)
        self.idle = len(members) - len(self.sets)
        if not self.sets:
            raise DataError("pair", "no matched set holds both a case and a control")
        self.shapes: Counter[tuple[int, int]] = Counter()
        for cases, controls, frequency in self.sets:
            self.shapes[len(cases), len(controls)] += frequency
        if sum(len(s.cases + s.controls) * min(len(s.cases), len(s.controls)) for s in self.sets) > MOST_CHOICES:
            raise DataError("pair", f"has too many cases and controls in each set. {_TOO_LARGE}")

    @property
    def in_pairs(self) -> bool:
        return set(self.shapes) == {(1, 1)}

    @property
    def noun(self) -> str:
        return "pair" if self.in_pairs else "set"

    def fit(self, columns: Columns) -> Fit:
        if not columns:
            return Fit([], [], [], -math.fsum(n * math.log(math.comb(m + k, m)) for (m, k), n in self.shapes.items()))
        for name, column in columns.items():
            if all(len({column[row] for row in (*s.cases, *s.controls)}) == 1 for s in self.sets):
                cause = f"is the same within every {self.noun}, so its effect cannot be estimated. Leave it out"
                raise DataError(name, cause)
        if self.in_pairs:  # a pair is a success, with the case's values less the control's as covariates
            differences = [[x[s.cases[0]] - x[s.controls[0]] for s in self.sets] for x in columns.values()]
            likelihood = successes(differences, [s.frequency for s in self.sets] if self.counts_sets else None)
        else:
            from solutions.regression.arrays import matched_sets

            likelihood = matched_sets(self.sets, list(columns.values()))
        found = maximise(likelihood, list(columns))
        limits = partial(profile_limits, likelihood, found)
        return Fit(list(columns), list(found.estimate), found.errors, found.log_likelihood, limits)

    def described(self) -> str:
        shapes = [
            f"{counted(number, self.noun)} of {counted(cases, 'case')} and {counted(controls, 'control')}"
            for (cases, controls), number in self.shapes.most_common(4)
        ]
        return listed(shapes + ["others"] * (len(self.shapes) > 4))

    def explained(self, columns: Columns, fit: Fit) -> list[Block]:
        """How the likelihood is made, with the first set that has one case as an example."""
        said = f"The data hold {self.described()}."
        if self.counts_sets:
            said += f" A frequency is the number of {self.noun}s that are alike."
        if self.idle:
            said += f" Left out, as adding nothing: {counted(self.idle, 'set')} without both a case and a control."
        factor = r"\frac{\exp(\sum_{j \in D} \eta_j)}{\sum_C \exp(\sum_{j \in C} \eta_j)}"
        blocks: list[Block] = [
            Text(
                rf"{said} Write $\eta_j = \sum \beta x_j$ for member $j$. Given how many cases a {self.noun} has, the "
                "chance that they are its actual cases, $D$, and not another choice $C$ of so many members, is"
            ),
            Equation("L", [factor]),
        ]
        small = (i for i, s in enumerate(self.sets) if len(s.cases) == 1 and len(s.controls) <= 5)
        if (i := next(small, None)) is not None:
            rows, pairs = (
                self.sets[i].cases + self.sets[i].controls,
                list(zip(fit.coefficients, columns.values(), strict=True)),
            )
            scores = [round(math.fsum(b * (x[row] - x[rows[0]]) for b, x in pairs), 4) for row in rows]
            if max(scores) < 50:
                powers = " + ".join(f"e^{{{fixed(score)}}}" for score in scores)
                chance = 1 / math.fsum(map(math.exp, scores))
                blocks += [
                    Text(
                        rf"In {self.noun} {self.names[i]}, at the estimates and with $\eta$ measured from the case's:"
                    ),
                    Equation("L", [rf"\frac{{e^0}}{{{powers}}}", fixed(chance, 4)]),
                ]
        total = number_markup(fixed(fit.log_likelihood, 3))
        return [*blocks, Text(f"The estimates maximise the sum of the logs of these factors, at {total}.")]


_TOO_LARGE = "With strata so large, enter the stratum as a covariate of an ordinary logistic regression"
