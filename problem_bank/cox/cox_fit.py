"""The output of a Cox model that is fitted to drawn data."""

import math

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.survival.samples import follow_up, opening
from problem_bank.times import after_origin, moment
from problem_bank.wording import picked
from solutions.blocks import Items, Table
from solutions.cox.covariates import all_named, compared, named
from solutions.cox.cox_fit import METHOD, output
from solutions.fields import Data
from solutions.shared.intervals import clear_of
from solutions.shared.significance import decisive
from solutions.survival.sample import Sample
from solutions.working import Working
from solutions.working.display import counted, fixed, label, listed


def draw(rng: Draws, story: Story) -> Data:
    """A question either tests a factor, or compares two people."""
    exposure, measure, size = story.exposure, story.measure, rng.integer(80, 130)
    median, limit, tests = rng.uniform(*story.median), 2.5 * measure["sd"], rng.chance(0.5)
    covariates = {
        exposure["name"]: [int(rng.chance(0.45)) for _ in range(size)],
        measure["name"]: [round(max(-limit, min(rng.normal(0, measure["sd"]), limit))) for _ in range(size)],
    }
    beta = [rng.uniform(*exposure["effect"]), rng.uniform(*measure["effect"])]
    if tests:
        levels, trend = [rng.integer(0, 2) for _ in range(size)], rng.uniform(0.15, 0.6)
        covariates |= {name: [int(x == k) for x in levels] for k, name in enumerate(story.factor["names"], 1)}
        beta += [trend, 2 * trend]
    risks = [
        math.exp(sum(b * z for b, z in zip(beta, row, strict=True))) for row in zip(*covariates.values(), strict=True)
    ]
    ends = [(rng.exponential(median / math.log(2) / risk), rng.uniform(0.6, 2) * median) for risk in risks]
    data = {"time": [math.ceil(min(end)) for end in ends], "event": [int(t < c) for t, c in ends]}
    if tests:
        return {**data, "covariates": covariates, "increase": rng.choice(measure["steps"]), "last_terms": 2}
    first = rng.choice([-1, 1]) * rng.integer(3, round(1.5 * measure["sd"]))
    second = rng.choice([0, rng.integer(-measure["sd"], measure["sd"])])
    people = {
        "person_a": [1, first],
        "person_b": [0, second],
        "at": 6 * max(round(median * rng.uniform(0.5, 1) / 6), 1),
    }
    return {**data, "covariates": covariates, "increase": rng.choice(measure["steps"]), **people}


def accept(w: Working) -> bool:
    """Effects are neither trivial nor wild, and no conclusion is borderline."""
    if not (0.15 < abs(w["coefficient"]) < 1.3 and abs(w["slope"]) > 0.012 and abs(w["log_increase_ratio"]) < 1.3):
        return False
    if w["last_terms"]:
        return decisive(w) and decisive(w, "wald_") and w["statistic"] > 0.5
    useful = 0.25 < abs(w["log_pair_ratio"]) < 1.4 and all(w["gap"]) and 0.3 < w["reference"] < 0.85
    return useful and w["predicted"] > 0.08 and clear_of(w["coefficient_ci"], 0)


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    q.say(
        opening(s, Sample.of(w)),
        f"A Cox proportional hazards model was fitted to {follow_up(s, Sample.of(w))}.",
    )
    if told := _is_told(q):
        q.show(Items(_coding(q)))
    q.show(output(w))
    yes, no = groups(q)
    alike = ", other covariates being equal" * (len(w["terms"]) > 1)
    q.ask("unit_ratio", 1, f"Estimate the hazard ratio for {yes} against {no}.")
    if w["last_terms"]:
        q.ask("wald", 2, f"Calculate the Wald statistic, $z$, for {named(w['term'])}.")
        _conclude_wald(q, yes, no, alike)
    else:
        q.ask("unit_ratio_ci", 3, "Calculate a 95% confidence interval for that hazard ratio.")
    if "increase_ratio" in w.steps:
        q.ask("increase_ratio", 2, f"Estimate the hazard ratio for {increase(q)}.")
    if w["last_terms"] or (not told and w["person_a"] is None):
        _test_terms(q, tested(q))
    else:
        _compare_people(q, told)
    if not w["last_terms"]:
        _conclude_effect(q, yes, no, alike)


def groups(q: Sheet) -> tuple[str, str]:
    """Whom the first hazard ratio compares."""
    if _is_told(q):
        return q.story.exposure["yes"], q.story.exposure["no"]
    yes, no = compared(q.w, q.w["term"])
    return f"{q.story.subjects} {yes}", f"those {no}"


def measured(q: Sheet) -> str:
    """The covariate that is raised by several units."""
    return q.story.measure["what"] if _is_told(q) else named(q.w["raised"])


def increase(q: Sheet) -> str:
    size = q.w["increase"]
    rise = f"{fixed(size)} {q.story.measure['units']}" if _is_told(q) else counted(size, "unit")
    return f"an increase of {rise} in {measured(q)}"


