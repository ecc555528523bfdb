"""The sample size formula, derived from the variance of the estimated difference."""

from typing import NamedTuple

from solutions.working import Field, Method, Working
from solutions.working.algebra import Algebra


class Design(NamedTuple):
    """`variances` are for one patient in groups A and B, and `multiple` is the size of B over that of A."""

    symbols: str
    variances: tuple[str, str]
    multiple: str
    setting: str


DESIGNS = {
    "means": Design(
        "sigma",
        ("sigma^2", "sigma^2"),
        "",
        r"Each group has $N$ patients, and the outcome has standard deviation $\sigma$ in both.",
    ),
    "proportions": Design(
        "theta_A theta_B",
        ("theta_A*(1 - theta_A)", "theta_B*(1 - theta_B)"),
        "",
        r"Each group has $N$ patients. The chance of the outcome is $\theta_A$ in group A and $\theta_B$ in group B.",
    ),
    "unequal-variances": Design(
        "sigma_A sigma_B",
        ("sigma_A^2", "sigma_B^2"),
        "",
        r"Each group has $N$ patients. The standard deviation is $\sigma_A$ in group A and $\sigma_B$ in group B.",
    ),
    "unequal-groups": Design(
        "sigma k",
        ("sigma^2", "sigma^2"),
        "k",
        r"Group A has $N$ patients and group B has $kN$. The outcome has standard deviation $\sigma$ in both.",
    ),
}
FIELDS = (Field("design", "option", "what is compared", default="means", options=tuple(DESIGNS)),)
QUANTILES = r"Write $u = \Phi^{-1}(1 - \alpha/2)$ and $v = \Phi^{-1}(1 - \beta)$."


def difference_of(design: str) -> str:
    """A sentence that defines D and δ."""
    if design == "proportions":
        true_value = r"$\delta = \theta_A - \theta_B > 0$"
        return f"Let $D$ be the observed proportion in A minus that in B, with true value {true_value}."
    return r"Let $D$ be the sample mean of A minus that of B, with true value $\delta > 0$."


def solve(w: Working) -> None:
    design, binary = DESIGNS[w["design"]], w["design"] == "proportions"
    w.summary = w["design"].replace("-", " ")
    w.show(f"{design.setting} {difference_of(w['design'])}")
    w.show(rf"The test is two-sided, at level $\alpha$, and is to have power $1 - \beta$. {QUANTILES}")
    a = Algebra(
        w,
        f"N delta u v {design.symbols}",
        domains={"theta_A": (0, 1), "theta_B": (0, "theta_A")} if binary else None,
        definitions={"delta": "theta_A - theta_B"} if binary else None,
    )
    first, second = design.variances
    size_b = f"({design.multiple}*N)" if design.multiple else "N"
    total = {"means": "2*sigma^2", "unequal-groups": "sigma^2*(1 + 1/k)"}.get(w["design"], f"({first} + {second})")
    a.random("D", "delta", "variance")
    a.know({"Z": "D/sqrt(variance)", "V_B": f"{second}/{size_b}", "mu*": "shift_needed", "mu_star": "shift_needed"})
    a.know({"z_(1-alpha/2)": "u", "z_(alpha/2)": "u", "z_(1-beta)": "v", "z_beta": "v"})

    estimate = "proportion" if binary else "mean"
    rule = f"{first}/N"
    a.step("group_variance", rule, "V_A", f"the variance of group A's {estimate}", result=rule, lines=[])
    w.why(f"A {estimate} averages independent outcomes, so its variance is that of one outcome over their number.")
    a.mistake("total_for_mean", f"N*{first}", f"That is the variance of the group's total, not of its {estimate}.")
    a.mistake("size_lost", first, "That is the variance of one patient's outcome. Averaging makes it smaller.")
    a.mistake("se_for_variance", "sqrt(group_variance)", "That uses the standard error as the variance. Square it.")

    rule = f"group_variance + {second}/{size_b}"
    a.step("variance", rule, r"\mathrm{Var}(D)", "the variance of the difference", result=f"{total}/N", labels=["V"])
    w.why("The groups are independent, so their variances add, although their estimates are subtracted.")
    a.mistake("one_variance", "group_variance", "That is one group's variance. Both groups' estimates vary.")
    a.mistake("variances_subtracted", f"group_variance - {second}/{size_b}", "Variances add, even in a difference.")
    if design.multiple:
        a.mistake("equal_groups", "2*group_variance", "That takes the groups to be of the same size.")

    _solve_for_the_size(w, a, total)


def _solve_for_the_size(w: Working, a: Algebra, total: str) -> None:
    title = "the mean of the test statistic"
    a.step("shift", "delta / sqrt(variance)", r"\mu_Z", title, result=f"delta*sqrt(N/({total}))", labels=["E(Z)"])
    w.why(r"The statistic $Z$ is $D$ over its standard error, and $D$ has mean $\delta$.")
    a.mistake("variance_as_se", "delta / variance", "That divides by the variance. Divide by its square root.")

    a.step("shift_needed", "u + v", r"\mu^*", "the mean that gives the power", result="u + v", lines=[])
    w.why(
        r"$Z$ is normal with variance 1, and the test rejects when $Z > u$ (the other tail is negligible). If $Z$ has "
        r"mean $m$, the power is $\Pr(Z > u) = \Phi(m - u)$. Set this equal to $1 - \beta = \Phi(v)$."
    )
    a.mistake("quantiles_subtracted", "u - v", "More power needs a statistic that is centred further out, not nearer.")
    a.mistake("power_ignored", "u", "A statistic centred on the critical value passes it only half of the time.")

    a.step(
        "size",
        "root(shift - shift_needed, N)",
        "N",
        "the number needed",
        result=f"{total}*(u + v)^2/delta^2",
        lines=["shift = shift_needed", f"delta^2*N/({total}) = (u + v)^2"],
        derivation=True,
    )
    w.why("Set the statistic's mean equal to the one that gives the power, square both sides, and rearrange.")
    a.mistake("sum_not_squared", "size / (u + v)", "Squaring both sides squares the sum of the quantiles too.")
    a.mistake("squares_added", "size * (u^2 + v^2) / (u + v)^2", "The square of a sum is not the sum of the squares.")
    a.mistake("difference_not_squared", "size * delta", "Squaring both sides squares the difference too.")
    a.mistake("total_for_per_group", "2 * size", "That doubles it, as if for two equal groups. $N$ is for one group.")


METHOD = Method(FIELDS, solve)
