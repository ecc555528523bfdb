"""The accuracy of a screening test."""

from solutions.blocks import Table
from solutions.errors import DataError
from solutions.working import COUNT, PROBABILITY, RATIO, Field, Method, Outcome, Working
from solutions.working.display import counted

FIELDS = (
    Field(
        "true_positive",
        "count",
        "with the disease, and testing positive",
        synonyms=("tp", "true positives"),
        counts={"test": 1, "disease": 1},
    ),
    Field(
        "false_positive",
        "count",
        "without the disease, but testing positive",
        synonyms=("fp", "false positives"),
        counts={"test": 1, "disease": 0},
    ),
    Field(
        "false_negative",
        "count",
        "with the disease, but testing negative",
        synonyms=("fn", "false negatives"),
        counts={"test": 0, "disease": 1},
    ),
    Field(
        "true_negative",
        "count",
        "without the disease, and testing negative",
        synonyms=("tn", "true negatives"),
        counts={"test": 0, "disease": 0},
    ),
    Field("prevalence", "probability", "the prevalence in another population to be screened", optional=True),
)
CELLS = {"true_positive": "TP", "false_positive": "FP", "false_negative": "FN", "true_negative": "TN"}
POSITIVES = {
    "mostly_true": Outcome("the predictive value is above one half", "most positive results would be true"),
    "mostly_false": Outcome("the predictive value is below one half", "most positive results would be false alarms"),
}


def solve(w: Working) -> None:
    total = sum(w[cell] for cell in CELLS)
    if not total:
        raise DataError("true_positive", "all four counts are 0, so nobody was tested")
    w.given(None, prevalence="P", **{cell: rf"\mathrm{{{short}}}" for cell, short in CELLS.items()})
    w.constant("total", total, "n")
    w.summary = f"{counted(total, 'subject')}, {w['true_positive'] + w['false_negative']:,} with the disease"
    w.show(lambda: _counts(w))
    _accuracy(w)
    _predictive_values(w)
    _likelihood_ratios(w)
    if w["prevalence"] is not None:
        _elsewhere(w)


def _accuracy(w: Working) -> None:
    w.step("diseased", "true_positive + false_negative", COUNT, "n_D", "the number with the disease")
    w.why("Those with the disease are the true positives (TP) and the false negatives (FN).")
    w.step("sensitivity", "true_positive / diseased", PROBABILITY, r"\mathrm{Se}", "the sensitivity")
    w.why("Sensitivity is the share of those with the disease who test positive.")
    _wrong_shares(w, "true_positive", "false_positive", "true_negative", "those who have the disease")

    w.step("healthy", "true_negative + false_positive", COUNT, "n_H", "the number without the disease")
    w.why("Those without the disease are the true negatives (TN) and the false positives (FP).")
    w.step("specificity", "true_negative / healthy", PROBABILITY, r"\mathrm{Sp}", "the specificity")
    w.why("Specificity is the share of those without the disease who test negative.")
    _wrong_shares(w, "true_negative", "false_negative", "true_positive", "those who do not have the disease")

    for result, other, right, who in (
        ("negative", "positive", "sensitivity", "with"),
        ("positive", "negative", "specificity", "without"),
    ):
        name, cell = f"false_{result}_rate", f"false_{result}"
        w.step(name, f"1 - {right}", PROBABILITY, rf"\mathrm{{{CELLS[cell]}R}}", f"the false {result} rate")
        w.why(f"The false {result} rate is the share of those {who} the disease who test {result}.")
        base = f"The false {result} rate is out of those {who} the disease."
        w.mistake("out_of_results", f"{cell} / ({cell} + true_{result})", f"That divides by all {result}s. {base}")
        w.mistake("grand_total", f"{cell} / total", f"That divides by everyone tested. {base}")
        w.mistake(
            "errors_swapped", f"false_{other} / (false_{other} + true_{result})", f"That is the other error. {base}"
        )


