"""What the two methods of standardisation share: a study population's deaths, by age group."""

from collections.abc import Mapping, Sequence

from solutions.blocks import Table
from solutions.errors import DataError
from solutions.working import Field, Rows, Working
from solutions.working.display import counted

FIELDS = (
    Field("group", "label", "the name of each age group", "column", optional=True, synonyms=("age", "age group")),
    Field("deaths", "count", "deaths in the study population", "column", synonyms=("observed", "events", "cases")),
    Field(
        "population",
        "non-negative",
        "the study population, or its person-years",
        "column",
        synonyms=("study population", "person-years", "pop"),
    ),
)
FEW_DEATHS = 20


def age_groups(w: Working, reference: str, symbol: str, *, total_only: bool = False) -> None:
    """Check the data and give them their symbols, with the column that comes from the reference population."""
    pairs = [(sum(w["deaths"]), sum(w["population"]))] if total_only else zip(w["deaths"], w["population"], strict=True)
    for row, (deaths, population) in enumerate(pairs):
        if deaths > population:
            cause = f"{deaths:,} is more than the population, {population:,}; give that in full, not in thousands"
            raise DataError("deaths", cause, None if total_only else row)
    groups = Rows("Age", w["group"] or [f"Group {i + 1}" for i in range(len(w["deaths"]))])
    w.given(groups, deaths="y_i", population="n_i", **{reference: symbol})
    w.given(None, per="k")
    w.summary = f"{counted(len(groups.labels), 'age group')}, {counted(sum(w['deaths']), 'death')}"
    w.show(f"Rates are per $k$ = {w['per']:,.12g}.")


def age_table(w: Working, headings: Mapping[str, str]) -> Table:
    """These columns of the data, under these headings."""
    groups = w.steps["deaths"].rows
    assert groups
    rows = zip(map(str, groups.labels), *(_to_one_precision(w[name]) for name in headings), strict=True)
    return Table(["Age", *headings.values()], [list(row) for row in rows])


def _to_one_precision(column: Sequence[float]) -> list[str]:
    texts = [f"{x:,.12g}" for x in column]
    if any("e" in text for text in texts):
        return texts
    places = max(len(text.partition(".")[2]) for text in texts)
    return [f"{x:,.{places}f}" for x in column]


def caution_if_few(w: Working) -> None:
    """After an interval that rests on the normal approximation."""
    if not any(w["deaths"]):
        w.show("With no deaths the estimated standard error is 0, and this interval means nothing. Use Poisson limits.")
    elif sum(w["deaths"]) < FEW_DEATHS:
        w.show("With so few deaths the normal approximation is poor, and exact Poisson limits would be better.")
