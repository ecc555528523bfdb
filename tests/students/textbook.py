"""The commonest calculations as textbooks teach them, sharing no code with the solutions or the marker.

A route takes a question's data and a `Jotter`, passes each number that a student would write down through the jotter,
and returns the answer: a number, a pair of limits, or a list for a column.
"""

from collections import defaultdict
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from functools import partial
from itertools import accumulate, product
from math import ceil, exp, log, prod, sqrt
from statistics import NormalDist, fmean
from typing import NamedTuple

from scipy.stats import t as student_t


def to_places(value, places):
    return Decimal(f"{value:.12g}").quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + 0


def to_figures(value, figures):
    return to_places(value, figures - 1 - Decimal(f"{value:.12g}").adjusted())


def carefully(value, places):
    """Round to these places, or to more if that would change the number by over 15%."""
    while abs(float(to_places(value, places)) - value) > 0.15 * abs(value):
        places += 1
    return to_places(value, places)


HABITS = {
    "exact": lambda value, rng: Decimal(repr(value)),
    "3 figures": lambda value, rng: to_figures(value, 3),
    "4 figures": lambda value, rng: to_figures(value, 4),
    "2 places": lambda value, rng: carefully(value, 2),
    "3 places": lambda value, rng: carefully(value, 3),
    "4 places": lambda value, rng: carefully(value, 4),
    "2 to 4 places": lambda value, rng: carefully(value, rng.randint(2, 4)),
}


class Line(NamedTuple):
    label: str
    value: Decimal
    stage: bool  # whether it completes something that an examiner would give a method mark for

    def __str__(self):
        return f"{self.label} = {self.value:f}"


class Jotter:
    """One student's page. `slips` maps a line's index to a function that spoils the number written there."""

    def __init__(self, habit, rng=None, wrong_multiplier=None, slips=None):
        self.habit, self.rng, self.wrong_multiplier, self.slips = habit, rng, wrong_multiplier, slips or {}
        self.lines = []

    def __call__(self, label, value, stage=False):
        whole = isinstance(value, int)
        written = Decimal(value) if whole else HABITS[self.habit](value, self.rng)
        if slip := self.slips.get(len(self.lines)):
            written = slip(written)
        self.lines.append(Line(label, written, stage))
        return int(written) if whole else float(written)

    def stage(self, label, value):
        return self(label, value, stage=True)

    def each(self, label, values, stage=False):
        """Write a numbered row, which is a stage only once it is complete."""
        values = list(values)
        return [self(label.format(i), value, stage and i == len(values)) for i, value in enumerate(values, 1)]

    def multiplier(self, right=1.96):
        return self.wrong_multiplier or right


class Route(NamedTuple):
    name: str
    work: Callable
    rounds_se: bool = False  # a ratio's interval, with the standard error rounded as well as the variance


ROUTES = defaultdict(list)


def teach(parts, *routes, rounds_se=False):
    """File routes, each a function or a (function, options) pair, under parts named as `type:id`."""
    for route in routes:
        work, options = route if isinstance(route, tuple) else (route, {})
        name = " ".join([work.__name__, *(getattr(v, "__name__", k) for k, v in options.items() if v is not False)])
        for part in parts.split():
            ROUTES[tuple(part.split(":"))].append(Route(name, partial(work, **options), rounds_se))


def both(work, option):
    return work, (work, {option: True})


def total(jot, label, values, one_by_one):
    """Add up terms, which are either written down or kept in the calculator."""
    return sum(jot.each(label, values) if one_by_one else values)


# Intervals


def plus_minus(jot, centre, se, margin_first, right=1.96):
    margin = jot.multiplier(right) * se
    if margin_first:
        margin = jot.stage("margin", margin)
    return centre - margin, centre + margin


def standard_error(jot, variance, write_se):
    return jot.stage("SE", sqrt(variance)) if write_se else sqrt(variance)


def from_logs(jot, log_ratio, se):
    lower = jot("lower log limit", log_ratio - jot.multiplier() * se)
    return exp(lower), exp(jot.stage("upper log limit", log_ratio + jot.multiplier() * se))


