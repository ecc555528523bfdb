"""Cox and case-cohort fits for many resamples at once: each takes its Newton step in the same array operations."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solutions.cox.arrays import ArrayLikelihood
from solutions.survival.arrays import Array

MOST_STEPS = 30
SETTLED = 1e-4  # a Newton step this short leaves an error of about its square
LARGEST_VARIANCE = 1e6  # of a coefficient per standard deviation: beyond it the likelihood is flat
CELLS_AT_ONCE = 200_000


class Fits(NamedTuple):
    """A row for each resample, which is NaN where the likelihood has no single finite maximum."""

    estimates: Array
    errors: Array
    """From the inverse of the information."""


def fit(model: ArrayLikelihood, weights: Array | None = None, start: ArrayLike = 0.0) -> Fits:
    """Breslow's likelihood for each row of weights, or for the sample as it stands."""
    weights = np.ones((1, len(model.rows))) if weights is None else weights
    shape = len(weights), len(model.z)
    estimates, errors = np.full(shape, np.nan), np.full(shape, np.nan)
    live, height = np.arange(len(weights)), np.full(len(weights), -np.inf)
    origin, step = np.zeros(shape) + model.scale * np.asarray(start, float), np.zeros(shape)
    for _ in range(MOST_STEPS if len(model.times) else 0):
        value, score, information = model.derivatives(origin + step, np.ascontiguousarray(weights[live].T))
        climbed = (value >= height - 1e-9) & np.isfinite(information).all(axis=(1, 2))
        origin[climbed] += step[climbed]
        height[climbed] = value[climbed]
        step[~climbed] /= 2
        covariance = np.linalg.inv(information[climbed] + 1e-9 * np.eye(shape[1]))
        step[climbed] = (covariance @ score[climbed, :, None])[:, :, 0]
        variance = np.ones_like(step)
        variance[climbed] = covariance.diagonal(axis1=1, axis2=2)
        flat = ~((variance > 0) & (variance < LARGEST_VARIANCE)).all(axis=1)
        settled = climbed & ~flat & (np.abs(step).max(axis=1) < SETTLED)
        estimates[live[settled]] = (origin + step)[settled]
        errors[live[settled]] = np.sqrt(variance[settled])
        live, origin, step, height = (each[~(settled | flat)] for each in (live, origin, step, height))
        if not len(live):
            break
    return Fits(estimates / model.scale, errors / model.scale)


def bootstrap(
    model: ArrayLikelihood,
    estimate: ArrayLike,
    resamples: int,
    rng: np.random.RandomState,
    progress: Callable[[int, int], None] | None = None,
) -> Array:
    """The estimates from resamples of the subjects, each of whom keeps their place in or out of the subcohort."""
    size, batches = len(model.rows), []
    at_once = max(CELLS_AT_ONCE // size, 1)
    for done in range(0, resamples, at_once):
        count = min(at_once, resamples - done)
        drawn = rng.randint(size, size=(count, size), dtype=np.int64) + size * np.arange(count)[:, None]
        weights = np.bincount(drawn.ravel(), minlength=count * size).reshape(count, size).astype(float)
        batches.append(fit(model, weights, estimate).estimates)
        if progress:
            progress(done + count, resamples)
    estimates: Array = np.concatenate(batches)
    return estimates[~np.isnan(estimates[:, 0])]


def standard_errors(estimates: Array) -> Array:
    """The bootstrap's standard errors: NaN if fewer than two resamples could be fitted."""
    return estimates.std(axis=0, ddof=1) if len(estimates) > 1 else np.full(estimates.shape[1], np.nan)


def generator(seed: int) -> np.random.RandomState:
    """NumPy has frozen this generator's streams, so a seed gives the same results in every release."""
    return np.random.RandomState(divmod(seed, 2**32))
