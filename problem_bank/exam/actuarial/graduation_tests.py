"""Test a set of rates in two or three ways, and say what each test can and cannot find."""

from collections.abc import Mapping

from problem_bank.actuarial.graduation_tests import introduce, rates_tested, show_deviations, show_experience
from problem_bank.exam.schemes import any_of, hypotheses, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.quantiles import normal_quantiles
from solutions.working.display import label, listed

EXACT_SIGNS = ("normal", "corrected_normal")


def write(q: ExamSheet) -> None:
    q.stem.clear()
    introduce(q)
    if q.w["cuts"]:
        show_deviations(q)
        _spread(q, rates_tested(q.w))
    else:
        show_experience(q, with_expected=False)
        (_shape if q.w["parameters"] else _level)(q, rates_tested(q.w))


def _overall_fit(q: ExamSheet, rates: str, marks: Mapping[str, int], opening: str) -> None:
    q.task(
        {**marks, "critical_value": 1},
        f"{opening} a chi-square test of the overall fit of {rates}, stating the statistic and the critical value.",
        names={
            "z": "the standardised deviations",
            "chi_square": "the statistic",
            "critical_value": "the critical value",
        },
    )
    q.comment(
        "fit",
        "State the hypotheses that you have tested, and your conclusion.",
        hypotheses(f"{rates} are the true rates for {q.story.people}", "they are wrong at one or more ages"),
        verdict_of_test(q, "chi_square", f"{rates} depart from the true mortality"),
    )


def _shape(q: ExamSheet, rates: str) -> None:
    q.comment(
        "purpose",
        "Give two reasons for graduating crude rates before they are used.",
        *any_of(
            "reason",
            (
                "true mortality is believed to change smoothly with age",
                "nearby ages share information, which cuts sampling error",
                "users need rates that do not jump about",
                "a fitted curve gives rates at ages with few or no data",
            ),
            "True mortality is believed to change smoothly with age, so the rates at neighbouring ages can be pooled "
            "to reduce the sampling error in each.",
            f"Also, rates that jump about by chance from age to age would be hard to justify for {q.story.use}.",
        ),
    )
    _overall_fit(q, rates, {"chi_square": 7}, "Carry out")
    q.task(
        {"positive_groups": 1, "groups_p_value": 3},
        "Carry out the grouping of signs test on the deviations (actual minus expected deaths), stating the number of "
        "positive groups and the exact p-value.",
        names={"positive_groups": "the number of positive groups", "groups_p_value": "the p-value"},
        rules_out=["normal_groups", "corrected_normal_groups"],
    )
    q.comment(
        "grouping",
        "State your conclusion, and explain what this test can find that the chi-square test may miss.",
        _by_p_value(q, "groups", "grouping of signs", f"{rates} have the wrong shape"),
        Point(
            "It finds runs of ages where the rates are too high or too low. Chi-square ignores signs and their order.",
            "The chi-square test squares the deviations and ignores their order, so it can miss a long run of small",
            "deviations of one sign. Such runs leave few groups.",
        ),
    )