def from_factor(jot, ratio, se):
    factor = jot.stage("EF", exp(jot.multiplier() * se))
    return ratio / factor, ratio * factor


def log_limits(d, jot, start, logged, write_se):
    centre, variance = start(d, jot)
    centre = centre if logged else jot("log ratio", log(centre))
    return from_logs(jot, centre, standard_error(jot, variance, write_se))


def error_factor(d, jot, start, logged, write_se):
    centre, variance = start(d, jot)
    centre = jot("ratio", exp(centre)) if logged else centre
    return from_factor(jot, centre, standard_error(jot, variance, write_se))


def teach_ratio_interval(parts, *starts, logged=False):
    """Each start gives the ratio, or its log if `logged`, and the variance of the log."""
    for start, finish, write_se in product(starts, (log_limits, error_factor), (False, True)):
        teach(parts, (finish, {"start": start, "logged": logged, "write_se": write_se}), rounds_se=write_se)


# Two-by-two tables


def cells(d):
    if "cases" in d:
        return sum(d["cases"][1:]), sum(d["controls"][1:]), d["cases"][0], d["controls"][0]
    return tuple(sum(d[key]) if isinstance(d[key], list) else d[key] for key in "abcd")


def cross_product(data, jot):
    a, b, c, d = cells(data)
    return jot("ad", a * d) / jot.stage("bc", b * c)


def odds_first(data, jot):
    a, b, c, d = cells(data)
    if "cases" in data:
        return jot("odds in cases", a / c) / jot.stage("odds in controls", b / d)
    return jot("odds1", a / b) / jot.stage("odds0", c / d)


def odds_ratio_at_once(data, jot):
    a, b, c, d = cells(data)
    return jot("OR", a * d / (b * c)), jot.stage("var", 1 / a + 1 / b + 1 / c + 1 / d)


def odds_ratio_by_terms(d, jot):
    ratio = jot("OR", odds_first(d, jot))
    return ratio, jot.stage("var", sum(jot(f"1/{n}", 1 / n) for n in cells(d)))


def risks(data, jot):
    a, b, c, d = cells(data)
    return jot("p1", a / (a + b)), jot.stage("p0", c / (c + d))


def risks_first(d, jot):
    p1, p0 = risks(d, jot)
    return p1 / p0


def risk_ratio_from_counts(data, jot):
    a, b, c, d = cells(data)
    return a * jot("n0", c + d) / (c * jot("n1", a + b))


def risk_ratio_at_once(data, jot):
    a, b, c, d = cells(data)
    return jot("RR", a * (c + d) / (c * (a + b))), jot.stage("var", 1 / a - 1 / (a + b) + 1 / c - 1 / (c + d))


def risk_ratio_by_terms(data, jot):
    a, b, c, d = cells(data)
    ratio = jot("RR", risks_first(data, jot))
    terms = [sign * jot(f"1/{n}", 1 / n) for sign, n in ((1, a), (-1, a + b), (1, c), (-1, c + d))]
    return ratio, jot.stage("var", sum(terms))


def difference_of_risks(d, jot):
    p1, p0 = risks(d, jot)
    return p1 - p0


def difference_of_percentages(data, jot):
    a, b, c, d = cells(data)
    return (jot("percentage 1", 100 * a / (a + b)) - jot.stage("percentage 0", 100 * c / (c + d))) / 100


def risk_difference_interval(data, jot, one_by_one=False):
    a, b, c, d = cells(data)
    p1, p0 = risks(data, jot)
    difference = jot("RD", p1 - p0)
    terms = [p1 * (1 - p1) / (a + b), p0 * (1 - p0) / (c + d)]
    variance = jot.stage("var", total(jot, "var{}", terms, one_by_one))
    return plus_minus(jot, difference, jot.stage("SE", sqrt(variance)), one_by_one)


