"""The derivation of Greenwood's formula, and of the log-log interval."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.survival.greenwood import why_log_log
from problem_bank.times import moment
from problem_bank.wording import worded
from solutions.fields import Data
from solutions.survival.greenwood_derivation import BINOMIALS, METHOD, set_up
from solutions.working.display import fixed

TYPING = "A sum over $j$ may be written as sum(...)."
LOWER_LIMIT = (
    r"An interval for $\log(-\log S)$ reaches $z$ standard errors, each of size $v$, either side of its estimate. "
    "Find the lower limit that it gives for $S$, in terms of $S$, $z$ and $v$."
)


def draw(rng: Draws, story: Story) -> Data:
    """The sum is a little above what it would be with no censoring."""
    survival, size = round(rng.uniform(0.45, 0.8), 3), rng.integer(25, 90)
    return {
        "binomial": rng.choice(list(BINOMIALS)),
        "survival": survival,
        "greenwood_sum": round((1 - survival) / (size * survival) * rng.uniform(1.05, 1.3), 4),
        "at": round(rng.uniform(*story.median) * (1 - survival) * 2),
        "variant": rng.choice(["formula", "log-log"]),
    }


def write(q: Sheet) -> None:
    model = BINOMIALS[q.w["binomial"]]
    q.say(set_up(model), "Write $S$ for the survival function at $t$, or for its estimate.")
    terms = f"in terms of ${model.p}$ and $r_j$"
    q.ask("var_share", 1, rf"Find the variance of $\hat {model.p}$, {terms}.")
    q.ask("var_log_factor", 3, f"Use the delta method to derive the variance of ${model.log_latex}$, {terms}.")
    greenwood = r"Hence find Greenwood's formula for the variance of $\hat S$, in terms of $S$, $d_j$ and $r_j$."
    if q.data.get("variant") != "formula":
        q.ask("var_survival", 3, f"{greenwood} {TYPING}")
        _log_log(q)
        why_log_log(q)
        return
    q.ask("term", 2, f"Estimate this variance in terms of $d_j$ and $r_j$, by replacing ${model.p}$ by its estimate.")
    q.ask("var_log_survival", 1, rf"Hence estimate the variance of $\log \hat S$. {TYPING}")
    q.ask("var_survival", 2, greenwood)
    _assumption(q)


def _log_log(q: Sheet) -> None:
    q.say(r"Now write $V$ for the variance of $\log \hat S$.")
    q.ask("var_log_log", 3, r"Derive the approximate variance of $\log(-\log \hat S)$, in terms of $S$ and $V$.")
    q.ask("lower_limit", 2, LOWER_LIMIT)
    if q.w["survival"] is not None:
        one_study(q)
        q.ask("se_log_log", 1, r"Calculate the standard error of $\log(-\log \hat S)$.")


def one_study(q: Sheet) -> None:
    w, s = q.w, q.story
    when = moment(s, q.data["at"]) if "at" in q.data else "a certain time"
    q.say(
        f"In one study, the estimated chance of being {s.free} at {when} is {fixed(w['survival'])},",
        f"and $V = {fixed(w['greenwood_sum'])}$.",
    )


def _assumption(q: Sheet) -> None:
    right = worded(
        q,
        "The factors are uncorrelated.",
        "The factors at different times are uncorrelated.",
        "The estimated factors at different event times can be treated as uncorrelated.",
    )
    q.choose(
        "assumption",
        1,
        "What is assumed in going from the separate event times to the whole estimate?",
        (right, "The variance of a sum is the sum of the variances only if the terms are uncorrelated."),
        constant_hazard=("The hazard is the same at every event time.", "Each time has a probability of its own."),
        no_censoring=(
            "Nobody is censored before the last of the event times.",
            "Censoring is allowed for by the numbers at risk. With none, the formula is just the binomial variance.",
        ),
        normal_times=("The survival times are normally distributed.", "No distribution is assumed for the times."),
    )


TYPE = QuestionType(METHOD, "survival", draw, write)
