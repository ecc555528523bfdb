"""Central and initial exposed to risk, from censuses and from single lives, and the ages that the rates belong to."""

from dataclasses import replace
from itertools import pairwise

from solutions.actuarial.lives import DIED, ENTRY, EXIT, lives
from solutions.errors import DataError
from solutions.working import COUNT, EXACT, POSITIVE, PROBABILITY, VARIANCE, Field, Method, Outcome, Rows, Working
from solutions.working.display import counted, fixed

STARTS = {"last": 0, "nearest": -0.5, "next": -1}
"""For each birthday by which age may be reckoned, where the rate interval starts, relative to the age label."""
FIELDS = (
    Field("census_time", "number", "the time of each census, in years", "column", synonyms=("time", "year", "census")),
    Field("population", "non-negative", "the lives counted at each census", "column", synonyms=("count", "in force")),
    Field("deaths", "count", "the deaths between the first census and the last"),
    Field("birthday", "option", "the birthday by which age is reckoned", default="last", options=tuple(STARTS)),
    Field("age", "count", "the age label of the deaths and the censuses", optional=True),
    *(replace(field, optional=True, table="lives", synonyms=()) for field in (ENTRY, EXIT, DIED)),
)
YEARS = POSITIVE.to_places(1)


def solve(w: Working) -> None:
    w.given(deaths="d_x")
    w.summary = f"{counted(len(w['population']), 'census', 'censuses')}, {counted(w['deaths'], 'death')}"
    _census_exposure(w)
    if not w["central_exposed"]:
        raise DataError("population", "is 0 at every census, so nobody is exposed to risk")
    if w["deaths"] > 2 * w["central_exposed"]:
        raise DataError("deaths", "is more than twice the years of exposure, which would put q above 1")

    w.step("initial_exposed", "central_exposed + deaths / 2", YEARS, "E_x", "the initial exposed to risk")
    w.why("Initial exposure carries each death on to the end of its year of age, which is half a year on average.")
    w.mistake("central_for_initial", "central_exposed", "That uses the central exposure. Allow for those who died.")
    w.mistake("whole_year_added", "central_exposed + deaths", "On average a death leaves only half a year to run.")
    w.mistake(
        "half_subtracted", "central_exposed - deaths / 2", "The initial exposure is the larger: add, not subtract."
    )
    w.step("mu", "deaths / central_exposed", VARIANCE.to_figures(4), r"\hat\mu", "the estimated force of mortality")
    w.why("A force is a rate: deaths per year actually lived.")
    w.mistake("initial_for_central", "deaths / initial_exposed", "A force is estimated from the central exposure.")
    w.step("q", "deaths / initial_exposed", PROBABILITY.to_figures(4), r"\hat q", "the estimated probability of death")
    w.why("A probability is deaths per life that starts the year, which is what the initial exposure measures.")
    w.convention("constant_force", "1 - exp(-deaths / central_exposed)", "That assumes a constant force instead.")

    if any(w[name] for name in ("entry", "exit", "event")):
        _exact_exposure(w)
    outcomes = {birthday: _ages(w, birthday) for birthday in STARTS}
    w.decide("rate_ages", lambda birthday: birthday, "the ages that the rates belong to", outcomes)
    w.why(
        r"Find the year in which a life has this age label. $\hat q$ belongs to its start, and $\hat\mu$ to its middle."
    )


def exact_age(w: Working, offset: float) -> str:
    """LaTeX for the age that is this far from the age label."""
    if w["age"] is not None:
        return fixed(w["age"] + offset)
    return f"x {'+' if offset > 0 else '-'} {fixed(abs(offset))}" if offset else "x"


def _ages(w: Working, birthday: str) -> Outcome:
    start, middle, end = (exact_age(w, STARTS[birthday] + part) for part in (0, 0.5, 1))
    return Outcome(
        f"age is reckoned at the {birthday} birthday and the rate interval runs from exact age ${start}$ to ${end}$",
        rf"the estimates are of $q_{{{start}}}$ and $\mu_{{{middle}}}$",
    )