ODDS_RATIOS = "trial-binary:odds_ratio{0} cohort-risk:odds_ratio{0} case-control:odds_ratio{0} "
ODDS_RATIOS += "mantel-haenszel:crude_or{0}"
teach(ODDS_RATIOS.format(""), cross_product, odds_first)
teach_ratio_interval(ODDS_RATIOS.format("_ci"), odds_ratio_at_once, odds_ratio_by_terms)
teach("trial-binary:risk_ratio cohort-risk:risk_ratio", risks_first, risk_ratio_from_counts)
teach_ratio_interval("trial-binary:risk_ratio_ci cohort-risk:risk_ratio_ci", risk_ratio_at_once, risk_ratio_by_terms)
teach("trial-binary:risk_difference cohort-risk:risk_difference", difference_of_risks, difference_of_percentages)
teach("trial-binary:risk_difference_ci cohort-risk:risk_difference_ci", *both(risk_difference_interval, "one_by_one"))


# Rates


def rates_first(d, jot):
    exposed = jot("rate1", d["per"] * d["events_exposed"] / d["time_exposed"])
    return exposed / jot.stage("rate0", d["per"] * d["events_unexposed"] / d["time_unexposed"])


def events_over_times(d, jot):
    events = jot("ratio of events", d["events_exposed"] / d["events_unexposed"])
    return events / jot.stage("ratio of times", d["time_exposed"] / d["time_unexposed"])


def rate_ratio_at_once(d, jot):
    d1, d0 = d["events_exposed"], d["events_unexposed"]
    return jot("RR", d1 * d["time_unexposed"] / (d0 * d["time_exposed"])), jot.stage("var", 1 / d1 + 1 / d0)


def rate_ratio_by_terms(d, jot):
    ratio = jot("RR", rates_first(d, jot))
    return ratio, jot.stage("var", sum(jot(f"1/{n}", 1 / n) for n in (d["events_exposed"], d["events_unexposed"])))


teach("rate-ratio:rate_ratio", rates_first, events_over_times)
teach_ratio_interval("rate-ratio:rate_ratio_ci", rate_ratio_at_once, rate_ratio_by_terms)


# Chi-square tests and matched pairs


def pearson(d, jot, one_by_one=False):
    table = d.get("table") or [cells(d)[:2], cells(d)[2:]]
    observed = [count for row in table for count in row]
    margins = product(map(sum, table), map(sum, zip(*table, strict=True)))
    expected = jot.each("E{}", (row * column / sum(observed) for row, column in margins), stage=True)
    return total(jot, "term {}", [(o - e) ** 2 / e for o, e in zip(observed, expected, strict=True)], one_by_one)


def pearson_shortcut(data, jot):
    a, b, c, d = cells(data)
    gap, n = jot.stage("ad - bc", a * d - b * c), jot("N", a + b + c + d)
    return n * gap**2 / jot("product of margins", (a + b) * (c + d) * (a + c) * (b + d))


def mcnemar(d, jot):
    b, c = d["case_only"], d["control_only"]
    return jot("b - c", b - c) ** 2 / jot.stage("b + c", b + c)


def mcnemar_from_z(d, jot):
    b, c = d["case_only"], d["control_only"]
    return jot.stage("z", (b - c) / jot("SE", sqrt(b + c))) ** 2


def mcnemar_from_expected(d, jot):
    b, c = d["case_only"], d["control_only"]
    expected = jot.stage("E", (b + c) / 2)
    return sum(jot.each("term {}", ((o - expected) ** 2 / expected for o in (b, c))))


def discordant_pairs(d, jot):
    b, c = d["case_only"], d["control_only"]
    return jot("OR", b / c), jot.stage("var", 1 / b + 1 / c)


teach("chi-square:chi_square trial-binary:chi_square", *both(pearson, "one_by_one"))
teach("trial-binary:chi_square", pearson_shortcut)
teach("matched-pairs:chi_square", mcnemar, mcnemar_from_z, mcnemar_from_expected)
teach_ratio_interval("matched-pairs:odds_ratio_ci", discordant_pairs)


# Mantel-Haenszel


def strata(d):
    return list(zip(*(d[key] for key in "abcd"), strict=True))


