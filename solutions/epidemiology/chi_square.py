"""The chi-square test of independence."""

from collections.abc import Sequence

from solutions.blocks import Table
from solutions.errors import DataError
from solutions.shared.contingency import pearson_statistic
from solutions.shared.significance import chi_square_test, degrees_of_freedom
from solutions.working import Field, Method, Rows, Working
from solutions.working.display import counted, label

FIELDS = (
    Field("table", "count", "the observed counts, without totals", "matrix", synonyms=("counts", "observed")),
    Field("row_label", "label", "the name of each row", "column", optional=True, table="rows"),
    Field("column_label", "label", "the name of each column", "column", optional=True, table="columns"),
)


def solve(w: Working) -> None:
    table = w["table"]
    if min(len(table), len(table[0])) < 2:
        raise DataError("table", "needs at least two rows and two columns to show an association")
    down = _labels(w, "row", table)
    across = _labels(w, "column", list(zip(*table, strict=True)))
    w.summary = f"{len(down):,} rows, {len(across):,} columns, {counted(sum(map(sum, table)), 'subject')}"
    w.show(
        "The null hypothesis is that the rows and the columns are independent.", lambda: observed_table(w, totals=False)
    )

    w.constant("row_count", len(down), "r")
    w.constant("column_count", len(across), "k")
    pearson_statistic(w, "table", Rows("", down, across=across))
    degrees_of_freedom(
        w,
        "(row_count - 1) * (column_count - 1)",
        "Once the totals are fixed, the last row and the last column follow from the others.",
        wrong="row_count * column_count - 1",
    )
    w.mistake("cells_for_df", "row_count * column_count", "That counts every cell, but the totals fix some of them.")
    chi_square_test(w, "chi_square", "df", rejected="the rows and the columns are associated")


def observed_table(w: Working, down: str = "", across: str = "", totals: bool = True) -> Table:
    """The counts, under the names of the two variables if there are any."""
    rows = w.steps["table"].rows
    assert rows
    width = len(rows.across) + 1 + totals
    lines = [[name, *counts, sum(counts)] for name, counts in zip(rows.labels, w["table"], strict=True)]
    *body, footer = ([label(x) for x in line[:width]] for line in [*lines, ["Total", *w["column_total"], w["total"]]])
    spans = [("", 1), (across, len(rows.across)), ("", 1)][: 2 + totals] if across else []
    return Table([down, *rows.across, "Total"][:width], body, [footer] * totals, spans)


def _labels(w: Working, kind: str, lines: Sequence[Sequence[int]]) -> list[str]:
    labels: list[str] = w[f"{kind}_label"] or [f"{kind.title()} {i + 1}" for i in range(len(lines))]
    if len(labels) != len(lines):
        cause = f"has {counted(len(labels), 'name')}, but the table has {counted(len(lines), kind)}"
        raise DataError(f"{kind}_label", cause)
    if empty := [number for number, line in enumerate(lines, 1) if not any(line)]:
        raise DataError("table", f"{kind} {empty[0]} has nobody in it, so its expected counts are 0; leave it out")
    return labels


METHOD = Method(FIELDS, solve)
