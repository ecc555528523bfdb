"""The likelihood of a logistic model and its score: for any covariate, for two groups, and for matched pairs."""

from solutions.errors import DataError
from solutions.regression import matched_likelihood
from solutions.regression.likelihood_steps import GROUP_RISKS, MODEL, REAL, invert_logit, log_likelihood, score
from solutions.working import Field, Method, Working
from solutions.working.algebra import Algebra

SETTINGS = {
    "subjects": (
        r"Subject $i$ of $n$ independent subjects has covariate $x_i$ and outcome $y_i$, which is 1 or 0. "
        f"The probability $p$ of the outcome at covariate value $x$ satisfies {MODEL}."
    ),
    "two-groups": (
        "The outcome occurs in $r_1$ of $n_1$ exposed subjects ($x = 1$) and in $r_0$ of $n_0$ unexposed subjects "
        f"($x = 0$), all independent. Its probability $p$ satisfies {MODEL}."
    ),
    "matched": (
        f"Within a matched pair, the probability $p$ of the outcome satisfies {MODEL}, where $x$ is 1 for the exposed "
        r"and 0 for the unexposed. Each pair has its own $\alpha$, and its two members are independent. Only the case "
        "is exposed in $r$ pairs, and only the control in $s$ pairs."
    ),
}
FIELDS = (
    Field("design", "option", "the form of the data", default="subjects", options=tuple(SETTINGS)),
    Field("case_only", "count", "matched pairs in which only the case is exposed", optional=True),
    Field("control_only", "count", "matched pairs in which only the control is exposed", optional=True),
)
BOTH = "alpha beta"
FAILURES_LOST = "Subjects without the outcome count too: each contributes the probability of not having it."
SWAPPED = "The powers are the wrong way round. The probability of the outcome belongs to those who had it."


def solve(w: Working) -> None:
    if w["design"] != "matched" and (w["case_only"], w["control_only"]) != (None, None):
        raise DataError("design", "must be matched when numbers of pairs are given")
    w.summary = w["design"].replace("-", " ")
    w.show(SETTINGS[w["design"]])
    {"subjects": _subjects, "two-groups": _two_groups, "matched": matched_likelihood.derive}[w["design"]](w)


def _subjects(w: Working) -> None:
    domains = {**REAL, "x_i": (None, None), "y_i": (0, 1), "p_i": (0, 1)}
    eta = "(alpha + beta*x_i)"
    fitted = f"exp{eta}/(1 + exp{eta})"
    a = Algebra(w, "alpha beta x p n x_i y_i p_i", domains, definitions={"n": "sum(1)", "p_i": fitted})
    a.know({"p(x_i)": "p_i"})
    invert_logit(a)
    p = "at(probability, x, x_i)"
    a.step(
        "likelihood",
        f"prod({p}^y_i * (1 - {p})^(1 - y_i))",
        r"L(\alpha, \beta)",
        "the likelihood",
        formula=r"\prod p_i^{y_i} (1 - p_i)^{1 - y_i}",
        lines=[f"prod(({fitted})^y_i * (1/(1 + exp{eta}))^(1 - y_i))"],
        result=f"prod(exp(y_i*{eta}) / (1 + exp{eta}))",
        up_to="factor",
        parameter=BOTH,
        labels=["L"],
    )
    w.why("A subject contributes $p_i$ if $y_i = 1$, and $1 - p_i$ if $y_i = 0$. They are independent, so multiply.")
    a.mistake("failures_left_out", f"prod({p}^y_i)", FAILURES_LOST)
    a.mistake("outcomes_swapped", f"prod({p}^(1 - y_i) * (1 - {p})^y_i)", SWAPPED)
    log_likelihood(a, BOTH, f"sum(y_i*{eta} - log(1 + exp{eta}))", [f"sum(log(exp(y_i*{eta}) / (1 + exp{eta})))"])

    score(a, "score_alpha", "alpha", r"U_\alpha")
    score(a, "score_beta", "beta", r"U_\beta")
    a.mistake(
        "chain_rule_missed", f"sum(x_i*y_i - {fitted})", "By the chain rule, the log's derivative has a factor $x_i$."
    )
    w.show(
        r"So the scores are $\sum (y_i - p_i)$ and $\sum x_i (y_i - p_i)$. Setting both to zero gives equations with "
        "no general closed form, which software solves by iteration."
    )