def mh_sums(data, jot, one_by_one=False):
    top = [a * d / (a + b + c + d) for a, b, c, d in strata(data)]
    bottom = [b * c / (a + b + c + d) for a, b, c, d in strata(data)]
    numerator = jot.stage("numerator", total(jot, "R{}", top, one_by_one))
    return numerator / jot.stage("denominator", total(jot, "S{}", bottom, one_by_one))


def mh_weights(data, jot):
    return jot.each("w{}", (b * c / (a + b + c + d) for a, b, c, d in strata(data)), stage=True)


def mh_weighted_mean(data, jot):
    ratios = jot.each("OR{}", (a * d / (b * c) for a, b, c, d in strata(data)))
    weights = mh_weights(data, jot)
    return jot.stage("weighted sum", dot(weights, ratios)) / jot("sum of weights", sum(weights))


def mh_with_variance(d, jot):
    weights = mh_weights(d, jot)
    ratio = jot("OR", jot("numerator", sum(s[0] * s[3] / sum(s) for s in strata(d))) / sum(weights))
    variances = jot.each("v{}", (sum(1 / n for n in stratum) for stratum in strata(d)))
    return ratio, jot.stage("var", dot(weights, weights, variances) / sum(weights) ** 2)


def dot(*columns):
    return sum(map(prod, zip(*columns, strict=True)))


teach("mantel-haenszel:or_mh", *both(mh_sums, "one_by_one"), mh_weighted_mean)
teach_ratio_interval("mantel-haenszel:or_mh_ci", mh_with_variance)


# Two means


def difference_and_se(d, jot, from_sds):
    groups = d["first"], d["second"]
    means = jot.each("mean{}", map(fmean, groups))
    difference = jot("difference", means[0] - means[1])
    squares = [sum(x * x for x in group) - sum(group) ** 2 / len(group) for group in groups]
    dfs, scale = [len(group) - 1 for group in groups], sum(1 / len(group) for group in groups)
    if from_sds:
        sds = jot.each("s{}", (sqrt(ss / df) for ss, df in zip(squares, dfs, strict=True)))
        return difference, jot.stage("SE", jot.stage("pooled SD", sqrt(dot(dfs, sds, sds) / sum(dfs))) * sqrt(scale))
    variance = jot.stage("pooled variance", sum(jot.each("SS{}", squares)) / sum(dfs))
    return difference, jot.stage("SE", sqrt(variance * scale))


def pooled_t(d, jot, from_sds=False):
    difference, se = difference_and_se(d, jot, from_sds)
    return difference / se


def pooled_t_interval(d, jot, from_sds=False):
    from_table = round(float(student_t.ppf(0.975, len(d["first"]) + len(d["second"]) - 2)), 3)
    return plus_minus(jot, *difference_and_se(d, jot, from_sds), from_sds, from_table)


teach("two-sample:t", *both(pooled_t, "from_sds"))
teach("two-sample:difference_ci", *both(pooled_t_interval, "from_sds"))


# Sample sizes


def quantiles(d, jot):
    z_alpha, z_beta = (round(NormalDist().inv_cdf(p), 4) for p in (1 - d["alpha"] / 2, d["power"]))
    return jot("z alpha", z_alpha) + jot("z beta", z_beta)


def size_for_proportions(d, jot, factor_first=False):
    p1, p0 = d["p_treatment"], d["p_control"]
    factor = quantiles(d, jot) ** 2
    factor = jot.stage("f", factor) if factor_first else factor
    variance = jot.stage("sum of variances", total(jot, "v{}", [p1 * (1 - p1), p0 * (1 - p0)], factor_first))
    return ceil(round(factor * variance / (p1 - p0) ** 2, 9))


def size_for_means(d, jot):
    return ceil(round(2 * jot.stage("f", quantiles(d, jot) ** 2) * d["sd"] ** 2 / d["difference"] ** 2, 9))


def size_from_standardised_difference(d, jot):
    effect = jot.stage("standardised difference", d["difference"] / d["sd"])
    return ceil(round(2 * (quantiles(d, jot) / effect) ** 2, 9))


