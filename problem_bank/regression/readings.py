"""What a fitted logistic model shows, and what it cannot: the choices that end a question."""

from problem_bank.regression.studies import Words
from problem_bank.sheet import Sheet


def direction(q: Sheet, words: Words) -> None:
    outcome, link = q.story.outcome, f"{words.exposure} is linked to"
    q.conclude(
        "direction",
        1,
        f"What does the confidence interval for {words.exposure} show, other things in the model being equal?",
        {
            "higher": f"There is evidence that {link} higher odds of {outcome}.",
            "lower": f"There is evidence that {link} lower odds of {outcome}.",
            "unclear": f"It is uncertain whether {link} any change in the odds of {outcome}.",
        },
        no_difference=(
            f"It is clear that {link} no change in the odds of {outcome}.",
            "An interval holds many values. Even when it includes 1, it cannot show that there is no association.",
        ),
    )


def likelihood_ratio(q: Sheet, words: Words) -> None:
    model = q.w["model"]
    if model.dropped == [model.interaction]:
        subject = f"the odds ratio for {words.exposure}"
        claim, denial = f"{subject} depends on {words.modifier}", f"{subject} does not depend on {words.modifier}"
        misreading = (
            f"There is evidence that {words.modifier} confounds {subject}.",
            "This tests whether the odds ratio differs between subgroups. Confounding is not found by a test.",
        )
    else:
        odds = f"the odds of {q.story.outcome}"
        claim, denial = f"{odds} depend on {words.dropped}", f"{odds} do not depend on {words.dropped}"
        misreading = (
            f"There is evidence that the larger model predicts {odds} accurately.",
            "The test compares two models. It cannot show that either of them fits the data well.",
        )
    q.conclude(
        "conclusion",
        2,
        "Carry out the likelihood-ratio test at the 5% level. What does it show, allowing for any other terms?",
        {"reject": f"There is evidence that {claim}.", "retain": f"It remains uncertain whether {claim}."},
        null_accepted=(f"It is shown that {denial}.", "A test can fail to find a difference, but cannot rule one out."),
        test_misread=misreading,
    )


def intercept(q: Sheet) -> None:
    if q.w["model"].design != "cohort":
        return
    outcome = q.story.outcome
    q.choose(
        "intercept_meaning",
        1,
        r"According to the model, what is $e^{\beta_0}$, where $\beta_0$ is the intercept?",
        (
            f"The odds of {outcome} when every covariate is 0.",
            "With every covariate at 0 the log odds is the intercept. That may lie far outside the data.",
        ),
        intercept_as_odds_ratio=(
            f"The odds ratio for {outcome}, before any adjustment.",
            "An odds ratio compares two groups. The intercept describes only one.",
        ),
        odds_as_probability=(
            f"The risk of {outcome} if all covariates are 0.",
            "The model is for the log odds, so exponentiating gives odds, which exceed the risk.",
        ),
        intercept_as_average=(
            f"The odds of {outcome} for an average subject.",
            "That would need every covariate to be measured from its mean.",
        ),
    )


def design_limits(q: Sheet, words: Words) -> None:
    if q.w["model"].design == "matched":
        _matched(q)
        return
    q.choose(
        "design_limits",
        1,
        "Which of these can be estimated from this study's model, however common the outcome is?",
        (
            f"The odds ratio for {words.exposure}, at given values of the covariates.",
            "Sampling cases and controls at different rates shifts only the intercept.",
        ),
        risk_from_case_control=(
            f"The risk of {q.story.outcome} at given values of the covariates.",
            "A risk needs the intercept, which reflects how many cases and controls the investigators chose.",
        ),
        odds_from_case_control=(
            f"The odds of {q.story.outcome} when every covariate is 0.",
            "That comes from the intercept, which reflects how many cases and controls the investigators chose.",
        ),
        odds_ratio_as_risk_ratio=(
            f"The relative risk for {words.exposure}, at given values of the covariates.",
            "The model gives odds ratios. They are near to relative risks only when the outcome is rare.",
        ),
    )


def _matched(q: Sheet) -> None:
    pair = q.w["model"].matching.noun
    q.choose(
        "design_limits",
        1,
        "Why was conditional logistic regression used, rather than the ordinary kind?",
        (
            f"It allows for the matching without estimating an intercept for each {pair}.",
            f"An intercept for every {pair} would bias the odds ratios. Conditioning makes the intercepts cancel.",
        ),
        matching_factors_estimated=(
            "It gives odds ratios for the matching factors as well as for the covariates.",
            f"The members of a {pair} share those factors, so their effects cancel and cannot be estimated.",
        ),
        risk_from_case_control=(
            "It allows each subject's risk to be predicted from a case-control sample.",
            "Conditioning removes the intercepts, and a risk cannot be found without one.",
        ),
        matching_removes_confounding=(
            "It removes confounding by factors that were not measured or matched on.",
            f"It controls only for what the members of a {pair} share, and for the covariates in the model.",
        ),
    )
