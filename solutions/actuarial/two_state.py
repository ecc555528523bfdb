"""The two-state Markov model: a constant force of mortality, estimated from deaths and waiting time."""

from solutions.actuarial.lives import DIED, ENTRY, EXIT, lives
from solutions.errors import DataError
from solutions.figures import Arrow, Diagram, Node
from solutions.shared.counts import allow_poisson_limits
from solutions.shared.intervals import interval_conclusion, interval_symbol, wald_interval
from solutions.working import COUNT, EXACT, PROBABILITY, VARIANCE, Field, Method, Quantity, Working
from solutions.working.algebra import Algebra
from solutions.working.display import counted

FIELDS = (ENTRY, EXIT, DIED, Field("claimed", "positive", "a force of mortality to compare with", optional=True))
FORCE = Quantity(places=3, low=0)
MODEL = Diagram(
    [Node("alive", "Alive", 0, 0), Node("dead", "Dead", 1, 0)],
    [Arrow("alive", "dead", r"$\mu$")],
    r"Two states, with one arrow from alive to dead at the rate $\mu$.",
)


def solve(w: Working) -> None:
    lives(w)
    w.constant("lives", len(w["exit"]), "N")
    w.summary = f"{counted(w['lives'], 'life', 'lives')}, {counted(sum(w['event']), 'death')}"
    w.show(MODEL)

    w.step("time_observed", "exit - entered", EXACT, "v_i", "the time for which each life is observed")
    w.why(
        "A life is at risk from its entry, $a_i$, until it dies or observation ends, $t_i$. Only the difference "
        "matters, so both may be measured from the same birthday."
    )
    w.mistake("entry_ignored", _from_birthday, "A life that enters late is at risk only from its entry.")
    w.step("waiting_time", "sum(time_observed)", EXACT, "v", "the total waiting time")
    w.why("Add up the times of all the lives, whether or not they died.")
    w.mistake("lives_for_waiting_time", "lives", "That counts lives. Use the time for which they were observed.")
    w.mistake("deaths_only", "sum(event * time_observed)", "The survivors were at risk too, so their time counts.")
    if not w["waiting_time"]:
        raise DataError("exit", "equals the entry for every life, so there is no time at risk")
    w.step("deaths", "sum(event)", COUNT, r"\delta", "the number of deaths")
    w.why("Count the lives whose observation ended in death.")
    _likelihood(w)
    _estimate(w)

    w.step("q", "1 - exp(-mu)", PROBABILITY, r"\hat q", "the probability of dying within a year")
    w.why(r"Under a constant force, the chance of surviving a year is $e^{-\mu}$.")
    w.mistake("survival_for_death", "exp(-mu)", "That is the chance of surviving the year.")
    w.mistake("force_for_probability", "mu", "That is the force, which is a rate. Convert it to a probability.")
    w.mistake("share_who_died", "deaths / lives", "That share ignores that some lives were seen for part of the year.")
    if w["claimed"] and w["deaths"]:
        interval_conclusion(w, "conclusion", "mu_ci", w["claimed"], higher="the force is higher", lower="it is lower")
        w.why(f"See whether the interval includes {w['claimed']:g}.")


def _from_birthday(entered: list[float], exit: list[float]) -> list[float]:
    birthday = int(min(entered))
    return [end - birthday for end in exit]


def _likelihood(w: Working) -> None:
    w.hidden("total_time", lambda waiting_time: float(f"{waiting_time:.12g}"))  # 7.4, not 7.3999999999999995
    a, rule = Algebra(w, "mu"), "mu^deaths * exp(-(total_time * mu))"
    a.step(
        "likelihood",
        rule,
        r"L(\mu)",
        "the likelihood",
        result=rule,
        formula=r"\prod \mu^{\delta_i} e^{-\mu v_i} = \mu^{\delta} e^{-\mu v}",
        lines=[],
        up_to="factor",
        parameter="mu",
    )
    w.why(r"Each life contributes $e^{-\mu v_i}$ for surviving while observed, and each death a further factor $\mu$.")
    a.mistake("lives_for_deaths", "mu^lives * exp(-total_time * mu)", r"Only a death contributes a factor $\mu$.")
    a.mistake("sign_lost", "mu^deaths * exp(total_time * mu)", "The chance of surviving has a negative exponent.")


