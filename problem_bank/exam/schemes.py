"""The points that schemes share: the size of an effect, what an interval or a test shows, and comparisons."""

import math
from collections.abc import Sequence

from problem_bank.exam.sheet import ExamSheet, Point
from solutions.shared.intervals import side_of
from solutions.working.display import capital

ALIKE = 0.1
"""Two estimates are called close if they differ by less than this share of the larger."""


def any_of(kind: str, answers: Sequence[str], *models: str) -> list[Point]:
    """For an open prompt: a mark for each of up to three models, which any of the standard answers can earn."""
    number, options = ("one", "two", "three")[len(models) - 1], "; ".join(answers)
    credits = [f"Any one sound {kind}, such as: {options}."]
    if models[1:]:
        credits = [f"A first {kind}. Any {number} of these will do, or others as sound: {options}."]
        credits += [f"A {nth} {kind}, from that list or as sound." for nth in ("second", "third")]
    return [Point(credit, model) for credit, model in zip(credits, models, strict=False)]


def ratio_size(q: ExamSheet, step: str, of: str, group: str, against: str, row: int | None = None) -> Point:
    """As in `of` "the odds of diabetes", `group` "among night workers", `against` "among other staff"."""
    ratio, number = q.value(step) if row is None else q.value(step)[row], q.number(step, row)
    verb, those = ("are", "those") if of.startswith("the odds") else ("is", "that")
    change = f"{q.figure(100 * abs(ratio - 1), 0)}% {'higher' if ratio > 1 else 'lower'}"
    in_percent = f", or {change}" * (0.005 < abs(ratio - 1) < 1)
    return Point(
        f"Direction and size: {of} {group} {verb} {number} times {those} {against}{in_percent}.",
        f"{capital(of)} {group} {verb} estimated to be {number} times {those} {against}{in_percent}.",
    )


def difference_size(q: ExamSheet, step: str, of: str, group: str, against: str, unit: str = "") -> Point:
    """The step is `group` minus `against`. A difference of probabilities is put in percentage points."""
    value, quantity = q.value(step), q.w.steps[step].quantity
    if (quantity.low, quantity.high) == (-1, 1):
        size = f"{q.figure(100 * abs(value), 1)} percentage points"
    else:
        size = f"{q.number(step).lstrip('−')} {unit}".strip()
    gap = f"{size} {'higher' if value > 0 else 'lower'} {group} than" if value else f"the same {group} as"
    gap += f" {against}"
    return Point(f"Direction and size: {of} is {gap}.", f"{capital(of)} is estimated to be {gap}.")


def interval_verdict(q: ExamSheet, step: str, null: float, effect: str) -> Point:
    """`effect` finishes "there is evidence of ...", as in "an association between night work and diabetes"."""
    limits, side = q.number(step), side_of(q.value(step), null)
    if side == "unclear":
        return Point(
            f"Significance: {limits} includes {null:g}, so there is too little evidence of {effect}. "
            "Saying that none exists loses the mark.",
            f"The 95% interval, {limits}, includes {null:g}, so at the 5% level there is too little evidence of "
            f"{effect}. That does not show that there is none.",
        )
    where = "above" if side == "higher" else "below"
    return Point(
        f"Significance: {limits} excludes {null:g}, so there is evidence of {effect}.",
        f"The 95% interval, {limits}, lies wholly {where} {null:g}, so at the 5% level there is evidence of {effect}.",
    )


def plausible_range(q: ExamSheet, step: str, what: str, unit: str = "") -> Point:
    """`what` is the quantity in the population, as in "the true survival to 12 months"."""
    lower, upper = q.number(step, 0), f"{q.number(step, 1)} {unit}".strip()
    return Point(
        f"Precision: {lower} to {upper} is a plausible range for {what}. Calling it a range for individuals loses the "
        "mark.",
        f"With 95% confidence, {what} lies between {lower} and {upper}.",
    )


def hypotheses(null: str, alternative: str) -> Point:
    """Each finishes "the hypothesis is that ..."."""
    return Point(
        f"Both hypotheses: $H_0$, that {null}; $H_1$, that {alternative}.",
        f"The null hypothesis is that {null}, and the alternative is that {alternative}.",
    )


def verdict_of_test(q: ExamSheet, statistic: str, finding: str, prefix: str = "") -> Point:
    """For a test of `solutions.shared.significance`. `finding` finishes "there is evidence that ..."."""
    size, critical = q.number(statistic), q.number(f"{prefix}critical_value")
    what = f"The statistic, {size}, is"
    if size.startswith("−"):
        what, size = f"The statistic is {size}. Its size, {size[1:]}, is", f"the statistic's size, {size[1:]},"
    if q.value(f"{prefix}conclusion") == "reject":
        return Point(
            f"Conclusion: {size} is beyond {critical}, so there is evidence that {finding}.",
            f"{what} above the critical value, {critical}, so the null hypothesis is rejected at the 5% level. "
            f"There is evidence that {finding}.",
        )
    return Point(
        f"Conclusion: {size} does not reach {critical}, so there is too little evidence that {finding}. "
        "Saying that the null hypothesis is true loses the mark.",
        f"{what} below the critical value, {critical}, so the null hypothesis is not rejected at the 5% level. "
        f"There is too little evidence that {finding}, which does not show that the null hypothesis is true.",
    )


def comparison(q: ExamSheet, first: str, second: str, so: str = "", *, alike: float = ALIKE) -> Point:
    """Two steps side by side, under their titles. `so` is what follows, as a clause."""
    one, other = q.value(first), q.value(second)
    relation = "close to" if math.isclose(one, other, rel_tol=alike) else "above" if one > other else "below"
    said = [f"{q.w.steps[step].title}, {q.number(step)}" for step in (first, second)]
    sentence = f"{said[0]}, is {relation} {said[1]}{f', so {so}' * bool(so)}."
    return Point(f"Comparison: {sentence}", capital(sentence))


def not_causal(exposure: str, outcome: str, other: str = "") -> Point:
    """`other` is a likely confounder that the analysis leaves out."""
    return Point(
        f"Caveat: the study is observational, so confounding{f' (by {other}, say)' * bool(other)} or bias "
        "could distort the result.",
        f"Nobody was randomised, so bias or confounding{f' by {other}' * bool(other)} could distort this result, "
        f"and it does not settle whether {exposure} affects {outcome}.",
    )
