"""Newton-Raphson for a concave log-likelihood with a few coefficients."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from solutions.errors import DataError
from solutions.formula.values import Interval

Vector = Sequence[float]
Matrix = Sequence[Vector]
Likelihood = Callable[[Vector], tuple[float, Vector, Matrix]]
"""From the coefficients to the log-likelihood, the score and the information."""

LARGE = 2000
"""With more rows than this, numpy and scipy repay the time that they take to load. No drawn question has so many."""
MOST_STEPS = 100
MOST_HALVINGS = 40
SINGULAR = 1e-11  # the share of a term's information that the terms before it must leave
CRITICAL = 3.841459
SETTLED = 0.01  # a step this small, in standard errors, leaves an error of about its cube
FLAT = 1e-12  # twice the gain in log-likelihood below which a step is not worth taking


@dataclass(frozen=True)
class Maximum:
    estimate: Vector
    covariance: Matrix
    log_likelihood: float

    @property
    def errors(self) -> list[float]:
        return [math.sqrt(row[j]) for j, row in enumerate(self.covariance)]


class CollinearError(DataError):
    """The information is singular: `field` adds nothing to the terms before it."""


class UnboundedError(DataError):
    """The likelihood has no finite maximum: the coefficient of `field` runs off to infinity."""


def maximise(likelihood: Likelihood, terms: Sequence[str], start: Vector | None = None) -> Maximum:
    """The maximum over one coefficient for each of `terms`, which name them in errors. Centre the covariates first."""
    estimate: Vector = start or [0.0] * len(terms)
    value, score, first_information = likelihood(estimate)
    covariance = _inverse(first_information, terms)
    last_gain = math.inf
    for _ in range(MOST_STEPS):
        step = [_dot(row, score) for row in covariance]
        gain = _dot(step, score)
        if gain < FLAT:
            # Near a maximum the steps shrink at once. Towards infinity they stay long, while the gains fade slowly.
            if _dot(step, [_dot(row, step) for row in first_information]) < 1e-8:
                return Maximum([b + s for b, s in zip(estimate, step, strict=True)], covariance, value)
            if gain > last_gain / 20:
                break
        last_gain = gain
        try:
            estimate, (value, score, information) = _climb(likelihood, estimate, step, value)
            covariance = _inverse(information, terms)
        except (CollinearError, OverflowError):
            break
    runaway = max(range(len(terms)), key=lambda j: step[j] ** 2 * first_information[j][j])
    raise UnboundedError(
        terms[runaway],
        "predicts the outcome perfectly for some subjects, alone or with other terms (separation), so the likelihood "
        "has no maximum and its coefficient would be infinite. Leave it out, or merge its rare values",
    )


def profile_limits(likelihood: Likelihood, best: Maximum, j: int) -> Interval:
    """Where the log-likelihood, maximised over all the coefficients but this one, has fallen by half of 3.84."""
    floor = best.log_likelihood - CRITICAL / 2

    def limit(side: int) -> float:
        """Each step goes to the limit of the quadratic that touches the log-likelihood at the last point."""
        beta, covariance, height = best.estimate, best.covariance, best.log_likelihood
        uphill = [0.0] * len(beta)
        for _ in range(MOST_HALVINGS):
            reach = side * math.sqrt(2 * max(height - floor, 0) / covariance[j][j])
            step = [up + reach * along for up, along in zip(uphill, covariance[j], strict=True)]
            beta = [b + s for b, s in zip(beta, step, strict=True)]
            if all(abs(s) < SETTLED * error for s, error in zip(step, best.errors, strict=True)):
                return beta[j]
            value, score, information = likelihood(beta)
            covariance = _inverse(information, [""] * len(beta))
            uphill = [_dot(row, score) for row in covariance]
            height = value + _dot(uphill, score) / 2
        return math.nan

    return Interval(limit(-1), limit(1))


def _climb(
    likelihood: Likelihood, origin: Vector, step: Vector, height: float
) -> tuple[Vector, tuple[float, Vector, Matrix]]:
    """Take the step, halving it until the log-likelihood can be computed and does not fall."""
    for halvings in range(MOST_HALVINGS):
        trial = [b + s / 2**halvings for b, s in zip(origin, step, strict=True)]
        try:
            reached = likelihood(trial)
        except ArithmeticError:
            continue
        if math.isfinite(reached[0]) and reached[0] >= height - 1e-11 * (1 + abs(height)):
            return trial, reached
    raise OverflowError


def _inverse(information: Matrix, terms: Sequence[str]) -> Matrix:
    """Gauss-Jordan elimination, which needs no pivoting for a positive definite matrix."""
    size = len(terms)
    rows = [[*map(float, row), *(float(i == j) for j in range(size))] for i, row in enumerate(information)]
    for j, term in enumerate(terms):
        pivot = rows[j][j]
        if not pivot > SINGULAR * abs(information[j][j]):
            raise CollinearError(
                term,
                "does not vary, or can be worked out from the other terms (collinearity), so its effect cannot be "
                "estimated. Leave it out",
            )
        unit = [entry / pivot for entry in rows[j]]
        rows = [[entry - row[j] * u for entry, u in zip(row, unit, strict=True)] for row in rows]
        rows[j] = unit
    return [row[size:] for row in rows]


def _dot(left: Vector, right: Vector) -> float:
    return math.fsum(a * b for a, b in zip(left, right, strict=True))