teach("sample-size-binary:n_per_group", *both(size_for_proportions, "factor_first"))
teach("sample-size-continuous:n_per_group", size_for_means, size_from_standardised_difference)


# Standardisation


def expected_deaths(d, jot, one_by_one):
    expected = [n * rate / d["per"] for n, rate in zip(d["population"], d["reference_rate"], strict=True)]
    return jot("O", sum(d["deaths"])), jot.stage("E", total(jot, "E{}", expected, one_by_one))


def smr(d, jot, one_by_one=False):
    observed, expected = expected_deaths(d, jot, one_by_one)
    return observed / expected


def smr_se(d, jot, from_smr=False):
    observed, expected = expected_deaths(d, jot, from_smr)
    if from_smr:
        return jot("SMR", observed / expected) / jot.stage("root of O", sqrt(observed))
    return jot.stage("root of O", sqrt(observed)) / expected


def smr_interval(d, jot):
    observed, expected = expected_deaths(d, jot, True)
    return plus_minus(jot, jot("SMR", observed / expected), jot.stage("SE", sqrt(observed) / expected), True)


def smr_interval_from_count(d, jot):
    observed, expected = expected_deaths(d, jot, False)
    lower, upper = plus_minus(jot, observed, sqrt(observed), False)
    return jot("lower count", lower) / expected, jot.stage("upper count", upper) / expected


def age_rates(d, jot):
    return jot.each("r{}", (d["per"] * x / n for x, n in zip(d["deaths"], d["population"], strict=True)))


def shares(d, jot):
    return jot.each("w{}", (n / sum(d["reference_population"]) for n in d["reference_population"]))


def asmr_from_shares(d, jot):
    terms = map(prod, zip(age_rates(d, jot), shares(d, jot), strict=True))
    return sum(jot.each("term {}", terms, stage=True))


def asmr_from_deaths(d, jot):
    standard = d["reference_population"]
    deaths = jot.each("E{}", (r * n / d["per"] for r, n in zip(age_rates(d, jot), standard, strict=True)))
    return d["per"] * jot.stage("expected deaths", sum(deaths)) / sum(standard)


def asmr_se(d, jot, one_by_one=False):
    rows = zip(shares(d, jot), d["deaths"], d["population"], strict=True)
    terms = [(d["per"] * w / n) ** 2 * x for w, x, n in rows]
    return sqrt(jot.stage("var", total(jot, "v{}", terms, one_by_one)))


def asmr_interval(d, jot, one_by_one=False):
    rate = jot("ASMR", asmr_from_deaths(d, jot))
    return plus_minus(jot, rate, jot.stage("SE", asmr_se(d, jot, one_by_one)), one_by_one)


teach("indirect-standardisation:smr", *both(smr, "one_by_one"))
teach("indirect-standardisation:smr_se", *both(smr_se, "from_smr"))
teach("indirect-standardisation:smr_ci", smr_interval, smr_interval_from_count)
teach("direct-standardisation:asmr", asmr_from_shares, asmr_from_deaths)
teach("direct-standardisation:asmr_se", *both(asmr_se, "one_by_one"))
teach("direct-standardisation:asmr_ci", *both(asmr_interval, "one_by_one"))


# Predictive values


def share_of_results(d, jot, result):
    true = d[f"true_{result}"]
    return true / jot.stage(f"all {result}", true + d[f"false_{result}"])


def accuracy(d, jot):
    sensitivity = jot("sensitivity", d["true_positive"] / (d["true_positive"] + d["false_negative"]))
    return sensitivity, jot("specificity", d["true_negative"] / (d["true_negative"] + d["false_positive"]))


def bayes(d, jot, people=1):
    sensitivity, specificity = accuracy(d, jot)
    true = jot("true positives", people * d["prevalence"] * sensitivity)
    return true / (true + jot.stage("false positives", people * (1 - d["prevalence"]) * (1 - specificity)))


def natural_frequencies(d, jot):
    return bayes(d, jot, people=10_000)


def post_test_odds(d, jot):
    sensitivity, specificity = accuracy(d, jot)
    before = jot("prior odds", d["prevalence"] / (1 - d["prevalence"]))
    after = jot.stage("posterior odds", before * jot("LR", sensitivity / (1 - specificity)))
    return after / (1 + after)


