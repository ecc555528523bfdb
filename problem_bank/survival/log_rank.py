"""The log-rank test by hand, for two or three small groups."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Reasoned, Sheet
from problem_bank.stories import Story
from problem_bank.survival.samples import grouped_sample, introduce_times
from problem_bank.wording import picked, worded
from solutions.blocks import Equation, Table
from solutions.fields import Data
from solutions.shared.significance import decisive
from solutions.survival.groups import Groups
from solutions.survival.log_rank import METHOD, group_names
from solutions.survival.sample import Sample
from solutions.working import Working
from solutions.working.display import label

MOST_EVENT_TIMES = 8
UNCLEAR = "There is too little evidence that the groups differ in the time to {}."


def draw(rng: Draws, story: Story) -> Data:
    variant = rng.choice(["table", "table", "variance", "three"])
    size, groups = (5, 3) if variant == "three" else (rng.integer(6, 8), 2)
    sizes, spread = [size + rng.chance(0.25) for _ in range(groups)], rng.choice([0.7, 2, 2.5, 3]) * groups
    while True:
        data = grouped_sample(rng, story, sizes, spread)
        if 5 <= len({t for t, e in zip(data["time"], data["event"], strict=True) if e}) <= MOST_EVENT_TIMES:
            return {**data, "variant": variant}


def accept(w: Working) -> bool:
    """Every group has events, some are tied, and someone is censored early enough to matter."""
    return (
        min(w["observed"]) >= 2
        and min(w["expected"]) >= 1.5
        and max(w["deaths"]) > 1
        and w["at_risk"][-1] > 1
        and any(any(w[f"lost_{g + 1}"][:-1]) for g in range(w["groups"]))
        and w["chi_square"] > 0.4
        and decisive(w)
    )


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    groups = group_names(w)
    variant = (
        "totals" if "event_time" not in w.steps else q.data.get("variant", "table") if len(groups) == 2 else "three"
    )
    if variant == "totals":
        q.say(f"A log-rank test compares the times to {s.event} in some groups. These are its totals.")
        rows = [list(map(label, row)) for row in zip(groups, w["observed"], w["expected"], strict=True)]
        q.show(Table(["Group", "Observed", "Expected"], rows))
        _hypothesis(q)
    else:
        _counts(q, variant)
    if variant == "variance":
        _both_statistics(q)
    else:
        q.ask("chi_square", 2, "Calculate the log-rank statistic.")
        q.ask("critical_value", 1, "Find the critical value for a test at the 5% level.")
    lead = r"From $\sum (O - E)^2/E$, what" if variant == "variance" else "What"
    prompt = f"{lead} do you conclude at the 5% level?"
    if len(groups) > 2:
        conclude_overall(q, prompt, len(groups))
        return
    later = [f"There is evidence that {s.event} comes later in group {i} ({name})." for i, name in enumerate(groups, 1)]
    outcomes = {"first": later[0], "second": later[1], "unclear": UNCLEAR.format(s.event)}
    q.conclude("finding", 2, prompt, outcomes, no_difference=_no_difference(q))


def _counts(q: Sheet, variant: str) -> None:
    s, pooled = q.story, Sample.of(q.w)
    introduce_times(q, pooled, s.factor and f", grouped by {s.factor}")
    q.show(Groups(pooled, q.w["group"]).listing())
    if variant == "table":
        for g in (1, 2):
            q.ask(f"at_risk_{g}", 1, f"Find the number at risk in group {g} at each event time of the pooled sample.")
    else:
        _hypothesis(q)
    q.ask("observed", 1, f"How many {s.events} were observed in each group?")
    prompt = f"Calculate the number of {s.events} expected in each group under the log-rank test's null hypothesis."
    q.ask("expected", 4 if variant == "table" else 5, prompt)


def _hypothesis(q: Sheet) -> None:
    right = worded(
        q,
        "The groups' survival curves are identical.",
        "The groups have the same survival function at all times.",
        "At every time during follow-up, the hazard is the same in each group.",
    )
    q.choose(
        "hypothesis",
        1,
        "What is the null hypothesis of the log-rank test?",
        (right, "The test compares whole curves. Equal survival functions and equal hazards are the same thing."),
        equal_medians=(
            "The groups have the same median time to the event.",
            "Curves can share a median and differ elsewhere. The test uses every event time.",
        ),
        equal_shares=(
            "The same share of each group has had the event by the end.",
            "That compares one time only, and ignores when the events happen.",
        ),
        proportional=(
            "The ratio of the groups' hazards is constant in time.",
            "That is proportional hazards, under which the test is most powerful. It allows the groups to differ.",
        ),
    )


def _both_statistics(q: Sheet) -> None:
    prompt = r"Calculate the log-rank statistic in the form $\sum (O - E)^2/E$."
    q.ask("chi_square", 2, prompt, rules_out=["hypergeometric", "continuity_correction"])
    q.say(
        "At an event time with $d$ events among $r$ at risk, of whom $r_1$ are in group 1 and $r_2$ in group 2,",
        "the events in group 1 have this variance under the null hypothesis:",
    )
    q.show(Equation("v", [r"\frac{r_1 r_2 d (r - d)}{r^2 (r - 1)}"]))
    q.ask("variance", 3, "Calculate the variance of $O_1 - E_1$, the observed minus the expected events in group 1.")
    q.ask("chi_square_hypergeometric", 1, "Calculate the form of the log-rank statistic that uses this variance.")


def conclude_overall(q: Sheet, prompt: str, groups: int) -> None:
    """Ask what a test of all the groups together shows, with no direction."""
    event = q.story.event
    differ = f"There is evidence that {'at least two' if groups > 2 else 'the'} groups differ in the time to {event}."
    wrong = {"no_difference": _no_difference(q)}
    if groups > 2:
        wrong["all_differ"] = (
            f"There is evidence that all pairs of groups differ in the time to {event}.",
            "The test is of all the groups together. It cannot say which of them differ.",
        )
    q.conclude("conclusion", 2, prompt, {"reject": differ, "retain": UNCLEAR.format(event)}, **wrong)


def _no_difference(q: Sheet) -> Reasoned:
    time = f"time to {q.story.event}"
    text = picked(
        q,
        f"The {time} is the same in each group.",
        f"The test has shown that the {time} has the same distribution in each group.",
    )
    return text, "A test can never show that groups are the same. Small samples often miss real differences."


TYPE = QuestionType(METHOD, "survival", draw, write, accept)
