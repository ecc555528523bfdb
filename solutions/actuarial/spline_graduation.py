"""Graduation by cubic splines: joining the pieces, and choosing how many knots to have and where to put them."""

from collections.abc import Callable, Sequence
from functools import partial

from solutions.actuarial.spline_join import JOIN_FIELDS, join
from solutions.errors import DataError
from solutions.working import COUNT, NUMBER, POSITIVE, Field, Method, Outcome, Rows, Working, call
from solutions.working.display import counted, listed

NUMBER_FIELDS = (
    Field("knots", "count", "the number of knots of each spline", "column", optional=True),
    Field("log_likelihood", "number", "its maximised log-likelihood", "column", optional=True, synonyms=("loglik",)),
    Field("ages", "count", "the number of ages fitted", optional=True),
)
_by_age = partial(Field, shape="column", optional=True, table="ages")
PLACE_FIELDS = (
    _by_age("age", "number", "each age at which two graduations are compared"),
    _by_age("exposed", "positive", "the central exposed to risk"),
    _by_age("deaths", "count", "the deaths observed"),
    _by_age("preliminary", "probability", "a preliminary central rate"),
    _by_age("first", "probability", "the central rate of graduation 1"),
    _by_age("second", "probability", "the central rate of graduation 2"),
)
SPLINE = Field(
    "spline",
    "option",
    "natural counts the end knots; cubic only the interior ones",
    default="natural",
    options=("natural", "cubic"),
)
FIELDS = (*NUMBER_FIELDS, SPLINE, *PLACE_FIELDS, *JOIN_FIELDS)
LARGEST = "That is the spline with the largest value. The criterion measures badness, so choose the smallest."


def solve(w: Working) -> None:
    """Work whichever of the three problems the data is for."""
    told = []
    if _any_of(w, JOIN_FIELDS):
        join(w)
        told.append("1 cubic piece")
    if _any_of(w, NUMBER_FIELDS):
        _how_many(w)
        told.append(counted(len(w["knots"]), "spline"))
    if _any_of(w, PLACE_FIELDS):
        _where(w)
        told.append(f"2 graduations at {counted(len(w['age']), 'age')}")
    if not told:
        choices = f"{_names(NUMBER_FIELDS)}; or {_names(PLACE_FIELDS)}; or piece and knot"
        raise DataError("knots", f"is missing. Give {choices}")
    w.summary = ", ".join(told)


def _how_many(w: Working) -> None:
    _require(w, NUMBER_FIELDS)
    natural = w["spline"] == "natural"
    for row, knots in enumerate(w["knots"]):
        if natural and knots < 2:
            raise DataError("knots", "must be 2 or more for a natural spline, counting its end knots", row)
        if knots + 4 * (not natural) > w["ages"]:
            raise DataError("knots", f"gives more parameters than the {counted(w['ages'], 'age')} could fix", row)
    rows = Rows("Spline", range(1, len(w["knots"]) + 1), "spline {}")
    w.given(rows, knots="K_i", log_likelihood=r"\ell_i")
    w.given(ages="n")

    rule = "4*(knots + 1) - 3*knots" + " - 4" * natural
    w.step("parameters", rule, COUNT, "p_i", "the number of free parameters of each spline")
    w.why(
        "$K$ knots make $K + 1$ pieces of four coefficients each. At each knot the value, slope and second derivative "
        "must agree, which fixes three." + " The outer pieces are straight, which fixes two more at each end." * natural
    )
    w.mistake("joins_ignored", "4*(knots + 1)", "That counts every coefficient. The conditions at the knots fix some.")
    if natural:
        w.mistake("ends_ignored", "knots + 4", "A natural spline is also linear beyond each end knot.")
    else:
        w.mistake("taken_as_natural", "knots", "That is the count for a natural spline. Here the ends are free.")
    w.mistake("curvature_free", "parameters + knots", "The second derivatives must agree at each knot as well.")

    w.step("aic", "-2*log_likelihood + 2*parameters", NUMBER, r"\mathrm{AIC}_i", "the AIC of each spline")
    w.why("More knots can follow the deaths more closely, so the AIC charges 2 for each parameter.")
    w.mistake("not_doubled", "-log_likelihood + 2*parameters", "The log-likelihood is multiplied by $-2$.")
    w.mistake("penalty_subtracted", "-2*log_likelihood - 2*parameters", "The charge for parameters is added.")
    _smallest(w, "aic")
    w.step("charge", "log(ages)", POSITIVE.to_places(3), "c", "the BIC's charge for each parameter")
    w.why("The BIC's charge for each parameter grows with the number of observations, which here are the ages.")
    w.mistake("base_ten", "log10(ages)", "That uses the log to base 10. Use the natural log (the ln key).")
    w.step("bic", "-2*log_likelihood + charge*parameters", NUMBER, r"\mathrm{BIC}_i", "the BIC of each spline")
    w.why("Otherwise it is built like the AIC.")
    w.mistake("not_doubled", "-log_likelihood + charge*parameters", "The log-likelihood is multiplied by $-2$.")
    w.mistake("penalty_subtracted", "-2*log_likelihood - charge*parameters", "The charge for parameters is added.")
    _smallest(w, "bic")
    outcomes = {
        "same": Outcome("both criteria choose the same number of knots", "the choice does not hang on the criterion"),
        "fewer": Outcome(
            "the BIC chooses fewer knots", "it favours a smoother curve that follows the data less closely"
        ),
        "more": Outcome("the BIC chooses more knots", "it favours a rougher curve that follows the data more closely"),
    }
    w.decide("comparison", _compared, "how the two choices compare", outcomes)
    w.why(
        "Fewer knots give a smoother curve. With eight ages or more, the BIC charges more for them than the AIC does."
    )


