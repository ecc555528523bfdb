from collections import Counter

import pytest

from problem_bank import catalogue
from solutions.errors import InputError
from tutor.sets.dealing.selection import balanced, balanced_items


def test_named_types_give_one_question_each_in_the_order_given():
    questions = balanced(["mantel-haenszel", "kaplan-meier"], seed=1)
    assert [q.type for q in questions] == ["mantel-haenszel", "kaplan-meier"]


def test_a_seed_gives_the_same_questions_and_another_seed_does_not():
    def codes(seed):
        return [q.code for q in balanced(["kaplan-meier"], count=3, seed=seed)]

    assert codes(1) == codes(1) != codes(2)
    assert len(set(codes(1))) == 3


def test_codes_are_kept_and_never_drawn_again():
    items = balanced_items(["kaplan-meier:42", "mantel-haenszel"], count=3, seed=1)
    assert items[0].question.code == "kaplan-meier:42"
    assert [item.varies for item in items] == [False, True, True]


def test_the_whole_syllabus_visits_every_topic_before_it_repeats_one():
    questions = balanced([], count=8, seed=1)
    calculations = Counter(q.topic for q in questions if q.type != "concept")
    assert calculations == dict.fromkeys(catalogue.topics(), 1)
    assert questions[-1].type == "concept"


@pytest.mark.parametrize("marks", [25, 50])
def test_a_paper_is_made_up_to_its_marks_mostly_from_calculations(marks):
    questions = balanced(["kaplan-meier", "mantel-haenszel", "concepts"], marks=marks, seed=3)
    assert sum(q.marks for q in questions) == marks
    assert sum(q.marks for q in questions if q.type != "concept") > marks / 2


def test_too_few_marks_for_any_question_still_give_one():
    assert [q.type for q in balanced(["mantel-haenszel"], marks=2, seed=1)] == ["mantel-haenszel"]


def test_cards_alone_are_not_repeated():
    assert len({q.code for q in balanced(["concepts"], count=30, seed=1)}) == 30


@pytest.mark.parametrize(
    ("what", "count", "message"),
    [(["kaplan-meier:1", "kaplan-meier:2"], 1, "2 codes"), (["kaplan-meier:1"], 2, "only 1 of the 2")],
)
def test_a_count_that_the_codes_cannot_meet_is_refused(what, count, message):
    with pytest.raises(InputError, match=message):
        balanced(what, count=count, seed=1)
