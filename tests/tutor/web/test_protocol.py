"""The page's protocol, with no browser. Right answers and mistakes are the library's, which other tests check."""

import json
import sqlite3
from base64 import b64decode, b64encode
from contextlib import closing

import pytest

import tutor
from tutor.practice.exam_paper import unfinished_exam
from tutor.progress.database import Database
from tutor.progress.record import Progress
from tutor.web.protocol import Engine


class Page:
    def __init__(self, path, offered=()):
        self.path, self.offered = path, offered
        self.restart()

    def restart(self):
        self.engine = Engine(self.path, self.offered)

    def send(self, do, **fields):
        return json.loads(self.engine.reply(json.dumps({"do": do, **fields})))

    def ask(self, do, **fields):
        reply = self.send(do, **fields)
        assert "error" not in reply, reply
        return reply["result"]

    def drill(self, do, **fields):
        reply = self.ask(f"drills.{do}", **{"journal": getattr(self, "journal", None), **fields})
        self.journal, self.stage = reply["journal"], reply["stage"]
        return [event for step in reply["steps"] for event in step["events"]]

    def give(self, text, name="offer"):
        return {event["event"]: event for event in self.drill("obey", name=name, text=text)}

    @property
    def stored(self):
        return [(row[5], row[6], row[7], row[8]) for row in Progress(Database(self.path)).answers()]


@pytest.fixture
def page(tmp_path):
    return Page(tmp_path / "progress.sqlite3")


def test_a_drill_is_taken_up_by_a_new_engine_and_nothing_is_recorded_twice(page):
    """67 of the 90 with the disease, and 243 of the 293 without it, were classed rightly."""
    events = page.drill("begin", what=["screening:2"])
    events += page.drill("obey", name="offer", text="67/117") + page.drill("obey", name="hint")
    page.restart()
    assert page.drill("show") == events
    page.restart()
    assert page.give("67/90")["Marked"]["verdict"] == "Correct at the second try"
    assert page.give("243/293")["Marked"]["earned"] == "2 of 2 marks"
    assert [row[1:] for row in page.stored] == [
        (1, "67/117", "partial"),
        (2, "67/90", "correct"),
        (1, "243/293", "correct"),
    ]


def test_a_command_whose_reply_was_lost_is_not_carried_out_again(page):
    page.drill("begin", what=["screening:2"])
    first = page.ask("drills.obey", journal=page.journal, name="offer", text="0.1")
    assert page.ask("drills.obey", journal=page.journal, name="offer", text="0.1") == first
    assert len(page.stored) == 1


def test_a_run_of_questions_keeps_its_count_and_score_through_restarts(page):
    page.drill("begin", what=["screening:2", "screening:3", "cohort-risk"], count=3)
    page.give("67/90")
    codes = []
    for number in (2, 3):
        page.restart()
        begun = page.give("", "next")["QuestionBegun"]
        assert (begun["number"], begun["of"]) == (number, 3)
        codes.append(begun["code"])
    page.restart()
    ended = page.give("", "next")["DrillEnded"]
    assert codes[0] == "screening:3" and codes[1].startswith("cohort-risk:")
    assert [q["score"] for q in ended["questions"]] == ["2 out of 2", "not begun", "not begun"]
    page.restart()
    assert page.drill("show")[-1] == ended


def test_a_topics_cards_come_round_again_however_often_the_engine_restarts(tmp_path):
    cards = tuple(tutor.cards()[:2])
    page = Page(tmp_path / "progress.sqlite3", ("trial-binary", *cards))
    codes = [page.drill("begin", what=["trials"], cards=True)[0]["code"]]
    for _ in range(3):
        page.restart()
        codes.append(page.give("", "next")["QuestionBegun"]["code"])
    assert set(codes) == set(cards)


def test_a_repeated_question_is_still_known_for_one_after_a_restart(page):
    answers = [part.answer for part in tutor.question("screening:2").parts]
    page.drill("begin", what=["screening:2"])
    page.give("0.1")
    page.drill("begin", what=["screening:2"])
    for answer in answers:
        page.restart()
        page.give(answer)
    assert page.stage == "over" and page.ask("standing.progress")["types"][0]["style"] == "steps"


def test_unfinished_working_uses_no_try_until_it_is_handed_in_again(page):
    page.drill("begin", what=["screening:2"])
    page.give("67/90"), page.give("243/293")
    assert list(page.give("1 - spec = 0.171")) == ["SentBack"] and len(page.stored) == 2
    assert page.give("1 - spec = 0.171")["Marked"]["tone"] == "some"


def test_ending_a_line_of_a_task_hands_in_only_a_right_answer(page):
    """Alone, the first line looks like a wrong answer."""
    page.drill("begin", what=["kaplan-meier:1:exam"])
    assert page.give("1 2 3 4 5", "line") == {} and not page.stored
    assert page.give(tutor.question("kaplan-meier:1:exam").parts[0].answer, "line")["Marked"]["verdict"] == "Correct"


