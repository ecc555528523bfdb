"""Fit a Cox model, then read its output as a student does: from the figures as they are printed."""

from solutions.blocks import Block, Equation, Output, Text
from solutions.cox.contrasts import several_units, two_people
from solutions.cox.covariates import all_named, is_indicator, named, where_raised
from solutions.cox.other_fits import allow_other_fits
from solutions.cox.regression import COVARIATES, PartialLikelihood
from solutions.errors import DataError, did_you_mean
from solutions.shared.coefficients import as_printed, coefficient_lines
from solutions.shared.frequencies import FREQUENCY
from solutions.shared.intervals import exponentiated_interval, interval_conclusion, wald_interval
from solutions.shared.newton import Maximum
from solutions.shared.significance import chi_square_test, degrees_of_freedom, wald_statistic, z_test
from solutions.survival.sample import ENTRY, EVENT, TIME, Sample, observed_sample
from solutions.working import LOG, NUMBER, POSITIVE, RATIO, VARIANCE, Field, Method, Rows, Working
from solutions.working.display import counted, fixed, listed

FIELDS = (
    TIME,
    EVENT,
    COVARIATES,
    Field(
        "of_interest", "label", "the covariate to test and give an interval for; by default the first", optional=True
    ),
    Field("increase_in", "label", "the covariate to raise by several units", optional=True),
    Field("increase", "positive", "how many units to raise it by", default=5),
    Field("person_a", "number", "one person's covariates, in order", "column", optional=True, table="people"),
    Field("person_b", "number", "those of the person to compare with", "column", optional=True, table="people"),
    Field("at", "non-negative", "the time at which to predict survival", optional=True),
    Field("last_terms", "count", "how many covariates, counted from the last, to test; by default all", optional=True),
    ENTRY,
    FREQUENCY,
)


def solve(w: Working) -> None:
    sample = observed_sample(w, "covariates")
    w.summary = f"{sample.summary}, {counted(len(w['covariates']), 'covariate')}"
    best = _fit(w, sample)
    w.show(
        r"The model is $h(t \mid z) = h_0(t) \exp(\sum \beta_i z_i)$. It is fitted by maximum partial likelihood.",
        lambda: _risk_sets(sample),
        lambda: output(w),
        "The working below uses these figures as they are printed.",
    )
    _one_covariate(w, _position(w, "of_interest", 0))
    graded = [j for j, column in enumerate(w["covariates"].values()) if len(set(column)) > 2]
    if graded or w["increase_in"] is not None:
        several_units(w, _position(w, "increase_in", graded[0] if graded else 0))
    two_people(w, w["model"])
    allow_other_fits(w, best, _likelihood_ratio(w))


def _risk_sets(sample: Sample) -> list[Block]:
    """What delayed entry and frequencies change in the likelihood."""
    if not (sample.entry or sample.count):
        return []
    first, weight = min(sample.deaths), "n_j " * bool(sample.count)
    said = "Each event, at time $t$ and with covariates $z$, gives a factor that compares it with its risk set $R(t)$."
    if sample.entry:
        said += (
            " That holds only the rows that have entered before $t$ and have not left before it, each with its own "
            "covariates. So someone whose covariates change is one row for each period, and is counted once at most."
        )
    if sample.count:
        said += " A row with frequency $n_j$ counts so many times, as an event and in each risk set."
    factor = rf"\frac{{\exp(\sum \beta_i z_i)}}{{\sum_{{j \in R(t)}} {weight}\exp(\sum \beta_i z_{{ji}})}}"
    size = f"At the first event time, {fixed(first)}, the risk set holds {sample.at_risk([first])[0]:,}."
    return [Text(said), Equation("L", [factor]), Text(f"{size} The fit maximises the product of all the factors.")]


def output(w: Working) -> Output:
    """What a question shows: the coefficients, and nothing that is worked out from them."""
    sample = Sample.of(w)
    lines = [
        f"Cox model (Breslow ties): n = {sample.size}{' periods' * bool(sample.entry)}, events = {sample.events}",
        "",
    ]
    lines += coefficient_lines(w["model"].terms, {"coef": w["beta"], "se(coef)": w["se"]})
    return Output("\n".join([*lines, "", f"Log partial likelihood: {fixed(w['larger_fit'], 2)}"]))


def more_output(w: Working) -> None:
    """Add `beta_efron`, and the columns of the output that a question keeps back."""
    w.hidden("beta_efron", _efron, LOG)
    columns = {"exp(coef)": w["hazard_ratio"], "z": [b / se for b, se in zip(w["beta"], w["se"], strict=True)]}
    if w["beta_efron"] != w["beta"]:
        columns["  coef with Efron ties"] = w["beta_efron"]
    w.preface(Output("\n".join(coefficient_lines(w["model"].terms, columns))), above=1)


def _efron(model: PartialLikelihood, beta: list[float]) -> list[float]:
    return list(model.fit(efron=True, start=beta).estimate) if model.tied else beta


