"""The trials of a meta-analysis, in whichever form they were reported, as an effect and a variance for each."""

from dataclasses import replace
from typing import NamedTuple

from solutions.blocks import Table
from solutions.errors import DataError
from solutions.fields import Figure, Kind
from solutions.shared.contingency import FOURFOLD
from solutions.working import LOG, NUMBER, VARIANCE, Field, Rows, Working
from solutions.working.display import counted, label, listed


class Measure(NamedTuple):
    """Ratios are pooled on the log scale, and differences as they stand."""

    name: str
    initials: str
    is_ratio: bool = True

    @property
    def effect(self) -> str:
        return f"log {self.name}" if self.is_ratio else self.name

    @property
    def null(self) -> int:
        return int(self.is_ratio)


MEASURES = {
    "odds-ratio": Measure("odds ratio", "OR"),
    "risk-ratio": Measure("risk ratio", "RR"),
    "hazard-ratio": Measure("hazard ratio", "HR"),
    "mean-difference": Measure("mean difference", "MD", is_ratio=False),
}
ARMS = {"treated": "1", "control": "2"}
FORMS = {
    "counts": ("a", "b", "c", "d"),
    "variances": ("effect", "variance"),
    "standard errors": ("effect", "se"),
    "intervals": ("estimate", "lower", "upper"),
    "means": tuple(f"{figure}_{arm}" for arm in ARMS for figure in ("size", "mean", "sd")),
}
"""The fields of each way to report a trial. The first that is complete is used."""


def _reported(name: str, kind: Kind, about: str, *synonyms: str) -> Field:
    forms = [form for form, names in FORMS.items() if name in names]
    return Field(name, kind, about, "column", optional=True, synonyms=synonyms, forms=forms, counts=FOURFOLD.get(name))


def _of_arm(treated: int, figure: Figure, name: str, kind: Kind, about: str) -> Field:
    return replace(_reported(name, kind, about), counts={"exposure": treated}, figure=figure)


FIELDS = (
    Field("study", "label", "the name of each trial", "column", optional=True, synonyms=("trial", "author")),
    _reported("a", "count", "treated, with the outcome", "ai", "tpos"),
    _reported("b", "count", "treated, without the outcome", "bi", "tneg"),
    _reported("c", "count", "controls, with the outcome", "ci", "cpos"),
    _reported("d", "count", "controls, without the outcome", "di", "cneg"),
    _reported(
        "effect",
        "number",
        "instead of counts, the log of the ratio, or the mean difference",
        *(
            "y",
            "yi",
            "log or",
            "log odds ratio",
            "log rr",
            "log risk ratio",
            "log hr",
            "log hazard ratio",
            "te",
            "ln or",
            "ln rr",
            "ln hr",
        ),
    ),
    _reported("variance", "positive", "the effect's variance", "v", "vi", "var"),
    _reported("se", "positive", "or its standard error", "sei", "standard error", "sete"),
    _reported(
        "estimate",
        "number",
        "instead of an effect, the ratio itself, or the mean difference",
        *("or", "odds ratio"),
    ),
    _reported("lower", "number", "the estimate's lower 95% limit", "lower limit"),
    _reported("upper", "number", "its upper 95% limit", "upper limit"),
    Field("measure", "option", "how the groups are compared", default="odds-ratio", options=tuple(MEASURES)),
    _of_arm(1, "total", "size_treated", "count", "for a mean difference, the number treated"),
    _of_arm(1, "mean", "mean_treated", "number", "their mean"),
    _of_arm(1, "sd", "sd_treated", "non-negative", "their standard deviation"),
    _of_arm(0, "total", "size_control", "count", "the number of controls"),
    _of_arm(0, "mean", "mean_control", "number", "their mean"),
    _of_arm(0, "sd", "sd_control", "non-negative", "their standard deviation"),
)
SMALLEST_VARIANCE = 1e-15
LARGEST_LOG = 30
SYMBOLS = {"a": "a_i", "b": "b_i", "c": "c_i", "d": "d_i", "effect": "y_i", "variance": "v_i", "se": "s_i"}
SYMBOLS |= {"estimate": "x_i", "lower": "L_i", "upper": "U_i"}
SYMBOLS |= {
    f"{figure}_{arm}": f"{symbol}_{{{j}i}}"
    for arm, j in ARMS.items()
    for figure, symbol in (("size", "n"), ("mean", r"\bar x"), ("sd", "s"))
}


def measure_of(w: Working) -> Measure:
    return MEASURES[w["measure"]]


