"""Output from R or Stata with gaps to fill."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.survival.log_rank import conclude_overall
from problem_bank.survival.samples import closed_sample, grouped_sample, interpret_interval
from problem_bank.times import in_units, moment
from solutions.fields import Data
from solutions.shared.significance import decisive
from solutions.survival import curve_output, survdiff_output
from solutions.survival.greenwood_formula import INTERVALS
from solutions.survival.sample import Sample, Tally
from solutions.survival.survival_output import LAYOUTS, METHOD
from solutions.working import Working
from solutions.working.display import counted, fixed


def draw(rng: Draws, story: Story) -> Data:
    layout, median = rng.choice([*LAYOUTS, "survdiff"]), rng.uniform(*story.median)
    if layout == "survdiff":
        sizes = [rng.integer(30, 60) for _ in range(rng.integer(2, 3))]
        sample = grouped_sample(rng, story, sizes, rng.uniform(1.1, 1.8))
        return {**sample, "layout": layout, "row": rng.integer(1, len(sizes))}
    while True:
        size = rng.integer(13, 18) if layout == "sts" else rng.integer(18, 26)
        sample = closed_sample(rng, size, median, 1.7 * median, loss=0.35)
        rows = [row for row in Sample(sample["time"], sample["event"]).tallies() if layout == "sts" or row.deaths]
        if gaps := _rows_to_hide(rows):
            return {**sample, "layout": layout, "row": rng.choice(gaps) + 1}


def _rows_to_hide(rows: list[Tally]) -> list[int]:
    """Rows that follow some censoring, that no neighbour repeats, and that the median does not hang on."""
    if not (6 <= len(rows) <= 14 and 0 < rows[-1].survival < 0.5) or any(abs(r.survival - 0.5) < 0.01 for r in rows):
        return []
    return [
        i
        for i, (above, row, below) in enumerate(zip(rows, rows[1:], rows[2:], strict=False), 1)
        if 0.95 > above.survival > row.survival > below.survival > 0.5
        and row.survival < 0.8
        and above.at_risk - above.deaths > row.at_risk
    ]


def accept(w: Working) -> bool:
    """For a test, both statistics agree, and one group plainly fares best."""
    if w["program"] != "survdiff":
        return True
    ratios = sorted(o / float(e) for o, e in zip(w["observed"], w["printout"]["Expected"], strict=True))
    same_side = (w["chi_square_by_hand"] > w["critical_value"]) == (w["conclusion"] == "reject")
    tenths = len(w["printout"]["Expected"][0].partition(".")[2]) == 1
    return decisive(w) and same_side and tenths and w["term"] > 0.3 and ratios[1] > 1.15 * ratios[0]


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    program = "Stata" if w["program"] == "sts" else "R"
    q.say(
        s.study.format(counted(len(w["time"]), s.subject, s.subjects)),
        f"The times{in_units(s)} from {s.origin} to {s.event} were analysed in {program}.",
        "Some of the output has been replaced by question marks.",
    )
    (_test if w["program"] == "survdiff" else _curve)(q)


def _curve(q: Sheet) -> None:
    w, s, stata = q.w, q.story, q.w["program"] == "sts"
    hidden = ["survival", "se", "lower", "upper", *["at_risk"] * stata]
    q.show(curve_output.printed(w, [(column, w["position"]) for column in hidden]))
    at, when = fixed(w["reading_time"]), moment(s, w["reading_time"])
    if stata:
        q.ask("at_risk", 1, f"Find the missing Beg. Total at time {at}.")
    else:
        q.ask("censored", 1, censored_between(q))
    q.ask("survival_at", 2, f"Find the missing estimate of survival at time {at}.")
    q.ask("se_at", 3, "Find the missing standard error.")
    name, scale = ("log_log_ci_at", r"\log(-\log S)") if stata else ("log_ci_at", r"\log S")
    q.ask(name, 3, f"Find the missing confidence limits, which are built on ${scale}$.", rules_out=list(INTERVALS))
    q.ask("median", 1, f"Read off the median time to {s.event}{in_units(s, '')}, or write 'not reached'.")
    interpret_interval(q, when)


def censored_between(q: Sheet) -> str:
    w = q.w
    since, at = w["printout"]["time"][w["position"] - 1] if w["position"] else 0, fixed(w["reading_time"])
    return f"How many {q.story.subjects} were censored at or after time {since} but before time {at}?"


def _test(q: Sheet) -> None:
    w, row = q.w, q.w["position"]
    name, term = w["names"][row], survdiff_output.TERM
    q.show(survdiff_output.printed(w, [("Expected", row), (term, row)]))
    q.ask("expected", 2, f"Find the missing Expected count, for group {row + 1} ({name}).")
    q.ask("term", 2, "Find the missing value of $(O - E)^2/E$.")
    q.ask("chi_square_by_hand", 1, r"Find the simpler form of the log-rank statistic, $\sum (O - E)^2/E$.")
    q.ask("df", 1, "Find the missing degrees of freedom.")
    conclude_overall(q, "What do you conclude from R's statistic at the 5% level?", len(w["names"]))
    q.conclude(
        "best",
        1,
        "Whether or not the test is significant, which group had the lowest hazard in this study?",
        {f"group_{g}": f"Group {g} ({name})." for g, name in enumerate(w["names"], 1)},
    )


TYPE = QuestionType(METHOD, "survival", draw, write, accept)
