"""Analysis of covariance: a treatment's effect on an outcome, adjusted for its value at baseline."""

import math
from dataclasses import dataclass
from statistics import fmean

from solutions.blocks import Equation, Output, Table
from solutions.errors import DataError
from solutions.figures import Axis, Plot, Series
from solutions.shared.coefficients import as_printed, coefficient_lines
from solutions.shared.intervals import interval_conclusion
from solutions.shared.significance import allow_other_order, degrees_of_freedom, t_test
from solutions.trials.measurements import on_the_scale_of, t_interval
from solutions.working import NUMBER, VARIANCE, Field, Method, Quantity, Working
from solutions.working.display import counted, fixed, number_markup

FIELDS = (
    Field("treated", "indicator", "1 for treatment, 0 for control", "column", synonyms=("treatment", "group", "arm")),
    Field("baseline", "number", "the value before treatment", "column", synonyms=("before", "pre", "covariate")),
    Field("outcome", "number", "the value after treatment", "column", synonyms=("after", "post", "follow-up")),
    Field("at", "number", "a treated patient's baseline value, for a prediction", optional=True),
)
MOST_POINTS = 300


@dataclass(frozen=True)
class Fit:
    """The least-squares parallel lines. Lists are by arm (control first) or by term (intercept, treated, baseline)."""

    baseline_means: list[float]
    outcome_means: list[float]
    coefficients: list[float]
    errors: list[float]
    residual_sd: float


def parallel_lines(treated: list[int], baseline: list[float], outcome: list[float]) -> Fit:
    xs, ys = ([[v for v, t in zip(c, treated, strict=True) if t == arm] for arm in (0, 1)] for c in (baseline, outcome))
    if not all(xs):
        raise DataError("treated", f"is {treated[0]} for everyone, so there is no comparison group")
    x_means, y_means = list(map(fmean, xs)), list(map(fmean, ys))
    centred = [(x - x_means[t], y - y_means[t]) for t, x, y in zip(treated, baseline, outcome, strict=True)]
    sxx = math.fsum(x * x for x, _ in centred)
    if all(min(arm) == max(arm) for arm in xs) or sxx < 1e-100:
        raise DataError("baseline", "does not vary within either group, so its slope cannot be estimated")
    slope = math.fsum(x * y for x, y in centred) / sxx
    df, imbalance = len(treated) - 3, x_means[1] - x_means[0]
    residual = math.fsum((y - slope * x) ** 2 for x, y in centred)
    exact_fit = residual <= 1e-20 * math.fsum(y * y for _, y in centred) or all(min(y) == max(y) for y in ys)
    sd = math.nan if df < 1 else 0.0 if exact_fit else math.sqrt(residual / df)
    factors = (1 / len(xs[0]) + x_means[0] ** 2 / sxx, 1 / len(xs[0]) + 1 / len(xs[1]) + imbalance**2 / sxx, 1 / sxx)
    coefficients = [y_means[0] - slope * x_means[0], y_means[1] - y_means[0] - slope * imbalance, slope]
    return Fit(x_means, y_means, coefficients, [sd * math.sqrt(factor) for factor in factors], sd)


def solve(w: Working) -> None:
    fit = parallel_lines(w["treated"], w["baseline"], w["outcome"])
    measure = on_the_scale_of(w["outcome"])
    w.constant("fit", fit)
    w.constant("n", len(w["treated"]))
    w.summary = f"{counted(w['n'], 'patient')}, {sum(w['treated']):,} treated"
    w.show("Least squares fits two parallel lines, one for each group:", model_equation())
    w.show(lambda: [means_table(w, ["Treatment", "Control"]), output(w, "outcome")])
    _effects(w, fit, measure)
    w.show(lambda: _lines_plot(w, fit))

    w.step("se", lambda: fit.errors[1], VARIANCE, r"\mathrm{SE}(\hat\beta_1)", "the adjusted effect's standard error")
    w.why("The output gives each coefficient's standard error beside it.")
    w.mistake("slope_error", lambda: fit.errors[2], "That uses the standard error of the baseline slope.")
    if not w["se"] > 0:
        w.show("The lines fit every point exactly, which leaves nothing to estimate the error from.")
    w.step("t", "adjusted_effect / se", NUMBER, "t", "the $t$ statistic for the adjusted effect")
    w.why("Measure the adjusted effect in standard errors.")
    allow_other_order(w)
    degrees_of_freedom(w, "n - 3", "One degree of freedom is lost for each of the three coefficients.", wrong="n - 2")
    t_test(w, "t", "df", rejected="the treatment changes the mean outcome")
    t_interval(w, "adjusted_effect_ci", "adjusted_effect")
    higher, lower = (f"the treatment {verb} the mean outcome" for verb in ("raises", "lowers"))
    interval_conclusion(w, "direction", "adjusted_effect_ci", 0, higher=higher, lower=lower)
    _predict(w, fit, measure)


