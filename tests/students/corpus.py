"""Scripts in students' manner, model-written from the printed questions and model-labelled.

In a file, `@CODE` opens a question. Each line after it gives a part, the share of its marks that the script deserves
(full, some, less than full, or none) and the script, with ¶ for a new line. A `!` after the share records that the
marker is known to disagree.
"""

from pathlib import Path
from typing import NamedTuple


class Script(NamedTuple):
    code: str
    part: str
    share: str
    text: str


def scripts(name: str) -> list[Script]:
    found, code = [], ""
    for line in Path(__file__).with_name(f"{name}.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("@"):
            code = line[1:]
        elif line:
            part, share, text = line.split(" ", 2)
            found.append(Script(code, part, share, text.replace(" ¶ ", "\n")))
    return found


_IN_SYMBOLS = [
    "x = 1\n" * 500,
    "(" * 400 + "t" + ")" * 400,
    "S = " + "d/dt " * 60 + "exp(t^t^t)",
    "S = " + "∫_0^t " * 40 + "t" + " dt" * 40,
    "S = " + "Σ " * 100 + "t",
    "S = " + "H(" * 25 + "t" + ")" * 25,
    "a_0 = t^t\n" + "\n".join(f"a_{k + 1} = a_{k}^a_{k} + a_{k}" for k in range(60)),
    "\n".join(f"S = ∫_0^∞ exp(-u^{k})/(u - t)^2 du" for k in range(1, 70)),
    "\n".join(f"S = log(-{k} - t) + " + "t^γ/(1+t) + " * 8 + "1" for k in range(70)),
    "word " * 1900,
    "S = 9^9^9^9",
]
_IN_NUMBERS = [
    "x = 1\n" * 500,
    "1 + " * 4000,
    "(" * 500,
    "SE = 9^9^9^9\nCI = (9^9^9, 9^9^9^9)",
    "a, b " * 1999,
    "\n".join(f"SE = {k}.37 * 1.{k}9 = 0.{k}11" for k in range(101, 150)),
]
ABSURD = [
    *(Script("hazard-functions:503", "survival", "none", text) for text in _IN_SYMBOLS),
    *(Script("trial-binary:24037", "odds_ratio_ci", "none", text) for text in _IN_NUMBERS),
]