def _estimate(w: Working) -> None:
    w.step("mu", "deaths / waiting_time", FORCE, r"\hat\mu", "the estimated force of mortality")
    w.why(r"The log-likelihood is $\delta \log \mu - \mu v$. Its slope, $\delta/\mu - v$, is zero at the maximum.")
    w.mistake("inverted", "1 / mu", "That is upside down: a force is deaths per unit of time.")
    w.step("se", "sqrt(deaths) / waiting_time", VARIANCE, r"\mathrm{SE}(\hat\mu)", "its standard error")
    w.why(r"The variance is the reciprocal of the information, $\delta/\hat\mu^2$, and so is $\delta/v^2$.")
    w.mistake("variance_as_se", "deaths / waiting_time^2", "That uses the variance. Take its square root.")
    w.mistake("time_not_squared", "sqrt(deaths / waiting_time)", "In the variance, the waiting time is squared.")
    w.convention("from_estimate", "mu / sqrt(deaths)", "That works from your estimate of the force.")
    w.convention("over_time", "sqrt(mu / waiting_time)", "That works from your estimate and the waiting time.")
    wald_interval(w, "mu_ci", "mu", se="se", title="the 95% confidence interval for the force")
    allow_poisson_limits(w, "deaths", "1 / waiting_time")
    w.convention("clipped", "max(mu_ci, 0)", "That cuts the interval off at 0, as a force cannot be negative.")
    if not w["deaths"]:
        w.show("With no deaths this interval is worthless. The exact Poisson interval runs from 0 to $3.69/v$.")
        return
    if w["mu_ci"].lower < 0:
        w.show("A force cannot be negative: with so few deaths the normal approximation is poor.")
    w.show("An interval built on the log scale, or from the exact Poisson limits, is also accepted.")


def derive_estimator(w: Working) -> None:
    """Add the likelihood and its maximum in symbols."""
    a, rule = Algebra(w, "mu delta v"), "mu^delta * exp(-(mu * v))"
    a.step(
        "general_likelihood",
        rule,
        r"L(\mu)",
        "the likelihood in symbols",
        result=rule,
        formula=r"\prod \mu^{\delta_i} e^{-\mu v_i}",
        lines=[],
        up_to="factor",
        parameter="mu",
    )
    w.why(
        r"A life observed for a time $v_i$ contributes $e^{-\mu v_i}$ for surviving it, and a further factor $\mu$ if "
        "it then dies. The lives are independent, so multiply."
    )
    a.mistake("sign_lost", "mu^delta * exp(mu * v)", "The chance of surviving has a negative exponent.")
    a.mistake("survival_left_out", "mu^delta", "The time that the lives survived contributes a factor too.")
    a.step(
        "log_likelihood",
        "log(general_likelihood)",
        r"\ell(\mu)",
        "the log-likelihood",
        result="delta * log(mu) - mu * v",
        lines=[],
        up_to="term",
        parameter="mu",
    )
    w.why("Take logs, which turns the product into a sum.")
    a.step("score", "diff(log_likelihood, mu)", r"U(\mu)", "the score", result="delta / mu - v", lines=[])
    w.why("Differentiate term by term.")
    a.step("estimator", "root(score, mu)", r"\hat{\mu}", "the estimator", result="delta / v", derivation=True)
    w.why(r"Set the score to zero. Its slope, $-\delta/\mu^2$, is negative, so this is a maximum.")
    a.mistake("estimator_inverted", "v / delta", "That is upside down: a force is deaths per unit of time.")


def probability_interval(w: Working) -> None:
    """Add the interval for the probability of dying within a year."""
    title = "the 95% confidence interval for the probability"
    w.step("q_ci", "clip(1 - exp(-mu_ci), 0, 1)", Quantity(places=3), interval_symbol(r"\hat q"), title)
    w.why("The probability rises with the force, so convert each limit for the force.")
    w.mistake("force_for_probability", "mu_ci", "Those are the limits for the force. Convert each to a probability.")
    w.convention("unclipped", "1 - exp(-mu_ci)", "That leaves a limit below 0, where it could be cut back to 0.")
    delta, note = "pm(q, 1.96 * (1 - q) * se)", "That uses the delta method, which is also sound."
    w.convention("delta_method", delta, note)
    w.convention("delta_method_clipped", f"clip({delta}, 0, 1)", note)
    w.follows_from("q")
    w.show(r"The delta method's limits, $\hat q \pm 1.96 (1 - \hat q) \, \mathrm{SE}(\hat\mu)$, are also accepted.")


METHOD = Method(FIELDS, solve)