def _census_exposure(w: Working) -> None:
    times = w["census_time"]
    if len(times) < 2:
        raise DataError("census_time", "needs at least two censuses, one at each end of the period")
    pairs = list(pairwise(sorted(range(len(times)), key=times.__getitem__)))
    for a, b in pairs:
        if times[a] == times[b]:
            raise DataError("census_time", f"{times[b]:g} appears twice; give one count for each time", b)
    periods = Rows("Period", range(1, len(times)), "period {}")
    w.constant("gap", [float(f"{times[b] - times[a]:.12g}") for a, b in pairs], "h_i", periods)
    w.constant("opening", [w["population"][a] for a, _ in pairs], "A_i", periods)
    w.constant("closing", [w["population"][b] for _, b in pairs], "B_i", periods)

    w.step("area", "gap * (opening + closing) / 2", YEARS, "T_i", "the years lived in each period between censuses")
    w.why(
        "Take the population to change in a straight line from $A_i$ at one census to $B_i$ at the next, $h_i$ years "
        "later. The years lived are the area of that trapezium."
    )
    w.mistake("gaps_ignored", "(opening + closing) / 2", "The censuses are not all a year apart. Weight by each gap.")
    w.mistake(
        "gaps_taken_as_equal",
        "mean(gap) * (opening + closing) / 2",
        "The censuses are unevenly spaced, so each period needs its own length.",
    )
    w.mistake("opening_count_only", "gap * opening", "Use the average of the counts at the two ends of each period.")
    w.mistake("not_halved", "2 * area", "The area of a trapezium uses the average of its two sides, not their sum.")
    w.step("central_exposed", "sum(area)", YEARS, "E_x^c", "the central exposed to risk")
    w.why("The central exposed to risk is the total time lived with this age label.")


def _exact_exposure(w: Working) -> None:
    for name in ("age", "entry", "exit", "event"):
        if w[name] is None:
            raise DataError(name, "is missing; exact exposure needs age, entry, exit and event")
    rows = lives(w)
    w.given(age="x")
    w.step("interval_start", f"age - {-STARTS[w['birthday']]}", EXACT, "s", "the age at which the rate interval starts")
    w.why(f"The rate interval is the year in which a life's age at the {w['birthday']} birthday is {w['age']}.")
    for birthday, offset in STARTS.items():
        if birthday != w["birthday"]:
            explanation = f"That uses the rate interval for age {birthday} birthday. Check how age is defined here."
            w.mistake(f"{birthday}_birthday", f"age - {-offset}", explanation)
    rule = "max(min(exit, interval_start + 1) - max(entered, interval_start), 0)"
    w.step("time_exposed", rule, POSITIVE, "v_i", "each life's time in the rate interval", rows=rows)
    w.why("Count only the part of each life's time, from entry $a_i$ to exit $t_i$, that lies in the rate interval.")
    w.mistake("other_ages_counted", "exit - entered", "Time outside the rate interval belongs to other age labels.")
    w.step("exact_central", "sum(time_exposed)", POSITIVE, "E^c", "the exact central exposed to risk")

    w.step("unexpired", _unexpired, POSITIVE, "u_i", "the time added for each death", rows=rows)
    w.why("For a death inside the rate interval, find the time $u_i$ from the death to the end of the interval.")
    w.mistake(
        "withdrawals_carried_on",
        lambda exit, interval_start: _unexpired(exit, [1] * len(exit), interval_start),
        "Only deaths are carried on to the end of the rate interval. A life that withdraws stops counting.",
    )
    w.step("exact_initial", "exact_central + sum(unexpired)", POSITIVE, "E", "the exact initial exposed to risk")
    w.mistake("central_for_initial", "exact_central", "That uses the central exposure. Allow for those who died.")
    w.convention(
        "half_year",
        lambda exact_central, unexpired: exact_central + sum(time > 0 for time in unexpired) / 2,
        "That adds half a year for each death, which is the usual approximation.",
    )


def figures_for_comment(w: Working) -> None:
    """Add the exact ages of the rate interval, and what the half-year rule would give for the single lives."""
    if w["age"] is not None:
        w.hidden("rate_interval", lambda age, birthday: [age + STARTS[birthday] + part for part in (0, 0.5, 1)])
    if "exact_initial" in w.steps:
        w.hidden("deaths_inside", lambda unexpired: sum(time > 0 for time in unexpired), COUNT)
        w.hidden("approximate_initial", "exact_central + deaths_inside / 2", POSITIVE)


def _unexpired(exit: list[float], event: list[int], interval_start: float) -> list[float]:
    end = interval_start + 1
    return [end - age if died and interval_start <= age < end else 0.0 for age, died in zip(exit, event, strict=True)]


METHOD = Method(FIELDS, solve)
