"""R's printed log-rank test, with one group's row worked out from the others as printed."""

import math
from collections.abc import Sequence

from solutions.blocks import Output
from solutions.distributions import chi_square_tail
from solutions.errors import DataError
from solutions.shared.significance import chi_square_test, degrees_of_freedom
from solutions.survival.groups import Groups, score_statistic
from solutions.survival.printouts import Gaps, r_column, r_p_value, survdiff
from solutions.survival.sample import Sample
from solutions.working import POSITIVE, RATIO, Outcome, Rows, Working

TERM = "(O-E)^2/E"
MOST_GROUPS = 12


def read_survdiff(w: Working) -> None:
    groups = Groups(Sample.of(w), w["group"])
    if len(groups) > MOST_GROUPS:
        raise DataError("group", f"has {len(groups)} different values; for more than {MOST_GROUPS}, use log-rank")
    if w["row"] is not None and not 1 <= w["row"] <= len(groups):
        raise DataError("row", f"must be from 1 to {len(groups)}, the number of groups")
    observed, expected, matrix = groups.observed, groups.expected, groups.covariance
    statistic, compared = score_statistic(observed, expected, matrix), sum(e > 0 for e in expected)
    if math.isnan(statistic):
        raise DataError("time", "everyone at risk has the event at once, so the test has no variance")
    squares = [(o - e) ** 2 for o, e in zip(observed, expected, strict=True)]
    columns: dict[str, Sequence[float]] = {
        "N": [sample.size for sample in groups.samples],
        "Observed": observed,
        "Expected": expected,
        TERM: [x / e if e else math.nan for x, e in zip(squares, expected, strict=True)],
        "(O-E)^2/V": [x / matrix[g][g] if matrix[g][g] else math.nan for g, x in enumerate(squares)],
    }
    w.constant("names", groups.names)
    w.constant("position", w["row"] - 1 if w["row"] else expected.index(max(expected)))
    w.constant("printout", {heading: r_column(column) for heading, column in columns.items()})
    w.constant("printed_p_value", r_p_value(chi_square_tail(statistic, compared - 1)))
    w.constant("chi_square", float(r_column([round(statistic, 1)])[0]), "X_V^2")
    w.constant("observed", observed, "O_j", Rows("Group", w["names"], index="j"))
    w.constant("groups", compared, "k")
    w.show(lambda: printed(w), f"Row {w['position'] + 1} follows from the others.")

    _row(w, w["position"])
    note = "That uses more digits than the output shows, which is as good."
    w.convention("unrounded", lambda: expected[w["position"]], note, step="expected")
    by_hand = math.fsum(term for term in columns[TERM] if term == term)
    w.convention("unrounded", lambda: by_hand, note, step="chi_square_by_hand")
    if len(groups) == 2:
        other = 2 - w["position"]
        note = "That uses the other row, since two groups have the same $(O - E)^2$."
        w.convention("from_other_row", f"term_{other} * expected_{other} / expected", note, step="term")
    degrees_of_freedom(w, "groups - 1", "The degrees of freedom are one fewer than the groups.", wrong="groups")
    w.show("R's own statistic, Chisq, uses the hypergeometric variance, and is the one to test.")
    chi_square_test(w, "chi_square", "df", rejected="the groups' survival functions differ")
    _best(w)
    w.show(groups.curves)


def printed(w: Working, gaps: Gaps = ()) -> Output:
    """With any gaps, the degrees of freedom and the p-value are left out too."""
    rest = ("?", "?") if gaps else (str(w["groups"] - 1), w["printed_p_value"])
    return survdiff(w["names"], w["printout"], (f"{w['chi_square']:g}", *rest), gaps)


def _row(w: Working, row: int) -> None:
    others, name = [g for g in range(len(w["names"])) if g != row], f"group {row + 1}"
    for g in others:
        term = float(w["printout"][TERM][g])
        w.constant(f"expected_{g + 1}", float(w["printout"]["Expected"][g]), f"E_{{{g + 1}}}")
        w.constant(f"term_{g + 1}", term if term == term else 0, f"X_{{{g + 1}}}")
    rule = " - ".join(["sum(observed)", *(f"expected_{g + 1}" for g in others)])
    w.step("expected", rule, POSITIVE.to_places(1), f"E_{{{row + 1}}}", f"the events expected in {name}")
    w.why("The test only shares out the events that happened, so Expected has the same total as Observed.")
    w.mistake(
        "risk_sets_not_reduced",
        lambda: sum(w["event"]) * w["group"].count(w["names"][row]) / len(w["time"]),
        "That shares out the events by the groups' sizes at the start, which ignores who is still at risk later.",
    )
    w.mistake("equal_shares", "sum(observed) / groups", "The events are not expected to fall equally among the groups.")

    gap = f"(observed[{row}] - expected)"
    w.step("term", f"{gap}^2 / expected", POSITIVE, f"X_{{{row + 1}}}", f"the term $(O - E)^2/E$ of {name}")
    w.why("Square the difference between the observed and the expected, and divide by the expected.")
    w.mistake("divided_by_observed", f"{gap}^2 / observed[{row}]", "Divide by the expected number of events.")
    w.mistake("not_squared", f"abs{gap} / expected", "Square the difference before dividing.")
    rule = " + ".join("term" if g == row else f"term_{g + 1}" for g in range(len(w["names"])))
    w.step("chi_square_by_hand", rule, POSITIVE, "X^2", "the statistic that is used by hand")
    w.why("By hand, the log-rank statistic is the total of that column. It is never larger than R's.")
    w.mistake("one_group_only", "term", "That is one group's term. Every group adds one to the statistic.")
    w.mistake(
        "variance_column",
        lambda: math.fsum(map(float, w["printout"]["(O-E)^2/V"])),
        "That adds the last column, whose entries overlap and must not be added.",
    )


def hazard_ratio(w: Working) -> None:
    """Add `compared`, the rows of two groups of which one is that worked out, and the ratio of their hazards."""
    row = w["position"]
    w.constant("compared", [row or 1, 0])
    (o1, e1), (o2, e2) = ((f"observed[{g}]", "expected" if g == row else f"expected_{g + 1}") for g in w["compared"])
    w.step("hazard_ratio", f"({o1} / {e1}) / ({o2} / {e2})", RATIO, r"\mathrm{HR}", "the hazard ratio")
    w.why("Observed over expected compares a group's hazard with that of everyone. Divide one group's by the other's.")
    w.mistake("inverted", "1 / hazard_ratio", "That compares the groups the other way round.")
    w.mistake("counts_only", f"{o1} / {o2}", "That ignores the groups' sizes and times at risk. Use Expected too.")


def _best(w: Working) -> None:
    def lowest(expected: float) -> str | None:
        numbers = range(1, len(w["names"]) + 1)
        counts = [expected if g == w["position"] + 1 else w[f"expected_{g}"] for g in numbers]
        ratios = sorted((o / e, g) for g, o, e in zip(numbers, w["observed"], counts, strict=True) if e > 0)
        return f"group_{ratios[0][1]}" if len(ratios) > 1 and ratios[0][0] < ratios[1][0] else None

    outcomes = {
        f"group_{g}": Outcome(f"group {g} has the lowest ratio of observed to expected", f"group {g} fared best")
        for g in range(1, len(w["names"]) + 1)
    }
    w.decide("best", lowest, "the group that fared best", outcomes)
    w.why("Compare each group's events with those expected of it, which allow for its size and its time at risk.")
