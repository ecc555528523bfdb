"""What follows a paper's last question: the table values that it needs, a formula sheet and statistical tables."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from math import ceil

from solutions import distributions
from solutions.blocks import Block, Equation, Heading, Table, Text
from solutions.working.display import listed
from tutor.questions import Question

_DEGREES = (*range(1, 21), 25, 30, 60, 120)
_MOST_COLUMNS = 8


def table_values(questions: Sequence[Question]) -> list[Block]:
    """The questions' extracts, with those from one table joined so that no value is printed twice."""
    alike: dict[tuple[str, tuple[str | None, ...]], list[Table]] = {}
    for table in (table for q in questions for table in q.quantiles if isinstance(table, Table)):
        alike.setdefault((table.caption, tuple(row[0] for row in table.rows)), []).append(table)
    tables = [table for group in alike.values() for table in _joined(group)]
    return [Heading("Table values"), *tables] if tables else []


def _joined(tables: Sequence[Table]) -> list[Table]:
    """Tables with the same rows, and numbers for headings, as few tables with all their columns."""
    first = tables[0]
    columns = {head: [row[i] for row in t.rows] for t in tables for i, head in enumerate(t.header) if i}
    heads = sorted(columns, key=float)
    width = ceil(len(heads) / ceil(len(heads) / _MOST_COLUMNS))
    return [
        replace(
            first,
            header=[first.header[0], *some],
            rows=[[row[0], *(columns[head][i] for head in some)] for i, row in enumerate(first.rows)],
            spans=[(text, len(some) if text else count) for text, count in first.spans],
        )
        for some in (heads[start : start + width] for start in range(0, len(heads), width))
    ]


def formula_sheet(questions: Sequence[Question]) -> list[Block]:
    """Grouped by question, since a letter may mean different things in different ones."""
    users: dict[tuple[Equation, ...], list[str]] = {}
    for number, q in enumerate(questions, 1):
        if formulas := tuple(dict.fromkeys(replace(formula, right=tuple(formula.right)) for formula in q.formulas)):
            users.setdefault(formulas, []).append(str(number))
    blocks: list[Block] = []
    for formulas, numbers in users.items():
        blocks += [Text(f"For question{'s' * (len(numbers) > 1)} {listed(numbers)}:"), *formulas]
    return [Heading("Formulas"), *blocks] if blocks else []


@cache
def statistical_tables() -> tuple[Block, ...]:
    normal = Table(
        ["$z$", *(f"{hundredths / 100:.2f}" for hundredths in range(10))],
        [
            [f"{tenths / 10:.1f}", *(f"{distributions.normal_cdf(tenths / 10 + j / 100):.4f}"[2:] for j in range(10))]
            for tenths in range(35)
        ],
        caption=r"The standard normal distribution function, $\Phi(z)$, in ten-thousandths: $\Phi(1.96) = 0.9750$",
    )
    chi_square_levels = (0.025, 0.05, 0.9, 0.95, 0.975, 0.99, 0.999)
    return (
        Heading("Statistical tables"),
        normal,
        _quantiles(r"Quantiles of the $\chi^2$ distribution", distributions.chi_square_quantile, chi_square_levels),
        _quantiles("Quantiles of the $t$ distribution", distributions.t_quantile, (0.9, 0.95, 0.975, 0.99, 0.995)),
    )


def _quantiles(caption: str, quantile: Callable[[float, float], float], levels: Sequence[float]) -> Table:
    rows = [[str(df), *(f"{quantile(p, df):.3f}" for p in levels)] for df in _DEGREES]
    return Table(["df", *map(str, levels)], rows, spans=[("", 1), ("Probability below", len(levels))], caption=caption)