def _wrong_shares(w: Working, cell: str, same_result: str, other_right: str, base: str) -> None:
    remedy = f"Start from {base}."
    w.mistake("predictive_value", f"{cell} / ({cell} + {same_result})", f"That uses a predictive value. {remedy}")
    w.mistake(
        "swapped",
        f"{other_right} / ({other_right} + {same_result})",
        f"That swaps sensitivity and specificity. {remedy}",
    )
    w.mistake("grand_total", f"{cell} / total", f"That divides by everyone tested. {remedy}")


def _predictive_values(w: Working) -> None:
    for name, result, accuracy, who in (
        ("ppv", "positive", "sensitivity", "have"),
        ("npv", "negative", "specificity", "are free of"),
    ):
        rule = f"true_{result} / (true_{result} + false_{result})"
        w.step(name, rule, PROBABILITY, rf"\mathrm{{{name.upper()}}}", f"the {result} predictive value")
        w.why(f"The {result} predictive value is the share of those who test {result} who {who} the disease.")
        remedy = f"Start from those who test {result}."
        w.mistake("accuracy_for_predictive", accuracy, f"That is the {accuracy}. {remedy}")
        w.mistake("grand_total", f"true_{result} / total", f"That divides by everyone tested. {remedy}")


def _likelihood_ratios(w: Working) -> None:
    for result, sign, top, bottom, wrong in (
        ("positive", "+", "sensitivity", "false_positive_rate", "specificity"),
        ("negative", "-", "false_negative_rate", "specificity", "false_positive_rate"),
    ):
        name = f"lr_{result}"
        w.step(name, f"{top} / {bottom}", RATIO, rf"\mathrm{{LR}}_{{{sign}}}", f"the {result} likelihood ratio")
        w.why(f"Divide the chance of a {result} result with the disease by its chance without the disease.")
        w.mistake("inverted", f"1 / {name}", "That ratio is upside down: the chance with the disease goes on top.")
        w.mistake("mixed_results", f"{top} / {wrong}", f"Top and bottom must both be chances of a {result} result.")


def _elsewhere(w: Working) -> None:
    w.step("true_share", "sensitivity * prevalence", PROBABILITY, "t", "the share who would be true positives")
    w.why("Sensitivity and specificity carry over to a population with prevalence $P$, but predictive values do not.")
    rule = "false_positive_rate * (1 - prevalence)"
    w.step("false_share", rule, PROBABILITY, "f", "the share who would be false positives")
    w.why("The false positives come from the rest of that population, who do not have the disease.")
    w.mistake(
        "specificity_for_error",
        "specificity * (1 - prevalence)",
        "That counts the healthy who test negative. The false positives are the healthy who test positive.",
    )
    rule = "true_share / (true_share + false_share)"
    w.step(
        "ppv_at_prevalence", rule, PROBABILITY, r"\mathrm{PPV}_P", "the positive predictive value at that prevalence"
    )
    w.why("By Bayes' theorem, the predictive value is the true positives' share of all the positive results.")
    w.mistake("prevalence_ignored", "ppv", "That is the study's own predictive value, which changes with prevalence.")
    w.mistake("joint_probability", "true_share", "That is a share of everyone. Divide by the share who test positive.")
    odds = "(prevalence / (1 - prevalence) * lr_positive)"
    note = "That multiplies the odds of disease by the likelihood ratio, which is equally valid."
    w.convention("from_likelihood_ratio", f"{odds} / (1 + {odds})", note)
    w.follows_from("lr_positive")
    w.decide("positives", _positives, "what a positive result would mean", POSITIVES)
    w.why("The positive predictive value is the share of positive results that are true.")


def _positives(ppv_at_prevalence: float) -> str | None:
    return "mostly_true" if ppv_at_prevalence > 0.5 else "mostly_false" if ppv_at_prevalence < 0.5 else None


def _counts(w: Working) -> Table:
    tp, fp, fn, tn = (f"{short} = {w[cell]}" for cell, short in CELLS.items())
    return Table(["Test", "Disease", "No disease"], [["Positive", tp, fp], ["Negative", fn, tn]])


METHOD = Method(FIELDS, solve)
