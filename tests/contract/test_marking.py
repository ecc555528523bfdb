import tutor
from tutor.marking.scheme import scheme_of


def test_model_answers_score_full_marks(sample):
    for q in sample(6, 60):
        for version in (q, q.guided()):
            parts = [part for part in version.parts if part.kind != "written"]
            together = tutor.grade(version, {part.id: part.answer for part in parts})
            for part in parts:
                alone = tutor.grade(version, {part.id: part.answer})[part.id]
                for mark in (alone, together[part.id]):
                    assert (mark.verdict, mark.score) == ("correct", part.marks), (q.code, part.id, part.answer, mark)


def test_each_listed_mistake_is_recognised(sample):
    seen = 0
    for q in sample(4, 40):
        for part in q.parts:
            for name, answer in part.mistakes.items():
                mark = tutor.grade(q, {part.id: answer})[part.id]
                assert (mark.verdict in ("incorrect", "partial"), mark.mistake) == (True, name), (q.code, part.id)
                assert scheme_of(part).explanation(name) in mark.feedback
                seen += 1
    assert seen


def test_nonsense_costs_nothing_and_earns_nothing(sample):
    for q in sample(1, 5):
        marks = tutor.grade(q, {part.id: "@ ((" for part in q.parts})
        assert {(mark.verdict, mark.score) for mark in marks.values()} == {("unreadable", 0)}


def test_absurd_earlier_answers_never_break_later_parts(sample):
    for q in sample(1, 10):
        guided = q.guided()
        for number in ("0", "-1", "1", "0.5", "1e200"):
            shapes = {"interval": f"({number}, 2e200)", "choice": "A", "multi-choice": "A"}
            answers = {p.id: shapes.get(p.kind, "; ".join([number] * (len(p.cells) or 1))) for p in guided.parts}
            assert all(0 <= mark.score <= mark.out_of for mark in tutor.grade(guided, answers).values())