def _fit(w: Working, sample: Sample) -> Maximum:
    """Add the fit in full precision, and again as it is printed."""
    terms = list(w["covariates"])
    model = PartialLikelihood(sample, w["covariates"])
    best, rows = model.fit(), Rows("Covariate", terms)
    w.constant("model", model)
    w.constant("terms", terms)
    w.hidden("beta", lambda: list(best.estimate), LOG)
    w.hidden("se", lambda: best.errors, VARIANCE)
    w.hidden("hazard_ratio", "exp(beta)", RATIO)
    w.mistake("not_exponentiated", "beta", "Those are log hazard ratios. Exponentiate them.", step="hazard_ratio")
    w.hidden("log_likelihood_null", lambda: model.at([0.0] * len(terms))[0], NUMBER)
    w.hidden("log_likelihood", lambda: best.log_likelihood, NUMBER)
    w.hidden("lrt", "max(2 * (log_likelihood - log_likelihood_null), 0)", POSITIVE)
    w.constant("coef", [float(as_printed(b)) for b in w["beta"]], r"\hat\beta_i", rows)
    w.constant("coef_se", [float(as_printed(se)) for se in w["se"]], r"\mathrm{SE}_i", rows)
    w.constant("larger_fit", float(fixed(best.log_likelihood, 2)), r"\ell_1")
    return best


def _position(w: Working, field: str, default: int) -> int:
    name, terms = w[field], w["terms"]
    if name is not None and name not in terms:
        raise DataError(field, f"must name a covariate: {listed(terms, 'or')}.{did_you_mean(name, terms)}".rstrip("."))
    return default if name is None else int(terms.index(name))


def _one_covariate(w: Working, j: int) -> None:
    w.constant("term", w["terms"][j])
    name, where = named(w["term"]), where_raised(w, w["term"])
    change = "a value of 1 against 0" if is_indicator(w, w["term"]) else "an increase of one unit"
    w.step("coefficient", f"cell(coef, {j})", LOG.to_places(4), r"\hat\beta", f"the coefficient of {name}")
    w.why(f"The coefficient of {name} is the log hazard ratio for {change}, with any other covariates fixed.")
    w.step("unit_ratio", "exp(coefficient)", RATIO, r"\mathrm{HR}", f"the hazard ratio for {name}")
    w.why("Exponentiate it. The baseline hazard cancels, so the ratio is the same at all times.")
    w.mistake("not_exponentiated", "coefficient", "That is the log hazard ratio. Exponentiate the coefficient.")
    w.mistake(
        "inverted", "1 / unit_ratio", "That compares the lower value with the higher. Keep the coefficient's sign."
    )

    w.step("error", f"cell(coef_se, {j})", VARIANCE, r"\mathrm{SE}", f"the standard error of the coefficient of {name}")
    w.why("The standard error in the output is that of the coefficient, not of the hazard ratio.")
    wald_interval(w, "coefficient_ci", "coefficient", se="error")
    w.amend("coefficient_ci", quantity=LOG)
    w.drop_mistake("variance_as_se", step="coefficient_ci")  # no variance is printed
    exponentiated_interval(w, "unit_ratio_ci", "coefficient_ci", "unit_ratio")
    higher, lower = (f"the hazard is {side} {where}" for side in ("higher", "lower"))
    interval_conclusion(w, "effect", "unit_ratio_ci", 1, higher=higher, lower=lower)

    wald_statistic(w, "wald", "coefficient", "error", name)
    w.why(r"If $\beta = 0$, the estimate divided by its standard error is roughly standard normal.")
    z_test(w, "wald", rejected=f"the coefficient of {name} differs from 0", prefix="wald_")


def _likelihood_ratio(w: Working) -> float:
    """Add the test, and return the smaller model's log-likelihood in full."""
    terms = w["terms"]
    dropped = len(terms) if w["last_terms"] is None else w["last_terms"]
    if not 1 <= dropped <= len(terms):
        raise DataError("last_terms", f"must be from 1 to {len(terms)}, the number of covariates")
    kept = {name: w["covariates"][name] for name in terms[:-dropped]}
    smaller = w["log_likelihood_null"]
    if kept:
        smaller = PartialLikelihood(Sample.of(w), kept).fit(start=w["beta"][:-dropped]).log_likelihood
    w.constant("tested", terms[-dropped:])
    w.constant("smaller_fit", float(fixed(smaller, 2)), r"\ell_0")
    w.constant("larger_size", len(terms), "p_1")
    w.constant("smaller_size", len(kept), "p_0")

    w.step("statistic", "2 * (larger_fit - smaller_fit)", POSITIVE, "G", "the likelihood-ratio statistic")
    w.why(
        rf"Double the gap between the maximised log partial likelihoods: $\ell_1$ with {all_named(w['tested'])} in the "
        r"model, and $\ell_0$ without."
    )
    w.mistake("not_doubled", "statistic / 2", "That is the difference in log-likelihoods. The statistic is twice it.")
    w.mistake(
        "reversed",
        "-statistic",
        "The larger model never fits worse, so subtract the smaller model's figure from the larger's.",
    )
    why = "There is one degree of freedom for each coefficient that the smaller model sets to 0."
    degrees_of_freedom(w, "larger_size - smaller_size", why, wrong="larger_size" if kept else "larger_size - 1")
    chi_square_test(w, "statistic", "df", rejected=f"the coefficient of {all_named(w['tested'], 'or')} differs from 0")
    return float(smaller)


METHOD = Method(FIELDS, solve, extension=more_output)