teach("screening:ppv", (share_of_results, {"result": "positive"}))
teach("screening:npv", (share_of_results, {"result": "negative"}))
teach("screening:ppv_at_prevalence", bayes, natural_frequencies, post_test_odds)


# Meta-analysis


def trials(data, jot):
    """Each trial's effect and variance."""
    if "effect" in data:
        return data["effect"], data.get("variance") or jot.each("v{}", (float(se**2) for se in data["se"]))
    tables = [[n + 0.5 * (0 in table) for n in table] for table in strata(data)]
    effects = jot.each("y{}", (log(a * d / (b * c)) for a, b, c, d in tables))
    return effects, jot.each("v{}", (sum(1 / n for n in table) for table in tables))


def pool(jot, effects, variances, one_by_one=False, mark=""):
    weights = jot.each(f"w{{}}{mark}", (1 / v for v in variances))
    weight = jot.stage(f"sum of w{mark}", sum(weights))
    terms = [w * y for w, y in zip(weights, effects, strict=True)]
    return jot.stage(f"sum of wy{mark}", total(jot, f"wy{{}}{mark}", terms, one_by_one)) / weight, weights, weight


def heterogeneity(jot, effects, variances, one_by_one=False):
    pooled, weights, weight = pool(jot, effects, variances, one_by_one)
    pooled = jot.stage("fixed estimate", pooled)
    terms = [w * (y - pooled) ** 2 for w, y in zip(weights, effects, strict=True)]
    return total(jot, "term {}", terms, one_by_one), weights, weight


def between_trials(jot, effects, variances, one_by_one):
    q, weights, weight = heterogeneity(jot, effects, variances, one_by_one)
    excess = jot("Q", q) - (len(effects) - 1)
    if excess <= 0:
        return 0.0
    squares = jot("sum of squared weights", dot(weights, weights)) if one_by_one else dot(weights, weights)
    return excess / jot.stage("C", weight - squares / weight)


def q_from_deviations(d, jot, one_by_one=False):
    return heterogeneity(jot, *trials(d, jot), one_by_one)[0]


def q_from_sums(d, jot):
    effects, variances = trials(d, jot)
    weights = jot.each("w{}", (1 / v for v in variances))
    weight, first = jot("sum of w", sum(weights)), jot.stage("sum of wy", dot(weights, effects))
    return jot.stage("sum of wy²", dot(weights, effects, effects)) - first**2 / weight


def dersimonian_laird(d, jot, one_by_one=False):
    return between_trials(jot, *trials(d, jot), one_by_one)


def fixed(d, jot, one_by_one=False):
    pooled, _, weight = pool(jot, *trials(d, jot), one_by_one)
    return pooled, weight


def random(d, jot, one_by_one=False):
    effects, variances = trials(d, jot)
    tau_squared = jot.stage("tau²", between_trials(jot, effects, variances, one_by_one))
    pooled, _, weight = pool(jot, effects, [v + tau_squared for v in variances], one_by_one, " random")
    return pooled, weight


def teach_pooling(model, estimates, name):
    def estimate(d, jot, one_by_one=False):
        return model(d, jot, one_by_one)[0]

    def inverse_variance(d, jot, one_by_one=False):
        pooled, weight = model(d, jot, one_by_one)
        return jot("pooled", pooled), jot.stage("var", 1 / weight)

    def interval(d, jot, one_by_one=False):
        pooled, variance = inverse_variance(d, jot, one_by_one)
        return plus_minus(jot, pooled, jot.stage("SE", sqrt(variance)), one_by_one)

    teach(estimates, *both(estimate, "one_by_one"))
    teach(f"{name}:pooled_{model.__name__}_ci", *both(interval, "one_by_one"))
    teach_ratio_interval(f"{name}:ratio_{model.__name__}_ci", inverse_variance, logged=True)


