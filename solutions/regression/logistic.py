"""Logistic regression by maximum likelihood, for independent subjects and for matched pairs."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from operator import mul
from statistics import fmean
from typing import NamedTuple

from solutions.errors import DataError
from solutions.formula.values import Interval
from solutions.shared.newton import Likelihood, Matrix, UnboundedError, Vector, maximise, profile_limits
from solutions.shared.software import NO_LIMITS

INTERCEPT = "(Intercept)"
Columns = Mapping[str, Vector]
Pair = tuple[int, int]
"""The rows of a case and of its control."""


class Fit(NamedTuple):
    terms: list[str]
    coefficients: list[float]
    errors: list[float]
    log_likelihood: float
    limits: Callable[[int], Interval] = lambda term: NO_LIMITS
    """The profile-likelihood interval of the term in this place, which is not the intercept."""


def inverse_logit(log_odds: float) -> float:
    return 1 / (1 + math.exp(-log_odds)) if log_odds > -700 else 0.0


def logistic(outcome: Sequence[int], columns: Columns) -> Fit:
    """The fit with an intercept. Columns are centred for the search, and the intercept is moved back afterwards."""
    events, size = sum(outcome), len(outcome)
    if events in (0, size):
        raise DataError("outcome", f"is {outcome[0]} for everyone. A model needs subjects with and without the outcome")
    terms, means = [INTERCEPT, *columns], [fmean(column) for column in columns.values()]
    signs = [2.0 * y - 1 for y in outcome]
    signed = [
        [sign * (x - mean) for sign, x in zip(signs, column, strict=True)]
        for column, mean in zip(columns.values(), means, strict=True)
    ]
    likelihood = _successes([signs, *signed])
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


def conditional_logistic(pairs: Sequence[Pair], columns: Columns) -> Fit:
    """A pair's conditional likelihood is that of a success, with the case's values less the control's as covariates."""
    if not columns:
        return Fit([], [], [], -len(pairs) * math.log(2))
    differences = [[column[case] - column[control] for case, control in pairs] for column in columns.values()]
    for name, difference in zip(columns, differences, strict=True):
        if not any(difference):
            raise DataError(name, "is the same within every pair, so its effect cannot be estimated. Leave it out")
    found = maximise(likelihood := _successes(differences), list(columns))
    limits = partial(profile_limits, likelihood, found)
    return Fit(list(columns), list(found.estimate), found.errors, found.log_likelihood, limits)


def paired(labels: Sequence[str], outcome: Sequence[int]) -> list[Pair]:
    members: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        members.setdefault(label, []).append(row)
    for label, rows in members.items():
        if sorted(outcome[row] for row in rows) != [0, 1]:
            raise DataError("pair", f"{label} must hold exactly one case and one control", rows[0])
    return [(first, second) if outcome[first] else (second, first) for first, second in members.values()]


def _successes(columns: Matrix) -> Likelihood:
    """The likelihood when every outcome is 1. An outcome of 0 is a 1 with its covariates' signs changed."""

    def likelihood(beta: Vector) -> tuple[float, Vector, Matrix]:
        log_odds = [0.0] * len(columns[0])
        for b, column in zip(beta, columns, strict=True):
            log_odds = [eta + b * x for eta, x in zip(log_odds, column, strict=True)]
        value = math.fsum([-math.log1p(math.exp(-eta)) if eta > -700 else eta for eta in log_odds])
        residuals = [inverse_logit(-eta) for eta in log_odds]
        weights = [r * (1 - r) for r in residuals]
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
