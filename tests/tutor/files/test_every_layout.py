"""One drawn study, written in every layout, gives the values that its plain data gives, or is refused.

Each table is also shuffled, and written with a heading that the reader cannot know. Only then may it be refused.
"""

import random
from collections import Counter
from itertools import product
from statistics import mean, stdev
from typing import NamedTuple

import numpy as np
import pytest

import tutor
from solutions.errors import InputError
from tutor.files.data import Reading, read_data
from tutor.files.source import Source


class Person(NamedTuple):
    stratum: str
    exposed: int
    case: int
    time: int
    value: int


class Layout(NamedTuple):
    header: list
    rows: list
    columns: dict = {}  # noqa: RUF012
    in_order: bool = False
    """Its rows and columns cannot be shuffled."""
    above: tuple = ()


STRATA, ARM, FATE, YES = ["North", "South", "West"], ["Placebo", "Treated"], ["alive", "dead"], ["no", "yes"]


def study(rng):
    cells = [cell for cell in product(STRATA, (1, 0), (1, 0)) for _ in range(rng.randint(3, 11))]
    return [Person(*cell, rng.randint(1, 9), rng.randint(1, 7) + cell[1]) for cell in cells]


def count(people, **wanted):
    return sum(all(getattr(person, key) == value for key, value in wanted.items()) for person in people)


def tallied(rows):
    return [[*row, number] for row, number in Counter(map(tuple, rows)).items()]


def survival(people):
    rows = [[p.time, p.case, ARM[p.exposed]] for p in people]
    times, half = sorted({p.time for p in people}), (len(rows) + 1) // 2

    def at(t, arm):
        own = [p for p in people if p.exposed == arm]
        return [sum(p.time >= t for p in own), count(own, time=t, case=1), count(own, time=t, case=0)]

    periods = [[0, t, e, g] if t < 4 else [3, t, e, g] for t, e, g in rows] + [
        [0, 3, 0, g] for t, _, g in rows if t >= 4
    ]
    blocks = [left + right for left, right in zip(rows[:half], [*rows[half:], [""] * 3], strict=False)]
    yield Layout(["time", "status", "arm"], rows)
    yield Layout(["id", "months", "outcome", "group"], [[i + 1, t, FATE[e], g] for i, (t, e, g) in enumerate(rows)])
    yield Layout([], rows, {"time": "1", "event": "2", "group": "3"}, True, ("# time, status and arm, by column",))
    for heading in ("count", "Freq", "n", "Number of patients", "Number"):
        yield Layout(["time", "status", "arm", heading], tallied(rows), in_order=heading == "Number")
    yield Layout(["start", "stop", "event", "arm"], periods)
    yield Layout(["tstart", "tstop", "status", "arm", "freq"], tallied(periods))
    yield Layout(["time", "status", "arm"] * 2, blocks, in_order=True)
    yield Layout(["time", "group", "deaths", "censored"], [[t, ARM[g], *at(t, g)[1:]] for t in times for g in (0, 1)])
    yield Layout(["time", "arm", "n.risk", "n.event"], [[t, ARM[g], *at(t, g)[:2]] for t in times for g in (0, 1)])


def two_groups(people):
    yield from survival(people)
    rows = [[t] for t in sorted({p.time for p in people})]
    for row, arm in product(rows, (1, 0)):
        row += [
            sum(p.time >= row[0] and p.exposed == arm for p in people),
            count(people, time=row[0], case=1, exposed=arm),
        ]
    yield Layout(["time", "n1", "d1", "n2", "d2"], rows)