teach_pooling(fixed, "fixed-effect:pooled_fixed random-effects:pooled_fixed", "fixed-effect")
teach_pooling(random, "random-effects:pooled_random", "random-effects")
teach("random-effects:q", *both(q_from_deviations, "one_by_one"), q_from_sums)
teach("random-effects:tau_squared", *both(dersimonian_laird, "one_by_one"))


# Survival curves


def risk_sets(d, until=None, group=None):
    """The number at risk and the number of events, in one group or in all, at each event time of the whole sample."""
    rows = list(zip(d["time"], d["event"], d.get("group") or [None] * len(d["time"]), strict=True))
    times = sorted({t for t, event, _ in rows if event and (until is None or t <= until)})
    rows = [(t, event) for t, event, g in rows if group in (None, g)]
    return [(sum(t >= time for t, _ in rows), sum(event for t, event in rows if t == time)) for time in times]


def product_of_factors(d, jot, until=None):
    return list(accumulate(jot.each("p{}", (1 - x / n for n, x in risk_sets(d, until))), lambda s, p: s * p))


def running_product(d, jot, until=None):
    curve = [1.0]
    for i, (n, x) in enumerate(risk_sets(d, until), 1):
        curve.append(jot.stage(f"S{i}", curve[-1] * (n - x) / n))
    return curve[1:]


def survival_at(d, jot, curve):
    return [1.0, *curve(d, jot, d["at"])][-1]


def greenwood_sum(d, jot, one_by_one):
    sets = risk_sets(d, d["at"])
    survival = jot("S", prod(1 - x / n for n, x in sets))
    return survival, jot.stage("Greenwood sum", total(jot, "term {}", [x / (n * (n - x)) for n, x in sets], one_by_one))


def greenwood_se(d, jot, one_by_one=False):
    survival, terms = greenwood_sum(d, jot, one_by_one)
    return survival * sqrt(terms)


def greenwood_variance_first(d, jot):
    survival, terms = greenwood_sum(d, jot, False)
    return sqrt(jot.stage("var", survival**2 * terms))


def cut_back(limits):
    return tuple(min(1.0, max(0.0, limit)) for limit in limits)


def plain_interval(d, jot, one_by_one=False):
    survival, terms = greenwood_sum(d, jot, one_by_one)
    return cut_back(plus_minus(jot, survival, jot.stage("SE", survival * sqrt(terms)), one_by_one))


def log_interval(d, jot, by_factor=False):
    survival, terms = greenwood_sum(d, jot, by_factor)
    se = jot.stage("SE of log S", sqrt(terms))
    return cut_back(from_factor(jot, survival, se) if by_factor else from_logs(jot, jot("log S", log(survival)), se))


def log_log_interval(d, jot, by_power=False):
    survival, terms = greenwood_sum(d, jot, by_power)
    hazard = -jot("log S", log(survival))
    se = jot.stage("SE", sqrt(terms) / hazard)
    if by_power:
        power = jot.stage("power", exp(jot.multiplier() * se))
        return survival**power, survival ** (1 / power)
    lower, upper = from_logs(jot, jot("log(-log S)", log(hazard)), se)
    return exp(-upper), exp(-lower)


def sum_of_hazards(d, jot, until=None):
    return list(accumulate(jot.each("h{}", (x / n for n, x in risk_sets(d, until)))))


def running_sum(d, jot, until=None):
    curve = [0.0]
    for i, (n, x) in enumerate(risk_sets(d, until), 1):
        curve.append(jot(f"H{i}", curve[-1] + x / n))
    return curve[1:]


def survival_from_hazard(d, jot, one_by_one=False):
    return exp(-jot.stage("H", total(jot, "h{}", [x / n for n, x in risk_sets(d, d["at"])], one_by_one)))


def hazard_from_survival(d, jot, curve):
    return -log(jot.stage("S", survival_at(d, jot, curve)))