def form_of(w: Working) -> str:
    """Which of `FORMS` the data came in."""
    given = {name for name in SYMBOLS if w.steps[name].rule is None and w[name] is not None}
    for form, names in FORMS.items():
        if given.issuperset(names):
            return form
    nearest = max(FORMS.values(), key=lambda names: len(given.intersection(names)))
    ways = "; or ".join(listed(names) for names in FORMS.values())
    raise DataError(next(name for name in nearest if name not in given), f"is missing; give {ways}")


def trial_names(w: Working) -> list[str]:
    return w["study"] or [str(i + 1) for i in range(len(w[FORMS[form_of(w)][0]]))]


def trial_effects(w: Working) -> None:
    """Add the columns `effect` and `variance`, and the number of `trials`."""
    if (form := form_of(w)) == "means" and w["measure"] == "odds-ratio":
        w.restate("measure", "mean-difference")  # the default gives way, since means allow nothing else
    measure = measure_of(w)
    names, rows = FORMS[form], Rows("Trial", trial_names(w), "trial {}")
    w.given(rows, **{name: SYMBOLS[name] for name in names})
    w.constant("trials", len(rows.labels), "C")
    w.summary = f"{counted(w['trials'], 'trial')}, {measure.effect}s with their variances from {form}"
    w.summary = w.summary.removesuffix(" from variances")
    w.show(_legend(form, measure), lambda: _as_given(w, rows, names))

    for name in ("effect", "variance"):
        if name in names:
            w.constant(name, w[name], SYMBOLS[name], rows)
    if form == "counts":
        _from_counts(w, measure, rows)
    elif form == "intervals":
        _from_intervals(w, measure)
    elif form == "means":
        _from_means(w, measure)
    if form in ("standard errors", "intervals"):
        error = "se" if form == "standard errors" else "trial_se"
        w.step("variance", f"{error}^2", VARIANCE, "v_i", "the variance of each trial's estimate")
        w.why("A variance is the square of a standard error.")

    for row, (effect, variance) in enumerate(zip(w["effect"], w["variance"], strict=True)):
        if not variance >= SMALLEST_VARIANCE:
            raise DataError(names[-1], "makes this trial's variance too small to work with; change the units", row)
        if measure.is_ratio and abs(effect) > LARGEST_LOG:
            raise DataError(names[0], f"is too extreme for a {measure.effect}; set measure if it is not one", row)


def has_zero_cell(w: Working) -> list[bool]:
    return [0 in table for table in zip(*(w[cell] for cell in "abcd"), strict=True)]


def _from_counts(w: Working, measure: Measure, rows: Rows) -> None:
    if measure.initials not in ("OR", "RR"):
        raise DataError("measure", f"counts give no {measure.name}; use odds-ratio or risk-ratio")
    for first, second in ("ab", "cd"):
        sizes = [x + y for x, y in zip(w[first], w[second], strict=True)]
        if 0 in sizes:
            raise DataError(first, "this trial has a group with nobody in it; leave the trial out", sizes.index(0))
    zero, note = has_zero_cell(w), ""
    if any(zero):
        note = " A trial with a zero cell first has 0.5 added to all four of its cells."
        for cell in "abcd":
            counts = [count + 0.5 * added for count, added in zip(w[cell], zero, strict=True)]
            w.constant(f"{cell}_corrected", counts, SYMBOLS[cell], rows)
    a, b, c, d = (f"{cell}_corrected" if note else cell for cell in "abcd")
    odds, risks = f"{a}*{d} / ({b}*{c})", f"({a} / ({a} + {b})) / ({c} / ({c} + {d}))"
    by_odds, by_risks = f"1/{a} + 1/{b} + 1/{c} + 1/{d}", f"1/{a} - 1/({a} + {b}) + 1/{c} - 1/({c} + {d})"
    is_odds = measure.initials == "OR"

    w.step("effect", f"log({odds if is_odds else risks})", LOG, "y_i", f"each trial's {measure.effect}")
    w.why(
        "Ratios are pooled on the log scale, where they are roughly normal. Here $a_i$ and $b_i$ are the treated with "
        f"and without the outcome, and $c_i$ and $d_i$ the controls.{note}"
    )
    w.mistake("inverted", "-effect", "That compares the controls with the treated. The controls go underneath.")
    w.mistake("base_ten", "effect / log(10)", "That uses the log to base 10. Use the natural log (the ln key).")
    w.mistake(
        "risk_ratio" if is_odds else "odds_ratio",
        f"log({risks if is_odds else odds})",
        "That mixes up risks and odds. A risk divides by the whole group, and odds by those without the outcome.",
    )
    w.step("variance", by_odds if is_odds else by_risks, VARIANCE, "v_i", f"the variance of each {measure.effect}")
    w.why(
        "The variance of a log odds ratio is the sum of the reciprocals of the four counts."
        if is_odds
        else "Each group adds the reciprocal of its number with the outcome, less the reciprocal of its size."
    )
    w.mistake("se_for_variance", "sqrt(variance)", "That has a square root too many: the sum itself is the variance.")
    other = "risk" if is_odds else "odds"
    for name in ("other_variance", f"{other}_ratio"):  # alone, or with the other ratio itself
        explanation = f"That is worked for log {other} ratios, and these are {measure.effect}s."
        w.mistake(name, by_risks if is_odds else by_odds, explanation)


