"""`tutor solve` on the largest file that it takes, beside R reading and fitting the same."""

import random
import shutil
from collections.abc import Iterator, Sequence
from math import exp
from pathlib import Path
from statistics import median

from benchmarks.report import Figure
from benchmarks.timing import TUTOR, seconds, seconds_and_megabytes
from solutions.fields import MAX_ROWS

IN_R = {
    "cox-fit": ("coxph", "summary(coxph(Surv(time, status) ~ ., d, ties = 'breslow'))"),
    "log-rank": ("survdiff", "survdiff(Surv(time, status) ~ arm, d)"),
}
ROUNDS = 5
Command = Sequence[str | Path]


def measure(folder: Path, unit: float) -> Iterator[Figure]:
    """Times in whole days are heavily tied. Exact ones give a row of working for every event."""
    quarter = _cohort(folder / "quarter.csv", MAX_ROWS // 4, 6)
    files = {"days": _cohort(folder / "days.csv", MAX_ROWS, 0), "exact": _cohort(folder / "exact.csv", MAX_ROWS, 6)}
    for name, (function, call) in IN_R.items():
        solve: Command = [*TUTOR, "solve", name]
        for times, file in files.items() if shutil.which("Rscript") else ():
            in_r = ["Rscript", "-e", f"library(survival); d <- read.csv('{file.as_posix()}'); {call}"]
            printed, as_json = _ratios(in_r, [*solve, file], [*solve, file, "--json"])
            yield Figure(f"{name} on {MAX_ROWS:,} rows over R's {function}, times {times}", printed, 1.5)
            yield Figure("  with --json", as_json, 1.5)
        (growth,) = _ratios([*solve, quarter], [*solve, files["exact"]])
        yield Figure(f"{name} on {MAX_ROWS:,} rows over a quarter of them", growth, 4.4)
        taken, megabytes = seconds_and_megabytes(*solve, files["exact"])
        yield Figure("  its time in units", taken / unit)
        yield Figure("  its peak memory, in MB", megabytes, 1000)


def _ratios(base: Command, *commands: Command) -> list[float]:
    """The commands take turns, so that a busy spell slows them all."""
    rounds = [[seconds(*command) for command in (base, *commands)] for _ in range(ROUNDS)]
    return [median(times[i] / times[0] for times in rounds) for i in range(1, len(commands) + 1)]


def _cohort(path: Path, size: int, places: int) -> Path:
    rng, lines = random.Random(1), ["time,status,arm,age,sex,bmi,score"]
    for _ in range(size):
        arm, sex, age = rng.randrange(2), rng.randrange(2), rng.gauss(60, 10)
        lifetime, censoring = rng.expovariate(exp(0.02 * age + 0.3 * sex - 0.2 * arm - 8)), rng.uniform(0, 3000)
        covariates = f"{arm},{age:.1f},{sex},{rng.gauss(25, 4):.2f},{rng.gauss(0, 1):.4f}"
        lines.append(f"{1 + min(lifetime, censoring):.{places}f},{int(lifetime < censoring)},{covariates}")
    path.write_text("\n".join(lines), encoding="utf-8")
    return path
