"""A case-cohort study that is small enough to analyse by hand."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.wording import picked, worded
from solutions.blocks import Table
from solutions.cox.case_cohort import METHOD
from solutions.cox.covariates import compared, named
from solutions.fields import Data
from solutions.working import Working
from solutions.working.display import capital, counted, fixed, label


def draw(rng: Draws, story: Story) -> Data:
    """Events have times of their own, and the last few subjects are followed to the end."""
    size, span, lasting = rng.integer(11, 13), rng.integer(*story.span), rng.integer(3, 4)
    early = size - lasting
    cases, members = rng.sample(range(early), 4), rng.sample(range(size), rng.integer(6, 7))
    data: Data = {
        "time": sorted(rng.sample(range(span // 10, span), early)) + [span] * lasting,
        "event": [int(i in cases) for i in range(size)],
        "subcohort": [int(i in members) for i in range(size)],
        "covariates": {"exposed": [int(rng.chance(0.5)) for _ in range(size)]},
    }
    return data | ({"trial_beta": rng.choice([-1, -0.7, -0.5, 0.5, 0.7, 1])} if rng.chance(0.5) else {})


def accept(w: Working) -> bool:
    """Cases come from both inside and outside the subcohort, and every risk set is mixed."""
    return (
        2 <= w["outside_cases"] <= 3
        and all(0 < share < 1 for share in w["share"])
        and w["at_risk"][-1] >= 3
        and 0.3 < abs(w["coef"]) < 1.7
        and (w["trial_beta"] is None or abs(w["trial_beta"] - w["coef"]) > 0.1)
    )


def write(q: Sheet) -> None:
    w, s, by_hand = q.w, q.story, "score" in q.w.steps
    q.say(
        s.study.format(counted(len(w["time"]), s.subject, s.subjects)),
        "A subcohort was drawn at random at the start.",
        f"Times are{f' in {s.units},' * bool(s.units)} to {s.event} (a case) or to censoring.",
        f"The exposure $z$ is 1 for those {s.exposed} and 0 for those {s.unexposed}." * by_hand,
        "Every row is filled in here, but a case-cohort analysis may use only those that the design samples.",
    )
    answer = ("no", "yes")
    rows = [
        [str(i), label(time), answer[event], answer[member], *map(label, z)]
        for i, (time, event, member, *z) in enumerate(
            zip(w["time"], w["event"], w["subcohort"], *w["covariates"].values(), strict=True), 1
        )
    ]
    q.show(Table(["Subject", "Time", "Case", "In subcohort", *(["$z$"] if by_hand else w["covariates"])], rows))
    q.ask("sampled", 1, f"How many of these {s.subjects} are in the case-cohort sample?")
    q.ask("at_risk", 2, "Find the size of each case's risk set in Prentice's pseudo-likelihood.")
    if by_hand:
        q.ask("exposed_at_risk", 1, "How many in each of those risk sets have $z = 1$?")
        q.say(r"The hazard is modelled as $h_0(t) e^{\beta z}$.")
    first, (yes, no) = next(iter(w["covariates"])), groups(q)
    if by_hand and w["trial_beta"] is None:
        q.ask("score", 3, r"Calculate the score, the derivative of the log pseudo-likelihood, at $\beta = 0$.")
        q.ask("one_step", 3, r"Estimate $\beta$ by one Newton-Raphson step from $\beta = 0$.")
    else:
        name, where = ("at", rf"at $\beta = {fixed(w['trial_beta'])}$") if by_hand else ("null", "at coefficients of 0")
        q.ask(f"log_likelihood_{name}", 4, f"Calculate the log pseudo-likelihood {where}.")
        coefficient = r"$\beta$" if by_hand else f"the coefficient of {named(first)}"
        q.say(f"The pseudo-likelihood is greatest when {coefficient} is {label(w['coef'])}.")
        q.ask("ratio", 1, f"Estimate the hazard ratio for {yes} against {no}.")
    _interpret(q, capital(yes), "the others in the cohort" if by_hand else no)
    _naive_error(q)


def groups(q: Sheet) -> tuple[str, str]:
    """Whom the hazard ratio compares."""
    first = next(iter(q.w["covariates"]))
    yes, no = (q.story.exposed, q.story.unexposed) if "score" in q.w.steps else compared(q.w, first)
    return f"those {yes}", f"those {no}"


def _interpret(q: Sheet, those: str, others: str) -> None:
    hazard = f"hazard of {q.story.event}"
    q.conclude(
        "direction",
        1,
        "Leaving aside its imprecision, what does the estimate suggest?",
        {side: f"{those} have a {side} {hazard} than {others}." for side in ("higher", "lower")},
        subcohort_only=(
            picked(
                q,
                f"Nothing about the cohort: it describes the {hazard} among members of the subcohort only.",
                "Nothing about the cohort: it applies only to the subcohort.",
            ),
            "The subcohort is a random sample that stands in for the whole cohort, so the estimate applies to it all.",
        ),
        no_direction=(
            picked(
                q,
                "Nothing, because cases are over-represented in the sample.",
                f"Nothing about the {hazard}, because cases make up far more of the sample than they do of the cohort.",
            ),
            "Keeping outside cases out of earlier risk sets corrects for that, so the hazard ratio can be estimated.",
        ),
    )


def _naive_error(q: Sheet) -> None:
    q.choose(
        "naive_error",
        1,
        "Why should the standard error not be taken from the inverse of the information, as in a full cohort?",
        (
            worded(
                q,
                "It tends to be too small: it ignores the sampling of the subcohort.",
                "It tends to be too small, as the same sampled people stand in for every risk set.",
                "It tends to be too small, as it leaves out the variation that comes from who is in the subcohort.",
            ),
            "One subcohort is reused, so the terms of the score are correlated and its variance exceeds the "
            "information. A sandwich or bootstrap standard error allows for this.",
        ),
        too_large=(
            "It tends to be too large, as it makes no use of the people who were not sampled.",
            "Their absence does cost precision, but the naive error fails to show that cost: it is too small.",
        ),
        biased_estimate=(
            "It is taken at an estimate that stays biased however large the study becomes.",
            "Prentice's estimate is consistent. It is the variance that needs correcting.",
        ),
        censoring=(
            "It is valid only when nobody is censored, and most of a subcohort usually are censored.",
            "The inverse information is valid for a full cohort with censoring. The trouble is the sampling.",
        ),
    )


TYPE = QuestionType(METHOD, "case_cohort", draw, write, accept)