CURVES = [{"curve": product_of_factors}, {"curve": running_product}]
teach("kaplan-meier:survival", product_of_factors, running_product)
teach("kaplan-meier:survival_at greenwood:survival_at", *((survival_at, curve) for curve in CURVES))
teach("greenwood:se_at", *both(greenwood_se, "one_by_one"), greenwood_variance_first)
teach("greenwood:plain_ci_at", *both(plain_interval, "one_by_one"))
teach("greenwood:log_ci_at", *both(log_interval, "by_factor"))
teach("greenwood:log_log_ci_at", *both(log_log_interval, "by_power"))
teach("nelson-aalen:nelson_aalen", sum_of_hazards, running_sum)
teach("nelson-aalen:survival_at", *both(survival_from_hazard, "one_by_one"))
teach("nelson-aalen:cumulative_hazard_km_at", *((hazard_from_survival, curve) for curve in CURVES))


# The log-rank test


def group_rows(d):
    """For each group, its number at risk and events beside the whole sample's, at each event time."""
    return [list(zip(risk_sets(d, group=group), risk_sets(d), strict=True)) for group in dict.fromkeys(d["group"])]


def expected_events(d, jot, by_subtraction=False):
    """Either every term is written, or only the totals are, and the last group takes what is left."""
    groups, expected = group_rows(d), []
    for j, rows in enumerate(groups, 1):
        if by_subtraction and j == len(groups):
            value = sum(d["event"]) - sum(expected)
        else:
            value = total(jot, f"e{j}{{}}", [x * r / n for (r, _), (n, x) in rows], not by_subtraction)
        expected.append(jot(f"E{j}", value))
    return expected


def log_rank(d, jot, by_subtraction=False):
    expected = expected_events(d, jot, by_subtraction)
    observed = [sum(x for (_, x), _ in rows) for rows in group_rows(d)]
    return sum(jot.each("term {}", ((o - e) ** 2 / e for o, e in zip(observed, expected, strict=True))))


def log_rank_from_gaps(d, jot):
    expected = expected_events(d, jot, by_subtraction=True)
    observed = [sum(x for (_, x), _ in rows) for rows in group_rows(d)]
    gaps = jot.each("O{0} - E{0}", (o - e for o, e in zip(observed, expected, strict=True)), stage=True)
    return sum(gap**2 / e for gap, e in zip(gaps, expected, strict=True))


def hypergeometric_variance(d, jot):
    rows = group_rows(d)[0]
    terms = [r * (n - r) * x * (n - x) / (n * n * (n - 1)) for (r, _), (n, x) in rows if n > 1]
    return sum(jot.each("v{}", terms, stage=True))


def log_rank_with_variance(d, jot):
    rows = group_rows(d)[0]
    gap = sum(x for (_, x), _ in rows) - jot("E1", sum(x * r / n for (r, _), (n, x) in rows))
    return gap**2 / jot.stage("V", hypergeometric_variance(d, jot))


teach("log-rank:expected", *both(expected_events, "by_subtraction"))
teach("log-rank:chi_square", *both(log_rank, "by_subtraction"), log_rank_from_gaps)
teach("log-rank:variance", hypergeometric_variance)
teach("log-rank:chi_square_hypergeometric", log_rank_with_variance)


# Printed coefficients, which must be added to the data under these names

PRINTED = {"cox-fit": ("coefficient", "error", "slope"), "logistic-fit": ("coefficient", "error", "slope")}


def coefficient_limits(d, jot, margin_first=False):
    lower, upper = plus_minus(jot, d["coefficient"], d["error"], margin_first)
    return exp(jot("lower log limit", lower)), exp(jot.stage("upper log limit", upper))


def coefficient_error_factor(d, jot):
    return from_factor(jot, jot("ratio", exp(d["coefficient"])), d["error"])


def scale_the_coefficient(d, jot):
    return exp(jot.stage("log ratio", d.get("increase", d.get("units")) * d["slope"]))


def raise_the_ratio(d, jot):
    return jot.stage("ratio per unit", exp(d["slope"])) ** d.get("increase", d.get("units"))


teach(
    "cox-fit:unit_ratio_ci logistic-fit:odds_ratio_ci",
    *both(coefficient_limits, "margin_first"),
    coefficient_error_factor,
)
teach("cox-fit:increase_ratio logistic-fit:or_units", scale_the_coefficient, raise_the_ratio)
