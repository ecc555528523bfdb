"""Simulate cohorts from a Cox model, and analyse each in full and as a case-cohort study."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from solutions.cox.arrays import ArrayLikelihood
from solutions.cox.bootstrap import bootstrap, fit, generator, standard_errors
from solutions.survival.arrays import Array

Z = 1.959963984540054


@dataclass(frozen=True)
class Design:
    """The hazard is exp(b1 z1 + b2 z2), with z1 a fair coin and z2 standard normal. Censoring is uniform from 0."""

    beta: Sequence[float]
    cohort: int
    subcohort: int
    censoring: float
    replicates: int
    resamples: int
    seed: int


@dataclass(frozen=True)
class Results:
    performance: dict[str, dict[str, list[float]]]
    """For `full` and `case_cohort`, each measure for each coefficient."""
    fitted: dict[str, int]
    """The replicates that had a finite estimate."""
    censored: float
    sampled: float


def simulate(design: Design, progress: Callable[[int, int], None] | None = None) -> Results:
    """Cohorts and resamples have a stream each, so the number of resamples does not change the cohorts."""
    cohorts, resampling = generator(2 * design.seed), generator(2 * design.seed + 1)
    beta, size, limit = np.array(design.beta), design.cohort, censoring_limit(design.beta, design.censoring)
    subcohorts = {"full": np.ones(size, bool), "case_cohort": np.arange(size) < design.subcohort}
    found = {name: np.full((3, design.replicates, 2), np.nan) for name in subcohorts}
    events = sampled = 0
    for replicate in range(design.replicates):
        z = np.array([cohorts.random_sample(size) < 0.5, cohorts.standard_normal(size)])
        lifetime, censoring = cohorts.standard_exponential(size) / np.exp(beta @ z), cohorts.uniform(0, limit, size)
        event = lifetime <= censoring
        for name, subcohort in subcohorts.items():
            sample = ArrayLikelihood(np.minimum(lifetime, censoring), event, z, subcohort)
            (estimate,), (naive,) = fit(sample)
            found[name][:2, replicate] = estimate, naive
            if design.resamples and not np.isnan(estimate[0]):
                found[name][2, replicate] = standard_errors(bootstrap(sample, estimate, design.resamples, resampling))
        events += int(event.sum())
        sampled += int((event | subcohorts["case_cohort"]).sum())
        if progress:
            progress(replicate + 1, design.replicates)
    kept = {name: runs[:, ~np.isnan(runs[0, :, 0])] for name, runs in found.items()}
    return Results(
        {name: _performance(beta, *runs) for name, runs in kept.items()},
        {name: runs.shape[1] for name, runs in kept.items()},
        1 - events / size / design.replicates,
        sampled / design.replicates,
    )


def censoring_limit(beta: Sequence[float], rate: float) -> float:
    """The u for which censoring times that are uniform on (0, u) censor this share of subjects.

    Someone with hazard h is censored with chance (1 - exp(-hu)) / hu, which is averaged by Gauss-Hermite quadrature.
    """
    nodes, weights = hermegauss(80)
    hazards = np.exp(np.add.outer([0, beta[0]], beta[1] * nodes))
    low, high = -40.0, 40.0
    for _ in range(60):
        middle = (low + high) / 2
        reach = hazards * np.exp(middle)
        censored = np.average((-np.expm1(-reach) / reach).mean(axis=0), weights=weights)
        low, high = (middle, high) if censored > rate else (low, middle)
    return float(np.exp(low))


def _performance(beta: Array, estimates: Array, naive: Array, resampled: Array) -> dict[str, list[float]]:
    measures = {"bias": _mean(estimates - beta), "sd": standard_errors(estimates)}
    for name, errors in (("naive", naive), ("bootstrap", resampled)):
        known = ~np.isnan(errors[:, 0])
        measures[f"{name}_se"] = _mean(errors[known])
        measures[f"{name}_coverage"] = _mean((np.abs(estimates - beta) <= Z * errors)[known].astype(float))
    return {name: measure.tolist() for name, measure in measures.items()}


def _mean(rows: Array) -> Array:
    return rows.mean(axis=0) if len(rows) else np.full(rows.shape[1], np.nan)
