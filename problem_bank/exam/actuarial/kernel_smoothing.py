"""Smooth with two bandwidths and at the end of the ages, and criticise the method."""

from problem_bank.exam.schemes import any_of
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.actuarial.kernel_smoothing import smooth_at_edge
from solutions.working.display import fixed, label


def write(q: ExamSheet) -> None:
    w = q.w
    q.add_steps(smooth_at_edge)
    at = f"age {label(w['at'])}"
    q.task(
        {"weight": 3, "smoothed": 2},
        f"Calculate the weight of each crude rate, and the smoothed rate at {at} in the units of the table.",
        names={"weight": "the weights", "smoothed": "the smoothed rate"},
    )
    if q.asked("other_smoothed"):
        prompt = f"Calculate the smoothed rate at {at} with a bandwidth of {fixed(w['other_bandwidth'])} instead."
        q.task({"other_smoothed": 3}, prompt, names={"other_smoothed": "the smoothed rate"})
        _bandwidths(q)
    edge, question, bias = f"age {label(w['edge'])}", "Give one weakness", []
    if sum(height > 0 for height in w["edge_kernel_value"]) > w["x"].count(w["edge"]):
        prompt = (
            f"Now centre the kernel on {edge}, with a bandwidth of {fixed(w['bandwidth'])}. Find the smoothed rate."
        )
        q.task({"edge_smoothed": 3}, prompt, names={"edge_smoothed": "the smoothed rate"})
        question = (
            f"Suppose that the true rates rise steadily with age. Explain why the smoothed rate at {edge} is likely to "
            "be biased, and in which direction. Give one other weakness"
        )
        bias = _edge_bias(q, edge)
    q.comment(
        "criticism",
        f"{question} of this way of graduating mortality.",
        *bias,
        *any_of(
            "weakness",
            (
                "the weights ignore the exposure",
                "the bandwidth and the kernel are matters of judgement",
                "averaging flattens real features, and is biased where the true rates curve",
                "it gives no formula, so the rates cannot be carried beyond the data",
                *["it is biased at the youngest and oldest ages"] * (not bias),
            ),
            "The weights depend on distance alone, so a rate from few lives counts as much as one from many.",
        ),
    )


def _edge_bias(q: ExamSheet, edge: str) -> list[Point]:
    others, error = ("younger", "low") if q.w["edge"] == max(q.w["x"]) else ("older", "high")
    return [
        Point(
            f"Cause: at {edge} the kernel has data on one side only.",
            f"At {edge} every other age in the average is {others}, with nothing on the far side to balance it.",
        ),
        Point(
            f"Direction: the {others} ages have {error}er true rates, so the smoothed rate tends to be too {error}.",
            f"Those ages have {error}er true rates, so an estimate such as {q.number('edge_smoothed')} tends to be too",
            f"{error}.",
        ),
    ]


def _bandwidths(q: ExamSheet) -> None:
    results = sorted([(q.w["bandwidth"], "smoothed"), (q.w["other_bandwidth"], "other_smoothed")])
    (narrow, near), (wide, far) = ((fixed(width), q.number(step)) for width, step in results)
    q.comment(
        "bandwidths",
        "Explain how the bandwidth accounts for your two results, and what must be balanced in choosing it.",
        Point(
            f"The wider bandwidth, {wide}, gives more of the weight to distant ages: hence {far} against {near}.",
            f"A bandwidth of {wide} gives more of the weight to distant ages than one of {narrow} does, which is why",
            f"it gives {far} against {near}.",
        ),
        Point(
            "Trade-off: a wider bandwidth gives a smoother curve (less variance), but a less faithful one (more bias).",
            "A wide bandwidth evens out chance and gives a smooth curve, but can flatten real features. A narrow one",
            "keeps close to the crude rates, noise and all.",
        ),
    )
