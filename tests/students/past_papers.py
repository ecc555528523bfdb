"""The data of questions from the 2022 and 2023 papers, set in the exam style."""

import tutor

DATA = {
    "mantel-haenszel": {
        "stratum": ["under 50", "50 and over"], "a": [68, 43], "b": [22, 47], "c": [23, 45], "d": [13, 66],
    },
    "kaplan-meier": {"time": [2, 3, 3, 5, 6, 6, 9, 10, 12, 13], "event": [0, 1, 1, 0, 1, 1, 1, 0, 1, 1], "at": 7},
    "log-rank": {
        "time": [2, 3, 5, 7, 7, 11, 4, 5, 6, 8, 9, 11],
        "event": [1, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 0],
        "group": list("AAAAAABBBBBB"),
    },
}  # fmt: skip


def past_paper(name):
    return tutor.question(name, data=DATA[name], style="exam")