def tested(q: Sheet) -> str:
    return q.story.factor["what"] if _is_told(q) else all_named(q.w["tested"], "or")


def _is_told(q: Sheet) -> bool:
    """Whether the model is the one that the story describes."""
    s, w = q.story, q.w
    names = [s.exposure.get("name"), s.measure.get("name"), *s.factor.get("names", ())]
    usual = w["of_interest"] is None and w["increase_in"] is None
    return usual and (w["terms"], w["last_terms"]) in ((names, 2), (names[:2], None))


def _coding(q: Sheet) -> list[str]:
    exposure, measure, factor = q.story.exposure, q.story.measure, q.story.factor
    lines = [
        f"{exposure['name']}: 1 for {exposure['yes']} and 0 for {exposure['no']}.",
        f"{measure['name']}: {measure['what']}, in {measure['units']}, minus {measure['centre']}.",
    ]
    if q.w["last_terms"]:
        reference, *others = factor["levels"]
        meaning = f"{listed(others)}, each compared with {reference}"
        lines.append(f"{listed(factor['names'])}: indicators of {factor['what']} ({meaning}).")
    return lines


def _compare_people(q: Sheet, told: bool) -> None:
    w, s = q.w, q.story
    if told:
        measure = s.measure
        for letter, (exposed, value) in (("A", w["first"]), ("B", w["second"])):
            group = s.exposure["yes" if exposed else "no"]
            size = f"{fixed(value + measure['centre'])} {measure['units']}"
            q.say(f"{letter} is one of the {group}, with {measure['what']} equal to {size}.")
    else:
        q.show(Table(["Person", *w["terms"]], [["A", *map(label, w["first"])], ["B", *map(label, w["second"])]]))
    q.ask("pair_ratio", 2, "Estimate the ratio of A's hazard to B's.")
    when, chance = after_origin(s, w["reading_time"]), label(w["reference"])
    if any(w["second"]):
        q.say(f"The model gives B a probability of {chance} of still being {s.free} {when}.")
    else:
        at = moment(s, w["reading_time"])
        q.say(f"The baseline survival function, which applies to B, is estimated to be {chance} at {at}.")
    q.ask("predicted", 2, f"Estimate the probability that A is still {s.free} {when}.")


def _test_terms(q: Sheet, what: str) -> None:
    w = q.w
    fit = fixed(w["smaller_fit"], 2)
    q.say(f"Without {all_named(w['tested'])} in the model, the maximised log partial likelihood is ${fit}$.")
    q.ask("statistic", 2, "Calculate the likelihood-ratio statistic that compares the two models.")
    q.ask("df", 1, "How many degrees of freedom has it?")
    hazard, given = f"the hazard of {q.story.event}", ", given the other covariates" * bool(w["smaller_size"])
    found = picked(q, "evidence", "evidence", "statistically significant evidence")
    q.conclude(
        "conclusion",
        1,
        "What does the likelihood-ratio test show at the 5% level?",
        {
            "reject": f"There is {found} that {hazard} depends on {what}{given}.",
            "retain": f"There is too little evidence that {hazard} depends on {what}{given}.",
        },
        null_proved=(
            picked(
                q,
                f"It is established that {hazard} does not depend at all on {what}{given}.",
                f"It is shown that {hazard} is unrelated to {what}{given}.",
            ),
            "A test can fail to find an effect, but it cannot show that there is none.",
        ),
        assumption_tested=(
            picked(
                q,
                f"The hazards are not proportional over time across levels of {what}.",
                f"There is evidence that the hazard ratios for {what} change as time goes on{given}.",
            ),
            "Both models assume proportional hazards, so comparing them does not test that.",
        ),
    )


def _conclude_wald(q: Sheet, yes: str, no: str, alike: str) -> None:
    claim = f"{yes} and {no} differ in hazard{alike}"
    found = picked(q, "evidence", "statistically significant evidence")
    outcomes = {"reject": f"There is {found} that {claim}.", "retain": f"There is too little evidence that {claim}."}
    q.conclude(
        "wald_conclusion",
        1,
        "What does the Wald test show at the 5% level?",
        outcomes,
        null_proved=(
            f"There is {picked(q, 'proof', 'convincing evidence')} that {yes} and {no} have the same hazard{alike}.",
            "A test can fail to find a difference, but it cannot show that there is none.",
        ),
    )


def _conclude_effect(q: Sheet, yes: str, no: str, alike: str) -> None:
    same = picked(q, "just as soon", "at the same rate, on average,")
    q.conclude(
        "effect",
        1,
        f"What does your confidence interval say of {yes}, compared with {no}{alike}?",
        {
            "higher": f"There is evidence that {q.story.event} tends to come sooner for them.",
            "lower": f"There is evidence that {q.story.event} tends to come later for them.",
            "unclear": f"The data leave it open whether {q.story.event} comes sooner or later.",
        },
        null_proved=(
            f"There is evidence that {q.story.event} comes {same} for them.",
            "An interval that includes 1 also includes real effects, so it can never show that there is none.",
        ),
    )


TYPE = QuestionType(METHOD, "cox_models", draw, write, accept)
