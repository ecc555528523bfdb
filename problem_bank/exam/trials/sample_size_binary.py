"""Plan a trial that compares two proportions."""

from problem_bank.exam.sheet import ExamSheet
from problem_bank.exam.trials.sample_size import plan
from problem_bank.trials.sample_size_binary import planned_effect


def write(q: ExamSheet) -> None:
    plan(q, planned_effect(q))
