"""The log-rank test, for two groups or more."""

import math
from collections.abc import Sequence
from dataclasses import replace

from solutions.errors import DataError
from solutions.shared.frequencies import FREQUENCY
from solutions.shared.significance import chi_square_test, degrees_of_freedom
from solutions.survival.groups import Groups, score_statistic
from solutions.survival.risk_sets import GROUP, count_at_risk, count_events, event_times
from solutions.survival.sample import ENTRY, EVENT, TIME, observed_sample
from solutions.working import COUNT, POSITIVE, PROBABILITY, Field, Method, Outcome, Rows, Working
from solutions.working.display import counted, fixed, rows_of
from solutions.working.rules import RuleSource

FIELDS = (
    *(replace(field, forms=["subjects"]) for field in (TIME, EVENT, GROUP)),
    ENTRY,
    FREQUENCY,
    Field(
        "observed",
        "count",
        "instead of times, the events observed in each group",
        "column",
        optional=True,
        synonyms=("o", "obs", "events observed", "observed events", "observed deaths"),
        forms=["totals"],
    ),
    Field(
        "expected",
        "non-negative",
        "with those, the events expected in each group",
        "column",
        optional=True,
        synonyms=("e", "exp", "events expected", "expected events", "expected deaths"),
        forms=["totals"],
    ),
)
MOST_TABULATED = 4
"""With more groups than this the table is too wide to read, and only its totals are given."""
FINDINGS = {
    "first": Outcome("the test is significant and group 1 has fewer events than expected", "group 1 fares better"),
    "second": Outcome("the test is significant and group 2 has fewer events than expected", "group 2 fares better"),
    "unclear": Outcome("the test is not significant", "neither group has been shown to fare better"),
}


def solve(w: Working) -> None:
    if w["time"] is None or w["event"] is None:
        _from_totals(w)
        return
    for name in ("observed", "expected"):
        w.restate(name, None)
    pooled = observed_sample(w, "group")
    groups = Groups(pooled, w["group"])
    times, names = event_times(w, pooled, ledger=True), Rows("Group", groups.names, index="j")
    w.summary += f", {counted(len(groups), 'group')}"
    w.show(f"These are the times in order, with + marking the censored.{pooled.notation}", groups.listing)
    totals = (lambda: groups.observed), (lambda: groups.expected)
    observed, expected = _table(w, times, groups) if len(groups) <= MOST_TABULATED else totals

    w.step("observed", observed, COUNT, "O_j", "the number of events observed in each group", rows=names)
    w.why("Add up each group's events.")
    sizes = [sample.size for sample in groups.samples]
    w.mistake("censored_as_deaths", lambda: sizes, "That counts censored times as events.")
    w.step("expected", expected, POSITIVE, "E_j", "the number of events expected in each group", rows=names)
    w.why("Add up each group's expected events. As a check, the observed and the expected have the same total.")
    w.mistake(
        "risk_sets_not_reduced",
        lambda: [pooled.events * size / pooled.size for size in sizes],
        "That shares out the events by the groups' sizes at the start. Use the numbers still at risk at each time.",
    )
    _test(w, "The form that R and Stata use, with the hypergeometric variance, is never smaller. It is also accepted.")
    w.show(groups.curves)

    _hypergeometric(w, groups)
    title = "the p-value of that statistic"
    w.step("p_value_hypergeometric", "chisq_tail(chi_square_hypergeometric, df)", PROBABILITY, "p_V", title)
    note = "That uses the hypergeometric variance, as R and Stata do."
    w.convention("hypergeometric", "chi_square_hypergeometric", note, step="chi_square")


def group_names(w: Working) -> Sequence[str | float]:
    return rows_of(w.steps["observed"]).labels


def _from_totals(w: Working) -> None:
    observed, expected = w["observed"], w["expected"]
    if sum(map(bool, expected)) < 2:
        raise DataError("expected", "needs a value above 0 for each of two groups or more")
    for row, (o, e) in enumerate(zip(observed, expected, strict=True)):
        if o and not e:
            raise DataError("expected", "cannot be 0 in a group that has events", row)
    if abs(math.fsum(expected) - sum(observed)) > max(0.5 * len(expected), 0.01 * sum(observed)):
        cause = f"adds up to {fixed(round(math.fsum(expected), 3))}, but {sum(observed):,} events were observed"
        raise DataError("expected", f"{cause}. In a log-rank test the two totals agree")
    names = Rows("Group", w["group"] or [str(g) for g in range(1, len(observed) + 1)], index="j")
    w.constant("observed", observed, "O_j", names)
    w.constant("expected", expected, "E_j", names)
    w.summary = f"the totals of {counted(len(observed), 'group')}, {counted(sum(observed), 'event')}"
    w.show("Each group's observed events, $O_j$, and those expected if the groups are alike, $E_j$, are given.")
    _test(w, "R and Stata use the hypergeometric variance, which needs the times. Their statistic is never smaller.")


