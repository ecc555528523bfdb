"""Deaths by age, tested against a graduation or a standard table."""

import math

from problem_bank.actuarial.experience import draw_ages, draw_exposures, fitted_rates, mortality, positions
from problem_bank.actuarial.graduation_faults import ask_which_test
from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.actuarial.graduation_tests import METHOD, plot
from solutions.blocks import Table
from solutions.fields import Data
from solutions.shared.significance import decisive
from solutions.working import Working
from solutions.working.display import counted, fixed, label, listed, number_markup, rows_of

CUTS = [-0.7, 0, 0.7]
"""With 21 ages or more, at least five deviations are expected in each interval."""
DEPTH = 8


def draw(rng: Draws, story: Story) -> Data:
    """A formula that is really fitted and may miss a bend, or a standard table that may be out in level or spread."""
    kind = rng.choice(["fitted", "fitted", "standard", "standard", "spread"])
    count = {"fitted": rng.integer(11, 13), "standard": rng.integer(8, 9), "spread": rng.integer(21, 24)}[kind]
    ages, exposed, at = draw_ages(rng, story, count), draw_exposures(rng, story, count), positions(count)
    rates = [mortality(story, age) for age in ages]
    error = (sum(e * q for e, q in zip(exposed, rates, strict=True)) / count) ** -0.5
    if kind == "fitted":
        parameters, size = rng.choice([2, 2, 3]), rng.choice([0, 1, 1, 1]) * rng.uniform(1.2, 2.3)
        shifts = [size * (math.cos(math.pi * u) if parameters == 2 else math.sin(4.5 * u)) for u in at]
    else:
        parameters, level = 0, rng.choice([-1, 0, 1]) * rng.uniform(0.6, 1.3)
        scatter = rng.choice([0, 0, 1.6])
        shifts = [rng.normal(level, scatter) for _ in at]
    truth = [q * math.exp(error * shift) for q, shift in zip(rates, shifts, strict=True)]
    deaths = [rng.binomial(e, q) for e, q in zip(exposed, truth, strict=True)]
    if parameters:
        rates = fitted_rates([[u**power for u in at] for power in range(parameters)], exposed, deaths)
    data = {"age": ages, "exposed": exposed, "deaths": deaths, "q": [round(q, 4) for q in rates]}
    return data | {"parameters": parameters} | ({"cuts": CUTS} if kind == "spread" else {})


def accept(w: Working) -> bool:
    """No sign, interval or verdict hangs on rounding, a wrong denominator shows, and p-values are short sums."""
    if min(w["expected"]) < 5 or min(w["deaths"]) < 1 or not 0.02 < min(map(abs, w["z"])) < max(map(abs, w["z"])) < 5:
        return False
    if w["cuts"]:
        clear = all(abs(z - cut) > 0.006 for z in w["z"] for cut in CUTS) and min(w["z_observed"]) > 0
        return clear and w["sign_z"] != 0 and decisive(w, "z_") and decisive(w, "sign_z_")
    by_deaths = sum(gap**2 / deaths for gap, deaths in zip(w["deviation"], w["deaths"], strict=True))
    if abs(by_deaths / w["chi_square"] - 1) < 0.03 or abs(by_deaths / w["chi_square_binomial"] - 1) < 0.03:
        return False
    if w["parameters"]:
        return decisive(w) and decisive(w, "groups_") and w["positive_groups"] <= 3 and w["groups_p_value"] < 0.9
    return decisive(w) and decisive(w, "cumulative_") and w["sign_p_value"] < 1 and abs(w["cumulative_deviation"]) > 0.3


def write(q: Sheet) -> None:
    w, rates = q.w, rates_tested(q.w)
    introduce(q)
    q.show(plot(w))
    if w["cuts"]:
        show_deviations(q)
        _ask_about_spread(q, rates)
    else:
        show_experience(q, with_expected=True)
        (_ask_about_shape if w["parameters"] else _ask_about_level)(q, rates)


def rates_tested(w: Working) -> str:
    return "the graduated rates" if w["parameters"] else "the standard rates"


def introduce(q: Sheet) -> None:
    w, s = q.w, q.story
    source = (
        f"A formula with {counted(w['parameters'], 'parameter')} was fitted to these data to graduate them."
        if w["parameters"]
        else "The deaths are to be compared with a standard table, which was built from other data."
    )
    q.say(
        f"{s.body} has crude mortality rates for {s.people}, and needs reliable ones for {s.use}.",
        source,
        "Test at the 5% level.",
    )


