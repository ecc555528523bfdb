"""Logistic regression by maximum likelihood, for independent subjects."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from operator import mul
from statistics import fmean
from typing import NamedTuple

from solutions.errors import DataError
from solutions.formula.values import Interval
from solutions.shared.frequencies import Counts, total
from solutions.shared.newton import LARGE, Likelihood, Matrix, UnboundedError, Vector, maximise, profile_limits
from solutions.shared.software import NO_LIMITS

INTERCEPT = "(Intercept)"
Columns = Mapping[str, Vector]


class Fit(NamedTuple):
    terms: list[str]
    coefficients: list[float]
    errors: list[float]
    log_likelihood: float
    limits: Callable[[int], Interval] = lambda term: NO_LIMITS
    """The profile-likelihood interval of the term in this place, which is not the intercept."""


def inverse_logit(log_odds: float) -> float:
    return 1 / (1 + math.exp(-log_odds)) if log_odds > -700 else 0.0


def logistic(outcome: Sequence[int], columns: Columns, counts: Counts = None) -> Fit:
    """The fit with an intercept. Columns are centred for the search, and the intercept is moved back afterwards."""
    events, size = total(outcome, counts), sum(counts) if counts else len(outcome)
    if events in (0, size):
        raise DataError("outcome", f"is {outcome[0]} for everyone. A model needs subjects with and without the outcome")
    terms, means = [INTERCEPT, *columns], [fmean(column, counts) for column in columns.values()]
    signs = [2.0 * y - 1 for y in outcome]
    signed = [
        [sign * (x - mean) for sign, x in zip(signs, column, strict=True)]
        for column, mean in zip(columns.values(), means, strict=True)
    ]
    likelihood = successes([signs, *signed], counts)
    try:
        found = maximise(likelihood, terms, [math.log(events / (size - events))] + [0.0] * len(columns))
    except UnboundedError as error:
        alone = (name for name, column in columns.items() if _separates(column, outcome))
        culprit = next(alone, "covariates" if error.field == INTERCEPT else error.field)
        raise UnboundedError(culprit, _TOGETHER if culprit == "covariates" else error.cause) from None
    back = [1.0, *(-mean for mean in means)]
    intercept = math.fsum(map(mul, back, found.estimate))
    variance = math.fsum(b * math.fsum(map(mul, back, row)) for b, row in zip(back, found.covariance, strict=True))
    coefficients, errors = [intercept, *found.estimate[1:]], [math.sqrt(variance), *found.errors[1:]]
    return Fit(terms, coefficients, errors, found.log_likelihood, partial(profile_limits, likelihood, found))


def successes(columns: Matrix, counts: Counts = None) -> Likelihood:
    """The likelihood when every outcome is 1. An outcome of 0 is a 1 with its covariates' signs changed."""
    if len(columns[0]) > LARGE:
        from solutions.regression import arrays

        return arrays.successes(columns, counts)

    def counted(values: list[float]) -> list[float]:
        return list(map(mul, values, counts)) if counts else values

    def likelihood(beta: Vector) -> tuple[float, Vector, Matrix]:
        log_odds = [0.0] * len(columns[0])
        for b, column in zip(beta, columns, strict=True):
            log_odds = [eta + b * x for eta, x in zip(log_odds, column, strict=True)]
        value = math.fsum(counted([-math.log1p(math.exp(-eta)) if eta > -700 else eta for eta in log_odds]))
        residuals = [inverse_logit(-eta) for eta in log_odds]
        weights, residuals = counted([r * (1 - r) for r in residuals]), counted(residuals)
        lower = []
        for j, column in enumerate(columns):
            weighted = list(map(mul, weights, column))
            lower.append([sum(map(mul, weighted, other)) for other in columns[: j + 1]])
        information = [row + [later[j] for later in lower[j + 1 :]] for j, row in enumerate(lower)]
        return value, [math.fsum(map(mul, residuals, column)) for column in columns], information

    return likelihood


def _separates(column: Vector, outcome: Sequence[int]) -> bool:
    without, having = ([x for x, y in zip(column, outcome, strict=True) if y == side] for side in (0, 1))
    return max(without) <= min(having) or max(having) <= min(without)


_TOGETHER = (
    "together they predict the outcome perfectly for some subjects (separation), so the likelihood has no maximum. "
    "Use fewer of them, or merge their rare values"
)
