"""A trial in which some of the treatment arm do not take the treatment, and no control can get it."""

from solutions.blocks import Table
from solutions.errors import DataError
from solutions.shared.intervals import interval_conclusion
from solutions.shared.risks import allow_rounded_variances, difference_interval
from solutions.working import COUNT, DIFFERENCE, PROBABILITY, VARIANCE, Field, Method, Outcome, Quantity, Working
from solutions.working.display import counted

GROUPS = {
    "complied": "those allocated to treatment who took it",
    "refused": "those allocated to treatment who did not take it",
    "control": "the controls",
}
WHO = {
    "complied": {"exposure": 1, "complied": 1},
    "refused": {"exposure": 1, "complied": 0},
    "control": {"exposure": 0},
}
FIELDS = tuple(
    Field(f"{count}_{group}", "count", f"{about} {who}", counts=WHO[group] | having)
    for group, who in GROUPS.items()
    for count, about, having in (("events", "outcomes among", {"outcome": 1}), ("total", "the number of", {}))
)
ANALYSES = {
    "intention_to_treat": "That uses the intention-to-treat estimate, which compares the arms as they were randomised.",
    "per_protocol": "That uses the per-protocol estimate, which leaves out those who did not comply.",
    "as_treated": "That uses the as-treated estimate, which adds those who did not comply to the control group.",
}
RISK_UNTREATED = "(events_refused + events_control) / (total_refused + total_control)"
FORMULAS = {
    "intention_to_treat": "(events_complied + events_refused) / (total_complied + total_refused) - risk_control",
    "per_protocol": "events_complied / total_complied - risk_control",
    "as_treated": f"events_complied / total_complied - {RISK_UNTREATED}",
}
COMPLIERS, UNTREATED = ("events_complied", "total_complied"), RISK_UNTREATED.split(" / ")
COMPARED = {"per_protocol": (COMPLIERS, ("events_control", "total_control")), "as_treated": (COMPLIERS, UNTREATED)}
"""The outcomes and the size of each group that an analysis compares."""
SELECTION = {
    "higher": Outcome(
        "those who did not comply had a higher risk than the controls",
        "compliers had a lower risk to begin with, and per-protocol analysis understates the risk on treatment",
    ),
    "lower": Outcome(
        "those who did not comply had a lower risk than the controls",
        "compliers had a higher risk to begin with, and per-protocol analysis overstates the risk on treatment",
    ),
    "same": Outcome("those who did not comply had the same risk as the controls", "there is no sign of selection"),
}


def solve(w: Working) -> None:
    _check(w)
    w.given(events_complied="d_c", total_complied="n_c", events_refused="d_r", total_refused="n_r")
    w.given(events_control="d_0", total_control="n_0")
    total = sum(w[f"total_{group}"] for group in GROUPS)
    w.summary = f"{counted(total, 'patient')}, {w['total_refused']:,} not complying"
    rows = [
        [name, f"$d_{index} = {w[f'events_{group}']}$", f"$n_{index} = {w[f'total_{group}']}$"]
        for name, index, group in zip(("Complied", "Did not comply", "Control"), "cr0", GROUPS, strict=True)
    ]
    w.show(Table(["Group", "Outcomes", "Patients"], rows))

    _intention_to_treat(w)
    _comparisons_not_randomised(w)
    _complier_average(w)
    w.step("risk_refused", "events_refused / total_refused", PROBABILITY, "p_r", "the risk in those who did not comply")
    w.why("Neither those who did not comply nor the controls were treated, so any gap between them shows selection.")
    w.decide("selection", _selection, "how those who did not comply differ", SELECTION)


def _check(w: Working) -> None:
    for group in GROUPS:
        if w[f"events_{group}"] > w[f"total_{group}"]:
            raise DataError(f"events_{group}", f"is more than total_{group}, which is {w[f'total_{group}']}")
    if w["total_control"] == 0:
        raise DataError("total_control", "is 0, so there is no comparison group")
    if w["total_complied"] + w["total_refused"] == 0:
        raise DataError("total_complied", "and total_refused are both 0, so the treatment arm has nobody in it")


