"""Draw a model from its description, fit it, estimate the chance of an unbroken stay, and criticise it."""

from problem_bank.actuarial.models import horizon, in_state
from problem_bank.exam.actuarial.models import ask_for_diagram, describe, events
from problem_bank.exam.schemes import any_of, interval_verdict
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.actuarial.states import Model, read_model
from solutions.blocks import Table
from solutions.working.display import capital, counted, fixed, listed


def write(q: ExamSheet) -> None:
    w, s, model = q.w, q.story, read_model(q.w, "transitions")
    state = in_state(q, model.start)
    describe(q, model)
    times = [f"{counted(w['waiting_time'][g - 1], 'year')} {in_state(q, g)}" for g in model.states if model.targets(g)]
    q.say(f"In all, those observed spent {listed(times)}. The table counts every kind of move that the model allows.")
    q.show(Table(["Move", "Number"], [[capital(e), str(n)] for e, n in zip(events(q, model), w["moves"], strict=True)]))

    ask_for_diagram(q, model)
    q.ask("likelihood", 3, "Write down the likelihood of these data, as a function of the intensities alone.")
    q.task({"rates": 2}, "Estimate the intensities, in the order of the table.", names={"rates": "the intensities"})
    q.task(
        {"stay": 2, "stay_ci": 4},
        f"Estimate the probability that {s.person} who is {state} stays so, without a break, for {horizon(q)}, and "
        "find a 95% confidence interval for it.",
        names={"stay": "the probability", "stay_ci": "its confidence interval"},
    )
    claim, verdict = "", []
    if "conclusion" in w.steps:
        claim = f"{s.source} that this probability is {fixed(w['claimed'])}. Comment on this figure. "
        verdict = [interval_verdict(q, "stay_ci", w["claimed"], "a difference between the true chance and this figure")]
    q.comment(
        "interpretation",
        f"{claim}Explain whether your estimate is also the probability of being {state} at the end of that time.",
        *verdict,
        *[_returning(q, model)] * bool(w["horizon"]),
    )
    q.comment(
        "assumptions",
        "State the Markov property, and give a reason to doubt it here. Criticise one other assumption of the model.",
        Point(
            "Markov property: the chance of each move depends only on the present state, not on the past.",
            "The Markov property is that the chance of each move depends only on the present state, and not on how or",
            "when it was reached.",
        ),
        Point(
            f"A way in which the past could matter here, such as that {s.memory}.",
            f"That is doubtful, since {s.memory}.",
        ),
        *any_of(
            "criticism of another assumption",
            (
                "the intensities are constant, though risks change with age or time",
                "they are the same for all, though people differ",
                "lives are independent, though they may share a home or an illness",
                "censoring is non-informative, though people may leave because of their health",
                "each move is seen when it happens, though states may be hard to tell apart",
            ),
            "The model also gives everyone the same constant intensities, though risks change with age and differ "
            "from person to person.",
        ),
    )


def _returning(q: ExamSheet, model: Model) -> Point:
    g, stay = model.start, q.number("stay")
    if g in model.reachable(g):
        reason = f"one can leave state {g} and come back, so the chance of being there at the end is above {stay}"
    else:
        reason = f"no route leads back to state {g}, so the chance of being there at the end is also {stay}"
    return Point(f"With the reason: {reason}.", f"The estimate is for an unbroken stay. Here {reason}.")