def show_experience(q: Sheet, *, with_expected: bool) -> None:
    w = q.w
    q.say(f"The table gives the initial exposed to risk $E_x$, the deaths $d_x$ and {rates_tested(w)} $q_x$.")
    rows = rows_of(w.steps["q"])
    columns = zip(rows.labels, w["exposed"], w["deaths"], w["q"], w["expected"], strict=True)
    places = 4 if all(rate == round(rate, 4) for rate in w["q"]) else None
    body = [[label(x), fixed(e), fixed(d), fixed(rate, places), fixed(mean, 3)] for x, e, d, rate, mean in columns]
    header = [rows.heading, "$E_x$", "$d_x$", "$q_x$", *["$E_x q_x$"] * with_expected]
    q.show(Table(header, [row[: len(header)] for row in body]))


def _ask_about_shape(q: Sheet, rates: str) -> None:
    q.ask("chi_square", 3, "Calculate the chi-square statistic for the overall fit.")
    q.ask("df", 1, "How many degrees of freedom does it have?")
    _verdict(q, "conclusion", 1, "the chi-square test", f"{rates} depart from the true mortality")
    q.ask("positive_groups", 1, "How many groups of positive deviations (actual minus expected deaths) are there?")
    prompt = "Find the exact p-value of the grouping of signs test."
    q.ask("groups_p_value", 3, prompt, rules_out=["normal_groups", "corrected_normal_groups"])
    ask_which_test(q)
    _verdict(q, "groups_conclusion", 1, "the grouping of signs test", f"{rates} have the wrong shape")


def _ask_about_level(q: Sheet, rates: str) -> None:
    q.ask("z", 3, "Calculate the standardised deviation (actual minus expected) at each age.")
    q.ask("chi_square", 2, "Calculate the chi-square statistic for the overall fit.")
    _verdict(q, "conclusion", 2, "the chi-square test", f"{rates} depart from the true mortality")
    prompt = "Find the exact two-sided p-value of the signs test."
    q.ask("sign_p_value", 2, prompt, rules_out=["normal", "corrected_normal"])
    q.ask("cumulative_deviation", 2, "Calculate the statistic of the cumulative deviations test, over all the ages.")
    ask_which_test(q)
    _verdict(q, "cumulative_conclusion", 1, "the cumulative deviations test", f"{rates} are at the wrong level overall")


def show_deviations(q: Sheet) -> None:
    w, rows = q.w, rows_of(q.w.steps["z"])
    q.say("These are the standardised deviations, $z_x$, of actual from expected deaths.")
    cells = [[label(x), number_markup(fixed(z, 2))] for x, z in zip(rows.labels, w["z"], strict=True)]
    depth = DEPTH if len(cells) <= 3 * DEPTH else len(cells)
    cells += [["", ""]] * (-len(cells) % depth)
    body = [[text for cell in cells[row::depth] for text in cell] for row in range(depth)]
    q.show(Table([rows.heading, "$z_x$"] * (len(cells) // depth), body))


def _ask_about_spread(q: Sheet, rates: str) -> None:
    w = q.w
    cuts = listed([label(cut) for cut in w["cuts"]])
    q.ask("z_observed", 1, f"Split the line at {cuts}. Count the standardised deviations in each interval.")
    q.ask("z_expected", 2, f"How many would be expected in each interval if {rates} were right?")
    q.ask("z_chi_square", 2, "Calculate the chi-square statistic that compares these counts.")
    _verdict(q, "z_conclusion", 2, "this test", "the deviations depart from the standard normal curve")
    if "sign_z" in w.steps:
        q.ask("sign_z", 2, "Standardise the number of positive deviations, for the normal form of the signs test.")
    else:
        q.ask("sign_p_value", 2, "Find the two-sided p-value of the signs test.")
    ask_which_test(q)
    step = "sign_z_conclusion" if "sign_z" in w.steps else "sign_conclusion"
    _verdict(q, step, 1, "the signs test", f"{rates} tend to err in one direction")


def _verdict(q: Sheet, step: str, marks: int, test: str, fault: str) -> None:
    q.conclude(
        step,
        marks,
        f"What does {test} show, for {q.story.people}?",
        {
            "reject": f"There is significant evidence that {fault}.",
            "retain": f"There is too little evidence that {fault}.",
        },
        proved_right=(
            f"The test has proved it false that {fault}.",
            "A test can fail to find a fault, but it cannot show that there is none.",
        ),
        proved_wrong=(
            f"There is a 95% chance or more that {fault}.",
            "The 5% is the chance of rejecting rates that are right. A test gives no probability that they are wrong.",
        ),
    )


TYPE = QuestionType(METHOD, "mortality_experience", draw, write, accept)