def _from_intervals(w: Working, measure: Measure) -> None:
    for row, (estimate, lower, upper) in enumerate(zip(w["estimate"], w["lower"], w["upper"], strict=True)):
        if measure.is_ratio and lower <= 0:
            raise DataError("lower", "must be above 0 for a ratio; for differences, set measure=mean-difference", row)
        if not lower < upper:
            raise DataError("upper", "must be above the lower limit", row)
        if not lower <= estimate <= upper:
            raise DataError("estimate", "must lie between its limits", row)
    if measure.is_ratio:
        w.step("effect", "log(estimate)", LOG, "y_i", f"each trial's {measure.effect}")
        w.why("Ratios are pooled on the log scale, where they are roughly normal.")
    else:
        w.step("effect", "estimate", NUMBER, "y_i", f"each trial's {measure.effect}")
        w.why("Differences are pooled as they stand.")
    width = "log(upper) - log(lower)" if measure.is_ratio else "upper - lower"
    w.step("trial_se", f"({width}) / (2 * 1.96)", VARIANCE, "s_i", "each trial's standard error")
    w.why("On that scale, a 95% interval reaches 1.96 standard errors either side of its estimate.")


def _from_means(w: Working, measure: Measure) -> None:
    if measure.is_ratio:
        raise DataError("measure", f"means give no {measure.name}; use mean-difference")
    for name in ("size_treated", "size_control"):
        if min(w[name]) < 2:
            raise DataError(name, "must be 2 or more for a group to have an SD", w[name].index(min(w[name])))
    w.step("effect", "mean_treated - mean_control", NUMBER, "y_i", "each trial's mean difference")
    w.why("Take the controls' mean from that of the treated. Differences are pooled as they stand.")
    w.mistake("inverted", "-effect", "That subtracts the wrong way round: take the controls' mean away.")
    rule = "sd_treated^2 / size_treated + sd_control^2 / size_control"
    w.step("variance", rule, VARIANCE, "v_i", "the variance of each mean difference")
    w.why("A mean has variance $s^2/n$. The two groups are independent, so their variances add.")
    w.mistake("se_for_variance", "sqrt(variance)", "That has a square root too many: the sum itself is the variance.")
    w.mistake("sds_not_squared", rule.replace("^2", ""), "Square each standard deviation to get a variance.")
    w.mistake(
        "sizes_left_out", "sd_treated^2 + sd_control^2", "Those are variances of single values. Divide by the sizes."
    )
    squares = "(size_treated - 1) * sd_treated^2 + (size_control - 1) * sd_control^2"
    pooled = f"({squares}) / (size_treated + size_control - 2) * (1/size_treated + 1/size_control)"
    w.convention("pooled_sd", pooled, "That pools each trial's two variances, as the $t$ test does.")


def _legend(form: str, measure: Measure) -> str:
    return {
        "counts": "Each trial gives the four counts of a two-by-two table.",
        "variances": f"Each trial gives its {measure.effect} $y$, with variance $v$.",
        "standard errors": f"Each trial gives its {measure.effect} $y$, with standard error $s$.",
        "intervals": f"Each trial gives its {measure.name} $x$, with 95% limits $L$ and $U$.",
        "means": r"Each trial gives the size $n$, mean $\bar x$ and SD $s$ of its treated (1) and its controls (2).",
    }[form]


def _as_given(w: Working, rows: Rows, names: tuple[str, ...]) -> Table:
    body = [[*map(label, row)] for row in zip(rows.labels, *(w[name] for name in names), strict=True)]
    return Table([rows.heading, *(f"${SYMBOLS[name]}$" for name in names)], body)
