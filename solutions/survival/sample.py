"""A censored sample, whose rows may enter late and may each stand for several subjects."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import nsmallest
from itertools import compress, repeat
from operator import lt, not_, sub
from typing import NamedTuple

from solutions.errors import DataError
from solutions.shared.frequencies import Counts, Ordered, keep_rows, total, without_empty_rows
from solutions.working import Field, Working
from solutions.working.display import counted, fixed

TIME = Field(
    "time",
    "non-negative",
    "the time of each subject's event or censoring",
    "column",
    synonyms=(
        *("times", "t", "tj", "ti", "survival time", "follow-up", "duration", "futime", "days", "weeks", "months"),
        *("years", "follow-up time", "time to event", "time to death", "时间", "生存时间", "随访时间"),
    ),
    is_time=True,
)
EVENT = Field(
    "event",
    "indicator",
    "1 for an event and 0 for a censored time",
    "column",
    synonyms=(
        *("events", "status", "death", "died", "dead", "failure", "delta", "relapse", "outcome"),
        *("vital status", "event observed", "event indicator", "状态", "结局", "事件", "死亡"),
    ),
)
ENTRY = Field(
    "entry",
    "non-negative",
    "the time after which each row is at risk, for delayed entry or (start, stop] data",
    "column",
    optional=True,
    is_time=True,
)
MOST_LISTED = 60


class Tally(NamedTuple):
    """What happens at one time."""

    time: float
    at_risk: int
    deaths: int
    lost: int
    survival: float


@dataclass(frozen=True)
class Sample:
    """A row is at risk at t if entry < t <= time. So (start, stop] data needs a row for each period, and no more."""

    time: Sequence[float]
    event: Sequence[int]
    entry: Sequence[float] | None = None
    count: Counts = None

    @staticmethod
    def of(w: Working) -> "Sample":
        return Sample(w["time"], w["event"], w.exact.get("entry"), w.exact.get("count"))

    def only(self, rows: Sequence[int]) -> "Sample":
        entry, count = self.entry and [self.entry[i] for i in rows], self.count and [self.count[i] for i in rows]
        return Sample([self.time[i] for i in rows], [self.event[i] for i in rows], entry, count)

    @property
    def size(self) -> int:
        return sum(self.count) if self.count else len(self.time)

    @property
    def events(self) -> int:
        return total(self.event, self.count)

    @property
    def summary(self) -> str:
        size = counted(self.size, "period at risk", "periods at risk") if self.entry else counted(self.size, "subject")
        return f"{size}, {counted(self.events, 'event')}"

    @cached_property
    def deaths(self) -> Counter[float]:
        """The events at each time that has any."""
        return self._tallied(self.event)

    @cached_property
    def event_times(self) -> list[float]:
        return sorted(self.deaths)

    @cached_property
    def exits(self) -> Ordered:
        return Ordered(self.time, self.count)

    @cached_property
    def entries(self) -> Ordered:
        return Ordered(self.entry or [0] * len(self.time), self.count)

    @cached_property
    def censorings(self) -> Ordered:
        censored = list(map(not_, self.event))
        return Ordered(compress(self.time, censored), self.count and compress(self.count, censored))

    def at_risk(self, times: Sequence[float]) -> list[int]:
        entered = self.entries.before(times) if self.entry else repeat(self.size)
        return list(map(sub, entered, self.exits.before(times)))

    def tallies(self) -> list[Tally]:
        """The Kaplan-Meier table with no working shown, and with a row for every time, censored or not."""
        ended, rows, survival = self._tallied([1] * len(self.time)), [], 1.0
        times = sorted(ended)
        for t, at_risk in zip(times, self.at_risk(times), strict=True):
            died = self.deaths.get(t, 0)
            survival *= (at_risk - died) / at_risk
            rows.append(Tally(t, at_risk, died, ended[t] - died, survival))
        return rows

    def listed(self) -> str:
        """In order, as a paper prints them: 2+, 3, 3, 5+. A long list is cut short."""
        columns = self.time, map(not_, self.event), self.entry or repeat(0), self.count or repeat(1)
        items = []
        for time, censored, entry, count in nsmallest(MOST_LISTED, zip(*columns, strict=False)):
            item = fixed(time) + "+" * censored
            items.append((f"({fixed(entry)}, {item}]" if self.entry else item) + f" (×{count:,})" * (count > 1))
        more = len(self.time) - MOST_LISTED
        return ", ".join(items) + (f", and {more:,} more" if more > 0 else "")

    @property
    def notation(self) -> str:
        """Sentences, each with a space before it, on whatever `listed` prints besides times and marks."""
        late = " A period $(a, b]$ is at risk after time $a$, and up to and including time $b$."
        return late * bool(self.entry) + " A × gives the number who have the same record." * bool(self.count)

    def _tallied(self, chosen: Iterable[int]) -> Counter[float]:
        if self.count is None:
            return Counter(compress(self.time, chosen))
        tally: Counter[float] = Counter()
        for time, count in compress(zip(self.time, self.count, strict=True), chosen):
            tally[time] += count
        return tally


def observed_sample(w: Working, *beside: str) -> Sample:
    """Check the entries, and restate the data and the columns `beside` it without the rows that are never at risk."""
    fields = ("time", "event", "entry", *beside)
    if w["entry"] and not any(w["entry"]):
        w.restate("entry", None)
    if w["entry"] and not all(kept := list(map(lt, w["entry"], w["time"]))):
        for row, (entry, time) in enumerate(zip(w["entry"], w["time"], strict=True)):
            if entry > time:
                raise DataError("entry", f"{fixed(entry)} is after this row's time, {fixed(time)}", row)
        if not any(kept):
            raise DataError("entry", "equals the time in every row, so nobody is ever at risk")
        w.show(f"Left out, as in R and Stata: {counted(kept.count(False), 'row')} with no time between entry and exit.")
        keep_rows(w, kept, "count", *fields)
    without_empty_rows(w, *fields)
    return Sample.of(w)