def test_a_bad_line_is_pointed_out_and_costs_one_try_however_many_lines_follow(page):
    page.drill("begin", what=["logistic-likelihood:1"])
    wrong = "p/(1 - p) = exp(α + βx)\np = (1 + p) exp(α + βx)"
    marked = page.give(wrong, "line")["Marked"]
    assert [line["bad"] for line in marked["lines"]] == [False, True]
    assert list(page.give(wrong + "\n3 = 3", "line")) == ["LineTaken"] and len(page.stored) == 1


def test_a_tables_first_wrong_cell_is_given_and_no_line_is_spoken_of(page):
    """13, 10, 5, 3 and 2 are at risk at the five event times."""
    table = page.drill("begin", what=["kaplan-meier:1"])[-1]["table"]
    assert [len(row) for row in table["rows"]] == [2] * 5
    marked = page.give("1; 2; 30; 4; 7")["Marked"]
    assert marked["cell"] == 1 and "Line" not in marked["feedback"]["html"]
    assert page.give("13; 10; 6; 3; 2")["Marked"]["cell"] == 3


def test_the_working_of_an_open_part_is_not_given(page):
    page.drill("begin", what=["screening:2"])
    assert "not finished" in page.send("drills.working", journal=page.journal, part=0)["error"]
    page.give("67/90")
    assert "0.744" in page.ask("drills.working", journal=page.journal, part=0)["body"]["html"]


@pytest.mark.parametrize("style", ["", ":exam"])
@pytest.mark.parametrize("name", tutor.question_types())
@pytest.mark.sweep
def test_every_type_can_be_answered_in_full(page, name, style):
    q = tutor.question(f"{name}:1{style}")
    asked = page.drill("begin", what=[q.code], ems=16)[-1]
    for part in q.parts:
        blanks = [cell for row in (asked["table"] or {"rows": []})["rows"] for cell in row if "blank" in (cell or {})]
        assert len(blanks) == len(part.cells)
        assert "error" not in page.send("typing_aids.preview", journal=page.journal, text=part.answer)
        events = page.give(part.answer)
        if "SchemeShown" in events:
            ticked = page.drill("obey", name="tick", points=list(range(1, len(part.points) + 1)))
            events = {event["event"]: event for event in ticked}
        asked = events.get("PartAsked")
    assert events["DrillEnded"]["score"].endswith("(100%)")


@pytest.mark.parametrize(
    ("code", "text", "shown", "doubt"),
    [
        ("screening:2", "a = 1\nSE = sqrt(9/4)", ["<msqrt>", "<mn>1.5</mn>"], ""),
        ("screening:2", "sqrt(9/4", [], "never closed"),
        ("screening:2", "0.744", [], ""),
        ("hazard-functions:503", "S = exp(-lambda t^gamma)", ["<mi>λ</mi>", "<mi>γ</mi>"], ""),
        ("hazard-functions:503", "H = 1/2t", ["<mfrac>"], "Brackets are needed"),
    ],
)
def test_a_preview_shows_how_the_last_line_is_read(page, code, text, shown, doubt):
    page.drill("begin", what=[code])
    read = page.ask("typing_aids.preview", journal=page.journal, text=text)
    assert all(piece in read["formulas"][0]["html"] for piece in shown) and bool(read["formulas"]) == bool(shown)
    assert doubt in read["doubt"] and bool(doubt) == bool(read["doubt"]) and not page.stored


def test_a_mock_is_shared_with_another_engine_and_with_the_terminal(page):
    name = page.ask("mocks.begin", what=["screening:2"], minutes=30)
    other = Page(page.path)
    assert [each.ask("mocks.show", id=name)["at"] for each in (page, other)] == [0, 0]
    page.ask("mocks.obey", id=name, name="submit", at=0, text="67/90")
    other.ask("mocks.obey", id=name, name="keep", at=1, text="243/293")
    assert list(unfinished_exam(Progress(Database(page.path)), None).answers.values()) == ["67/90", "243/293"]
    assert page.ask("mocks.obey", id=name, name="finish", at=1)["score"].startswith("4 out of 12")
    assert other.ask("mocks.obey", id=name, name="keep", at=1, text="late")["stage"] == "marked"
    assert [row[2] for row in page.stored if row[2]] == ["67/90", "243/293"]


def test_a_mock_gives_no_marks_or_answers_away(page):
    name = page.ask("mocks.begin", what=["screening:2"], minutes=30)
    page.ask("mocks.show", id=name)
    reply = json.dumps(page.ask("mocks.obey", id=name, name="submit", at=0, text="0.1"))
    assert "0.744" not in reply and "verdict" not in reply


