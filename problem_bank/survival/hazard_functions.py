"""From one function of a lifetime distribution to the others, an average, and the shape of the hazard."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.survival.lifetimes import introduce_model, round_above, short, truncated_log_logistic
from problem_bank.times import in_units
from solutions.fields import Data
from solutions.formula.calculus import is_closed
from solutions.survival.hazard_functions import METHOD
from solutions.survival.lifetime import FUNCTIONS

ASKED = {
    "cdf": {"survival": 1, "density": 3, "hazard": 2},
    "survival": {"density": 3, "hazard": 2, "cumulative_hazard": 1},
    "density": {"cdf": 3, "survival": 1, "hazard": 2},
    "hazard": {"cumulative_hazard": 3, "survival": 1, "density": 2},
    "cumulative_hazard": {"survival": 1, "density": 3, "hazard": 2},
}


def draw(rng: Draws, story: Story) -> Data:
    """Exponential, Weibull, Gompertz, log-logistic, Pareto and bounded forms, in symbols or at the story's scale."""
    m, k = rng.uniform(*story.median), rng.integer(2, 4)
    rate, scale, end = short(0.7 / m), short(m, 2), round_above(m * rng.uniform(1.5, 2.5))
    late, square = round_above(3 * m), short(0.7 / m**2)
    forms: dict[tuple[str, str], list[str | tuple[str, int]]] = {
        ("cdf", "median"): [
            *(f"1 - exp(-(lambda*t)^{k})", "1 - exp(-(lambda*t)^gamma)", f"t^2/({round(m) ** 2} + t^2)"),
            *("lambda*t/(1 + lambda*t)", f"1 - exp(-{square}*t^2)", (f"(t/{end})^{min(k, 3)}", end)),
            truncated_log_logistic(m),
        ],
        ("survival", "median"): [
            *(f"1/(1 + (lambda*t)^{k})", f"1/(1 + {short(1 / m**2)}*t^2)", f"(1 + lambda*t)^(-{k})"),
            *("exp(-lambda*(exp(theta*t) - 1))", f"exp(-sqrt(t)/{round((2 * m) ** 0.5)})", (f"sqrt(1 - t/{end})", end)),
        ],
        ("survival", "mean"): [
            *(f"exp(-{rate}*t)", "exp(-t/theta)", f"(1 + t/theta)^(-{k})", f"(1 + t/{short(2 * m)})^(-{k})"),
            *((f"(1 - t/{late})^{k}", late), (f"1 - (t/{end})^2", end)),
        ],
        ("density", "median"): [
            *("lambda*exp(-lambda*t)", f"{k}*lambda*t^{k - 1}*exp(-lambda*t^{k})".replace("t^1", "t")),
            *(f"{scale}/({scale} + t)^2", f"{k}*theta^{k}/(theta + t)^{k + 1}", "2*lambda*t/(1 + lambda*t^2)^2"),
            *((f"2*t/{end}^2", end), (f"2*({late} - t)/{late}^2", late)),
        ],
        ("hazard", "median"): [
            *("lambda*exp(theta*t)", f"{short(0.4 / m)}*exp({short(1 / m)}*t)", f"lambda*t^{k}", "alpha/(1 + t)"),
            *("lambda*gamma*t^(gamma - 1)", f"{short(0.3 / m)} + {short(0.8 / m**2)}*t", (f"{k}/({late} - t)", late)),
            f"2*t/({round(m) ** 2} + t^2)",
        ],
        ("cumulative_hazard", "mean"): [
            *(f"{rate}*t", "sqrt(lambda*t)", f"{k}*log(1 + t/theta)", f"{k}*log(1 + t/{short(2 * m)})"),
            (f"-{k}*log(1 - t/{late})", late),
        ],
    }
    given, find = rng.choice(list(forms))
    form = rng.choice(forms[given, find])
    formula = {"formula": form} if isinstance(form, str) else {"formula": form[0], "upper": form[1]}
    return {"given": given, **formula, "find": find}


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    introduce_model(q)
    for name, marks in ASKED[w["given"]].items():
        symbol, title = FUNCTIONS[name]
        if is_closed(w[name]):
            q.ask(name, marks, f"Derive {title}, ${symbol}$.")
    for average in ("median", "mean"):
        if average in w.steps:
            q.ask(average, 3, f"Find the {average} time to {s.event}{in_units(s, '')}.")
    risk = f"the risk of {s.event} among {s.subjects} who are still {s.free}"
    outcomes = {
        "constant": "stays the same however long it is since " + s.origin,
        "rising": "keeps rising with the time since " + s.origin,
        "falling": "keeps falling with the time since " + s.origin,
        "humped": "rises to a peak, and after that falls away",
        "depends": "may rise or fall, depending on the parameters",
        "dipping": "rises, falls back for a while, and then rises again",
        "bathtub": "falls at first and then rises for good",
        "wavy": "rises and falls several times over",
    }
    offered = [*list(outcomes)[:4], "dipping" if w["upper"] else "depends"]
    shown = {key: f"It {text}." for key, text in outcomes.items() if key in offered or key == w["shape"]}
    q.conclude("shape", 1, f"From the shape of the hazard, how does {risk} change?", shown)


TYPE = QuestionType(METHOD, "survival", draw, write)
