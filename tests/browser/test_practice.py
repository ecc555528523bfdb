"""Practice from end to end, by both transports."""

import base64
import json
import sqlite3

import pytest
from click.testing import CliRunner

import tutor
from tests.browser.student import expect
from tutor.commands import cli
from tutor.practice.exam_paper import set_exam
from tutor.progress.database import Database
from tutor.progress.record import Progress

pytestmark = pytest.mark.browser


def test_a_drill_with_a_mistake_survives_a_reload_and_shows_in_a_second_tab(student):
    """67 of the 90 with the disease tested positive, and 50 of the 293 without it."""
    student.open("code=screening:2")
    student.page.keyboard.type("67/117\n")
    student.sees("That uses a predictive value")
    student.press("Hint")
    student.sees("Hint 1 of 3")
    student.enter("67/90")
    student.sees("Correct at the second try")
    student.box.fill("243/2")
    student.page.reload()
    expect(student.box).to_have_value("243/2")
    student.sees("1.5 of 2 marks")
    student.page.get_by_text("Show the working").click()
    student.sees("Answer: 0.744")

    first, student.page = student.page, student.context.new_page()
    student.open("code=kaplan-meier:1")
    student.enter("13, 10, 5, 3, 2")
    student.sees("Correct")
    student.page = first
    student.enter("243/293")
    student.sees("(c)")
    student.press("Progress", "link")
    student.sees("2 questions so far, earning 5.5 out of 6")


def test_a_table_is_filled_in_cell_by_cell_and_its_wrong_cell_is_marked(student):
    """Of 13 patients, 13, 10, 5, 3 and 2 are at risk at the event times."""
    student.open("code=kaplan-meier:1")
    student.page.keyboard.type("13\n10\n6\n3\n2\n")
    wrong = student.page.get_by_role("textbox", name="t = 12")
    expect(wrong).to_have_attribute("aria-invalid", "true")
    expect(wrong).to_be_focused()
    student.press("Check")
    student.sees("has just been marked")
    wrong.fill("5")
    student.page.keyboard.type("\n\n\n")
    student.sees("Correct at the second try")


def test_a_derivation_is_previewed_checked_line_by_line_and_has_its_bad_line_marked(student):
    """The logit is α + βx, and p is wanted."""
    student.open("code=logistic-likelihood:1")
    student.press("square root")
    student.page.keyboard.type("4")
    expect(student.box).to_have_value("√(4)")
    expect(student.page.locator(".preview msqrt")).to_be_visible()
    student.enter(odds := "p/(1 - p) = exp(α + βx)")
    expect(student.page.locator(".status")).not_to_be_empty()
    student.page.keyboard.type("p = (1 + p) exp(α + βx)\n")
    expect(student.page.locator(".script .bad span")).to_have_text("p = (1 + p) exp(α + βx)")
    student.enter(f"{odds}\np = (1 - p) exp(α + βx)\np = exp(α + βx)/(1 + exp(α + βx))")
    student.sees("Correct at the second try")


def test_a_whole_mock_is_sat_across_a_reload_and_marked(student):
    student.open("page=mock")
    student.page.get_by_label("Questions from").select_option(label="Survival analysis")
    student.page.get_by_label("Minutes").fill("40")
    student.press("Start the clock")
    expect(student.page.get_by_role("timer")).to_contain_text("39:")
    student.page.get_by_role("button", name="Pause").wait_for()
    stored = json.loads(_paper(student))["questions"]
    questions = [tutor.question(each["code"]).select(each["parts"]) for each in stored]
    places = [(f"{number}{part.label}", part) for number, q in enumerate(questions, 1) for part in q.parts]
    for place, part in places:
        expect(student.page.locator("[aria-current=step]")).to_have_text(place)
        if place == places[1][0]:
            student.page.reload()
            expect(student.page.get_by_role("button", name="1a, answered")).to_be_visible()
            expect(student.page.get_by_role("timer")).not_to_have_text("40:00")
        student.answer(part)
    student.press("Hand in the paper")
    student.press("Hand in")
    for _ in range(sum(part.takes.by_hand for _, part in places)):
        student.tick_all()
    marks = sum(q.marks for q in questions)
    student.sees(f"Score: {marks:g} out of {marks:g} (100%)")