def one_more_knot(w: Working) -> None:
    """Add the log-likelihood at which a spline with one more knot than any of these would tie for the best BIC."""
    title = "the number of free parameters of the new spline"
    w.step("next_parameters", lambda parameters: max(parameters) + 1, COUNT, "p", title)
    w.why("One more knot frees one more parameter than the largest spline has.")
    w.step("best_bic", lambda bic: min(bic), NUMBER, "B", "the BIC to beat")
    w.why("The new spline has to beat the smallest BIC so far.")
    w.mistake("last_for_best", lambda bic: bic[-1], "The new spline must beat the best of them, not just the last.")
    w.step("to_beat", "(charge*next_parameters - best_bic) / 2", NUMBER, r"\ell", "the log-likelihood needed")
    w.why(r"Its BIC is $-2\ell + cp$. Set that equal to the BIC to beat, and solve for $\ell$.")
    w.mistake("not_halved", "2 * to_beat", "The BIC holds twice the log-likelihood, so halve the difference.")
    w.mistake("sign_lost", "-to_beat", "The log-likelihood is multiplied by $-2$, so check the sign.")


def _smallest(w: Working, criterion: str) -> None:
    def picked(best: Callable[..., tuple[float, int]]) -> Callable[[list[float], list[int]], int]:
        return lambda values, knots: best(zip((round(value, 9) for value in values), knots, strict=True))[1]

    name = criterion.upper()
    title = f"the number of knots that the {name} chooses"
    w.step(f"{criterion}_knots", call(picked(min), criterion, "knots"), COUNT, rf"K_{{\mathrm{{{name}}}}}", title)
    w.why(f"Choose the spline with the smallest {name}, or the simpler of two that tie.")
    w.mistake("largest_chosen", call(picked(max), criterion, "knots"), LARGEST)


def _compared(aic_knots: int, bic_knots: int) -> str:
    return "same" if aic_knots == bic_knots else "fewer" if bic_knots < aic_knots else "more"


def _where(w: Working) -> None:
    _require(w, PLACE_FIELDS)
    for row, (exposed, rate) in enumerate(zip(w["exposed"], w["preliminary"], strict=True)):
        if not 1e-15 < exposed * rate < exposed:
            raise DataError("preliminary", "must be above 0 and below 1, or the age would have no variance", row)
    rows = Rows("Age", w["age"], "age {}", "x")
    w.given(rows, exposed="E^c_x", deaths="A_x", preliminary="m'_x", first="m_{1x}", second="m_{2x}")
    w.step("variance", "exposed * preliminary * (1 - preliminary)", POSITIVE, "V_x", "the variance at each age")
    w.why("The variance comes from the preliminary rates, so that every graduation is judged with the same weights.")
    w.mistake("factor_left_out", "exposed * preliminary", "This criterion's variance also has the factor $1 - m'_x$.")
    for number, name in enumerate(("first", "second"), 1):
        whose = f"graduation {number}"
        w.step(
            f"{name}_deviation", f"deaths - exposed * {name}", NUMBER, f"D_{{{number}x}}", f"each deviation of {whose}"
        )
        w.why(f"Subtract the deaths that {whose} expects from the actual deaths.")
        rule = f"{name}_deviation^2 / variance"
        w.step(f"{name}_term", rule, POSITIVE, f"c_{{{number}x}}", f"each term for {whose}")
        w.why("Square each deviation, and divide by the variance.")
        w.mistake("not_weighted", f"{name}_deviation^2", "Divide each squared deviation by its variance.")
        w.mistake("not_squared", f"abs({name}_deviation) / variance", "Square each deviation.")
        w.step(f"{name}_fit", f"sum({name}_term)", POSITIVE, f"S_{number}", f"the criterion for {whose}")
        w.why("Add over the ages.")
    outcomes = {
        "first": Outcome("$S_1$ is the smaller", "graduation 1 fits the deaths better"),
        "second": Outcome("$S_2$ is the smaller", "graduation 2 fits the deaths better"),
    }
    w.decide("better", _better, "the better graduation", outcomes)
    w.why("The criterion measures distance from the data, so the smaller value is the better.")


def _better(first_fit: float, second_fit: float) -> str | None:
    return "first" if first_fit < second_fit - 1e-9 else "second" if second_fit < first_fit - 1e-9 else None


def _any_of(w: Working, fields: Sequence[Field]) -> bool:
    return any(w[field.name] is not None for field in fields)


def _require(w: Working, fields: Sequence[Field]) -> None:
    for field in fields:
        if w[field.name] is None:
            raise DataError(field.name, f"is missing; {_names(fields)} go together")


def _names(fields: Sequence[Field]) -> str:
    return listed([field.name for field in fields])


METHOD = Method(FIELDS, solve)