def test_a_site_keeps_to_what_it_offers(tmp_path):
    page = Page(tmp_path / "progress.sqlite3", ("screening", "log-rank:42"))
    page.ask("standing.course", names=[], date="")
    assert [[t["name"] for t in topic["types"]] for topic in page.ask("reference.syllabus")["topics"]] == [
        ["screening"],
        ["log-rank"],
    ]
    assert [each["code"] for each in page.ask("standing.home")["set"]] == ["log-rank:42"]
    codes = [page.drill("begin")[0]["code"], *(page.give("", "next")["QuestionBegun"]["code"] for _ in range(3))]
    assert {code.partition(":")[0] for code in codes} == {"screening", "log-rank"}


def test_pasted_data_is_solved_with_the_options_that_its_messages_ask_for(page):
    """Of three at risk one dies, so survival is 2/3."""
    pasted = {"type": "kaplan-meier", "table": "time\tstatus\n1\t2\n2\t1\n3\t1\n"}
    assert "--code event=" in page.send("own_data.solve", **pasted)["error"]
    assert "2/3" in page.ask("own_data.solve", **pasted, options="—code event=2")["body"]["html"]
    assert "2/3" in page.ask("own_data.solve", type="kaplan-meier", fields={"time": "1, 2+, 3+"})["body"]["html"]
    for options in ("--nonsense", '--set "a', "/etc/passwd", "--help"):
        assert "options" in page.send("own_data.solve", **pasted, options=options)["error"]


def test_labels_in_pasted_data_stay_text(page):
    table = "time,event,group\n1,1,<img src=x>\n2,1,$b$\n3,1,<img src=x>\n4,0,$b$\n"
    reply = json.dumps(page.ask("own_data.solve", type="log-rank", table=table))
    assert "&lt;img src=x&gt;" in reply and "<img" not in reply


def test_a_progress_file_makes_the_round_trip_and_the_one_replaced_is_kept(page, tmp_path):
    page.drill("begin", what=["screening:2"])
    page.give("67/90")
    content, other = page.ask("standing.download"), Page(tmp_path / "other" / "progress.sqlite3")
    other.drill("begin", what=["screening:3"])
    other.give("0.001"), other.give("0.002")
    assert other.ask("standing.inspect", content=content) == {"theirs": 1, "ours": 2}
    kept = other.ask("standing.load", content=content)
    assert other.stored == page.stored and len(Page(tmp_path / kept).stored) == 2


def test_anything_but_a_sound_progress_file_is_refused(page, tmp_path):
    page.drill("begin", what=["screening:2"])
    page.give("67/90")
    sound = b64decode(page.ask("standing.download"))

    def changed(statement, start=sound):
        (path := tmp_path / "changed").write_bytes(start)
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(statement)
        return path.read_bytes()

    files = [b"", b"time,event\n", sound[:5000], changed("CREATE TABLE t (x)", b""), changed("DROP TABLE items")]
    files += [changed("UPDATE items SET due = 'soon'"), changed("PRAGMA user_version = 99")]
    errors = [page.send("standing.load", content=b64encode(file).decode())["error"] for file in files]
    assert all("not a progress file" in error for error in errors[:-1]) and "newer release" in errors[-1]
    assert page.path.read_bytes() == sound


def test_progress_that_cannot_be_saved_is_said_so_and_practice_goes_on(tmp_path):
    (tmp_path / "file").touch()
    page = Page(tmp_path / "file" / "progress.sqlite3")
    begun = page.send("drills.begin", what=["screening:2"])
    reply = page.send("drills.obey", journal=begun["result"]["journal"], name="offer", text="67/90")
    assert "not being saved" in begun["warnings"][0] and "have not been saved" in reply["unsaved"]
    assert reply["result"]["steps"][0]["events"][1]["verdict"] == "Correct"


@pytest.mark.parametrize(
    ("message", "said"),
    [
        ("[", "JSON object"),
        ("[" * 100_000, "JSON object"),
        ('{"do": "os.system"}', "no request"),
        ('{"do": "drills.kept_drill"}', "no request"),
        ('{"do": "drills.begin", "what": "screening"}', "wrong kind"),
        ('{"do": "drills.begin", "what": ["screning:2"]}', "Did you mean screening?"),
        ('{"do": "drills.show", "journal": {"id": "x"}}', "cannot be taken up"),
        ('{"do": "mocks.begin", "paper": "../../pyproject.toml"}', "no built-in paper"),
        ('{"do": "mocks.begin", "minutes": 0}', "from 1 to 600"),
        ('{"do": "mocks.show", "id": "x"}', "not in your progress file"),
        ('{"do": "standing.course", "date": "2001-01-01"}', "has passed"),
        (json.dumps({"do": "drills.obey", "text": "1" * 30_000}), "too long"),
    ],
    ids=range(12),
)
def test_a_bad_request_gets_a_plain_reason(page, message, said):
    error = json.loads(page.engine.reply(message))["error"]
    assert said in error and "tutor list" not in error
