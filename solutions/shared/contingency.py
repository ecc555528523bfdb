"""Expected counts and Pearson's chi-square statistic for a table of counts."""

from collections.abc import Sequence

from solutions.formula.values import cells as numbers_in
from solutions.shared.software import in_full
from solutions.working import COUNT, POSITIVE, Rows, Working, call

Matrix = list[list[float]]
FOURFOLD = {
    cell: {"exposure": exposure, "outcome": outcome}
    for cell, exposure, outcome in (("a", 1, 1), ("b", 1, 0), ("c", 0, 1), ("d", 0, 0))
}
"""Whom each cell of a two-by-two table counts."""
SMALL_EXPECTED = 5
HALDANE = "That adds 0.5 to each cell, which is Haldane's correction."


def expected_counts(w: Working, table: str, rows: Rows) -> None:
    """Add `row_total`, `column_total`, `total` and `expected`, for the matrix of this name. `rows.across` is needed."""
    w.given(rows, **{table: "O_{ij}"})
    w.step("row_total", call(_row_totals, table), COUNT, "R_i", "each row's total", rows=rows)
    w.why("The expected counts come from the margins. First add along each row of the table.")
    columns = Rows("Column", rows.across, index="j")
    w.step("column_total", call(_column_totals, table), COUNT, "C_j", "each column's total", rows=columns)
    w.why("Then add down each column.")
    w.step("total", "sum(row_total)", COUNT, "N", "the grand total")

    w.hidden("column_total_by_cell", lambda row_total, column_total: [column_total] * len(row_total), COUNT)
    w.amend("column_total_by_cell", symbol="C_j")
    w.step("expected", "row_total * column_total_by_cell / total", POSITIVE, "E_{ij}", "the expected counts", rows=rows)
    w.why("If rows and columns are independent, every row is shared between the columns as the whole table is.")
    w.mistake(
        "equal_shares",
        lambda row_total, column_total: [[total / len(column_total)] * len(column_total) for total in row_total],
        "That shares each row equally between the columns. Share it in proportion to the column totals.",
    )
    w.show(lambda: _small_counts(w["expected"]))


def pearson_statistic(w: Working, table: str, rows: Rows) -> None:
    """Add the steps of `expected_counts`, then `contribution` and `chi_square`."""
    expected_counts(w, table, rows)
    gap = f"({table} - expected)"
    w.step("contribution", f"{gap}^2 / expected", POSITIVE, "X^2_{ij}", "each cell's contribution", rows=rows)
    w.why("Square the gap between each observed and expected count, and divide it by the expected count.")
    w.mistake(
        "divided_by_observed",
        f"{gap}^2 / {table}",
        "That divides each squared gap by the observed count. Divide it by the expected count.",
    )
    w.mistake("not_squared", f"abs{gap} / expected", "Each gap must be squared before it is divided.")
    if len(w[table]) == len(rows.across) == 2:
        w.convention(
            "continuity_correction",
            f"max(abs{gap} - 0.5, 0)^2 / expected",
            "That uses Yates's continuity correction, as R does for a 2×2 table.",
        )
    w.step("chi_square", "sum(contribution)", POSITIVE, "X^2", "the chi-square statistic")
    w.why("The statistic is the sum over every cell of the table.")
    w.mistake("one_row", "sum(contribution[0])", "That adds up the first row only. Every cell contributes.")
    w.convention(
        "likelihood_ratio",
        in_full(f"2 * sum({table} * log(max({table}, 0.5) / expected))"),
        "That is the likelihood-ratio statistic, which is referred to the same distribution as Pearson's.",
    )


def pearson_formula(cells: Sequence[str] = "abcd") -> str:
    """The statistic of a 2×2 table, straight from its cells."""
    a, b, c, d = cells
    return f"(({a}+{b}+{c}+{d}) * ({a}*{d} - {b}*{c})^2 / (({a}+{b}) * ({c}+{d}) * ({a}+{c}) * ({b}+{d})))"


def corrections(w: Working, cells: Sequence[str] = "abcd") -> dict[str, tuple[list[str], str]]:
    """The ways to steady the small counts of a 2×2 table: each one's formulas for the cells, and its note."""
    ways = {"haldane": ([f"({cell} + 0.5)" for cell in cells], HALDANE)}
    if any(0 in numbers_in(w[cell]) for cell in cells):
        note = "That puts 0.5 in place of a zero, as statsmodels does."
        ways["zero_replaced"] = [f"max({cell}, 0.5)" for cell in cells], note
        if isinstance(w[cells[0]], list):
            added = f"max(0.5 - {'*'.join(cells)}, 0)"
            ways["haldane_where_zero"] = [f"({cell} + {added})" for cell in cells], HALDANE
    return ways


def _row_totals(table: Matrix) -> list[float]:
    return list(map(sum, table))


def _column_totals(table: Matrix) -> list[float]:
    return list(map(sum, zip(*table, strict=True)))


def _small_counts(expected: Matrix) -> str | tuple[()]:
    if min(map(min, expected)) >= SMALL_EXPECTED:
        return ()
    return (
        f"At least one expected count is below {SMALL_EXPECTED}, so the chi-square distribution may be a poor guide "
        "here. Merge categories, or use Fisher's exact test."
    )
