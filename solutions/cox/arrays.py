"""Cox's likelihood by numpy and scipy: for large data, delayed entry, frequencies and the bootstrap.

A resample is a column of weights, the number of times that each subject was drawn, so every resample is worked in the
same array operations. A single fit is one such column.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from solutions.shared.newton import Matrix, Vector
from solutions.survival.arrays import Array, Positions, RiskSums


class Terms(NamedTuple):
    """The likelihood's denominators, one for each case."""

    cases: Positions
    when: Positions
    """Its event time's place among them all."""
    gone: Array | None = None
    """For Efron's method, the share of the tied cases who have left the risk set."""


class ArrayLikelihood:
    """Subjects, of whom those outside the subcohort are in no risk set but that of their own event."""

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike,
        covariates: ArrayLike,
        subcohort: ArrayLike | None = None,
        *,
        entry: ArrayLike | None = None,
        count: ArrayLike | None = None,
        together: bool = False,
    ) -> None:
        """`covariates` has a row for each covariate. With `together`, tied cases are in each other's risk sets."""
        ends, died = np.asarray(time, float), np.asarray(event, bool)
        member = np.ones_like(died) if subcohort is None else np.asarray(subcohort, bool)
        used = np.flatnonzero(died | member)
        self.rows = used[np.lexsort((-ends[used], ~member[used]))]
        """The subcohort and then the other cases, each from the latest time back. Weights follow this order."""
        ends, died, member = ends[self.rows], died[self.rows], member[self.rows]
        self.weights: Array = np.ones((len(ends), 1)) if count is None else np.asarray(count, float)[self.rows, None]
        z = np.asarray(covariates, float).take(self.rows, axis=1)
        spread = z.std(axis=1)
        self.centre: Array = z.mean(axis=1)
        self.scale: Array = np.where(spread > 0, spread, 1)
        self.z: Array = (z - self.centre[:, None]) / self.scale[:, None]

        self.times, when = np.unique(ends[died], return_inverse=True)
        first, last = RiskSums.at(self.times, ends, None if entry is None else np.asarray(entry)[self.rows])
        self._sums = RiskSums(len(self.times), np.where(member, first, last - together), last)
        self._alone = ~member & (not together)
        self.breslow = Terms(np.flatnonzero(died), when)

    def at(self, beta: Vector, efron: bool = False) -> tuple[float, Vector, Matrix]:
        """The log-likelihood, the score and the information, in the covariates' own units."""
        (value,), (score,), (information,) = self.derivatives(self.scale * [beta], self.weights, efron)
        if not np.isfinite(information).all():
            raise OverflowError
        return float(value), (score * self.scale).tolist(), (information * np.outer(self.scale, self.scale)).tolist()

    def cumulative_hazard(self, beta: Vector, person: Vector, time: float, efron: bool) -> float:
        scores, terms = (self.scale * beta) @ self.z, self._terms(efron)
        relative = np.exp(scores - scores.max())[:, None]
        steps = self._counts(terms, self.weights) / self._totals(terms, relative, self.weights)
        own = np.dot(beta, person - self.centre) - scores.max()
        return float(steps[self.times[terms.when] <= time].sum() * np.exp(min(own, 700)))

    @np.errstate(all="ignore")
    def derivatives(self, beta: Array, weights: Array, efron: bool = False) -> tuple[Array, Array, Array]:
        """For each row of `beta` and column of `weights`, with the covariates in standard deviations."""
        scores, terms = self.z.T @ beta.T, self._terms(efron)
        scores -= scores.max(axis=0)
        relative, counts = np.exp(scores), self._counts(terms, weights)
        totals = np.where(counts > 0, self._totals(terms, relative, weights), 1)
        means = np.stack([self._totals(terms, relative * z[:, None], weights) / totals for z in self.z])
        value = (counts * (scores[terms.cases] - np.log(totals))).sum(axis=0)
        counted = means * counts
        score = self.z[:, terms.cases] @ counts - counted.sum(axis=1)

        # Summing by subject, not by risk set, needs one running total for all the pairs of covariates.
        expected = relative * self._hazards(terms, counts / totals, weights)
        squares = (self.z * expected.T[:, None]) @ self.z.T
        information = squares - np.moveaxis(counted, 2, 0) @ means.transpose(2, 1, 0)
        return value, score.T, np.where(np.abs(information) <= 1e-11 * np.abs(squares), 0, information)

    def _terms(self, efron: bool) -> Terms:
        """For Efron's method a case with a frequency is so many cases."""
        if not efron:
            return self.breslow
        cases, when, _ = self.breslow
        order = np.argsort(when, kind="stable")
        order = np.repeat(order, self.weights[cases[order], 0].astype(int))
        cases, when = cases[order], when[order]
        place, tied = np.arange(len(when)) - np.searchsorted(when, when), np.bincount(when, ~self._alone[cases])
        return Terms(cases, when, place / np.maximum(tied[when], 1) * ~self._alone[cases])

    def _counts(self, terms: Terms, weights: Array) -> Array:
        return weights[terms.cases] if terms.gone is None else np.ones((len(terms.cases), 1))

    def _totals(self, terms: Terms, values: Array, weights: Array) -> Array:
        """The sum of the subjects' values in each denominator."""
        totals = self._sums.by_time(weights * values)[terms.when]
        if self._alone.any():
            totals += values[terms.cases] * self._alone[terms.cases, None]
        if terms.gone is not None:
            tied = _added(terms.when, values[terms.cases] * ~self._alone[terms.cases, None], len(self.times))
            totals -= terms.gone[:, None] * tied[terms.when]
        return totals

    def _hazards(self, terms: Terms, steps: Array, weights: Array) -> Array:
        """The reverse: for each subject, the sum of the steps of the denominators that they are in."""
        own = steps * self._alone[terms.cases, None]
        if terms.gone is not None:
            left = _added(terms.when, steps * terms.gone[:, None], len(self.times))
            own -= left[terms.when] * ~self._alone[terms.cases, None]
        shared = weights * self._sums.by_row(_added(terms.when, steps, len(self.times)))
        return shared + _added(terms.cases, own, len(weights))


def _added(places: Positions, values: Array, size: int) -> Array:
    """The rows of `values`, added up by their places."""
    spread = csr_array((np.ones(len(places)), places, np.arange(len(places) + 1)), shape=(len(places), size))
    sums: Array = spread.T @ values
    return sums