def _table(w: Working, times: Rows, groups: Groups) -> tuple[RuleSource, RuleSource]:
    """Add the table's columns, and return the rules for the observed and expected totals."""
    numbers = range(1, len(groups) + 1)
    for g, group in enumerate(groups.samples, 1):
        count_events(w, times, group, g)
    w.step("deaths", " + ".join(f"deaths_{g}" for g in numbers), COUNT, "d_i", "the total events at each time")
    w.why("Add the groups' events at each time, which gives $d_i$.")
    w.results_only()
    for g, group in enumerate(groups.samples, 1):
        count_at_risk(w, times, group, g)
    w.step("at_risk", " + ".join(f"at_risk_{g}" for g in numbers), COUNT, "r_i", "the total at risk at each time")
    w.why("Add the groups' numbers at risk likewise, which gives $r_i$.")
    w.results_only()
    for g in numbers:
        title = f"the events expected at each time in group {g}"
        w.step(f"expected_{g}", f"at_risk_{g} * deaths / at_risk", POSITIVE, f"e_{{{g}i}}", title)
    w.why(
        "If the groups have the same survival function, everyone at risk is equally likely to have the event. "
        "So share out each time's events in proportion to the numbers at risk.",
        step="expected_1",
    )
    observed, expected = (", ".join(f"sum({column}_{g})" for g in numbers) for column in ("deaths", "expected"))
    return f"[{observed}]", f"[{expected}]"


def _test(w: Working, remark: str) -> None:
    compared = sum(expected > 0 for expected in w["expected"])
    rule: RuleSource = "(observed - expected)^2 / expected" if all(w["expected"]) else _terms
    w.step("term", rule, POSITIVE.to_places(3), "X_j", "each group's term of the statistic")
    w.why("Measure how far each group's events are from what was expected.")
    w.mistake("divided_by_observed", "(observed - expected)^2 / observed", "Divide by the expected number of events.")
    w.mistake("not_squared", "abs(observed - expected) / expected", "Square each difference before dividing.")
    if not all(w["expected"]):
        w.show("A group with nobody at risk at any event time adds nothing, and has no degree of freedom.")
    w.step("chi_square", "sum(term)", POSITIVE, "X^2", "the log-rank statistic")
    w.why("Add the terms of all the groups.")
    w.show(remark)
    for g, name in enumerate(("one_group_only", "second_group_only")):
        w.mistake(name, f"term[{g}]", f"That is group {g + 1}'s term alone. Every group adds one to the statistic.")
    w.constant("groups", compared, "k")
    degrees_of_freedom(w, "groups - 1", "The degrees of freedom are one fewer than the groups.", wrong="groups")
    chi_square_test(w, "chi_square", "df", rejected="the groups' survival functions differ")
    if len(w["observed"]) == 2:
        w.decide("finding", _finding, "which group fares better", FINDINGS)
        w.why("The statistic has no sign, so take the direction from the observed and expected events.")


def _hypergeometric(w: Working, groups: Groups) -> None:
    name, symbol, title = "chi_square_hypergeometric", "X_V^2", "the statistic that uses the hypergeometric variance"
    if len(groups) > 2:
        w.hidden("covariance", lambda: groups.covariance)
        w.step(name, score_statistic, POSITIVE, symbol, title, formula=r"U^{T} V^{-1} U")
        w.why(
            "R and Stata report a statistic that is never smaller. $U$ holds $O_j - E_j$ for all the groups but one, "
            "and $V$ is its hypergeometric covariance matrix."
        )
        return
    others = "(at_risk - 1)" if min(w["at_risk"]) > 1 else "max(at_risk - 1, 1)"
    rule = f"at_risk_1 * at_risk_2 * deaths * (at_risk - deaths) / (at_risk^2 * {others})"
    w.step("variance_term", rule, POSITIVE.to_places(3), "v_i", "the variance of group 1's events at each time")
    w.why("Given the numbers at risk and the total events at a time, group 1's events are hypergeometric.")
    w.mistake(
        "binomial_variance",
        "at_risk_1 * at_risk_2 * deaths / at_risk^2",
        "That leaves out the factor $(r_i - d_i)/(r_i - 1)$, which is below 1 wherever events are tied.",
    )
    w.step("variance", "sum(variance_term)", POSITIVE.to_places(3), "V", "the variance of $O_1 - E_1$")
    w.why("The times' contributions are uncorrelated, so their variances add.")
    w.step(name, "(observed[0] - expected[0])^2 / variance", POSITIVE, symbol, title)
    w.why("R and Stata divide one group's squared difference by its variance, which never gives a smaller statistic.")
    w.mistake("both_groups", f"2 * {name}", "With the variance, one group's term is the whole statistic.")
    w.mistake("not_squared", "abs(observed[0] - expected[0]) / variance", "Square the difference before dividing.")
    corrected = "max(abs(observed[0] - expected[0]) - 0.5, 0)^2 / variance"
    for step in (name, "chi_square"):
        note = "That uses the hypergeometric variance with a continuity correction, as Mantel did."
        w.convention("continuity_correction", corrected, note, step=step)


def _terms(observed: list[float], expected: list[float]) -> list[float]:
    return [(o - e) ** 2 / e if e else 0.0 for o, e in zip(observed, expected, strict=True)]


def _finding(conclusion: str | None, observed: list[float], expected: list[float]) -> str | None:
    if conclusion != "reject":
        return conclusion and "unclear"
    return "first" if observed[0] - expected[0] < observed[1] - expected[1] else "second"


METHOD = Method(FIELDS, solve)
