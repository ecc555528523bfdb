"""Cox regression by Newton's method, on a whole cohort or on a case-cohort sample."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate, groupby
from operator import mul
from typing import NamedTuple

from solutions.blocks import pieces
from solutions.errors import DataError
from solutions.shared.newton import CollinearError, Matrix, Maximum, UnboundedError, Vector, maximise
from solutions.working import Field

COVARIATES = Field("covariates", "number", "the covariates, with a factor coded as columns of 1 and 0", "columns")
MOST_COVARIATES = 20


class Tie(NamedTuple):
    """Events that share a risk set, as positions among subjects who are listed from the last to leave to the first."""

    time: float
    start: int
    end: int
    outside: int
    """How many of them, at the end, are from outside the subcohort."""


class PartialLikelihood:
    """Cox's partial likelihood or, given a subcohort, Prentice's pseudo-likelihood.

    With the latest time first, a risk set is all the rows so far, so one running total serves every event.
    A case from outside the subcohort shares a risk set with no other, unless tied cases are `together`, as in R.
    """

    def __init__(
        self,
        time: Vector,
        event: Sequence[int],
        covariates: Mapping[str, Vector],
        subcohort: Sequence[int] | None = None,
        *,
        together: bool = False,
    ) -> None:
        if not any(event):
            raise DataError("event", "has no events, so there is nothing to fit a model to")
        if len(covariates) > MOST_COVARIATES:
            raise DataError("covariates", f"has {len(covariates)} columns; the limit is {MOST_COVARIATES}")
        member = subcohort or [1] * len(time)
        sampled = (i for i in range(len(time)) if member[i] or event[i])
        order = sorted(sampled, key=lambda i: (-time[i], event[i], -member[i]))
        self.terms = ["".join(text for _, text in pieces(name)) for name in covariates]
        self.member = [member[i] for i in order]
        self.centre = [sorted(column[i] for i in order)[len(order) // 2] for column in covariates.values()]
        self.columns = [[z[i] - c for i in order] for z, c in zip(covariates.values(), self.centre, strict=True)]
        self.ties: list[Tie] = []
        end = 0
        for (when, died, inside), group in groupby(order, lambda i: (time[i], event[i], together or member[i])):
            start, end = end, end + len(list(group))
            if died and inside:
                self.ties.append(Tie(when, start, end, self.member[start:end].count(0)))
            elif died:
                self.ties += [Tie(when, i, i + 1, 1) for i in range(start, end)]
        self._cases = [i for tie in self.ties for i in range(tie.start, tie.end)]

    @property
    def tied(self) -> bool:
        return len({tie.time for tie in self.ties}) < len(self._cases)

    def fit(self, *, efron: bool = False, start: Vector | None = None) -> Maximum:
        """The maximum, with Breslow's treatment of ties unless Efron's is asked for."""
        try:
            return maximise(lambda beta: self.at(beta, efron), self.terms, start)
        except CollinearError as error:
            cause = "does not vary within any risk set, or can be worked out from the other covariates"
            raise DataError(error.field, f"{cause}, so its effect cannot be estimated. Leave it out") from None
        except UnboundedError as error:
            raise DataError(
                error.field,
                "the likelihood has no finite maximum, so this coefficient would be infinite. Alone or with other "
                "covariates, it puts every event at the same extreme of its risk set, as when one group has no "
                "events. Leave it out, or merge its rare values",
            ) from None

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

    def survival(self, beta: Vector, person: Vector, time: float, efron: bool = False) -> float:
        """The chance that someone with these covariates lasts beyond a time, from the fitted cumulative hazard."""
        scores = self._scores(beta)
        highest = max(scores)
        totals = self._totals([math.exp(score - highest) for score in scores], efron)
        times = [tie.time for tie in self.ties for _ in range(tie.end - tie.start if efron else 1)]
        hazard = math.fsum(d / s for t, d, s in zip(times, self._counts(efron), totals, strict=True) if t <= time)
        own = math.fsum(b * (z - c) for b, z, c in zip(beta, person, self.centre, strict=True))
        return math.exp(-hazard * math.exp(min(own - highest, 700)))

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
