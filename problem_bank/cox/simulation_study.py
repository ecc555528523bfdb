"""A few replicates of a simulation study, summarised by hand."""

from dataclasses import replace
from functools import partial

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.wording import picked, worded
from solutions.blocks import Table
from solutions.cox.simulation_study import METHOD, solve
from solutions.errors import DataError
from solutions.fields import Data
from solutions.working import Working
from solutions.working.display import fixed, number_markup

PILOT = 30
"""The most replicates that make only a pilot run."""
AS_DRAWN = replace(METHOD, solver=partial(solve, agreeing=(0.8, 1.25)))
"""The redraw tests whether rounding could move a conclusion out of this wide band. Each code's data depend on it."""


def draw(rng: Draws, story: Story) -> Data:
    truth, sd, runs = rng.choice(story.values), rng.uniform(*story.sd), rng.choice([8, 10])
    centre, claimed = truth + sd * rng.uniform(-0.5, 0.5), sd * rng.choice([0.5, 0.55, 1, 1, 1, 1, 1.6])
    return {
        "estimate": [round(rng.normal(centre, sd), 2) for _ in range(runs)],
        "se": [round(claimed * rng.uniform(0.82, 1.18), 2) for _ in range(runs)],
        "true_value": truth,
    }


def accept(w: Working) -> bool:
    """No interval ends near the true value, and the coverage tells the same story as the standard errors."""
    ratio, misses = w["se_ratio"], w["runs"] - w["covering"]
    plain = {
        "small": 0.35 < ratio < 0.62 and 2 <= misses < w["runs"] / 2,
        "right": 0.91 < ratio < 1.09 and misses <= 1,
        "large": 1.65 < ratio < 2.3 and not misses,
    }
    clear = all(
        abs(limit - w["true_value"]) > 0.05 * se for ci, se in zip(w["limits"], w["se"], strict=True) for limit in ci
    )
    return plain[w["conclusion"]] and clear and 0.025 < abs(w["bias"]) < 0.6 * w["sd"]


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    if w["estimate"] is None:
        raise DataError("estimate", "is missing. A question needs a table of replicates: estimate, se and true_value")
    q.say(
        f"A statistician tests {s.aim}.",
        f"In {'a pilot' if w['runs'] <= PILOT else 'one'} run, {w['runs']:,} {s.data_sets} are simulated",
        rf"in which {s.parameter} is $\beta = {fixed(w['true_value'])}$.",
        "Each is analysed, and gives an estimate and a standard error.",
    )
    columns = zip(_aligned(w["estimate"]), _aligned(w["se"]), strict=True)
    q.show(Table(["Replicate", "Estimate", "Standard error"], [[str(i), *row] for i, row in enumerate(columns, 1)]))
    q.ask("bias", 2, "Estimate the bias of the estimator.")
    q.ask("sd", 2, "Calculate the empirical standard deviation (SD) of the estimator.")
    q.ask("mean_se", 1, "Calculate the mean standard error (SE).")
    if w["runs"] <= 8:
        q.ask("mse", 2, "Estimate the mean squared error.")
    q.ask("coverage", 3, r"Estimate the coverage of the 95% confidence interval, estimate $\pm 1.96$ standard errors.")
    q.conclude(
        "conclusion",
        1,
        "If a long run gave the same SD and mean SE, what would you conclude about the standard errors? "
        "Treat an error of up to 10% in them as acceptable.",
        {
            "small": "They are too small, so the method overstates its precision.",
            "right": "They are about right, so the method reports its precision fairly.",
            "large": "They are too large, so the method understates its precision.",
        },
        not_comparable=(
            picked(
                q,
                "Nothing, as SD and SE are not comparable.",
                r"Nothing, until the SD is divided by the root of the number of replicates.",
            ),
            "A standard error estimates the standard deviation of one estimate, so the two should agree as they stand.",
        ),
    )
    _more_replicates(q)


def _aligned(numbers: list[float]) -> list[str]:
    """To two decimal places, unless that would round any of them."""
    places = 2 if all(round(number, 2) == number for number in numbers) else None
    return [number_markup(fixed(number, places)) for number in numbers]


def _more_replicates(q: Sheet) -> None:
    q.choose(
        "more_replicates",
        1,
        f"What should happen if many more {q.story.data_sets} of the same size are simulated?",
        (
            worded(
                q,
                "Bias, SD and coverage are known more precisely.",
                "The bias, SD and coverage settle down, wherever their values lie.",
                "The bias, the SD and the coverage are estimated more precisely, but need not improve.",
            ),
            "More replicates cut the Monte Carlo error. The method's properties depend on the size of each data set.",
        ),
        sd_shrinks=(
            "The SD of the estimates shrinks towards 0 as the replicates mount up.",
            "The SD describes one data set's estimate. It falls with larger data sets, not with more of them.",
        ),
        bias_vanishes=(
            "The bias shrinks towards 0, whichever estimator is being used.",
            "Averaging removes chance, but a systematic error remains.",
        ),
        coverage_nominal=(
            "The coverage moves towards 95%, whichever standard errors are used.",
            "Coverage settles at its true value, which is 95% only if the intervals are valid.",
        ),
    )


TYPE = QuestionType(METHOD, "simulations", draw, write, accept, drawn_by=AS_DRAWN)
