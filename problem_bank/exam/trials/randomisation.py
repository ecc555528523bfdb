"""Blocks and their weakness, then strata and a table of baseline characteristics, or a step of minimisation."""

from problem_bank.exam.schemes import any_of
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.trials.baseline import ask_about_baseline
from solutions.trials.randomisation import properties_of_blocks
from solutions.working.display import capital, listed

PREDICTION = (
    Point(
        "Selection bias: a recruiter who can foresee the allocation may choose whom to enrol, so the arms differ.",
        "A recruiter who can foresee the next allocation may hold back or put forward particular patients. The arms",
        "would then differ in their outlook, which is selection bias.",
    ),
    Point(
        "Any one remedy: vary the block size at random; keep it secret; hide past allocations, as by blinding.",
        "Block sizes should vary at random and be kept secret, with each allocation revealed only after enrolment.",
    ),
)


def write(q: ExamSheet) -> None:
    w = q.w
    q.add_steps(properties_of_blocks)
    q.task(
        {"patterns": 2, "even_split": 2},
        "Find the number of possible blocks, and the chance that simple randomisation would give an even split of "
        f"{w['block_size']} patients between the arms.",
    )
    if q.asked("next_probability") and 0 < w["next_probability"] < 1:
        q.repeat("next_probability")
        q.task({"next_probability": 2}, "Find the probability that the next patient is allocated to the intervention.")
    else:
        q.say("Suppose that a recruiter knows the block size, and sees each allocation once it is made.")
        q.task(
            {"foreseen": 2},
            "With two places left in a block, find the probability that the recruiter can be certain of both.",
        )
    q.comment("prediction", "Why does it matter what the recruiter knows, and what should be done?", *PREDICTION)
    _strata(q)
    if q.asked("totals"):
        _minimisation(q)
    elif "feasible" in w.steps:
        q.comment("advice", "Advise the investigators on stratifying, with a reason.", _advice(q))
        half, lead = w["patients"] // 2, "Suppose that the trial is run with blocks, but no strata."
        ask_about_baseline(q, ("Intervention", "Control"), (half, w["patients"] - half), "the intervention", lead)


def _strata(q: ExamSheet) -> None:
    wanted = {
        "strata": (1, "the number of strata"),
        "most_strata": (2, "the most strata that the guideline allows"),
        "largest_gap": (2, "the largest difference between the arms' sizes that could arise in a trial of any size"),
    }
    wanted = {step: asked for step, asked in wanted.items() if step in q.w.steps}
    q.repeat("strata")
    q.repeat("most_strata")
    q.task(
        {step: marks for step, (marks, _) in wanted.items()},
        f"With separate blocks in each stratum, find {listed([text for _, text in wanted.values()])}.",
        names={"most_strata": "the most strata allowed", "largest_gap": "the largest difference"},
    )


def _advice(q: ExamSheet) -> Point:
    strata, limit = q.number("strata"), q.number("most_strata")
    if q.value("feasible") == "within":
        advice = f"the number of strata, {strata}, is within the limit of {limit}, so they can use all these factors"
        return Point(f"{capital(advice)}.", f"{capital(advice)}. Most blocks will be filled, which keeps the balance.")
    advice = f"the number of strata, {strata}, is over the limit of {limit}, so they should use fewer, or minimise"
    return Point(f"{capital(advice)}.", f"{capital(advice)}. Too many unfinished blocks would spoil the balance.")


def _minimisation(q: ExamSheet) -> None:
    q.repeat("totals")
    q.task(
        {"totals": 3},
        "Find the two marginal totals that minimisation compares, before this patient is added (intervention first).",
    )
    totals, arm = f"{q.number('totals', 0)} against {q.number('totals', 1)}", q.value("preferred")
    choice = "neither arm is favoured, as the totals are equal"
    if arm != "neither":
        choice = f"the {arm} arm is favoured, as it has the smaller total"
    q.comment(
        "allocation",
        "Which arm does minimisation favour? Should the patient always go to the favoured arm? Give an advantage of "
        "minimisation over stratified blocks.",
        Point(f"{capital(choice)} ({totals}).", f"{capital(choice)} ({totals})."),
        Point(
            "No: it should only be made more likely, or allocations could be predicted.",
            "A favoured arm should be given a high probability, such as 80%, and not certainty, or a recruiter could",
            "work out the next allocation.",
        ),
        *any_of(
            "advantage",
            (
                "it can balance many factors at once",
                "it gives closer balance in a small trial",
                "it leaves no sparse strata with unfinished blocks",
            ),
            "Minimisation balances each factor's margin, not every combination of levels, so it copes with many "
            "factors even in a small trial.",
        ),
    )