def _effects(w: Working, fit: Fit, measure: Quantity) -> None:
    before = on_the_scale_of(w["baseline"])
    for arm, name in ((1, "treated"), (0, "control")):
        w.step(
            f"mean_{name}",
            lambda arm=arm: fit.outcome_means[arm],
            measure,
            rf"\bar y_{arm}",
            f"the {name} group's mean outcome",
        )
    w.why("Take the two groups' mean outcomes from the table.", step="mean_treated")
    w.step("unadjusted_effect", "mean_treated - mean_control", measure, "d", "the unadjusted effect")
    w.why("The unadjusted effect compares the mean outcomes, and ignores where the groups started.")
    w.mistake("reversed", "-unadjusted_effect", "That subtracts the wrong way round: take the control mean away.")
    w.mistake(
        "change_from_baseline",
        lambda: fit.outcome_means[1] - fit.baseline_means[1],
        "That is the change within the treated group. A treatment's effect compares the two groups.",
    )

    gap = fit.baseline_means[1] - fit.baseline_means[0]
    w.step(
        "imbalance",
        lambda: gap,
        before,
        r"\Delta",
        "the difference in means at baseline",
        formula=r"\bar x_1 - \bar x_0",
    )
    w.why("Find how far the treated group's mean was above the control group's at baseline.")
    slope = NUMBER.to_figures(3)
    w.step("baseline_slope", lambda: fit.coefficients[2], slope, r"\hat\beta_2", "the baseline slope")
    w.why("The coefficient of baseline is the rise in the outcome for each unit at baseline, within a group.")
    rule = "unadjusted_effect - baseline_slope * imbalance"
    w.step("adjusted_effect", rule, measure, r"\hat\beta_1", "the adjusted effect")
    w.why("The coefficient of treatment equals the unadjusted effect, less what the imbalance explains.")
    w.mistake(
        "baseline_slope",
        "baseline_slope",
        "That uses the baseline slope, which compares patients in the same group. The effect compares the groups.",
    )
    w.mistake("intercept", lambda: fit.coefficients[0], "That uses the intercept: a control's mean at a baseline of 0.")
    w.mistake("not_adjusted", "unadjusted_effect", "That uses the plain difference in means, which is not adjusted.")
    w.mistake(
        "change_scores",
        "unadjusted_effect - imbalance",
        "That compares changes from baseline, which takes the slope to be 1. Use the fitted slope.",
    )
    w.mistake(
        "imbalance_added",
        "unadjusted_effect + baseline_slope * imbalance",
        "That adds the part that the baseline imbalance explains. Take it away.",
    )


def _predict(w: Working, fit: Fit, measure: Quantity) -> None:
    typical = sorted(w["baseline"])[w["n"] // 2]
    w.constant("new_baseline", typical if w["at"] is None else w["at"], "x")
    w.step("intercept", lambda: fit.coefficients[0], measure, r"\hat\beta_0", "the intercept")
    w.why("Take the intercept from the output.")
    title = f"the predicted outcome on treatment from a baseline of {number_markup(fixed(w['new_baseline']))}"
    rule = "intercept + adjusted_effect + baseline_slope * new_baseline"
    w.step("prediction", rule, measure.to_places((measure.places or 2) - 1), r"\hat y", title)
    w.why("Put 1 for treatment, and the patient's baseline value, into the fitted equation.")
    w.mistake("control_predicted", "prediction - adjusted_effect", "That is for a control. Add the treatment's effect.")
    w.mistake("intercept_lost", "prediction - intercept", "That leaves out the intercept.")


def model_equation() -> Equation:
    return Equation(
        r"\text{mean outcome}", [r"\beta_0 + \beta_1 \times \text{treated} + \beta_2 \times \text{baseline}"]
    )


def means_table(w: Working, arms: list[str]) -> Table:
    fit, treated = w["fit"], sum(w["treated"])
    means = [
        [number_markup(fixed(mean, on_the_scale_of(w[name]).places)) for mean in reversed(column)]
        for name, column in (("baseline", fit.baseline_means), ("outcome", fit.outcome_means))
    ]
    rows = zip(arms, (str(treated), str(w["n"] - treated)), *means, strict=True)
    return Table(["Group", "Number", "Mean at baseline", "Mean outcome"], list(rows))


def output(w: Working, response: str, covered: bool = False) -> Output:
    """The coefficients, laid out as R prints them. With `covered`, the treatment's estimate is left to be found."""
    fit = w["fit"]
    intercept, effect, slope = fit.coefficients
    columns = {"Estimate": [intercept, "?" if covered else effect, slope], "Std. Error": fit.errors}
    table = coefficient_lines(("(Intercept)", "treated", "baseline"), columns)
    call, spread = f"lm({response} ~ treated + baseline)", f"Residual standard error: {as_printed(fit.residual_sd)}"
    return Output("\n".join([call, "", *table, "", spread]))


def _lines_plot(w: Working, fit: Fit) -> Plot:
    intercept, effect, slope = fit.coefficients
    ends = [min(w["baseline"]), max(w["baseline"])]
    series = []
    for arm, name in enumerate(("Control", "Treatment")):
        points = [(x, y) for t, x, y in zip(w["treated"], w["baseline"], w["outcome"], strict=True) if t == arm]
        xs, ys = zip(*points[:: math.ceil(len(points) / MOST_POINTS)], strict=True)
        series.append(Series(xs, ys, "points", name, group=arm))
        series.append(Series(ends, [intercept + effect * arm + slope * x for x in ends], group=arm))
    description = "Outcome against baseline, with a line for each group. The vertical gap is the adjusted effect."
    return Plot(series, Axis("Baseline"), Axis("Outcome"), description)


METHOD = Method(FIELDS, solve)
