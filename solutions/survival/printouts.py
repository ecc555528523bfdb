"""Survival output, laid out character for character as R and Stata print it. A question's gaps are shown as `?`."""

import math
from collections.abc import Collection, Mapping, Sequence

from solutions.blocks import Output, pieces
from solutions.survival.sample import Sample
from solutions.working.display import kept_rows

Printout = dict[str, list[str]]
"""The cells of a printed table, column by column."""
Gaps = Collection[tuple[str, int]]
Z = 1.959963984540054
R_HEADINGS = {
    "time": "time", "at_risk": "n.risk", "deaths": "n.event", "survival": "survival", "se": "std.err",
    "lower": "lower 95% CI", "upper": "upper 95% CI",
}  # fmt: skip
STATA_COLUMNS = {
    "time": (6, "", "Time"),
    "at_risk": (9, "Beg.", "Total"),
    "deaths": (7, "", "Fail"),
    "lost": (7, "Net ", "Lost"),
    "survival": (19, "Survivor", "Function"),
    "se": (10, "Std.", "Error"),
    "lower": (11, "", ""),
    "upper": (10, "", ""),
}
"""Each column's width and its two lines of heading. The limits share a heading."""


def survfit_cells(time: Sequence[float], event: Sequence[int]) -> Printout:
    """R lists the event times, with intervals from the log scale."""
    rows, total = [], 0.0
    for t, r, d, _, s in (row for row in Sample(time, event).tallies() if row.deaths):
        total += d / (r * (r - d)) if s else math.nan
        factor = math.exp(Z * math.sqrt(total))
        rows.append((t, r, d, s, s * math.sqrt(total), s / factor, min(s * factor, 1)))
    columns = zip(R_HEADINGS, zip(*rows, strict=True), strict=True)
    return {name: r_column(column, "NaN" if name == "se" else "NA") for name, column in columns}


def sts_cells(time: Sequence[float], event: Sequence[int]) -> Printout:
    """Stata lists every time, with log-log intervals."""
    rows, total = [], 0.0
    for t, r, d, lost, s in Sample(time, event).tallies():
        errors = ["."] * 3
        if 0 < s < 1:
            total += d / (r * (r - d))
            power = math.exp(Z * math.sqrt(total) / -math.log(s))
            errors = [f"{x:.4f}" for x in (s * math.sqrt(total), s**power, s ** (1 / power))]
        rows.append([_stata_time(t), str(r), str(d), str(lost), f"{s:.4f}", *errors])
    return dict(zip(STATA_COLUMNS, map(list, zip(*rows, strict=True)), strict=True))


def survfit(cells: Printout, gaps: Gaps = ()) -> Output:
    table = _r_matrix({R_HEADINGS[name]: column for name, column in _with_gaps(cells, gaps).items()}, cells)
    return Output("\n".join(["Call: survfit(formula = Surv(time, status) ~ 1, data = study)", "", *table]))


def sts_list(cells: Printout, gaps: Gaps = ()) -> Output:
    columns = [[x.rjust(STATA_COLUMNS[name][0]) for x in column] for name, column in _with_gaps(cells, gaps).items()]
    rule = "-" * sum(width for width, _, _ in STATA_COLUMNS.values())
    above = "".join(text.rjust(width) for width, text, _ in STATA_COLUMNS.values()).rstrip()
    below = "".join(text.rjust(width) for width, _, text in STATA_COLUMNS.values()).rstrip()
    below += "[95% Conf. Int.]".rjust(len(rule) - len(below))
    return Output("\n".join([". sts list", "", above, below, rule, *_abridged(columns), rule]))


def survdiff(names: Sequence[str], cells: Printout, test: Sequence[str], gaps: Gaps = ()) -> Output:
    """`test` holds the statistic, the degrees of freedom and the p-value, as printed."""
    labels = ["group=" + "".join(text for _, text in pieces(name)) for name in names]
    call = ["Call:", "survdiff(formula = Surv(time, status) ~ group, data = study)", ""]
    last = " Chisq= {}  on {} degrees of freedom, p= {}".format(*test)
    return Output("\n".join([*call, *_r_matrix(_with_gaps(cells, gaps), cells, labels), "", last]))


def r_column(numbers: Sequence[float], missing: str = "NaN", digits: int = 3) -> list[str]:
    """R gives a column the decimals that show `digits` figures of every number, or exponents if those are shorter."""
    known = {x for x in numbers if x == x}
    parts = [text.split("e") for text in {f"{x:.{digits - 1}e}" for x in known}]
    needs = [(max(len(mantissa.replace(".", "").rstrip("0")), 1) - 1, int(power)) for mantissa, power in parts]
    places = max([0, *(figures - power for figures, power in needs)])
    forms = f".{places}f", f".{max([0, *(figures for figures, _ in needs)])}e"
    form = min(forms, key=lambda form: len(format(max(known, default=0), form)))
    return [format(x, form) if x == x else missing for x in numbers]


def r_p_value(p: float) -> str:
    return "<2e-16" if p < 2.220446e-16 else r_column([p], digits=1)[0]


def _r_matrix(columns: Mapping[str, Sequence[str]], whole: Printout, labels: Sequence[str] = ()) -> list[str]:
    """The widths come from the whole table, so that a gap moves nothing."""
    padded = []
    for (heading, column), full in zip(columns.items(), whole.values(), strict=True):
        width = 1 + max(map(len, (heading, *full)))
        padded.append([cell.rjust(width) for cell in (heading, *column)])
    if labels:
        padded.insert(0, [label.ljust(max(map(len, labels))) for label in ("", *labels)])
    return ["".join(column[0] for column in padded), *_abridged([column[1:] for column in padded])]


def _abridged(columns: Sequence[Sequence[str]]) -> list[str]:
    rows = kept_rows(len(columns[0]))
    return ["   ..." if i is None else "".join(column[i] for column in columns) for i in rows]


def _with_gaps(cells: Printout, gaps: Gaps) -> Printout:
    return {name: ["?" if (name, i) in gaps else x for i, x in enumerate(column)] for name, column in cells.items()}


def _stata_time(time: float) -> str:
    """As many figures as fit in five characters, with no zero before the point."""
    text = f"{time:.{max(4 - len(str(int(time))), 0) if time >= 1 else 4}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text).lstrip("0") or "0"
