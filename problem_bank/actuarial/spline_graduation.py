"""A spline graduation: completing a natural spline, choosing the number of knots, or choosing their places."""

from itertools import pairwise

from problem_bank.actuarial.spline_fits import UNIT, draw_candidates, draw_piece, draw_rivals
from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.actuarial.graduation_plot import graduation_plot
from solutions.actuarial.spline_graduation import METHOD
from solutions.blocks import Equation, Table
from solutions.fields import Data
from solutions.working import Working
from solutions.working.display import counted, fixed, label, listed, number_latex, number_markup


def draw(rng: Draws, story: Story) -> Data:
    return rng.choice([draw_piece, draw_piece, *[draw_candidates] * 5, *[draw_rivals] * 3])(rng, story)


def accept(w: Working) -> bool:
    """Each choice is clear, and the AIC finds some of the extra knots worth having."""
    if w["piece"]:
        return bool(w["piece"][1] > 0)
    if w["knots"]:
        margins = (second - best for best, second, *_ in map(sorted, (w["aic"], w["bic"])))
        rising = all(a < b for a, b in pairwise(w["log_likelihood"]))
        return rising and min(margins) > 0.3 and w["knots"][0] < w["aic_knots"]
    return bool(abs(w["first_fit"] - w["second_fit"]) > 0.8 and max(w["first_fit"], w["second_fit"]) < 20)


def write(q: Sheet) -> None:
    s = q.story
    q.say(f"{s.body} is graduating the mortality of {s.people} by cubic splines, for {s.use}.")
    if q.w["piece"]:
        _ask_for_the_next_piece(q)
    if q.w["knots"]:
        _ask_how_many(q)
    if q.w["age"]:
        _ask_where(q)


def _ask_for_the_next_piece(q: Sheet) -> None:
    w, origin = q.w, q.data.get("origin")
    knot, last = (number_latex(fixed(w[name] or 0)) for name in ("knot", "last_knot"))
    if isinstance(origin, int):
        q.say(
            f"The death rate per 1,000 at age $x$ is $f(t)$, where $t = (x - {origin})/{UNIT}$.",
            f"It is a natural spline with knots at $t = 0$, ${knot}$ and ${last}$. Between the first two,",
        )
    else:
        ending = f" The spline is natural, and its only later knot is at $t = {last}$." * (w["last_knot"] is not None)
        q.say(f"There is a knot at $t = {knot}$.{ending} The piece that ends at the knot $t = {knot}$ is")
    terms = zip(w["piece"], ("", "t", "t^2", "t^3"), strict=True)
    cubic = " + ".join(f"{number_latex(fixed(a))} {power}" for a, power in terms if a) or "0"
    shifted = f"(t - {knot})".replace("- -", "+ ")
    q.show(Equation("f(t)", [cubic.replace("+ -", "- ")]))
    q.say("The next piece is")
    q.show(Equation("f(t)", [f"b_0 + b_1{shifted} + b_2{shifted}^2 + b_3{shifted}^3"]))
    q.ask("b0", 1, "Find $b_0$.")
    q.ask("b1", 2, "Find $b_1$.")
    q.ask("b2", 2, "Find $b_2$.")
    if "b3" in w.steps:
        q.ask("b3", 2, "Use the fact that the spline is natural to find $b_3$.")
    if "beyond" in w.steps:
        q.ask("beyond", 3, f"Find {beyond_the_knots(q)}.")
    q.choose(
        "more_knots",
        1,
        f"What would adding many more knots do to the graduated rates for {q.story.people}?",
        (
            "They would follow the crude rates more closely, chance and all.",
            "Each knot frees one more parameter, which buys closeness to the data at the cost of smoothness.",
        ),
        smoother=(
            "They would be smoother, as each knot adds three more conditions.",
            "Each knot adds three conditions but four coefficients, so the curve is freer than before.",
        ),
        corners=(
            "They would have a sharp corner at each of the new knots.",
            "However many knots there are, the slope and the second derivative are continuous at each.",
        ),
        always_better=(
            "They would be sure to lie nearer to the true rates at all ages.",
            "They would lie nearer to the crude rates, which differ from the true ones by chance.",
        ),
    )


def beyond_the_knots(q: Sheet) -> str:
    """What the step `beyond` is, in the story's terms."""
    if isinstance(origin := q.data.get("origin"), int):
        return f"the rate per 1,000 at age {fixed(origin + UNIT * q.w['at'])}"
    return f"$f({number_latex(fixed(q.w['at']))})$"


