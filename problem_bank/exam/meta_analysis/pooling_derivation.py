"""Derive the pooled estimator with its mean and variance, and criticise its standard error."""

from problem_bank.exam.schemes import any_of
from problem_bank.exam.sheet import ExamSheet, Point

WEIGHTS = Point(
    "Each weight is the reciprocal of that estimate's variance, so precise trials count for more.",
    "Each estimate is weighted by the reciprocal of its variance, so the precise trials, which are usually the large",
    "ones, count for most. A plain mean would be unbiased too, but unless the weights are equal it varies more.",
)
ONE_MORE = Point(
    "The standard error falls a little, because any trial adds to the total weight.",
    "Another trial adds to the total weight however imprecise it is, so the standard error falls, if only a little.",
)
HETEROGENEITY = (
    "the true effect may differ between trials",
    "It may be too small, since the model gives every trial the same true effect and ignores any variation in it.",
)
ESTIMATED = (
    r"$\tau^2$ is treated as known, but is estimated",
    r"It may be too small, since the model treats $\tau^2$ and the $v_i$ as known. They are estimated, and with few "
    r"trials $\tau^2$ is estimated very poorly.",
)
OTHER_REASONS = (
    "the trials' variances are only estimates",
    "trials that share patients are not independent",
    "the trials may be biased",
    "some trials may be unpublished",
)


def write(q: ExamSheet) -> None:
    is_random = q.w["model"] == "random-effects"
    q.ask("likelihood", 2, r"Write down the likelihood for $\mu$, up to a constant factor.")
    q.repeat("estimator")
    q.ask("estimator", 4, r"Show that this is the maximum likelihood estimator of $\mu$.")
    q.ask("expectation", 2, r"Show that $\hat\mu$ is unbiased.")
    q.ask("var_estimator", 3, r"Derive the variance of $\hat\mu$, in its simplest form.")
    if q.asked("se"):
        q.repeat("se")
        q.task({"se": 1}, "Calculate the standard error of the pooled estimate.")
    reason, model = ESTIMATED if is_random else HETEROGENEITY
    q.comment(
        "criticism",
        "Explain in words how the trials are weighted. What happens to the standard error if one more small trial is "
        "added, and nothing else changes? Give two reasons why the standard error may understate the real uncertainty.",
        WEIGHTS,
        ONE_MORE,
        *any_of(
            "reason",
            (reason, *OTHER_REASONS),
            model,
            "The standard error also measures only chance. It takes no account of bias within the trials, or of "
            "trials that were never published.",
        ),
    )
