"""The partial likelihood of a handful of subjects, maximised exactly or by one step of Newton's method."""

from fractions import Fraction

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.survival.samples import censored_sample
from problem_bank.times import in_units
from problem_bank.wording import picked
from solutions.blocks import Table
from solutions.cox.cox_partial_likelihood import METHOD
from solutions.cox.risk_moments import RiskSets
from solutions.fields import Data
from solutions.working import Working
from solutions.working.display import capital, counted, fixed, listed

BRESLOW = ("efron",)


def draw(rng: Draws, story: Story) -> Data:
    kind = rng.choice(["quadratic"] * 3 + ["newton", "newton", "dose", "unbounded"])
    while True:
        sample = censored_sample(rng, rng.integer(6, 8), rng.uniform(*story.median), 0.45)
        sample["covariate"] = [rng.integer(0, 2 if kind == "dose" else 1) for _ in sample["time"]]
        if _suits(sample, kind):
            order = rng.shuffled(range(len(sample["time"])))
            shuffled = {name: [column[i] for i in order] for name, column in sample.items()}
            return {**shuffled, "trial": rng.choice([-1, -0.5, 0.5, 1])}


def _suits(sample: Data, kind: str) -> bool:
    """Three or four event times, with someone censored among them, and a score equation of the kind wanted."""
    rows = list(zip(sample["time"], sample["event"], sample["covariate"], strict=True))
    times = sorted({time for time, event, _ in rows if event})
    if not 3 <= len(times) <= sum(sample["event"]) <= 4 or not any(
        times[0] <= t < times[-1] for t, e, _ in rows if not e
    ):
        return False
    at_risk = [[z for time, _, z in rows if time >= now] for now in times]
    if any(len(set(each)) == 1 for each in at_risk[:3]) or len(at_risk[-1]) == 1:
        return False
    if any(RiskSets(sample["time"], sample["event"], sample["covariate"]).always_extreme()):
        return kind == "unbounded"
    if kind == "dose":
        return len(set(at_risk[0])) == 3
    shares = {Fraction(sum(each), len(each)) for each in at_risk} - {0, 1}
    return kind == ("quadratic" if len(shares) <= 2 else "newton")


def accept(w: Working) -> bool:
    return bool(w["conclusion"] == "unbounded" or (0.3 < abs(w["mle"]) < 2 and abs(w["information"] - 1) > 0.08))


def write(q: Sheet) -> None:
    w = q.w
    _introduce(q)
    ties = " Use Breslow's method for ties." * (max(w["deaths"]) > 1)
    written = "likelihood" in w.steps
    solvable = "hazard_ratio" in w.steps["mle"].ancestors
    if written:
        q.ask("risk_sets", 2, "At each event time, count those at risk with each value of $z$.")
        q.ask("likelihood", 3, rf"Write down the partial likelihood as a function of $\beta$.{ties}", rules_out=BRESLOW)
    prompt = rf"Evaluate the log of the partial likelihood at $\beta = {fixed(w['trial'])}$, keeping every factor."
    q.ask("log_value", 2, prompt + ties * (not written), rules_out=BRESLOW)
    if solvable:
        q.ask(
            "score", 2, r"Find the score, $U(\beta)$, the derivative of the log partial likelihood.", rules_out=BRESLOW
        )
        prompt = r"By writing the score equation in terms of $e^\beta$, find the estimate of $\beta$."
        q.ask("mle", 3, prompt, rules_out=BRESLOW)
    else:
        prompt = r"Find the score, the derivative of the log partial likelihood, at $\beta = 0$."
        q.ask("score_at_zero", 2, prompt, rules_out=BRESLOW)
        q.ask("information", 2, r"Find the observed information at $\beta = 0$.", rules_out=BRESLOW)
        q.ask(
            "newton", 1, r"Starting from $\beta = 0$, where does one step of Newton's method lead?", rules_out=BRESLOW
        )
    _interpret(q)


def _introduce(q: Sheet) -> None:
    w, s = q.w, q.story
    coding = [f"{z} for {name}" for z, name in enumerate(group_names(q))]
    q.say(
        s.study.format(counted(len(w["time"]), s.subject, s.subjects)),
        f"The table gives the time{in_units(s)} from {s.origin} to {s.event}, with + marking a censored time.",
        f"The covariate $z$ is {listed(coding)}."
        if coding
        else "The covariate $z$ is a score given at entry." * bool(s.factor),
        r"The hazard is modelled as $h(t) = h_0(t) \, e^{\beta z}$.",
    )
    subjects = enumerate(zip(w["time"], w["event"], w["covariate"], strict=True), 1)
    rows = [[str(i), fixed(time) + "+" * (not event), fixed(z)] for i, (time, event, z) in subjects]
    q.show(Table([capital(s.subject), "Time", "$z$"], rows))


def group_names(q: Sheet) -> list[str]:
    return list(q.story.groups[:2]) if q.story.factor and set(q.w["covariate"]) == {0, 1} else []


def _interpret(q: Sheet) -> None:
    groups, hazard = group_names(q), f"the estimated hazard of {q.story.event}"
    where = f"with {groups[-1]} than with {groups[0]}" if groups else "at higher values of $z$"
    unbounded = "It has no finite maximum, so it gives no usable estimate of the hazard ratio."
    baseline = "It cannot show which way the hazard ratio lies unless $h_0(t)$ is known."
    if picked(q, "brief", "full") == "full":
        unbounded = f"It has no finite maximum, so it cannot say how much greater or smaller {hazard} is {where}."
        baseline = f"It cannot show whether {hazard} is greater {where} unless $h_0(t)$ is known."
    outcomes = {
        "higher": f"It has a finite maximum, at which {hazard} is greater {where}.",
        "lower": f"It has a finite maximum, at which {hazard} is smaller {where}.",
        "unbounded": unbounded,
    }
    if q.w["conclusion"] == "level":
        outcomes["level"] = f"It has a finite maximum, at which {hazard} does not depend on $z$."
    q.conclude(
        "conclusion",
        1,
        "What can be said of this partial likelihood?",
        outcomes,
        baseline_needed=(
            baseline,
            "The baseline hazard cancels from every factor, which is the point of the partial likelihood.",
        ),
    )


TYPE = QuestionType(METHOD, "survival", draw, write, accept)