def _ask_how_many(q: Sheet) -> None:
    w = q.w
    kind = (
        "Each is a natural cubic spline, and its count of knots includes the two end knots."
        if w["spline"] == "natural"
        else "Each is a cubic spline with no conditions at its ends, and only its interior knots are counted."
    )
    q.say(f"These splines for the log rate were fitted by maximum likelihood at {counted(w['ages'], 'age')}.", kind)
    if "picture" in q.data:
        ages, crude, fewest, most = q.data["picture"]
        curves = {counted(w["knots"][i], "knot"): (ages, rates) for i, rates in ((0, fewest), (-1, most))}
        q.show(graduation_plot((ages, crude), curves))
    places = 2 if all(value == round(value, 2) for value in w["log_likelihood"]) else None
    fits = enumerate(zip(w["knots"], w["log_likelihood"], strict=True), 1)
    rows = [[str(i), str(knots), number_markup(fixed(value, places))] for i, (knots, value) in fits]
    q.show(Table(["Spline", "Knots", "Log-likelihood"], rows))
    q.ask("parameters", 2, "How many free parameters does each spline have?")
    q.ask("aic", 2, "Calculate the AIC of each.")
    q.ask("aic_knots", 1, "How many knots does the AIC choose?")
    q.ask("bic", 2, "Calculate the BIC of each, taking each age as one observation.")
    q.ask("bic_knots", 1, "How many knots does the BIC choose?")
    q.conclude(
        "comparison",
        1,
        f"Beside the AIC's choice, what curve does the BIC give for {q.story.people}?",
        {
            "same": "The very same curve, so here the choice of criterion does not matter.",
            "fewer": "A smoother curve, which keeps less closely to the crude rates.",
            "more": "A rougher curve, which keeps more closely to the crude rates.",
        },
        no_trade_off=(
            "A smoother curve, which also keeps more closely to the crude rates.",
            "Smoothness and closeness to the data pull against each other. Taking out knots gives up closeness.",
        ),
    )


def _ask_where(q: Sheet) -> None:
    w = q.w
    placed = [listed(list(map(str, knots))) for knots in q.data.get("placed", ())]
    q.say(
        "Two graduations have the same number of knots, in different places.",
        f"Graduation 1 has its interior knots at ages {placed[0]}, and graduation 2 at {placed[1]}." if placed else "",
        "They are to be compared, over the ages in the table only, by the criterion",
    )
    q.show(Equation("S", [r"\sum_x \frac{(A_x - E^c_x m_x)^2}{E^c_x m'_x (1 - m'_x)}"]))
    q.say(
        "Here $A_x$ is the number of deaths, $E^c_x$ the central exposed to risk, $m'_x$ a preliminary rate, and $m_x$ "
        "the graduated rate: $m_{1x}$ or $m_{2x}$."
    )
    rates = ("preliminary", "first", "second")
    places = 4 if all(rate == round(rate, 4) for name in rates for rate in w[name]) else None
    rows = [
        [label(age), fixed(w["exposed"][i]), fixed(w["deaths"][i]), *(fixed(w[name][i], places) for name in rates)]
        for i, age in enumerate(w["age"])
    ]
    q.show(Table(["Age", "$E^c_x$", "$A_x$", "$m'_x$", "$m_{1x}$", "$m_{2x}$"], rows))
    q.ask("variance", 2, "Calculate the denominator at each age.")
    q.ask("first_fit", 3, "Calculate $S$ for graduation 1.")
    q.ask("second_fit", 2, "Calculate $S$ for graduation 2.")
    q.choose(
        "number_of_knots",
        1,
        "Why is $S$ alone a poor way to decide how many knots to have?",
        (
            "Extra knots tend to lower it, even if they fit noise.",
            "It measures closeness alone. The AIC and the BIC add a charge for each parameter.",
        ),
        rises_with_knots=(
            "Extra knots tend to raise it, even when they follow real features.",
            "A spline with extra knots can do all that the simpler one can, so its best fit is at least as close.",
        ),
        unweighted=(
            "It takes no account of how much data there is at each age.",
            "It does: each squared deviation is divided by its variance.",
        ),
        cancelling=(
            "Its positive and negative deviations tend to cancel each other.",
            "The deviations are squared, so they cannot cancel.",
        ),
    )
    texts = {
        name: f"Graduation {number}, whose rates keep closer to the deaths at these ages."
        for number, name in enumerate(("first", "second"), 1)
    }
    q.conclude(
        "better",
        1,
        f"Which graduation does the criterion favour for {q.story.people}, and why?",
        texts,
        not_comparable=(
            "Neither, as it cannot compare splines whose knots are not the same.",
            "Both are measured against the same deaths with the same weights, so their values can be compared.",
        ),
        largest_chosen=(
            "Whichever has the larger $S$, as that one accounts for more.",
            "The criterion measures distance from the data, so a larger value is worse.",
        ),
    )


TYPE = QuestionType(METHOD, "mortality_experience", draw, write, accept)
