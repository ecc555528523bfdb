"""Significance tests at the 5% level: the critical value, the p-value and the decision."""

from solutions.working import COUNT, NUMBER, PROBABILITY, QUANTILE, Outcome, Working, call
from solutions.working.rules import RuleSource

NEARLY_NORMAL = 30


def degrees_of_freedom(w: Working, rule: RuleSource, why: str, *, wrong: RuleSource, name: str = "df") -> None:
    """`wrong` is the count that students most often give."""
    w.step(name, rule, COUNT, r"\mathrm{df}", "the number of degrees of freedom")
    w.why(why)
    w.mistake("wrong_df", wrong, f"That rests on the wrong degrees of freedom. {why}")


def chi_square_test(w: Working, statistic: str, df: str, *, rejected: str, prefix: str = "") -> None:
    """Add `critical_value`, `p_value` and `conclusion`, each after the prefix.

    `rejected` finishes "there is evidence that ...".
    """
    critical = f"{prefix}critical_value"
    w.step(critical, f"qchisq(0.95, {df})", QUANTILE, "c", "the critical value at the 5% level")
    w.why("Only large values of the statistic count against the null hypothesis, so all 5% lies in the upper tail.")
    w.mistake(
        "wrong_tail",
        f"qchisq(0.975, {df})",
        "That leaves 2.5% in the upper tail. Squaring has already put both directions there, so it takes all 5%.",
    )
    w.mistake("lower_tail", f"qchisq(0.05, {df})", "That cuts off the lower tail. A test rejects for large values.")
    w.step(f"{prefix}p_value", f"chisq_tail({statistic}, {df})", PROBABILITY, "p", "the p-value")
    w.why("The p-value is the chance of a statistic at least this large if the null hypothesis is true.")
    w.mistake("wrong_tail", f"1 - {prefix}p_value", "That is the area below the statistic. Take the area above it.")
    _decide(w, f"{prefix}conclusion", statistic, critical, "the statistic", rejected)


def z_test(w: Working, statistic: str, *, rejected: str, prefix: str = "") -> None:
    """The same for a two-sided test of a standard normal statistic."""
    critical = f"{prefix}critical_value"
    w.step(critical, "qnorm(0.975)", QUANTILE, "c", "the critical value at the 5% level")
    w.why("A two-sided test at the 5% level leaves 2.5% in each tail of the standard normal distribution.")
    w.mistake("wrong_tail", "qnorm(0.95)", "That puts all 5% in one tail. A two-sided test shares it between both.")
    w.step(f"{prefix}p_value", f"2 * pnorm(-abs({statistic}))", PROBABILITY, "p", "the two-sided p-value")
    w.why("The p-value is the chance of a statistic at least this far from 0 if the null hypothesis is true.")
    w.mistake("wrong_tail", f"pnorm(-abs({statistic}))", "That is one tail only. A two-sided test counts both.")
    _decide(w, f"{prefix}conclusion", statistic, critical, "the size of the statistic", rejected)


def t_test(w: Working, statistic: str, df: str, *, rejected: str, prefix: str = "") -> None:
    """The same for a two-sided test of a t statistic."""
    critical = f"{prefix}critical_value"
    w.step(critical, f"qt(0.975, {df})", QUANTILE, "c", "the critical value at the 5% level")
    w.why("A two-sided test at the 5% level leaves 2.5% in each tail of the $t$ distribution.")
    w.mistake("wrong_tail", f"qt(0.95, {df})", "That puts all 5% in one tail. A two-sided test shares it between both.")
    if w[df] >= NEARLY_NORMAL:
        note = "That uses {} for the quantile of $t$, which is close enough with this many degrees of freedom."
        w.convention("normal_quantile", "qnorm(0.975)", note.format(1.96))
        w.convention("two_errors", "2", note.format(2))
    else:
        w.mistake("normal_for_t", "qnorm(0.975)", "That uses the normal quantile. With an estimated variance, use $t$.")
    w.step(f"{prefix}p_value", f"2 * t_tail(abs({statistic}), {df})", PROBABILITY, "p", "the two-sided p-value")
    w.why("The p-value is the chance of a statistic at least this far from 0 if the null hypothesis is true.")
    w.mistake("wrong_tail", f"{prefix}p_value / 2", "That is one tail only. A two-sided test counts both.")
    _decide(w, f"{prefix}conclusion", statistic, critical, "the size of the statistic", rejected)


def allow_other_order(w: Working, step: str = "") -> None:
    """Accept a step, by default the latest, with its groups in the other order."""
    note = "That takes the difference the other way round, which only changes the sign."
    w.convention("other_way_round", f"-{step or w.latest.name}", note, step=step)


def wald_statistic(w: Working, name: str, estimate: str, error: str, term: str) -> None:
    """Add the z statistic of a coefficient, given the steps that hold it and its standard error."""
    w.step(name, f"{estimate} / {error}", NUMBER, "z", f"the Wald statistic for {term}")
    w.mistake("ratio_over_se", f"exp({estimate}) / {error}", "Divide the coefficient itself, not its exponential.")
    w.mistake("variance_as_se", f"{estimate} / {error}^2", "That divides by the variance, not by the standard error.")
    w.mistake("squared", f"{name}^2", "That is the chi-square form of the test, the square of $z$. Give $z$ itself.")
    w.convention("unsigned", f"abs({name})", "That is the size of the statistic, which is all that the test needs.")


def decisive(w: Working, prefix: str = "") -> bool:
    """For a generator: whether a test is well away from the 5% line."""
    return not 0.035 < w[f"{prefix}p_value"] < 0.07


def _decide(w: Working, name: str, statistic: str, critical: str, what: str, rejected: str) -> None:
    outcomes = {
        "reject": Outcome(f"{what} exceeds the critical value", f"there is evidence that {rejected}"),
        "retain": Outcome(f"{what} is below the critical value", f"there is too little evidence that {rejected}"),
    }
    w.decide(name, call(_against, statistic, critical), "the conclusion of the test", outcomes)
    w.why(f"Compare {what} with the critical value.")


def _against(statistic: float, critical: float) -> str | None:
    if statistic != statistic or critical != critical:
        return None
    return "reject" if abs(statistic) > critical else "retain"
