"""The quantities to which the delta method is applied. Formulas are in the symbols of each one's `setting`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace


@dataclass(frozen=True, kw_only=True)
class Target:
    name: str
    setting: str
    symbols: str
    definitions: Mapping[str, str] = field(default_factory=dict)
    random: Mapping[str, tuple[str, str]]
    """The mean and variance of each independent random variable."""
    known: Mapping[str, str] = field(default_factory=dict)
    """What else the setting says, for `Algebra.know`."""

    statistic: str
    """LaTeX for what is transformed: a count with `count_variance`, over any `divisor`."""
    count_variance: str = ""
    divisor: str = ""
    mean: str
    function: str
    slope: str | None = None
    """The form in which to print the derivative, where sympy's is not the usual one."""
    transformed: str

    mean_estimate: str = ""
    """What replaces the unknown mean, to give the variance `estimated`."""
    estimated: str = ""
    second_group: str = ""
    """For a ratio of two groups, the other's estimated variance."""

    fields: Mapping[str, str]
    """The field of the data that each symbol stands for."""
    estimate: str
    """The quantity whose log is taken, in terms of those fields, with its `symbol` and `title`."""
    symbol: str
    title: str
    has_null: bool = False
    """A value of 1 means no difference."""


_BINOMIAL = r"Treat $a$ as binomial, with $n = a + b$ trials and probability $p$, and let $\hat p = a/n$."
_TWO_GROUPS = (
    "In the first group, $a$ people have the outcome and $b$ do not. In a second, independent group, $c$ have it and "
    f"$d$ do not. {_BINOMIAL}"
)
_LOGIT = Target(
    name="the log odds",
    setting=f"In a sample, $a$ people have the outcome and $b$ do not. {_BINOMIAL}",
    symbols="p p_hat n a b",
    definitions={"n": "a + b", "p_hat": "p"},
    random={"a": ("n*p", "n*p*(1 - p)")},
    known={"p_hat": "a/n", "b": "n - a", "q": "1 - p"},
    statistic=r"\hat{p}",
    count_variance="n*p*(1 - p)",
    divisor="n",
    mean="p",
    function="log(p/(1 - p))",
    slope="1/(p*(1 - p))",
    transformed=r"g(\hat{p})",
    mean_estimate="a/(a + b)",
    estimated="1/a + 1/b",
    fields={"a": "a", "b": "b"},
    estimate="a / b",
    symbol=r"\mathrm{odds}",
    title="the odds",
)
_ODDS_RATIO = replace(
    _LOGIT,
    name="the log odds ratio",
    setting=_TWO_GROUPS,
    symbols="p p_hat n a b c d",
    # Counts that are Poisson give any function of their ratio the variance that a binomial count does.
    random={**_LOGIT.random, "c": ("c", "c"), "d": ("d", "d")},
    second_group="1/c + 1/d",
    fields={cell: cell for cell in "abcd"},
    estimate="a*d / (b*c)",
    symbol=r"\mathrm{OR}",
    title="the odds ratio",
    has_null=True,
)
TARGETS = {
    "log-count": Target(
        name="the log of the count",
        setting=r"The number of events, $Y$, is Poisson with mean $\mu$.",
        symbols="mu Y",
        random={"Y": ("mu", "mu")},
        statistic="Y",
        count_variance="mu",
        mean="mu",
        function="log(mu)",
        transformed=r"\log(Y)",
        mean_estimate="Y",
        estimated="1/Y",
        fields={"Y": "observed"},
        estimate="observed",
        symbol=r"\hat{\mu}",
        title="the mean count",
    ),
    "logit": _LOGIT,
    "log-odds-ratio": _ODDS_RATIO,
    "log-risk-ratio": replace(
        _ODDS_RATIO,
        name="the log risk ratio",
        function="log(p)",
        slope=None,
        transformed=r"\log(\hat{p})",
        estimated="1/a - 1/(a + b)",
        second_group="1/c - 1/(c + d)",
        estimate="(a / (a + b)) / (c / (c + d))",
        symbol=r"\mathrm{RR}",
        title="the risk ratio",
    ),
    "smr": Target(
        name="the log SMR",
        setting=(
            "The number of deaths, $Y$, is Poisson with mean $ER$, where the expected number $E$ is known and $R$ is "
            r"the true mortality ratio. The standardised mortality ratio (SMR) is $\hat R = Y/E$."
        ),
        symbols="R R_hat E Y",
        definitions={"R_hat": "R"},
        random={"Y": ("E*R", "E*R")},
        known={"R_hat": "Y/E", "SMR": "R_hat"},
        statistic=r"\hat{R}",
        count_variance="E*R",
        divisor="E",
        mean="R",
        function="log(R)",
        transformed=r"\log(\hat{R})",
        mean_estimate="Y/E",
        estimated="1/Y",
        fields={"Y": "observed", "E": "expected"},
        estimate="observed / expected",
        symbol=r"\hat{R}",
        title="the SMR",
        has_null=True,
    ),
    "asmr": Target(
        name="the log ASMR",
        setting=(
            r"Age group $i$ has $n_i$ person-years. Its deaths are Poisson with mean $n_i \theta_i$, independently of "
            "other groups, and $r_i$ is its deaths over $n_i$. A standard population has $N_i$ people in the group. "
            r"The age-standardised mortality rate (ASMR) is $\hat A = \frac{\sum N_i r_i}{\sum N_i}$. Write $A$ for "
            "its mean and $V$ for its variance."
        ),
        symbols="theta_i n_i N_i A A_hat V",
        definitions={"A_hat": "A", "V": "sum(N_i^2*theta_i/n_i) / sum(N_i)^2"},
        random={"r_i": ("theta_i", "theta_i/n_i")},
        known={
            "A_hat": "sum(N_i*r_i)/sum(N_i)",
            "A": "sum(N_i*theta_i)/sum(N_i)",
            "ASMR": "A_hat",
            **dict.fromkeys(("d_i", "D_i", "Y_i"), "n_i*r_i"),
        },
        statistic=r"\hat{A}",
        mean="A",
        function="log(A)",
        transformed=r"\log(\hat{A})",
        fields={"A": "asmr", "V": "asmr_variance"},
        estimate="asmr",
        symbol=r"\hat{A}",
        title="the ASMR",
    ),
}
