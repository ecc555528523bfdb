"""The class report, as blocks: the spread of marks, how hard each part proved, and the commonest mistakes."""

import statistics
from collections import Counter
from collections.abc import Sequence

from solutions.blocks import Block, Heading, Items, Table, Text, literal
from solutions.figures import Axis, Plot, Series
from tutor.classes.marking import Result
from tutor.classes.matching import Place
from tutor.marking.scheme import scheme_of
from tutor.questions.marks import figure
from tutor.sets.storing.rebuild import Rebuilt

BANDS = 10
MOST_MISTAKES = 25
HARDEST = 3
FEWEST_FOR_CORRELATION = 5


def class_report(questions: Sequence[Rebuilt], results: Sequence[Result], problems: Sequence[str]) -> list[Block]:
    """`questions` are those of any one paper, and `problems` are plain sentences."""
    out_of = sum(q.question.marks for q in questions)
    blocks = [*_spread(results, out_of), *_difficulty(questions, results), *_mistakes(questions, results)]
    return [*blocks, Heading("To check"), Items([literal(problem) for problem in problems])] if problems else blocks


def _spread(results: Sequence[Result], out_of: float) -> list[Block]:
    totals = sorted(result.total for result in results)
    spread = f"{statistics.stdev(totals):.1f}" if len(totals) > 1 else "–"
    figures = [
        f"{statistics.mean(totals):.1f}",
        spread,
        *map(figure, (totals[0], statistics.median(totals), totals[-1])),
    ]
    blocks: list[Block] = [
        Heading("Marks"),
        Table(
            ["Scripts", "Out of", "Mean", "SD", "Lowest", "Median", "Highest"],
            [[str(len(totals)), figure(out_of), *figures]],
        ),
    ]
    if waiting := sum(bool(outcome.reason) for result in results for outcome in result.outcomes.values()):
        blocks.append(Text(f"Answers awaiting review: {waiting}. Until they are marked, the totals are too low."))
    bands = Counter(min(int(BANDS * total / out_of + 1e-9), BANDS - 1) for total in totals)
    width = 100 // BANDS
    counts = ", ".join(f"{band * width} to {(band + 1) * width}%: {n}" for band, n in sorted(bands.items()))
    bars = Series([(band + 0.5) * width for band in range(BANDS)], [bands[band] for band in range(BANDS)], "bars")
    return [*blocks, Plot([bars], Axis("Mark (%)", (0, 100)), Axis("Scripts"), f"Scripts by mark. {counts}.")]


def _difficulty(questions: Sequence[Rebuilt], results: Sequence[Result]) -> list[Block]:
    blocks: list[Block] = [
        Heading("Difficulty of each part"),
        Text(
            "Facility is the mean share of a part's marks, so a low figure is a hard part. Discrimination is the "
            "correlation of its mark with the rest of the paper. Answers awaiting review are left out of both."
        ),
    ]
    header = ["Part", "Asks for", "Marks", "Blank", "Full marks", "To review", "Facility", "Discrimination"]
    facilities: dict[str, float] = {}
    for q in questions:
        rows = []
        for part in q.question.parts:
            place, name = (q.number, part.id), f"{q.number}({part.label})"
            marked = [result for result in results if not result.outcomes[place].reason]
            marks = [result.outcomes[place].mark for result in marked]
            if marked:
                facilities[name] = statistics.mean(result.outcomes[place].score for result in marked) / part.marks
            counts = (marks.count(None), sum(bool(mark and mark.full) for mark in marks), len(results) - len(marked))
            facility = f"{facilities[name]:.0%}" if marked else "–"
            asks = (part.step and part.step.title) or part.id.replace("_", " ")
            rows.append([name, asks, figure(part.marks), *map(str, counts), facility, _discrimination(marked, place)])
        blocks.append(Table(header, rows, caption=f"Question {q.number}: {q.question.title}"))
    hardest = [name for name in sorted(facilities, key=lambda name: facilities[name])[:HARDEST] if facilities[name] < 1]
    if hardest:
        blocks.insert(1, Text(f"Hardest: {', '.join(f'{name} at {facilities[name]:.0%}' for name in hardest)}."))
    return blocks


def _discrimination(results: Sequence[Result], place: Place) -> str:
    scores = [result.outcomes[place].score for result in results]
    rest = [round(result.total - score, 6) for result, score in zip(results, scores, strict=True)]
    if len(results) < FEWEST_FOR_CORRELATION or len(set(scores)) == 1 or len(set(rest)) == 1:
        return "–"
    return f"{statistics.correlation(scores, rest):.2f}"


def _mistakes(questions: Sequence[Rebuilt], results: Sequence[Result]) -> list[Block]:
    counts: Counter[tuple[Place, str]] = Counter()
    explained: dict[tuple[Place, str], str] = {}
    for result in results:
        for place, outcome in result.outcomes.items():
            if outcome.mark and outcome.mark.mistake:
                counts[place, outcome.mark.mistake] += 1
                explained.setdefault((place, outcome.mark.mistake), outcome.mark.feedback)
    lines = []
    for ((number, part_id), name), count in counts.most_common(MOST_MISTAKES):
        part = questions[number - 1].question.part(part_id)
        explanation = scheme_of(part).explanation(name) or explained[(number, part_id), name]
        called = literal(name.replace("_", " "))
        lines.append(f"{number}({part.label}), {called}: {count} of {len(results)} scripts. {explanation}")
    return [Heading("Commonest mistakes"), Items(lines) if lines else Text("No known mistake was recognised.")]