def crossed(people, by):
    """With or without a first column of strata."""
    lead, keys = (["stratum"], [{"stratum": s} for s in STRATA]) if by else ([], [{}])
    rows = [[*[p.stratum] * by, p.exposed, p.case] for p in people]
    cells = [
        ([*key.values()], [count(people, **key, exposed=x, case=y) for x in (1, 0) for y in (1, 0)]) for key in keys
    ]
    arms = [(name, x, cell[2 - 2 * x : 4 - 2 * x]) for name, cell in cells for x in (0, 1)]
    totals = [[*name, a, a + b, c, c + d] for name, (a, b, c, d) in cells]
    yield Layout([*lead, "exposed", "case"], rows)
    yield Layout(
        [*lead, "exposure", "outcome", "Freq"], tallied([*row[:-2], YES[row[-2]], YES[row[-1]]] for row in rows)
    )
    yield Layout([*lead, "Exposure", "Cases", "Controls"], [[*name, YES[x], *pair] for name, x, pair in arms])
    yield Layout([*lead, "arm", "events", "total"], [[*name, ARM[x], y, y + n] for name, x, (y, n) in arms])
    yield Layout([*lead, "arm", "deaths/n"], [[*name, ARM[x], f"{y}/{y + n}"] for name, x, (y, n) in arms])
    printed = [[*(name if x == 0 else [""] * by), ARM[x], y, n, y + n] for name, x, (y, n) in arms]
    foot = ["Total", *[""] * by, count(people, case=1), count(people, case=0), len(people)]
    yield Layout([*lead, "", "Died", "Survived", "Total"], [*printed, foot], in_order=True)
    for header in ("ai n1i ci n2i", "event.e n.e event.c n.c", "xt nt xc nc", "Drug_MI Drug_N Placebo_MI Placebo_N"):
        yield Layout([*lead, *header.split()], totals)
    yield Layout(
        [*lead, "Treatment", "Control"],
        [[*row[:by], "{}/{}".format(*row[by:]), "{}/{}".format(*row[-2:])] for row in totals],
    )
    yield Layout([*lead, *["Events", "Total"] * 2], totals, {}, True, ("," * by + "Experimental,,Control,",))
    if by:
        sums = ["All", *map(sum, zip(*(cell for _, cell in cells), strict=True))]
        yield Layout([*lead, *"abcd"], [*([*name, *cell] for name, cell in cells), sums])


def grouped(people):
    rows = [[p.case, p.exposed, p.value] for p in people]
    patterns = sorted({(p.exposed, p.value) for p in people})
    pairs = [(x, v, *(count(people, exposed=x, value=v, case=y) for y in (1, 0))) for x, v in patterns]
    yield Layout(["case", "exposed", "dose"], rows)
    yield Layout(["outcome", "exposed", "dose", "count"], tallied(rows))
    yield Layout(["exposed", "dose", "cases", "n"], [[x, v, y, y + n] for x, v, y, n in pairs])
    yield Layout(["exposed", "dose", "ncases", "ncontrols"], [list(pair) for pair in pairs])
    yield Layout(["exposed", "dose", "deaths/total"], [[x, v, f"{y}/{y + n}"] for x, v, y, n in pairs])


def contingency(people):
    rows = [[p.stratum, FATE[p.case]] for p in people]
    table = [[s, *(count(people, stratum=s, case=y) for y in (1, 0))] for s in STRATA]
    yield Layout(["region", "fate"], rows)
    yield Layout(["region", "dead"], [[STRATA.index(p.stratum) + 1, p.case] for p in people])
    yield Layout(
        ["id", "region", "dead"], [[f"P{i}", STRATA.index(p.stratum) + 1, p.case] for i, p in enumerate(people)]
    )
    yield Layout(["Var1", "Var2", "Freq"], tallied(rows))
    yield Layout(["region", "dead", "n"], tallied([STRATA.index(p.stratum) + 1, p.case] for p in people))
    yield Layout(["region", "Y", "N"], table)
    yield Layout(["region", "dead", "alive", "N"], [[*row, sum(row[1:])] for row in table], in_order=True)
    yield Layout(["region", "deaths", "patients"], [[s, y, y + n] for s, y, n in table])


