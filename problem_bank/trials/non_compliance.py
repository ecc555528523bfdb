"""Four estimates of a treatment's effect, from the flow diagram of a trial with non-compliance."""

from itertools import combinations

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.trials.binary_outcomes import (
    AS_DIFFERENCES,
    arm_sizes,
    conclude_from_interval,
    consort,
    introduce_trial,
)
from problem_bank.trials.clarity import mistakes_stand_apart
from problem_bank.wording import picked, worded
from solutions.fields import Data
from solutions.shared.intervals import clear_of
from solutions.trials.non_compliance import METHOD
from solutions.working import Working

ESTIMATES = ("intention_to_treat", "per_protocol", "as_treated", "cace")


def draw(rng: Draws, story: Story) -> Data:
    """Those who would refuse differ in risk from those who would comply, in both arms."""
    offered, controls = arm_sizes(rng, *rng.choice([(110, 200), (200, 450)]))
    refused = round(offered * rng.uniform(0.2, 0.38))
    risk, share = rng.uniform(*story.risk), refused / offered
    refusers_risk = risk + rng.choice([-1, 1]) * rng.uniform(0.08, 0.17)
    compliers_risk = (risk - share * refusers_risk) / (1 - share)
    return {
        "events_complied": rng.binomial(offered - refused, min(compliers_risk * rng.uniform(*story.ratio), 0.9)),
        "total_complied": offered - refused,
        "events_refused": rng.binomial(refused, max(refusers_risk, 0.04)),
        "total_refused": refused,
        "events_control": rng.binomial(controls, risk),
        "total_control": controls,
        "with_interval": rng.chance(0.5),
    }


def accept(w: Working) -> bool:
    """No estimate could be taken for another."""
    return (
        min(w["events_complied"], w["events_refused"]) >= 4
        and abs(w["intention_to_treat"]) > 0.04
        and 0.07 < abs(w["risk_refused"] - w["risk_control"]) < 0.18
        and clear_of(w["intention_to_treat_ci"], 0)
        and all(abs(w[one] - w[other]) > 0.015 for one, other in combinations(ESTIMATES, 2))
        and mistakes_stand_apart(w, "cace", 0.012)
    )


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    q.say(
        introduce_trial(s, w["n_1"] + w["total_control"]),
        s.defined,
        f"Not everyone who was offered {s.the_treatment} took it up, and no control had access to it.",
    )
    complied, refused, control = (
        f"{name}\n(n = {w[f'total_{group}']})\n{w[f'events_{group}']} {s.had}"
        for name, group in ((s.took, "complied"), (s.refused, "refused"), ("As allocated", "control"))
    )
    q.show(consort(s.arms, (w["n_1"], w["total_control"]), [[complied, refused], [control]]))
    q.say(AS_DIFFERENCES)

    q.ask("intention_to_treat", 2, "Calculate the intention-to-treat estimate.")
    if with_interval := q.data.get("with_interval"):
        q.ask("intention_to_treat_ci", 3, "Calculate a 95% confidence interval for it.")
    q.ask("per_protocol", 2, "Calculate the per-protocol estimate.")
    if not with_interval:
        q.ask("as_treated", 2, "Calculate the as-treated estimate.")
        q.ask("compliance", 1, f"Estimate the proportion who comply when offered {s.the_treatment}.")
    q.ask("cace", 2 + bool(with_interval), "Estimate the complier average causal effect (CACE).")
    if with_interval:
        _ask_about_assumptions(q)
        conclude_from_interval(q, "conclusion", "What does the interval show?", f"offering {s.the_treatment}")
    else:
        _ask_about_selection(q)
        _ask_which_estimate(q)


def _ask_about_assumptions(q: Sheet) -> None:
    q.choose(
        "assumption",
        1,
        "Which assumption does the CACE estimate rest on?",
        (
            worded(
                q,
                "The offer itself has no effect on those who refuse it.",
                "The offer alone does not change the outcome of someone who refuses it.",
                "Being offered the treatment makes no difference to the outcome of someone who refuses it.",
            ),
            "This is the exclusion restriction. Randomisation also gives both arms the same share of compliers.",
        ),
        no_selection=(
            "Without treatment, compliers and refusers would have had the same risk.",
            "The per-protocol estimate needs that. The CACE allows them to differ.",
        ),
        compliers_known=(
            "The controls who would have complied can be picked out one by one.",
            "They cannot. Only their share is known, from the other arm.",
        ),
        same_effect=(
            "The treatment would have worked just as well in those who refused it.",
            "The CACE is an effect in compliers only, and says nothing of what refusers would have gained.",
        ),
    )


def _ask_about_selection(q: Sheet) -> None:
    outcomes = {
        "higher": "Untreated, compliers would have had the outcome less often than the controls did.",
        "lower": "Untreated, compliers would have had the outcome more often than the controls did.",
    }
    if q.w["selection"] == "same":
        outcomes["same"] = "Untreated, compliers would have had the outcome as often as the controls did."
    q.conclude(
        "selection",
        1,
        "Compare the controls' risk with that of those who did not comply. What does it suggest about the compliers?",
        outcomes,
        randomisation_protects=(
            picked(
                q,
                "Nothing, as randomisation ensures that the compliers are comparable with the control group.",
                "Nothing, as randomisation makes compliers comparable with the controls.",
            ),
            "Randomisation balances whole arms. Patients choose for themselves whether to comply.",
        ),
        refusal_causes=(
            "Nothing, as any such difference must be an effect of the treatment itself.",
            "Neither of those two groups had the treatment.",
        ),
    )


def _ask_which_estimate(q: Sheet) -> None:
    treatment = q.story.the_treatment
    q.choose(
        "interpretation",
        1,
        f"Which estimate best shows what a policy of offering {treatment} to everyone eligible would achieve?",
        (
            worded(
                q,
                "Intention to treat, as some will refuse.",
                "Intention to treat, as some will refuse in practice too.",
                "Intention to treat, as some people will refuse the offer in practice too.",
            ),
            "It measures effectiveness, the effect of the offer, and it keeps the balance that randomisation gave.",
        ),
        per_protocol=(
            "Per protocol, as it follows the trial's plan.",
            "It drops a self-selected group from one arm only, so it is open to selection bias.",
        ),
        as_treated=(
            "As treated, as it uses the outcome of everyone randomised.",
            "It regroups patients by their own choices, which makes the comparison observational.",
        ),
        cace=(
            "The CACE, as it is not diluted by those who refused.",
            "It measures efficacy in those who comply. An offer to everyone reaches refusers too.",
        ),
    )


TYPE = QuestionType(METHOD, "binary_trials", draw, write, accept)
