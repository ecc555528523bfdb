"""Cox regression by Newton's method, on a whole cohort or on a case-cohort sample."""

import math
from collections.abc import Mapping, Sequence
from typing import Protocol

from solutions.blocks import pieces
from solutions.cox.small_samples import ListLikelihood
from solutions.errors import DataError
from solutions.shared.newton import LARGE, CollinearError, Matrix, Maximum, UnboundedError, Vector, maximise
from solutions.survival.sample import Sample
from solutions.working import Field

COVARIATES = Field("covariates", "number", "the covariates, with a factor coded as columns of 1 and 0", "columns")
MOST_COVARIATES = 20
MOST_EVENTS = 2_000_000


class Arithmetic(Protocol):
    def at(self, beta: Vector, efron: bool = False) -> tuple[float, Vector, Matrix]: ...

    def cumulative_hazard(self, beta: Vector, person: Vector, time: float, efron: bool) -> float: ...


class PartialLikelihood:
    """Cox's partial likelihood or, given a subcohort, Prentice's pseudo-likelihood.

    A case from outside the subcohort shares a risk set with no other, unless tied cases are `together`, as in R.
    """

    def __init__(
        self,
        sample: Sample,
        covariates: Mapping[str, Vector],
        subcohort: Sequence[int] | None = None,
        *,
        together: bool = False,
    ) -> None:
        if not sample.events:
            raise DataError("event", "has no events, so there is nothing to fit a model to")
        if sample.events > MOST_EVENTS:
            raise DataError("count", f"adds up to {sample.events:,} events; the limit is {MOST_EVENTS:,}")
        if len(covariates) > MOST_COVARIATES:
            raise DataError("covariates", f"has {len(covariates)} columns; the limit is {MOST_COVARIATES}")
        self.terms = ["".join(text for _, text in pieces(name)) for name in covariates]
        self.event_times = sample.event_times
        self.tied = len(self.event_times) < sample.events
        self._arithmetic: Arithmetic
        data = sample.time, sample.event, list(covariates.values()), subcohort
        if sample.entry or sample.count or len(sample.time) > LARGE:
            from solutions.cox.arrays import ArrayLikelihood

            self._arithmetic = ArrayLikelihood(*data, entry=sample.entry, count=sample.count, together=together)
        else:
            self._arithmetic = ListLikelihood(*data, together)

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
        return self._arithmetic.at(beta, efron)

    def survival(self, beta: Vector, person: Vector, time: float, efron: bool = False) -> float:
        """The chance that someone with these covariates lasts beyond a time, from the fitted cumulative hazard."""
        return math.exp(-self._arithmetic.cumulative_hazard(beta, person, time, efron))