def _paper(student):
    connection = sqlite3.connect(":memory:")
    connection.deserialize(base64.b64decode(student.ask_engine("standing.download")))
    return connection.execute("SELECT paper FROM exams").fetchone()[0]


def test_the_terminals_file_is_loaded_and_its_mock_runs_out_of_time_and_comes_back(student, tmp_path, monkeypatch):
    exam = set_exam(Progress(Database(tmp_path / "progress.sqlite3")), ["screening:2"], 10, None, None)
    exam.begin(None)
    exam.seconds_used = 592
    exam.save()
    student.open("page=progress")
    student.page.locator("[type=file]").set_input_files(tmp_path / "progress.sqlite3")
    student.sees("Loaded 0 answers")
    student.press("Mock", "link")
    student.press("Carry on", "link")
    student.box.fill("67/90")
    student.sees("Time is up")
    student.sees("Score: 2 out of 12")
    student.press("Progress", "link")
    with student.page.expect_download() as download:
        student.press("Download progress")
    download.value.save_as(tmp_path / "again" / download.value.suggested_filename)
    monkeypatch.setenv("TUTOR_HOME", str(tmp_path / "again"))
    assert json.loads(CliRunner().invoke(cli, ["stats", "--json"]).output)["exams"][0]["score"] == 2


def test_a_written_answer_may_have_paragraphs_and_its_ticks_survive_a_reload(visit, server):
    student = visit(server[0])
    student.open("code=concept:cohort-strengths-weaknesses")
    student.page.keyboard.type("One.\n\nTwo.")
    student.press("Mark it")
    student.page.get_by_role("checkbox").first.check()
    student.page.reload()
    expect(student.page.locator("blockquote")).to_have_text("One.\n\nTwo.")
    student.press("Record my mark")
    student.sees("1 of 5 marks")


def test_a_marked_scheme_keeps_each_point_whole_though_it_holds_maths(visit, server):
    student, q = visit(server[0]), tutor.question("concept:logistic-model-statement")
    student.open(f"code={q.code}")
    student.answer(q.parts[0])
    student.tick_all()
    expect(student.page.locator(".points li")).to_have_count(len(q.parts[0].points))
    expect(student.page.locator(".points li.made")).to_have_count(len(q.parts[0].points))


def test_an_option_that_a_message_suggests_is_a_button(visit, server):
    """Of three at risk one dies, so survival is 2/3."""
    student = visit(server[0])
    student.open("page=solve")
    student.box.fill("time,status\n1,2\n2,1\n3,1")
    student.press("Work the solution")
    student.page.get_by_role("button", name="--code event=2").click()
    student.sees("2/3")


def test_what_is_typed_stays_text(student):
    markup = "<img src=x onerror=alert(1)> $a$"
    student.open("page=solve")
    student.page.get_by_label("Method").select_option("log-rank")
    student.page.get_by_label("Paste a table").fill(f"time,event,group\n1,1,{markup}\n2,1,B\n3,1,{markup}\n4,0,B\n")
    student.press("Work the solution")
    expect(student.page.locator(".solution")).to_contain_text(markup)
    student.press("Practise on it")
    student.sees("your own data")
    expect(student.page.locator(".stem")).to_contain_text(markup)
    assert not student.page.locator("img").count()
    student.open("code=screening:2")
    student.enter(f"{markup}\nanswer = 0.1")
    expect(student.page.locator(".script")).to_contain_text(markup)
    student.open(f"code={markup}")
    student.sees("There is no topic or question type")
    assert not student.page.locator("img").count()


def test_a_session_needs_only_the_keyboard(student):
    keyboard = student.page.keyboard
    student.open("page=drill&what=concepts&count=2")
    for number in (1, 2):
        student.sees(f"Question {number} of 2")
        for _ in range(12):
            if student.page.evaluate("document.activeElement.textContent") == "Solution":
                break
            keyboard.press("Tab")
        keyboard.press("Enter")
        student.sees("Worked solution")
        expect(student.page.locator(".ending .primary")).to_be_focused()
        student.page.wait_for_timeout(800)
        if number == 1:
            keyboard.press("Enter")
    student.sees("Score: 0 out of")
