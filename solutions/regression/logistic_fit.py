"""Reading a fitted logistic regression: odds ratios, a prediction, and Wald and likelihood-ratio tests."""

import math

from solutions.errors import DataError
from solutions.regression.fitted_model import FIELDS, LIKELIHOOD_PLACES, Model, fitted, is_indicator, quoted
from solutions.regression.logistic import INTERCEPT, inverse_logit
from solutions.shared.frequencies import Ordered, subjects, total
from solutions.shared.intervals import PROFILE, exponentiated_interval, interval_conclusion, wald_interval
from solutions.shared.significance import chi_square_test, degrees_of_freedom, wald_statistic, z_test
from solutions.shared.software import NO_LIMITS, UNROUNDED, once
from solutions.working import LOG, POSITIVE, PROBABILITY, RATIO, VARIANCE, Method, Rows, Working
from solutions.working.display import counted, fixed, label, listed
from solutions.working.quantities import magnitude, round_half_up

NOT_EXPONENTIATED = "That is the log of the odds ratio. Exponentiate it."
LIMITS = {
    "case-control": "The investigators chose how many cases and controls to take, so the intercept says nothing about "
    "the population, and no risk can be predicted. The odds ratios are unaffected.",
    "matched": "Conditioning on the cases in each set removes the sets' intercepts, so no risk can be predicted.",
}


def solve(w: Working) -> None:
    model = fitted(w)
    size, events = subjects(w, "outcome"), total(w["outcome"], w["count"])
    w.constant("model", model)
    w.summary = f"{counted(size, 'subject')}, {events:,} with the outcome"
    w.show("The log odds of the outcome is linear in the terms below. Maximum likelihood gives:", model.output)
    if matching := model.matching:
        w.show(lambda: matching.explained(model.columns, model.full))
    elif w["count"]:
        w.show(r"A row with frequency $n$ stands for $n$ subjects, so adds $n$ times its term to the log-likelihood.")
    w.show("The working uses these figures as they are printed.")
    if min(events, size - events) < 5 * len(w["covariates"]):
        w.show("With so few subjects in the rarer outcome for each covariate, the intervals and tests are only rough.")
    if model.design in LIMITS:
        w.show(LIMITS[model.design])
    w.hidden("beta", lambda: model.full.coefficients)
    w.hidden("se", lambda: model.full.errors)
    w.hidden("log_likelihood", lambda: model.full.log_likelihood)
    w.hidden("lrt", lambda: max(2 * (model.full.log_likelihood - model.null.log_likelihood), 0))

    _odds_ratio(w, model)
    if model.interaction:
        _modified_odds_ratio(w, model, model.interaction)
    if model.measured:
        _several_units(w, model, model.measured)
    if model.design == "cohort":
        _predict(w, model)
    _wald_test(w, model)
    _likelihood_ratio_test(w, model)
    _allow_the_full_fit(w, model)


def _odds_ratio(w: Working, model: Model) -> None:
    term, symbol = model.focus, model.symbol(model.focus)
    name, is_binary = quoted(term), is_indicator(w["covariates"][term])
    among = f" among subjects whose {quoted(w['modifier'])} is 0" if model.interaction else ""
    w.step("coefficient", lambda: model.coefficient(term), LOG, symbol, f"the coefficient of {name}")
    change = "goes from 0 to 1" if is_binary else "rises by 1"
    w.why(f"A coefficient is a change in the log odds, other things being equal: here, as {name} {change}{among}.")
    if model.design != "matched":
        explanation = "That uses the intercept, which gives the odds when every covariate is 0. It is no odds ratio."
        w.mistake("intercept_as_odds_ratio", lambda: model.coefficient(INTERCEPT), explanation)
    w.step("odds_ratio", "exp(coefficient)", RATIO, r"\mathrm{OR}", f"the odds ratio for {name}{among}")
    w.why("A difference in log odds is the log of an odds ratio, so exponentiate it.")
    w.mistake("not_exponentiated", "coefficient", NOT_EXPONENTIATED)
    w.mistake("inverted", "exp(-coefficient)", "That is upside down. Keep the coefficient's own sign.")
    title = "the coefficient's standard error"
    w.step("error", lambda: model.error(term), VARIANCE, rf"\mathrm{{SE}}({symbol})", title)
    w.why("The output gives each coefficient's standard error beside it.")
    wald_interval(w, "coefficient_ci", "coefficient", se="error")
    _also(w, "pm(log(odds_ratio), 1.96 * error)")
    w.convention("profile", once(lambda: model.full.limits(model.full.terms.index(term)), NO_LIMITS), PROFILE)
    exponentiated_interval(w, "odds_ratio_ci", "coefficient_ci", "odds_ratio")
    where = f"when {name} is 1 than when it is 0" if is_binary else f"at larger values of {name}"
    higher, lower = (f"the odds are {side} {where}{',' * bool(among)}{among}" for side in ("higher", "lower"))
    interval_conclusion(w, "direction", "odds_ratio_ci", 1, higher=higher, lower=lower)


