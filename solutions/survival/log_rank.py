"""The log-rank test, for two groups or more."""

from collections.abc import Sequence

from solutions.shared.significance import chi_square_test, degrees_of_freedom
from solutions.survival.groups import Group, covariance, curves, expected_events, listing, score_statistic, split
from solutions.survival.risk_sets import EVENT, GROUP, TIME, count_at_risk, count_events, event_times
from solutions.working import COUNT, POSITIVE, PROBABILITY, Method, Outcome, Rows, Working
from solutions.working.display import counted
from solutions.working.rules import RuleSource

FIELDS = (TIME, EVENT, GROUP)
MOST_TABULATED = 4
"""With more groups than this the table is too wide to read, and only its totals are given."""
FINDINGS = {
    "first": Outcome("the test is significant and group 1 has fewer events than expected", "group 1 fares better"),
    "second": Outcome("the test is significant and group 2 has fewer events than expected", "group 2 fares better"),
    "unclear": Outcome("the test is not significant", "neither group has been shown to fare better"),
}


def solve(w: Working) -> None:
    groups = split(w["time"], w["event"], w["group"])
    times, names = event_times(w, ledger=True), Rows("Group", [group.name for group in groups], index="j")
    w.summary += f", {counted(len(groups), 'group')}"
    w.show("These are the times in order, with + marking the censored.", lambda: listing(groups))
    observed, expected = _table(w, times, groups) if len(groups) <= MOST_TABULATED else _totals(groups)

    w.step("observed", observed, COUNT, "O_j", "the number of events observed in each group", rows=names)
    w.why("Add up each group's events.")
    w.mistake("censored_as_deaths", lambda: [len(g.time) for g in groups], "That counts censored times as events.")
    w.step("expected", expected, POSITIVE, "E_j", "the number of events expected in each group", rows=names)
    w.why("Add up each group's expected events. As a check, the observed and the expected have the same total.")
    w.mistake(
        "risk_sets_not_reduced",
        lambda: [sum(w["event"]) * len(g.time) / len(w["time"]) for g in groups],
        "That shares out the events by the groups' sizes at the start. Use the numbers still at risk at each time.",
    )
    _test(w)
    if len(groups) == 2:
        w.decide("finding", _finding, "which group fares better", FINDINGS)
        w.why("The statistic has no sign, so take the direction from the observed and expected events.")
    w.show(lambda: curves(groups))

    _hypergeometric(w, groups)
    title = "the p-value of that statistic"
    w.step("p_value_hypergeometric", "chisq_tail(chi_square_hypergeometric, df)", PROBABILITY, "p_V", title)
    note = "That uses the hypergeometric variance, as R and Stata do."
    w.convention("hypergeometric", "chi_square_hypergeometric", note, step="chi_square")


def _table(w: Working, times: Rows, groups: Sequence[Group]) -> tuple[RuleSource, RuleSource]:
    """Add the table's columns, and return the rules for the observed and expected totals."""
    numbers = range(1, len(groups) + 1)
    for g, group in enumerate(groups, 1):
        count_events(w, times, group.time, group.event, g)
    w.step("deaths", " + ".join(f"deaths_{g}" for g in numbers), COUNT, "d_i", "the total events at each time")
    w.why("Add the groups' events at each time, which gives $d_i$.")
    w.results_only()
    for g, group in enumerate(groups, 1):
        count_at_risk(w, times, group.time, group.event, g)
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


def _totals(groups: Sequence[Group]) -> tuple[RuleSource, RuleSource]:
    return lambda: [sum(group.event) for group in groups], lambda: expected_events(groups)


def _test(w: Working) -> None:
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
    w.show("The form that R and Stata use, with the hypergeometric variance, is never smaller. It is also accepted.")
    for g, name in enumerate(("one_group_only", "second_group_only")):
        w.mistake(name, f"term[{g}]", f"That is group {g + 1}'s term alone. Every group adds one to the statistic.")
    w.constant("groups", compared, "k")
    degrees_of_freedom(w, "groups - 1", "The degrees of freedom are one fewer than the groups.", wrong="groups")
    chi_square_test(w, "chi_square", "df", rejected="the groups' survival functions differ")


def _hypergeometric(w: Working, groups: Sequence[Group]) -> None:
    name, symbol, title = "chi_square_hypergeometric", "X_V^2", "the statistic that uses the hypergeometric variance"
    if len(groups) > 2:
        w.hidden("covariance", lambda: covariance(groups))
        w.step(name, score_statistic, POSITIVE, symbol, title, formula=r"U^{T} V^{-1} U")
        w.why(
            "R and Stata report a statistic that is never smaller. $U$ holds $O_j - E_j$ for all the groups but one, "
            "and $V$ is its hypergeometric covariance matrix."
        )
        return
    others = "(at_risk - 1)" if w["at_risk"][-1] > 1 else "max(at_risk - 1, 1)"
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
