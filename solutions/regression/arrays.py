"""Logistic likelihoods by numpy and scipy: for large data, and for matched sets of any size."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, log_expit

from solutions.shared.frequencies import Counts
from solutions.shared.newton import Likelihood, Matrix, Vector

Array = NDArray[np.float64]


def successes(columns: Matrix, counts: Counts) -> Likelihood:
    """The likelihood when every outcome is 1."""
    x = np.array(columns, float)
    weights = np.array(counts or 1, float)

    def likelihood(beta: Vector) -> tuple[float, Vector, Matrix]:
        log_odds = np.asarray(beta) @ x
        residuals = weights * expit(-log_odds)
        information = (x * (residuals * expit(log_odds))) @ x.T
        return float(np.sum(weights * log_expit(log_odds))), (x @ residuals).tolist(), information.tolist()

    return likelihood


def matched_sets(sets: Sequence[tuple[Sequence[int], Sequence[int], int]], columns: Matrix) -> Likelihood:
    """The exact conditional likelihood of sets, each given as its cases' rows, its controls' and its frequency.

    Sets of one shape are worked together. Choosing the controls is the same as choosing the cases, with signs changed.
    """
    x, shapes = np.array(columns, float).T, defaultdict(list)
    for cases, controls, count in sets:
        sign, few, many = (1, cases, controls) if len(cases) <= len(controls) else (-1, controls, cases)
        shapes[sign, len(few), len(many)].append([count, *few, *many])
    groups = []
    for (sign, chosen, _), listed in shapes.items():
        table = np.array(listed)
        members = sign * x[table[:, 1:]]
        groups.append((table[:, 0].astype(float), members - members[:, :chosen].mean(axis=1, keepdims=True), chosen))

    def likelihood(beta: Vector) -> tuple[float, Vector, Matrix]:
        value, score, information = 0.0, np.zeros(len(beta)), np.zeros((len(beta), len(beta)))
        for counts, members, chosen in groups:  # centred on those chosen, so each numerator is 1
            log_total, mean, covariance = _over_choices(members, np.asarray(beta), chosen)
            value, score = value - counts @ log_total, score - counts @ mean
            information += np.tensordot(counts, covariance, 1)
        return float(value), score.tolist(), information.tolist()

    return likelihood


def _over_choices(members: Array, beta: Array, chosen: int) -> tuple[Array, Array, Array]:
    """For each set, weight every choice of so many members by exp(βs), where s is the sum of their covariates.

    This gives the log of the total weight, and the mean and covariance of s. A choice of k from the first j members
    either leaves out the jth or adds it to a choice of k - 1 (Gail, Lubin and Rubinstein, Biometrika, 1981).
    """
    sets, size, terms = members.shape
    log_total = np.full((sets, chosen + 1), -np.inf)
    log_total[:, 0] = 0
    mean, covariance = np.zeros((sets, chosen + 1, terms)), np.zeros((sets, chosen + 1, terms, terms))
    for j in range(size):
        x, most = members[:, j, None], min(j + 1, chosen)
        without, fewer = slice(1, most + 1), slice(most)
        adding = log_total[:, fewer] + x @ beta
        share = expit(adding - log_total[:, without])[..., None]
        gap = mean[:, fewer] + x - mean[:, without]
        between = (1 - share[..., None]) * gap[..., None] * gap[..., None, :]
        covariance[:, without] += share[..., None] * (covariance[:, fewer] - covariance[:, without] + between)
        mean[:, without] += share * gap
        log_total[:, without] = np.logaddexp(log_total[:, without], adding)
    return log_total[:, chosen], mean[:, chosen], covariance[:, chosen]