def _intention_to_treat(w: Working) -> None:
    w.step("n_1", "total_complied + total_refused", COUNT, "n_1", "the number allocated to treatment")
    w.why(
        "Write $d$ for outcomes and $n$ for patients, with $c$ for those in the treatment arm who complied, $r$ for "
        "the rest of that arm and $0$ for the controls."
    )
    w.step("risk_allocated", "(events_complied + events_refused) / n_1", PROBABILITY, "p_1", "the treatment arm's risk")
    w.step("risk_control", "events_control / total_control", PROBABILITY, "p_0", "the control arm's risk")
    _estimate(w, "intention_to_treat", "risk_allocated - risk_control", "ITT", "the intention-to-treat estimate")
    w.why("Compare the arms as they were randomised, whatever treatment their members took.")

    variance = "risk_allocated * (1 - risk_allocated) / n_1 + risk_control * (1 - risk_control) / total_control"
    w.step("se", f"sqrt({variance})", VARIANCE, r"\mathrm{SE}(\mathrm{ITT})", "the standard error of that estimate")
    w.why("The arms are independent, so the binomial variances of their risks add.")
    for other, groups in COMPARED.items():
        terms = (f"{events} * ({total} - {events}) / {total}^3" for events, total in groups)
        w.mistake(f"{other}_for_intention_to_treat", f"sqrt({' + '.join(terms)})", ANALYSES[other])
    allow_rounded_variances(w, "risk_allocated", "n_1", "risk_control", "total_control")
    difference_interval(w, "intention_to_treat", "se", "risk_allocated", "n_1", "risk_control", "total_control")
    higher, lower = (f"offering the treatment {verb} the chance of the outcome" for verb in ("raises", "lowers"))
    interval_conclusion(w, "conclusion", "intention_to_treat_ci", 0, higher=higher, lower=lower)


def _comparisons_not_randomised(w: Working) -> None:
    w.step("risk_complied", "events_complied / total_complied", PROBABILITY, "p_c", "the risk in those who complied")
    _estimate(w, "per_protocol", "risk_complied - risk_control", "PP", "the per-protocol estimate")
    w.why("Leave out those who did not comply, and compare the rest of the treatment arm with the controls.")
    w.step("risk_untreated", RISK_UNTREATED, PROBABILITY, "p_u", "the risk in everyone untreated")
    w.why("Those who did not comply went untreated, so count them with the controls.")
    _estimate(w, "as_treated", "risk_complied - risk_untreated", "AT", "the as-treated estimate")
    w.why("Compare patients by the treatment that they actually had.")


def _estimate(w: Working, name: str, rule: str, symbol: str, title: str) -> None:
    w.step(name, rule, DIFFERENCE, rf"\mathrm{{{symbol}}}", title)
    w.mistake("reversed", f"-{name}", "That subtracts the wrong way round: take the comparison group's risk away.")
    _other_analyses(w, name)


def _other_analyses(w: Working, name: str) -> None:
    for other, explanation in ANALYSES.items():
        if other != name:
            w.mistake(f"{other}_for_{name}", FORMULAS[other], explanation)


def _complier_average(w: Working) -> None:
    w.step("compliance", "total_complied / n_1", PROBABILITY, r"\pi", "the proportion who complied")
    w.why("Compliance can be seen only in the arm that was offered the treatment.")
    w.mistake("non_compliance", "1 - compliance", "That uses the share who did not comply.")
    w.mistake(
        "controls_counted",
        "(total_complied + total_control) / (n_1 + total_control)",
        "That counts the controls as compliers. Use the treatment arm alone.",
    )
    title = "the complier average causal effect"
    w.step("cace", "intention_to_treat / compliance", Quantity(places=3), r"\mathrm{CACE}", title)
    w.why("If the offer does nothing for those who refuse it, the whole effect on the arm comes from its compliers.")
    w.mistake(
        "multiplied_by_compliance",
        "intention_to_treat * compliance",
        "That multiplies by the compliance, which dilutes the effect a second time. Divide by it.",
    )
    w.mistake(
        "per_protocol_scaled",
        "per_protocol / compliance",
        "That scales the per-protocol estimate. Start from the comparison that randomisation protects.",
    )
    _other_analyses(w, "cace")
    if abs(w["cace"]) > 1:
        w.show("No risk difference can be this large: either chance or a failed assumption is at work.")


def _selection(risk_refused: float, risk_control: float, total_complied: int) -> str | None:
    if risk_refused != risk_refused or not total_complied:
        return None
    return "higher" if risk_refused > risk_control else "lower" if risk_refused < risk_control else "same"


METHOD = Method(FIELDS, solve)
