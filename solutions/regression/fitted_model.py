"""The logistic model that the data ask for, the smaller one that it is tested against, and their printed output."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial

from solutions.blocks import Output, pieces
from solutions.errors import DataError, did_you_mean
from solutions.regression.logistic import INTERCEPT, Columns, Fit, logistic
from solutions.regression.matched_sets import Matching
from solutions.shared.coefficients import as_printed, coefficient_lines
from solutions.shared.frequencies import FREQUENCY, without_empty_rows
from solutions.working import Field, Working
from solutions.working.display import fixed, listed

FIELDS = (
    Field("outcome", "indicator", "1 for the outcome, 0 without it", "column", synonyms=("case", "event", "y")),
    Field("covariates", "number", "a column for each covariate", "columns"),
    Field(
        "pair",
        "label",
        "each subject's matched pair, or set of any size",
        "column",
        optional=True,
        synonyms=("matched set",),
    ),
    Field(
        "design", "option", "how unmatched subjects were chosen", default="cohort", options=("cohort", "case-control")
    ),
    Field("focus", "label", "the covariate of interest; by default the first that is 1 or 0", optional=True),
    Field("modifier", "label", "a covariate whose interaction with the focus is added", optional=True),
    Field("dropped", "label", "the terms tested by likelihood ratio", "column", optional=True, table="dropped"),
    Field("units", "positive", "a rise in the first measured covariate, for an odds ratio", optional=True),
    Field("profile", "number", "each covariate's value, for a prediction", "column", optional=True, table="profile"),
    FREQUENCY,
)
MOST_COVARIATES = 30
LIKELIHOOD_PLACES = 3


@dataclass(frozen=True)
class Model:
    design: str
    """`cohort`, `case-control` or `matched`."""
    focus: str
    interaction: str | None
    """The name of the product term."""
    measured: str | None
    """The first covariate that is not an indicator, and has no part in the interaction."""
    dropped: list[str]
    full: Fit
    reduced: Fit
    null: Fit
    matching: Matching | None
    columns: Columns

    def coefficient(self, term: str) -> float:
        """As it is printed, which is all that a student has to work from."""
        return float(as_printed(self.full.coefficients[self.full.terms.index(term)]))

    def error(self, term: str) -> float:
        return float(as_printed(self.full.errors[self.full.terms.index(term)]))

    def symbol(self, term: str) -> str:
        return rf"\hat\beta_{{{self.full.terms.index(term) + (self.design == 'matched')}}}"

    @property
    def left_out(self) -> str:
        """The terms that the smaller model lacks."""
        return f"the term{'s' * (len(self.dropped) > 1)} {listed(list(map(quoted, self.dropped)))}"

    def output(self) -> Output:
        kind = "Conditional logistic" if self.design == "matched" else "Logistic"
        columns = {"Estimate": self.full.coefficients, "Std. Error": self.full.errors}
        table = coefficient_lines(["".join(text for _, text in pieces(term)) for term in self.full.terms], columns)
        last = f"Log-likelihood: {fixed(self.full.log_likelihood, LIKELIHOOD_PLACES)}"
        return Output("\n".join([f"{kind} regression", "", *table, "", last]))


def fitted(w: Working) -> Model:
    without_empty_rows(w, "outcome", "covariates", "pair")
    columns, modifier = dict(w["covariates"]), w["modifier"]
    if len(columns) > MOST_COVARIATES:
        raise DataError("covariates", f"has {len(columns)} columns; the limit is {MOST_COVARIATES}")
    if INTERCEPT in columns:
        raise DataError(INTERCEPT, "is added to the model for you. Leave this column out")
    others = [name for name in columns if name != modifier] or list(columns)
    focus = _known("focus", w["focus"] or next((x for x in others if is_indicator(columns[x])), others[0]), columns)
    interaction = None if modifier is None else f"{focus}:{_known('modifier', modifier, columns)}"
    if modifier == focus:
        raise DataError("modifier", f"must be a covariate other than the focus, {focus}")
    interacting = (focus, modifier) if interaction else ()
    measured = next((x for x in columns if x not in interacting and not is_indicator(columns[x])), None)
    if interaction:
        if interaction in columns:
            raise DataError(interaction, "is added to the model for you. Leave this column out")
        columns[interaction] = [x * z for x, z in zip(columns[focus], columns[modifier], strict=True)]
    asked = w["dropped"] or ([interaction] if interaction else columns)
    dropped = [_known("dropped", name, columns) for name in dict.fromkeys(asked)]

    matching = Matching(w["pair"], w["outcome"], w["count"]) if w["pair"] else None
    fit: Callable[[Columns], Fit] = matching.fit if matching else partial(logistic, w["outcome"], counts=w["count"])
    full, null = fit(columns), fit({})
    kept = {name: column for name, column in columns.items() if name not in dropped}
    design = "matched" if w["pair"] else w["design"]
    return Model(
        design, focus, interaction, measured, dropped, full, fit(kept) if kept else null, null, matching, columns
    )


def quoted(term: str) -> str:
    """A covariate's name in a sentence, where a bare "open" or "alone" would be read as a word."""
    return f"‘{term}’"


def is_indicator(column: Collection[float]) -> bool:
    return set(column) <= {0, 1}


def _known(field: str, name: str, terms: Collection[str]) -> str:
    if name not in terms:
        raise DataError(field, f"{name} is not one of {', '.join(terms)}.{did_you_mean(name, terms)}")
    return name
