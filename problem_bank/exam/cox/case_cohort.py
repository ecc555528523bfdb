"""Analyse a small case-cohort study by Prentice's method, and explain the design and its standard error."""

from problem_bank.cox.case_cohort import groups
from problem_bank.exam.schemes import ratio_size
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.cox.case_cohort import one_step_ratio
from solutions.working.display import fixed


def write(q: ExamSheet) -> None:
    w, s, (yes, no) = q.w, q.story, groups(q)
    q.task(
        {"sampled": 1, "at_risk": 3},
        "Find the size of the case-cohort sample. Then, taking the cases in order of time, find the sizes of their "
        "risk sets in Prentice's pseudo-likelihood.",
        names={"sampled": "the sample size", "at_risk": "the risk sets"},
    )
    if q.asked("score"):
        ratio = "one_step_ratio"
        q.add_steps(one_step_ratio)
        q.repeat("score")
        q.task(
            {"one_step": 6, ratio: 1},
            r"Estimate the coefficient $\beta$ by one Newton-Raphson step from $\beta = 0$ on the log "
            f"pseudo-likelihood. Hence estimate the hazard ratio for {yes} against {no}.",
            names={"one_step": "the coefficient", ratio: "the hazard ratio"},
        )
    else:
        ratio, step, where = "ratio", "log_likelihood_null", "every coefficient is 0"
        if q.asked("log_likelihood_at"):
            step, where = "log_likelihood_at", rf"$\beta = {fixed(w['trial_beta'])}$"
        q.repeat(step)
        q.task({step: 5}, f"Calculate the log pseudo-likelihood when {where}.")
        q.repeat(ratio)
        q.task({ratio: 1}, f"Estimate the hazard ratio for {yes} against {no}.")
    alike = ", other covariates being equal," * (len(w["covariates"]) > 1)
    q.comment(
        "interpretation",
        "Interpret the hazard ratio. Explain whether it applies to the whole cohort, given that cases are "
        "over-represented in the sample.",
        ratio_size(q, ratio, f"the hazard of {s.event}{alike}", f"among {yes}", f"among {no}"),
        Point(
            "It applies to the whole cohort: the subcohort is a random sample of it, and a case from outside joins "
            "only its own risk set.",
            "The estimate is for the whole cohort. The random subcohort stands in for all who are at risk, and a case",
            "from outside it joins only its own risk set, so the extra cases do not distort the comparison.",
        ),
    )
    q.comment(
        "design",
        "When is this design worth using? A colleague takes the standard error from the inverse of the information, "
        "as for a full cohort. Comment on this, and say what you would do.",
        Point(
            "It pays when the event is rare and the covariate is costly to measure.",
            "The design pays when the event is rare and the covariate is costly to measure: it keeps every case, and",
            "so most of the information, for a fraction of the measurements.",
        ),
        Point(
            "That standard error tends to be too small, as it ignores the sampling of the subcohort.",
            "The colleague's standard error tends to be too small, and the interval too narrow. One sampled subcohort",
            "is used in every risk set, and the information ignores the variation that this adds.",
        ),
        Point(
            "Use a sandwich (robust) or bootstrap standard error.",
            "A sandwich or bootstrap standard error allows for it, and should be used instead.",
        ),
    )
