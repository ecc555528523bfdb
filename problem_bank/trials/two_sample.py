"""A small trial with a continuous outcome: the t test in full, or the t test beside the rank-sum test."""

import math

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.trials.clarity import mistaken_values, mistakes_stand_apart
from problem_bank.wording import picked
from solutions.blocks import Table
from solutions.distributions import normal_quantile
from solutions.fields import Data
from solutions.shared.significance import decisive
from solutions.trials.two_sample import METHOD, summaries
from solutions.working import Working
from solutions.working.display import label


def draw(rng: Draws, story: Story) -> Data:
    """The groups differ in size and somewhat in spread, so that careless pooling shows."""
    first, second = (_levels(rng, size) for size in rng.sample([6, 7, 8], 2))
    shift = story.better * rng.uniform(0.45, 1.9)
    if story.skewed:
        medians = story.median * math.exp(0.55 * shift), story.median
        samples = [
            [median * (0.6 + 0.5 * (-math.log(1 - p)) ** 1.4) for p in levels]
            for median, levels in zip(medians, (first, second), strict=True)
        ]
    else:
        sd = rng.uniform(*story.sd)
        sds, means = rng.shuffled([0.85 * sd, 1.15 * sd]), (story.mean + shift * sd, story.mean)
        samples = [
            [mean + spread * normal_quantile(p) for p in levels]
            for mean, spread, levels in zip(means, sds, (first, second), strict=True)
        ]
    one, other = ([round(x) for x in sample] for sample in samples)
    return {"first": one, "second": other, "ranked": story.skewed or rng.chance(0.35)}


def _levels(rng: Draws, size: int) -> list[float]:
    """Probabilities spread from 0 to 1, so that even a small sample shows the shape of its distribution."""
    return rng.shuffled((i + rng.uniform(0.15, 0.85)) / size for i in range(size))


def accept(w: Working) -> bool:
    """The values are plainly skewed or plainly not, with a few ties, and neither test is borderline."""
    first, second = w["first"], w["second"]
    if w["suitable_test"] == "t":
        reach = [(max(x) - mean) / (mean - min(x) + 1e-9) for x, mean in zip((first, second), w["mean"], strict=True)]
        plain = abs(w["skewness"]) < 0.3 and all(0.7 < ratio < 1.4 for ratio in reach)
        plain = plain and 1.15 * min(w["sd"]) < max(w["sd"]) < 1.6 * min(w["sd"])
    else:
        plain = w["skewness"] > 1.6 and max(first + second) < 12 * min(first + second)
    tied = any(rank % 1 for rank in w["ranks"]) and w["ties"] <= 30
    settled = decisive(w) and decisive(w, "rank_") and min(abs(w["t"]), abs(w["rank_z"])) > 0.5
    return plain and tied and settled and mistakes_stand_apart(w, "t", 0.03) and not _ties_mimic_a_correction(w)


def _ties_mimic_a_correction(w: Working) -> bool:
    """Ties handled wrongly can move the rank sum by a half, just as the continuity correction does."""
    return any(abs(value - w["rank_sum"]) == 0.5 for value in mistaken_values(w, "rank_sum"))


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    q.say(s.study, f"The table gives the results, in {s.unit}." if s.unit else "The table gives the results.")
    has_values = "rank_z" in w.steps
    q.show(_values(w, s) if has_values else summaries(w, s.arms))
    ranked = has_values and q.data.get("ranked")
    q.ask("difference", 1 if ranked else 2, f"Calculate the mean of {s.groups[0]} minus the mean of {s.groups[1]}.")
    if ranked:
        _both_tests(q)
    else:
        _t_test(q)


def _t_test(q: Sheet) -> None:
    s = q.story
    if q.w.steps["sd"].printed:
        q.ask("sd", 2, f"Calculate the standard deviation of each group ({s.arms[0]} first, {s.arms[1]} second).")
    q.ask("pooled_sd", 2, "Calculate the pooled standard deviation.")
    q.ask("t", 2, "Calculate the two-sample $t$ statistic for this difference.", rules_out=["other_way_round"])
    q.ask("difference_ci", 3, "Calculate a 95% confidence interval for the difference in means.")
    q.choose(
        "assumption",
        1,
        "Which of these does the pooled $t$ test assume?",
        (
            picked(
                q,
                "The values in each population are roughly normal, with one variance.",
                "The values in each population are roughly normal, and the two variances are equal.",
            ),
            "The test also needs independent observations. With large groups, normality matters little.",
        ),
        equal_sizes=("The groups are of the same size, or very nearly so.", "The formula allows for any two sizes."),
        paired=(
            "Each value in one group is matched with a value in the other group.",
            "That is the paired test. Here the two groups are independent.",
        ),
        normal_overall=(
            "The values of both groups, put together, form one normal distribution.",
            "If the means differ, the combined values are not normal. The assumption is made within each group.",
        ),
    )
    _conclude(q, "conclusion", "$t$", f"the mean {s.measure} differs", f"the mean {s.measure} is the same")


def _both_tests(q: Sheet) -> None:
    s = q.story
    q.ask("t", 4, "Calculate the two-sample $t$ statistic for this difference.", rules_out=["other_way_round"])
    test = "For the Wilcoxon rank-sum test, in which the smallest value has rank 1,"
    q.ask("ranks", 2, f"{test} find the rank of each value in {s.groups[0]}.")
    q.ask("rank_sum", 1, f"Find the rank sum of {s.groups[0]}, $W$.")
    q.say(
        "With $n_1$ values in that group and $n_2$ in the other, and no difference between the groups, $W$ has",
        "mean $n_1(n_1 + n_2 + 1)/2$ and, without ties, variance $n_1 n_2 (n_1 + n_2 + 1)/12$.",
    )
    q.ask("rank_z", 2, "Standardise $W$ to give a $z$ statistic, keeping its sign.")
    q.conclude(
        "suitable_test",
        1,
        "Look at the data. Which test is the better choice here, and why?",
        {
            "t": "The $t$ test, because the values look roughly symmetric.",
            "rank_sum": "The rank-sum test, because the values look skewed.",
        },
        smaller_p_value=(
            picked(
                q,
                "Whichever test gives the smaller p-value, as it has more power.",
                "Whichever test gives the smaller p-value.",
            ),
            "Choosing a test by its result raises the chance of a type I error.",
        ),
        ties_bar_t=(
            "The rank-sum test, because some values are tied.",
            "Ties are no trouble to the $t$ test. It is the rank-sum test that has to allow for them.",
        ),
    )
    _conclude(q, "rank_conclusion", "rank-sum", f"{s.measure} tends to differ", f"{s.measure} tends to be the same")


def _conclude(q: Sheet, step: str, test: str, differs: str, same: str) -> None:
    q.conclude(
        step,
        1,
        f"What does the two-sided {test} test show, at the 5% level?",
        {
            "reject": f"There is evidence that {differs} between the groups.",
            "retain": f"There is too little evidence that {differs} between the groups.",
        },
        no_difference=(
            f"There is evidence that {same} in both groups.",
            "A test can only find evidence against the null hypothesis. It cannot show that there is no difference.",
        ),
        probability_of_null=(
            f"The p-value gives the probability that {same} in both groups.",
            "A p-value is worked out assuming no difference, so it cannot be the probability that there is none.",
        ),
    )


def _values(w: Working, story: Story) -> Table:
    rows = [[arm, ", ".join(map(label, w[name]))] for arm, name in zip(story.arms, ("first", "second"), strict=True)]
    return Table(["Group", "Values"], rows)


TYPE = QuestionType(METHOD, "two_samples", draw, write, accept)
