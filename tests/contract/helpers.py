"""What the tests of both styles share."""

import re

from problem_bank.catalogue import load
from solutions.formula.values import cells, shaped_like

RAW = re.compile(r"\\[A-Za-z]|\$|\^\{|_\{|\{\}|\b(None|nan|inf)\b(?! [a-z])|\d\.\d{11}")
TEMPLATED = re.compile(
    r"(?<![\d.,/=<>≤≥] )(?<![\d.,/])\b1 (patient|subject|death|event|year|month|week|day|case|trial|degree|live)s\b"
    r"|\b[Aa] (odds|event|interval|estimate|adult|infant|increase|effect|exposure|outcome|infection)\b"
    r"|\b[Aa]n (risk|patient|ratio|trial|hazard|study)\b|\b(the|a|of|to|in) \4\b(?!\w)(?! [=×+−])|[a-z]\.\.(?!\.)| ,"
)


def degenerate(name, data):
    """The data with a field or two made zero or constant, in part or in whole."""
    fields = [
        f.name for f in load(name).method.fields if data.get(f.name) is not None and not isinstance(data[f.name], dict)
    ]
    numeric = [field for field in fields if type(cells(data[field])[0]) in (int, float)]
    for field in numeric:
        old = cells(data[field])
        for new in ([0] * len(old), [0, *old[1:]], [*old[:-1], 0], [1, *[0] * len(old)], [old[0]] * len(old)):
            yield data | {field: shaped_like(data[field], new)}
        for other in numeric[: numeric.index(field)]:
            yield data | {key: shaped_like(data[key], [0] * len(cells(data[key]))) for key in (field, other)}
