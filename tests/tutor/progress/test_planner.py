from collections import Counter
from itertools import pairwise

from problem_bank import catalogue
from tutor.progress.memory import Memory, is_card
from tutor.progress.planner import Planner
from tutor.progress.syllabus import whole_syllabus

DAY = 86_400
SYLLABUS = whole_syllabus()
TYPES = list(catalogue.type_names())


def sit(memories, item, share, now):
    memory = memories.pop(item, Memory(item, SYLLABUS[item]))
    memories[item] = memory.begun(10, now).answered(10 * share, 10, now).reviewed(share, 0, now)


def month(share_of, questions_a_day, sittings_a_day=1):
    memories, asked = {}, []
    for sitting in range(30 * sittings_a_day):
        planner, now = Planner(SYLLABUS), sitting * DAY / sittings_a_day
        for _ in range(questions_a_day // sittings_a_day):
            asked.append(planner.pick(memories, now).item)
            now += 400
            sit(memories, asked[-1], share_of(asked[-1]), now)
    return Counter(asked)


def test_in_a_month_every_type_is_reached_and_weak_types_return_more_often():
    weak = set(TYPES[::6])
    asked = month(lambda item: 0.3 if item in weak else 1, questions_a_day=16)
    assert set(TYPES) <= set(asked)
    mastered = set(TYPES) - weak
    assert sum(asked[t] for t in weak) / len(weak) > 4 * sum(asked[t] for t in mastered) / len(mastered)
    assert sum(asked[t] for t in TYPES) == sum(asked.values()) / 2


def test_a_student_who_fails_everything_still_meets_every_type():
    assert set(TYPES) <= set(month(lambda item: 0, questions_a_day=12, sittings_a_day=3))


def test_due_comes_before_weak_and_weak_before_new():
    memories = {}
    sit(memories, "log-rank", 1, 0)
    sit(memories, "screening", 0.2, 20 * DAY)
    planner = Planner({name: SYLLABUS[name] for name in TYPES})
    picks = [planner.pick(memories, 20 * DAY + 60) for _ in range(3)]
    assert [(p.item, p.reason) for p in picks] == [("log-rank", "due"), ("screening", "weak"), (TYPES[0], "new")]


def test_a_newcomer_gets_each_topic_in_order_with_topics_and_cards_mixed():
    planner = Planner(SYLLABUS)
    items = [planner.pick({}, 0).item for _ in range(2 * len(TYPES))]
    types, cards = items[::2], items[1::2]
    assert all(map(is_card, cards))
    for topic in catalogue.topics():
        assert [name for name in types if SYLLABUS[name] == topic] == list(catalogue.type_names(topic))
    assert all(SYLLABUS[a] != SYLLABUS[b] for a, b in pairwise(types[:40]))
    assert all(SYLLABUS[card] in map(SYLLABUS.get, types[: turn + 1]) for turn, card in enumerate(cards))


def test_a_short_list_is_taken_in_turn():
    planner = Planner({"log-rank": "survival", "greenwood": "survival"})
    assert [planner.pick({}, 0).item for _ in range(4)] == ["log-rank", "greenwood"] * 2