def _modified_odds_ratio(w: Working, model: Model, term: str) -> None:
    focus, modifier = quoted(model.focus), quoted(w["modifier"])
    w.step("interaction", lambda: model.coefficient(term), LOG, model.symbol(term), "the interaction's coefficient")
    w.why(f"The coefficient of {quoted(term)} is what is added to the log odds ratio for {focus} when {modifier} is 1.")
    title = f"odds ratio for {focus} when {modifier} is 1"
    w.step("log_or_modified", "coefficient + interaction", LOG, r"\log \mathrm{OR}_1", f"the log {title}")
    w.why(f"When {modifier} is 1, a change in {focus} changes the product too, so both coefficients count.")
    w.mistake("interaction_alone", "interaction", "The interaction alone gives the ratio of the two odds ratios.")
    w.mistake("interaction_ignored", "coefficient", f"That holds when {modifier} is 0. Add the interaction.")
    w.mistake(
        "modifier_included",
        lambda log_or_modified: log_or_modified + model.coefficient(w["modifier"]),
        f"That adds the coefficient of {modifier}, which cancels because both groups compared have the same value.",
    )
    w.step("or_modified", "exp(log_or_modified)", RATIO, r"\mathrm{OR}_1", f"the {title}")
    w.mistake("not_exponentiated", "log_or_modified", NOT_EXPONENTIATED)
    w.mistake("ratios_added", "odds_ratio + exp(interaction)", "Coefficients add, so odds ratios multiply.")
    _also(w, "odds_ratio * exp(interaction)")


def _also(w: Working, rule: str) -> None:
    """The latest step can be done from the odds ratio instead, so a wrong one may be followed through."""
    w.convention(f"{w.latest.name}_from_ratio", rule, "That works from your odds ratio, which is equally valid.")
    w.follows_from("odds_ratio")


def _several_units(w: Working, model: Model, term: str) -> None:
    w.constant("rise", w["units"] or _round_rise(w["covariates"][term]), "k")
    w.constant("slope", model.coefficient(term), model.symbol(term))
    title = f"odds ratio for a rise of {label(w['rise'])} in {quoted(term)}"
    w.step("log_or_units", "rise * slope", LOG, r"\log \mathrm{OR}_k", f"the log {title}")
    w.why(f"Each unit of {quoted(term)} adds its coefficient to the log odds, so a rise of $k$ adds it $k$ times.")
    w.mistake("one_unit", "slope", "That is for a rise of one unit. Multiply the coefficient by the size of the rise.")
    w.step("or_units", "exp(log_or_units)", RATIO, r"\mathrm{OR}_k", f"the {title}")
    w.why("Exponentiate to get the odds ratio.")
    w.mistake("not_exponentiated", "log_or_units", NOT_EXPONENTIATED)
    w.mistake("ratio_times_units", "rise * exp(slope)", "Multiply the coefficient by the rise, not the odds ratio.")
    w.convention("ratio_powered", "exp(slope)^rise", "That raises the ratio for one unit to a power, as one may.")


def interval_for_rise(w: Working) -> None:
    """Add `or_units_ci`, the interval for the odds ratio over several units of the measured covariate."""
    model = w["model"]
    w.constant("slope_error", model.error(model.measured), rf"\mathrm{{SE}}({model.symbol(model.measured)})")
    symbol, title = r"\mathrm{SE}(\log \mathrm{OR}_k)", "the standard error for the whole rise"
    w.step("error_units", "rise * slope_error", VARIANCE, symbol, title)
    w.why("Multiplying a coefficient by $k$ multiplies its standard error by $k$ too.")
    w.mistake("error_not_scaled", "slope_error", "That keeps the standard error for one unit. Multiply it by the rise.")
    w.mistake("one_unit", "slope_error", "That is for a rise of one unit. Multiply by the size of the rise.")
    wald_interval(w, "log_or_units_ci", "log_or_units", se="error_units")
    exponentiated_interval(w, "or_units_ci", "log_or_units_ci", "or_units")
    w.route("exp(pm(slope, 1.96 * slope_error))^rise")


def _round_rise(column: list[float]) -> float:
    """A round number other than 1, near a quarter of the range."""
    quarter = (max(column) - min(column)) / 4
    sizes = (float(f"{digit}e{magnitude(quarter)}") for digit in (1, 2, 5, 10))
    return min((size for size in sizes if size != 1), key=lambda size: abs(size - quarter))