def measured(people):
    rows = [[ARM[p.exposed], p.value] for p in people]
    samples = [[p.value for p in people if p.exposed == x] for x in (1, 0)]
    yield Layout(["arm", "score"], rows)
    yield Layout(["arm", "score", "freq"], tallied(rows))
    yield Layout(["group", "n", "mean", "sd"], [[ARM[1 - i], len(s), mean(s), stdev(s)] for i, s in enumerate(samples)])


def cases(people):
    """For each type: its plain data, the values to compare whatever the order of the rows, and its layouts."""
    columns = dict(zip(Person._fields, zip(*people, strict=True), strict=True))
    times = {"time": columns["time"], "event": columns["case"], "group": columns["exposed"]}
    sides = dict(zip("abcd", product((1, 0), (1, 0)), strict=True))
    strata = {cell: [count(people, stratum=s, exposed=x, case=y) for s in STRATA] for cell, (x, y) in sides.items()}
    whole = {cell: sum(counts) for cell, counts in strata.items()}
    model = {"outcome": columns["case"], "covariates": {"exposed": columns["exposed"], "dose": columns["value"]}}
    table = [[count(people, stratum=s, case=y) for y in (1, 0)] for s in STRATA]
    first, second = ([p.value for p in people if p.exposed == x] for x in (1, 0))
    levels = {"cases": [whole["c"], whole["a"]], "controls": [whole["d"], whole["b"]]}
    return {
        "greenwood": (times, ["survival", "se"], survival(people)),
        "log-rank": (times, ["chi_square", "chi_square_hypergeometric"], two_groups(people)),
        "cox-fit": (times | {"covariates": {"arm": columns["exposed"]}}, ["lrt"], list(survival(people))[:-1]),
        "cohort-risk": (whole, ["risk_ratio"], crossed(people, False)),
        "case-control": (levels, ["odds_ratio"], list(crossed(people, False))[:6]),
        "mantel-haenszel": (strata, ["or_mh"], crossed(people, True)),
        "fixed-effect": (strata, ["pooled_fixed", "q"], crossed(people, True)),
        "logistic-fit": (model, ["odds_ratio", "lrt"], grouped(people)),
        "chi-square": ({"table": table}, ["chi_square", "df"], contingency(people)),
        "two-sample": ({"first": first, "second": second}, ["p_value"], measured(people)),
    }


def written(layout, rng):
    order, rows = list(range(len(layout.rows[0]))), list(layout.rows)
    if not layout.in_order:
        rng.shuffle(order)
        rng.shuffle(rows)
    separator = rng.choice(",;\t")
    lines = [separator.join(str(row[i]) for i in order) for row in [layout.header] * bool(layout.header) + rows]
    return "\n".join([*(line.replace(",", separator) for line in layout.above), *lines])


def values(name, text, layout):
    columns = {key.replace("group", "covariates") if name == "cox-fit" else key: n for key, n in layout.columns.items()}
    columns = {key: n for key, n in columns.items() if key != "group" or name == "log-rank"}
    own = read_data(name, Source("study.csv", text.encode()), None, columns, Reading())
    with own.located():
        return tutor.solve(name, own.data).values


@pytest.mark.parametrize("name", cases(study(random.Random(0))))
@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, 100), marks=pytest.mark.sweep)], ids=["few", "many"])
def test_every_layout_gives_the_same_values(name, seeds):
    for seed in seeds:
        rng = random.Random(seed)
        data, steps, layouts = cases(study(rng))[name]
        plain = tutor.solve(name, data).values
        expected = np.hstack([plain[step] for step in steps])
        for layout in layouts:
            header = list(layout.header)
            if header and not {"patients", "Y"} & set(header):  # without these, the table is truly another
                header[rng.randrange(len(header))] = "zork"
            for each in (layout, layout._replace(header=header)):
                text = written(each, rng)
                try:
                    found = values(name, text, each)
                except InputError as error:
                    assert each is not layout, f"{error}\n{text[:300]}"
                    continue
                assert np.hstack([found[step] for step in steps]) == pytest.approx(expected, nan_ok=True), text[:300]
