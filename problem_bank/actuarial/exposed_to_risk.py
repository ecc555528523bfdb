"""Exposure from unevenly spaced censuses, and exactly for a few lives."""

from itertools import accumulate

from problem_bank.actuarial.experience import mortality
from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.actuarial.exposed_to_risk import METHOD, STARTS, exact_age
from solutions.blocks import Table
from solutions.fields import Data
from solutions.working import Working
from solutions.working.display import counted, fixed

QUARTERS = ("January", "April", "July", "October")


def draw(rng: Draws, story: Story) -> Data:
    times = [0, *accumulate(rng.choice([0.5, 0.75, 1, 1, 1.25, 1.5]) for _ in range(rng.integer(3, 4)))]
    size, growth, age = rng.integer(*story.size), rng.choice([-1, 1]) * rng.uniform(0.03, 0.07), story.ages[1]
    population = [round(size * (1 + growth * t + rng.normal(0, 0.012))) for t in times]
    age, birthday = age - rng.integer(0, 5), rng.choice(list(STARTS))
    # In twentieths of a year from the start of the rate interval: each life's ranges of entry and exit, and its fate.
    kinds = [(-14, -2, 3, 17, 1), (2, 9, 22, 34, 1), (-9, 6, 11, 18, 0), (-12, 8, 23, 36, 0), (1, 7, 9, 18, 1)]
    lives = rng.shuffled([(rng.integer(a, b), rng.integer(c, d), died) for a, b, c, d, died in kinds])
    start = age + STARTS[birthday]
    return {
        "first_year": rng.integer(2014, 2020),
        "census_time": times,
        "population": population,
        "deaths": rng.poisson(mortality(story, age) * times[-1] * sum(population) / len(times)),
        "age": age,
        "birthday": birthday,
        "entry": [round(start + life[0] / 20, 2) for life in lives],
        "exit": [round(start + life[1] / 20, 2) for life in lives],
        "event": [life[2] for life in lives],
    }


def accept(w: Working) -> bool:
    """The gaps are uneven, and the half-year approximation can be told from the exact initial exposure."""
    return max(w["gap"]) - min(w["gap"]) >= 0.5 and abs(sum(w["unexpired"]) - 1) > 0.12 and w["mu"] > 0.02


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    label = age_label(w)
    q.say(f"{s.body} is studying the mortality of {s.people}.", f"The table counts those {label} at each census.")
    censuses = sorted(zip(w["census_time"], w["population"], strict=True))
    year = q.data.get("first_year") if all(time % 0.25 == 0 for time in w["census_time"]) else None
    heading = "Date" if isinstance(year, int) else "Time (years)"
    q.show(Table([heading, "Number"], [[_date(year, time), fixed(count)] for time, count in censuses]))
    q.say(f"Between the first census and the last, the records show {counted(w['deaths'], 'death')} of those {label}.")

    q.ask("central_exposed", 3, "Use the trapezium rule to estimate the central exposed to risk, in years.")
    q.ask("mu", 1, r"Estimate the force of mortality, $\mu$.")
    q.ask("initial_exposed", 1, "Estimate the initial exposed to risk, in years.")
    q.ask("q", 1, "Hence estimate the probability of death within a year, $q$.")
    if "exact_central" in w.steps:
        _exact_parts(q, label)
    q.conclude(
        "rate_ages",
        2,
        f"At which exact ages do the estimates of $q$ and $\\mu$ describe the mortality of {s.people}?",
        {birthday: _ages(w, start, start + 0.5) for birthday, start in STARTS.items()},
        ages_swapped=(
            _ages(w, STARTS[w["birthday"]] + 0.5, STARTS[w["birthday"]]),
            "A probability of death looks a year ahead from the start of the rate interval. A force is for its middle.",
        ),
    )


def age_label(w: Working) -> str:
    return f"aged ${exact_age(w, 0)}$ {w['birthday']} birthday"


def _exact_parts(q: Sheet, label: str) -> None:
    w = q.w
    q.say("To check the method, full records are drawn for a few lives. Ages are exact, in years.")
    records = enumerate(zip(w["entry"], w["exit"], w["event"], strict=True), 1)
    places = 2 if all(age == round(age, 2) for age in w["entry"] + w["exit"]) else None
    rows = [[str(i), fixed(a, places), fixed(b, places), "Died" if died else "Alive"] for i, (a, b, died) in records]
    q.show(Table(["Life", "Age at entry", "Age at exit", "Status at exit"], rows))
    q.ask("exact_central", 2, f"For these lives, find the exact central exposed to risk while {label}, in years.")
    q.ask(
        "exact_initial",
        2,
        "Find their exact initial exposed to risk at this age. Those who died had no plans to leave the study.",
        rules_out=["half_year"],
    )


def _date(first_year: object, time: float) -> str:
    if not isinstance(first_year, int):
        return fixed(time)
    years, quarter = divmod(round(4 * time), 4)
    return f"1 {QUARTERS[quarter]} {first_year + years}"


def _ages(w: Working, probability: float, force: float) -> str:
    return rf"They estimate $q_{{{exact_age(w, probability)}}}$ and $\mu_{{{exact_age(w, force)}}}$."


TYPE = QuestionType(METHOD, "mortality_experience", draw, write, accept)
