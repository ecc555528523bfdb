import re
from datetime import date, timedelta
from itertools import islice

import pytest

from problem_bank import catalogue
from tutor.practice.exam_paper import set_exam
from tutor.practice.playlist import playlist
from tutor.progress.course import Course, built_in, set_course, stored_course
from tutor.progress.database import Database, default_path
from tutor.progress.memory import is_card
from tutor.progress.record import Progress
from tutor.progress.syllabus import whole_syllabus
from tutor.questions import expand
from tutor.sets.paper_files.reader import read_paper

SOON = date.today() + timedelta(30)


@pytest.fixture
def progress():
    return Progress(Database(default_path()))


def item_of(code):
    return code if is_card(code) else code.partition(":")[0]


@pytest.mark.parametrize("name", built_in())
def test_a_course_names_only_what_exists_and_holds_the_types_of_its_paper(name):
    course = built_in()[name]
    assert set(expand(course["takes"])) >= {*course["leaves"], *(f"concept:{c}" for c in course["leaves_cards"])}
    types = {
        item_of(source)
        for paper in (name, f"{name}-exam")
        for entry in read_paper(paper).entries
        for source in entry.sources
    }
    assert {kind for kind in types if not is_card(kind)} <= Course((name,)).items


def test_a_medical_student_meets_all_of_their_course_and_nothing_else(run, progress):
    run("course", "Medical", "statistics")
    items, topics = stored_course(progress).items, whole_syllabus()
    assert {topics[item] for item in items} == {"trials", "epidemiology", "regression", "survival"}
    assert {item_of(q.source) for q in islice(playlist([], progress).questions, 2 * len(items))} == items
    assert {q.source for q in islice(playlist(["concepts"], progress).questions, 200)} == set(filter(is_card, items))
    for _ in range(3):
        questions = set_exam(progress, [], 90, None, None, "steps").questions
        assert {item_of(q.code) for q in questions} <= items
        assert len({q.topic for q in questions if q.type != "concept"}) == 4
    assert "graduation-tests:" in run("drill", "graduation-tests")


def test_a_seeded_exam_takes_no_notice_of_the_course(progress):
    before = [q.code for q in set_exam(progress, [], 30, None, 3).questions]
    set_course(progress, ("cox",), SOON)
    assert [q.code for q in set_exam(progress, [], 30, None, 3).questions] == before


def test_progress_outside_the_course_is_kept_but_not_pressed(run, stats):
    run("drill", "mantel-haenszel:1", lines=["0.55"])
    before = stats()
    run("course", "cox", "log-rank")
    now = stats()
    assert [(t["topic"], t["types"]) for t in now["topics"]] == [
        ("survival", 1),
        ("cox", len(catalogue.type_names("cox"))),
    ]
    assert (now["due"], now["weak"], now["answers"], now["items"][0]["in_course"]) == ([], [], 1, False)
    assert "no mistakes" in run("drill", "--mistakes")
    assert "--mistakes" not in run("stats")
    assert "mantel-haenszel:" in run("drill", "epidemiology", "--mistakes")
    run("course", "--clear")
    assert stats() == before


def test_the_course_and_the_date_are_set_and_cleared_apart(run, stats):
    def after(*arguments):
        run("course", *arguments)
        return (course := stats()["course"]) and (course["names"], course["exam_date"])

    assert after() is None
    assert not default_path().exists()
    assert after("--exam-date", f"{SOON.day} {SOON:%b %Y}") == ([], str(SOON))
    assert after("biostatistics,Case_Cohort") == (["biostatistics", "case-cohort"], str(SOON))
    assert re.search(r"in 30 days\. You are on pace.*tutor drill -n \d+", run("stats"), re.S)
    assert "to keep pace" in run()
    assert after("--exam-date", "none") == (["biostatistics", "case-cohort"], None)
    assert after("all") is None


def test_a_new_course_does_not_inherit_a_date_that_has_passed(run, progress):
    set_course(progress, ("cox",), date(2020, 1, 6))
    assert "Your exam was on Monday 6 January 2020" in run("course")
    assert "No exam date" in run("course", "survival")


def test_a_course_grows_with_the_catalogue(progress, monkeypatch):
    set_course(progress, ("actuarial-survival-models",), None)
    monkeypatch.setitem(catalogue._TYPES["cox"], "frailty", "Frailty")
    assert "frailty" in stored_course(progress).items


def test_what_this_release_cannot_make_out_is_passed_over(progress):
    progress.database.write(lambda c: c.execute("INSERT INTO course VALUES (1, 'cox demography', 'soon', 0, 0)"))
    assert stored_course(progress) == Course(("cox",))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["medical-stats"], "Did you mean medical-statistics"),
        (["cox", "log-rnak"], "Did you mean log-rank"),
        (["log-rank:4"], "one question"),
        (["concept:nothing"], "no concept card"),
        ([""], "no course, topic or type"),
        ([","], "no course, topic or type"),
        (["cox", "--clear"], "alone"),
        (["cox", "--exam-date", f"05/06/{SOON.year + 1}"], "could be 6 May"),
        (["--exam-date", f"{SOON.year + 1}-02-30"], "not a date"),
        (["--exam-date", "14 May"], "year in full"),
        (["--exam-date", ""], "not a date"),
        (["--exam-date", date.today() - timedelta(1)], "has passed"),
        (["--exam-date", "9999-12-31"], "Check the year"),
    ],
)
def test_bad_input_changes_nothing(run, arguments, words):
    assert words in run("course", *arguments, status=2)
    assert not default_path().exists()


def test_only_a_first_run_mentions_the_course(run):
    assert "tutor course" not in run("drill", "--seed", 1) + run("drill", "cox")
    assert run(lines=["skip"]).count("tutor course") == 1
    assert "tutor course" not in run()