def _two_groups(w: Working) -> None:
    a = Algebra(
        w, "alpha beta x p n_0 n_1 r_0 r_1 p_0 p_1", {**REAL, "r_0": (0, "n_0"), "r_1": (0, "n_1")}, GROUP_RISKS
    )
    invert_logit(a)
    p0, p1, odds0, odds1 = "at(probability, x, 0)", "at(probability, x, 1)", "exp(alpha)", "exp(alpha + beta)"
    a.step(
        "likelihood",
        f"{p0}^r_0 * (1 - {p0})^(n_0 - r_0) * {p1}^r_1 * (1 - {p1})^(n_1 - r_1)",
        r"L(\alpha, \beta)",
        "the likelihood",
        formula="p_0^{r_0} (1 - p_0)^{n_0 - r_0} p_1^{r_1} (1 - p_1)^{n_1 - r_1}",
        lines=[],
        result=f"exp(r_0*alpha) / (1 + {odds0})^n_0 * (exp(r_1*(alpha + beta)) / (1 + {odds1})^n_1)",
        up_to="factor",
        parameter=BOTH,
        labels=["L"],
    )
    w.why(
        "Each group's count is binomial, with probability $p_0$ at $x = 0$ and $p_1$ at $x = 1$. Multiply the two "
        "likelihoods. Within a group, $p$ and $1 - p$ have the same denominator."
    )
    a.mistake("failures_left_out", f"{p0}^r_0 * {p1}^r_1", FAILURES_LOST)
    a.mistake("outcomes_swapped", f"{p0}^(n_0 - r_0) * (1 - {p0})^r_0 * {p1}^(n_1 - r_1) * (1 - {p1})^r_1", SWAPPED)
    log_likelihood(a, BOTH, f"r_0*alpha - n_0*log(1 + {odds0}) + r_1*(alpha + beta) - n_1*log(1 + {odds1})", [])

    unexposed, exposed = f"r_0 - n_0*{odds0}/(1 + {odds0})", f"r_1 - n_1*{odds1}/(1 + {odds1})"
    score(a, "score_alpha", "alpha", r"U_\alpha")
    score(a, "score_beta", "beta", r"U_\beta")

    a.step(
        "alpha_estimator",
        "root(score_alpha - score_beta, alpha)",
        r"\hat{\alpha}",
        r"the estimator of $\alpha$",
        lines=[f"{unexposed} = 0", f"{odds0} = r_0/(n_0 - r_0)"],
        result="log(r_0/(n_0 - r_0))",
    )
    w.why(r"Both scores are zero at the maximum. So is their difference, which involves only $\alpha$.")
    a.mistake("risk_for_odds", "log(r_0/n_0)", "That is the log of a risk. The model is for the log odds.")
    a.step(
        "beta_estimator",
        "root(at(score_beta, alpha, alpha_estimator), beta)",
        r"\hat{\beta}",
        r"the estimator of $\beta$",
        formula="",
        lines=[f"{exposed} = 0", f"{odds1} = r_1/(n_1 - r_1)", "beta = log(r_1/(n_1 - r_1)) - alpha_estimator"],
        result="log(r_1*(n_0 - r_0) / (r_0*(n_1 - r_1)))",
    )
    w.why(r"Set the score for $\beta$ to zero, solve for $\alpha + \beta$, and take away the estimator of $\alpha$.")
    a.mistake("risk_for_odds", "log(r_1*n_0 / (r_0*n_1))", "That is the log of a ratio of risks, not of odds.")
    a.mistake("log_lost", "exp(beta_estimator)", r"That estimates $e^\beta$. Take its log.")
    a.mistake("intercept_kept", "log(r_1/(n_1 - r_1))", r"That estimates $\alpha + \beta$. Take away $\hat\alpha$.")


METHOD = Method(FIELDS, solve)
