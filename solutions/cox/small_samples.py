"""Cox's likelihood in pure Python, so that drawing and marking a question need no compiled package."""

import math
from collections.abc import Sequence
from itertools import accumulate, groupby
from operator import mul
from typing import NamedTuple

from solutions.shared.newton import Matrix, Vector


class Tie(NamedTuple):
    """Events that share a risk set, as positions among subjects who are listed from the last to leave to the first."""

    time: float
    start: int
    end: int
    outside: int
    """How many of them, at the end, are from outside the subcohort."""


class ListLikelihood:
    """With the latest time first, a risk set is all the rows so far, so one running total serves every event."""

    def __init__(
        self, time: Vector, event: Sequence[int], covariates: Matrix, subcohort: Sequence[int] | None, together: bool
    ) -> None:
        member = subcohort or [1] * len(time)
        sampled = (i for i in range(len(time)) if member[i] or event[i])
        order = sorted(sampled, key=lambda i: (-time[i], event[i], -member[i]))
        self.member = [member[i] for i in order]
        self.centre = [sorted(column[i] for i in order)[len(order) // 2] for column in covariates]
        self.columns = [[z[i] - c for i in order] for z, c in zip(covariates, self.centre, strict=True)]
        self.ties: list[Tie] = []
        end = 0
        for (when, died, inside), group in groupby(order, lambda i: (time[i], event[i], together or member[i])):
            start, end = end, end + len(list(group))
            if died and inside:
                self.ties.append(Tie(when, start, end, self.member[start:end].count(0)))
            elif died:
                self.ties += [Tie(when, i, i + 1, 1) for i in range(start, end)]
        self._cases = [i for tie in self.ties for i in range(tie.start, tie.end)]

    def at(self, beta: Vector, efron: bool = False) -> tuple[float, Vector, Matrix]:
        """The log-likelihood, the score and the information."""
        scores = self._scores(beta)
        highest = max(scores)
        risks = [math.exp(score - highest) for score in scores]
        totals, counts = self._totals(risks, efron), self._counts(efron)
        if min(totals) < 1e-290:
            raise OverflowError
        shares = [d / total for d, total in zip(counts, totals, strict=True)]
        value = math.fsum(scores[i] - highest for i in self._cases) - _dot(counts, list(map(math.log, totals)))
        weighted = [list(map(mul, risks, column)) for column in self.columns]
        means = [[s / total for s, total in zip(self._totals(z, efron), totals, strict=True)] for z in weighted]
        score = [
            math.fsum(z[i] for i in self._cases) - _dot(counts, m) for z, m in zip(self.columns, means, strict=True)
        ]
        information = [[0.0] * len(beta) for _ in beta]
        for j, (column, mean) in enumerate(zip(self.columns, means, strict=True)):
            counted = list(map(mul, counts, mean))
            for k in range(j + 1):
                squares = _dot(shares, self._totals(list(map(mul, column, weighted[k])), efron))
                spread = squares - _dot(counted, means[k])
                information[j][k] = information[k][j] = spread if abs(spread) > 1e-14 * abs(squares) else 0.0
        return value, score, information

    def cumulative_hazard(self, beta: Vector, person: Vector, time: float, efron: bool) -> float:
        scores = self._scores(beta)
        highest = max(scores)
        totals = self._totals([math.exp(score - highest) for score in scores], efron)
        times = [tie.time for tie in self.ties for _ in range(tie.end - tie.start if efron else 1)]
        hazard = math.fsum(d / s for t, d, s in zip(times, self._counts(efron), totals, strict=True) if t <= time)
        own = math.fsum(b * (z - c) for b, z, c in zip(beta, person, self.centre, strict=True))
        return hazard * math.exp(min(own - highest, 700))

    def _scores(self, beta: Vector) -> list[float]:
        scores = [0.0] * len(self.member)
        for b, column in zip(beta, self.columns, strict=True):
            scores = [score + b * z for score, z in zip(scores, column, strict=True)]
        return scores

    def _counts(self, efron: bool) -> list[int]:
        """How many events share each denominator."""
        return [1] * len(self._cases) if efron else [tie.end - tie.start for tie in self.ties]

    def _totals(self, values: Vector, efron: bool) -> list[float]:
        """The sum over each risk set. Efron's method lets tied cases leave it by degrees, so has a sum for each."""
        running = list(accumulate(map(mul, values, self.member)))
        totals = [
            running[end - 1] + sum(values[end - outside : end]) if outside else running[end - 1]
            for _, _, end, outside in self.ties
        ]
        if not efron:
            return totals
        leaving = ((sum(values[start:end]), end - start) for _, start, end, _ in self.ties)
        return [total - tied * k / d for total, (tied, d) in zip(totals, leaving, strict=True) for k in range(d)]


def _dot(left: Vector, right: Vector) -> float:
    return math.fsum(map(mul, left, right))
