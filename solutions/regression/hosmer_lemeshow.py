"""The Hosmer-Lemeshow test of a logistic model's fit, from subjects grouped by their predicted risk."""

from solutions.blocks import Table
from solutions.errors import DataError
from solutions.figures import Axis, Plot, Series
from solutions.shared.contingency import SMALL_EXPECTED
from solutions.shared.significance import chi_square_test, degrees_of_freedom
from solutions.working import POSITIVE, PROBABILITY, Field, Method, Rows, Working
from solutions.working.display import counted, label
from solutions.working.quantities import round_half_up

FIELDS = (
    Field("size", "count", "the subjects in each risk group", "column", synonyms=("n", "total", "subjects")),
    Field("observed", "count", "those who had the outcome", "column", synonyms=("o", "obs", "events")),
    Field("expected", "non-negative", "the sum of their predicted risks", "column", synonyms=("e", "exp", "predicted")),
    Field("sample", "option", "whether the model was fitted to them", default="same", options=("same", "new")),
)
MOST_POINTS = 300
ROUNDED = "That is an equivalent form, and rounding on the way has moved your answer a little."


def solve(w: Working) -> None:
    _check(w)
    groups = Rows("Group", range(1, len(w["size"]) + 1), "group {}")
    w.given(groups, size="n_i", observed="O_i", expected="E_i")
    w.constant("groups", len(w["size"]), "g")
    w.summary = f"{counted(w['groups'], 'group')}, {counted(sum(w['size']), 'subject')}"

    w.step("risk", "expected / size", PROBABILITY, r"\pi_i", "each group's mean predicted risk")
    w.why("In a group of $n_i$ subjects, $O_i$ have the outcome and the model expects $E_i$.")
    w.step("variance", "size * risk * (1 - risk)", POSITIVE, "V_i", "the variance of each group's count")
    w.why("If the model is right, $O_i$ is roughly binomial.")
    w.convention("from_expected", "expected * (1 - risk)", ROUNDED)
    w.step("contribution", "(observed - expected)^2 / variance", POSITIVE, "X^2_i", "each group's contribution")
    w.why(
        "Divide each squared gap by its variance. This is the same as adding $(O - E)^2/E$ for those with the outcome "
        "and for those without it."
    )
    for places in (2, 3):
        w.convention(f"two_cells_to_{places}", lambda places=places: _two_cells(w, places), ROUNDED)
    w.mistake(
        "events_only",
        "(observed - expected)^2 / expected",
        "That counts only those with the outcome. Those without it differ from expectation too, and contribute.",
    )
    w.mistake(
        "divided_by_observed",
        "size * (observed - expected)^2 / (observed * (size - observed))",
        "That takes the variance from the observed counts. Take it from the expected ones.",
    )
    w.mistake(
        "not_squared",
        "size * abs(observed - expected) / (expected * (size - expected))",
        "Each gap must be squared before it is divided.",
    )
    w.step("chi_square", "sum(contribution)", POSITIVE, "X^2", "the Hosmer-Lemeshow statistic")
    w.why("The statistic is the sum over the groups.")
    if min(min(e, n - e) for n, e in zip(w["size"], w["expected"], strict=True)) < SMALL_EXPECTED:
        w.show(
            f"In some group fewer than {SMALL_EXPECTED} are expected to have the outcome, or to avoid it, so the "
            "chi-square distribution is only a rough guide."
        )

    if w["sample"] == "same":
        why = "Fitting the model to these subjects costs two degrees of freedom, however many covariates it has."
        degrees_of_freedom(w, "groups - 2", why, wrong="groups - 1")
    else:
        why = "The model was fitted to other subjects, so no degree of freedom is lost."
        degrees_of_freedom(w, "groups", why, wrong="groups - 2")
    chi_square_test(w, "chi_square", "df", rejected="the model's predicted risks are wrong")
    w.show(lambda: calibration_plot(w))


def observed_risks(w: Working) -> None:
    """Add the heights of the calibration plot's points."""
    w.hidden("observed_risk", "observed / size", PROBABILITY)


def _two_cells(w: Working, places: int) -> list[float]:
    """Pearson's terms for those with and without the outcome, each rounded before the two are added."""
    rows = zip(w["size"], w["observed"], w["expected"], strict=True)
    return [sum(round_half_up((o - e) ** 2 / cell, places) for cell in (e, n - e)) for n, o, e in rows]


def _check(w: Working) -> None:
    for row, (size, observed, expected) in enumerate(zip(w["size"], w["observed"], w["expected"], strict=True)):
        if size == 0:
            raise DataError("size", "this group has nobody in it; leave it out", row)
        if observed > size:
            raise DataError("observed", f"cannot be more than the group's size, {size}", row)
        if not 0 < expected < size:
            cause = f"must lie strictly between 0 and the group's size, {size}. Give more figures, or merge groups"
            raise DataError("expected", cause, row)
    if w["sample"] == "same" and len(w["size"]) < 3:
        raise DataError("size", "needs at least three groups, because the test loses two degrees of freedom")
    if max(w["expected"]) < 1 and sum(w["observed"]) > 10 * sum(w["expected"]) + 5:
        raise DataError("expected", "seems to hold risks, not counts. Multiply each by its group's size")


def counts_table(w: Working) -> Table:
    whole = all(round(e, 1) == e for e in w["expected"])
    rows = [
        [str(i), str(size), str(observed), f"{expected:.1f}" if whole else label(expected)]
        for i, (size, observed, expected) in enumerate(zip(w["size"], w["observed"], w["expected"], strict=True), 1)
    ]
    return Table(["Group", "Size", "Observed", "Expected"], rows)


def calibration_plot(w: Working) -> Plot:
    every = w["groups"] // MOST_POINTS + 1
    predicted, seen = ([x / n for x, n in zip(w[c], w["size"], strict=True)][::every] for c in ("expected", "observed"))
    ends = [0, max(*predicted, *seen)]
    series = [Series(ends, ends, "guide", "Perfect agreement", group=1), Series(predicted, seen, "points", "Groups")]
    description = "Each group's observed risk against its mean predicted risk, with the line on which they are equal."
    return Plot(series, Axis("Predicted risk"), Axis("Observed risk"), description)


METHOD = Method(FIELDS, solve)
