"""The conditional likelihood of matched pairs with one binary exposure."""

from solutions.errors import DataError
from solutions.regression.likelihood_steps import GROUP_RISKS, REAL, invert_logit, log_likelihood, score
from solutions.working import RATIO, Working
from solutions.working.algebra import Algebra


def derive(w: Working) -> None:
    a = Algebra(w, "alpha beta x p r s p_0 p_1", REAL, GROUP_RISKS)
    invert_logit(a)
    _pair(a)
    a.step(
        "likelihood",
        "pair^r * (1 - pair)^s",
        r"L(\beta)",
        "the conditional likelihood",
        result="exp(r*beta) / (1 + exp(beta))^(r + s)",
        lines=["pair^r * (1/(1 + exp(beta)))^s"],
        up_to="factor",
        parameter="beta",
    )
    w.why(
        "A pair contributes $q$ if only the case is exposed, and $1 - q$ if only the control is. Where both or neither "
        "are exposed it contributes one half, a constant that may be dropped."
    )
    a.mistake("pairs_left_out", "pair^r", "Pairs in which only the control is exposed contribute too.")
    a.mistake("pairs_swapped", "pair^s * (1 - pair)^r", "The powers are the wrong way round: $q$ is for exposed cases.")
    log_likelihood(
        a, "beta", "r*beta - (r + s)*log(1 + exp(beta))", ["log(exp(r*beta)) - log((1 + exp(beta))^(r + s))"]
    )
    score(a, "score", "beta", r"U(\beta)")
    a.mistake("chain_rule_missed", "r - (r + s)/(1 + exp(beta))", r"The chain rule gives the log a factor $e^\beta$.")
    a.step(
        "estimator",
        "root(score, beta)",
        r"\hat{\beta}",
        "the conditional maximum likelihood estimator",
        lines=["score = 0", "r*(1 + exp(beta)) = (r + s)*exp(beta)", "exp(beta) = r/s"],
        derivation=True,
    )
    w.why(r"At the maximum the score is zero. Solve for $e^\beta$, and take logs.")
    a.mistake("log_lost", "exp(estimator)", r"That estimates $e^\beta$. Take its log.")
    a.mistake("inverted", "-estimator", "The ratio is upside down. Check the last rearrangement.")
    if (w["case_only"], w["control_only"]) != (None, None):
        _on_data(a)


def _pair(a: Algebra) -> None:
    p0, p1 = "at(probability, x, 0)", "at(probability, x, 1)"
    a.step(
        "pair",
        f"{p1}*(1 - {p0}) / ({p1}*(1 - {p0}) + {p0}*(1 - {p1}))",
        "q",
        "the chance that the case is the exposed member",
        formula=r"\frac{p_1 (1 - p_0)}{p_1 (1 - p_0) + p_0 (1 - p_1)}",
        lines=["exp(alpha + beta) / (exp(alpha + beta) + exp(alpha))"],
        result="exp(beta)/(1 + exp(beta))",
    )
    a.w.why(
        "Let $p_1$ and $p_0$ be the exposed and unexposed members' probabilities. There are two ways to have exactly "
        "one case, so divide the chance of the first by the sum of both. All the terms have the same denominator."
    )
    a.mistake("not_conditioned", f"{p1}*(1 - {p0})", "Divide that by the chance that the pair has exactly one case.")
    a.mistake("own_risk", p1, "That is the exposed member's own risk. Condition on the pair having exactly one case.")
    a.mistake("other_member", "1 - pair", "That is the chance that the case is the unexposed member.")


def _on_data(a: Algebra) -> None:
    for name in ("case_only", "control_only"):
        if a.w[name] is None:
            raise DataError(name, "is missing. Give both numbers of pairs, or neither")
        if a.w[name] == 0:
            raise DataError(name, "is 0, so the likelihood has no maximum and the odds ratio cannot be estimated")
    a.w.given(case_only="r", control_only="s")
    where = {"r": "case_only", "s": "control_only"}
    a.number("odds_ratio", "exp(estimator)", RATIO, r"\mathrm{OR}", "the odds ratio", where=where)
    a.w.why(r"The coefficient $\beta$ is a log odds ratio, so exponentiate its estimate.")
    a.mistake("not_exponentiated", "estimator", "That is the log of the odds ratio. Exponentiate it.")