def _predict(w: Working, model: Model) -> None:
    names = list(w["covariates"])
    values = w["profile"] or [Ordered(column, w["count"]).median_low for column in w["covariates"].values()]
    if len(values) != len(names):
        raise DataError("profile", f"needs one value for each covariate, in the order {', '.join(names)}")
    person = dict(zip(names, values, strict=True))
    described = listed([f"{name} = {label(value)}" for name, value in person.items()])
    if model.interaction:
        person[model.interaction] = person[model.focus] * person[w["modifier"]]
    rows = Rows("Term", list(person))
    w.constant("intercept", model.coefficient(INTERCEPT), r"\hat\beta_0")
    w.constant("slopes", list(map(model.coefficient, person)), r"\hat\beta_i", rows)
    w.constant("person", list(person.values()), "x_i", rows)
    w.step("term", "slopes * person", LOG, "u_i", "each term's share of the log odds")
    w.why(f"To predict for a subject with {described}, multiply each coefficient by the subject's value.")
    w.step("log_odds", "intercept + sum(term)", LOG, r"\hat\eta", "the predicted log odds")
    w.why("Add these to the intercept to get the log odds.")
    w.mistake("intercept_lost", "sum(term)", "That leaves out the intercept.")
    w.step("odds", "exp(log_odds)", VARIANCE, r"\text{odds}", "the predicted odds")
    w.step("probability", "odds / (1 + odds)", PROBABILITY, r"\hat p", "the predicted probability")
    w.why("Odds compare the chance of the outcome with the chance of avoiding it. Turn them into a share of the two.")
    w.mistake("odds_as_probability", "odds", "That is the odds. Divide it by one plus itself to get the probability.")
    w.mistake("complement", "1 / (1 + odds)", "That is the probability of not having the outcome.")
    exact = inverse_logit(math.fsum(b * x for b, x in zip(w["beta"], [1, *w["person"]], strict=True)))
    w.convention("unrounded", lambda: exact, UNROUNDED)
    if not abs(exact - w["probability"]) < 0.001:
        w.show(f"Software, which keeps the coefficients in full, gives {fixed(exact, 3)}.")


def _wald_test(w: Working, model: Model) -> None:
    term, (estimate, error) = model.focus, ("coefficient", "error")
    if model.interaction:
        term, (estimate, error) = model.interaction, ("interaction", "interaction_error")
        w.step(
            error, lambda: model.error(term), VARIANCE, rf"\mathrm{{SE}}({model.symbol(term)})", "its standard error"
        )
        w.why(f"The standard error of the interaction is beside the coefficient of {quoted(term)}.")
    wald_statistic(w, "z", estimate, error, quoted(term))
    w.why("Wald's test measures a coefficient in standard errors from 0, the value that means no effect.")
    z_test(w, "z", rejected=f"the coefficient of {quoted(term)} is not 0", prefix="wald_")


def _likelihood_ratio_test(w: Working, model: Model) -> None:
    for name, fit, symbol in (("larger", model.full, r"\ell_1"), ("smaller", model.reduced, r"\ell_0")):
        w.constant(name, round_half_up(fit.log_likelihood, LIKELIHOOD_PLACES), symbol)
    w.step("lr_statistic", "2 * (larger - smaller)", POSITIVE, "G^2", "the likelihood-ratio statistic")
    w.why(
        rf"Let $\ell_1$ be the log-likelihood of the model, and $\ell_0$ that of the model refitted without "
        f"{model.left_out}. The likelihood-ratio statistic is twice the gain."
    )
    w.mistake("factor_two_lost", "larger - smaller", "That is the gain in log-likelihood. The statistic is twice it.")
    w.mistake("reversed", "2 * (smaller - larger)", "The larger model's log-likelihood is higher, and comes first.")
    w.mistake("logs_divided", "smaller / larger", "A ratio of likelihoods is a difference of log-likelihoods.")
    why = "The test has a degree of freedom for each coefficient that the smaller model leaves out."
    degrees_of_freedom(w, lambda: len(model.dropped), why, wrong=lambda: len(model.full.terms))
    needed = f"the model needs {'at least one of ' * (len(model.dropped) > 1)}{model.left_out}"
    chi_square_test(w, "lr_statistic", "df", rejected=needed)


def _allow_the_full_fit(w: Working, model: Model) -> None:
    """Give each step that reads the printed output its value before the rounding."""
    full = model.full
    beta, se = (dict(zip(full.terms, column, strict=True)) for column in (full.coefficients, full.errors))
    values = {"coefficient": beta[model.focus], "error": se[model.focus]}
    values["lr_statistic"] = 2 * (full.log_likelihood - model.reduced.log_likelihood)
    if model.interaction:
        values |= {"interaction": beta[model.interaction], "interaction_error": se[model.interaction]}
    if model.measured:
        values["log_or_units"] = w["rise"] * beta[model.measured]
    for step, value in values.items():
        w.convention("unrounded", lambda value=value: value, UNROUNDED, step=step)


METHOD = Method(FIELDS, solve)