def _level(q: ExamSheet, rates: str) -> None:
    opening = "Calculate the standardised deviation of actual from expected deaths at each age, and carry out"
    _overall_fit(q, rates, {"z": 4, "chi_square": 2}, opening)
    q.task(
        {"sign_p_value": 3, "cumulative_deviation": 3},
        "Find the exact two-sided p-value of the signs test, and the statistic of the cumulative deviations test over "
        "all the ages. Take each deviation as actual minus expected deaths.",
        names={"sign_p_value": "the p-value", "cumulative_deviation": "the cumulative deviations statistic"},
        rules_out=EXACT_SIGNS,
    )
    level = "too low" if q.value("cumulative_deviation") > 0 else "too high"
    if q.value("cumulative_conclusion") != "reject":
        level = "too high or too low"
    tests = {"conclusion": "chi-square", "sign_conclusion": "signs", "cumulative_conclusion": "cumulative deviations"}
    if failed := [name for step, name in tests.items() if q.value(step) == "reject"]:
        advice = f"fail the {listed(failed)} test{'s' * (len(failed) > 1)}, so they should not be used as they stand"
    else:
        advice = "pass all three tests, so it is reasonable to use them, though that does not prove them right"
    q.show(normal_quantiles())
    q.comment(
        "bias",
        "State your conclusion from each of these two tests, and explain why they are needed as well as the "
        f"chi-square test. Would you use {rates} for {q.story.use}?",
        _signs(q, rates),
        verdict_of_test(q, "cumulative_deviation", f"{rates} are {level} overall", "cumulative_"),
        Point(
            "Chi-square ignores the signs of the deviations, so it can miss a small, consistent bias.",
            "The chi-square test squares the deviations, so it can miss small ones that lie mostly in one direction.",
        ),
        Point(f"Advice: the rates {advice}.", f"Here {rates} {advice}."),
    )


def _spread(q: ExamSheet, rates: str) -> None:
    cuts = listed([label(cut) for cut in q.w["cuts"]])
    q.task(
        {"z_observed": 1, "z_chi_square": 5, "z_critical_value": 1},
        f"Carry out the standardised deviations test, with intervals that meet at {cuts}. State the observed counts "
        "from the lowest interval up, the statistic and the critical value.",
        names={
            "z_observed": "the observed counts",
            "z_chi_square": "the statistic",
            "z_critical_value": "the critical value",
        },
    )
    q.comment(
        "spread",
        "State the hypotheses that you have tested, and your conclusion.",
        hypotheses(f"{rates} are right, so that the $z_x$ are standard normal", "the $z_x$ have another distribution"),
        verdict_of_test(q, "z_chi_square", "the deviations depart from the standard normal distribution", "z_"),
    )
    if q.asked("sign_z"):
        prompt = "Find the statistic of the two-sided signs test by the normal approximation, counting positive signs."
        q.task({"sign_z": 3}, prompt, names={"sign_z": "the statistic"})
        q.show(normal_quantiles())
        signs = verdict_of_test(q, "sign_z", _bias(q, rates, "sign_z_conclusion"), "sign_z_")
    else:
        q.task({"sign_p_value": 3}, "Find the exact two-sided p-value of the signs test.", rules_out=EXACT_SIGNS)
        signs = _signs(q, rates)
    q.comment(
        "signs",
        "State your conclusion. Describe a fault that both of your tests could miss, and name a test for it.",
        signs,
        Point(
            "A fault that both miss, such as long runs of one sign, since both ignore the order of the ages.",
            "Both tests ignore the order of the ages, so they could miss rates that are too high over one stretch of",
            "ages and too low over another.",
        ),
        Point(
            "A test that finds that fault: for runs, the grouping of signs test.",
            "The grouping of signs test would look for that.",
        ),
    )


def _signs(q: ExamSheet, rates: str) -> Point:
    return _by_p_value(q, "sign", "signs", _bias(q, rates, "sign_conclusion"))


def _bias(q: ExamSheet, rates: str, conclusion: str) -> str:
    if q.value(conclusion) != "reject":
        return f"{rates} tend to err in one direction"
    return f"{rates} tend to be too {'low' if q.value('positives') > q.value('negatives') else 'high'}"


def _by_p_value(q: ExamSheet, prefix: str, test: str, finding: str) -> Point:
    p = q.number(f"{prefix}_p_value")
    if q.value(f"{prefix}_conclusion") == "reject":
        verdict, warning = f"is below 0.05, so there is evidence that {finding}", ""
    else:
        verdict = f"is not below 0.05, so there is too little evidence that {finding}"
        warning = " Saying that the rates are shown to be right loses the mark."
    return Point(f"Conclusion: {p} {verdict}.{warning}", f"The p-value of the {test} test, {p}, {verdict}.")
