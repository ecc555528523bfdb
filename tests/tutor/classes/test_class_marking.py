import csv
import subprocess
import sys
from datetime import datetime

import pytest
from click.testing import CliRunner
from openpyxl import Workbook

from solutions.errors import InputError
from tutor.commands import cli
from tutor.files.spreadsheet import write_csv
from tutor.marking.scheme import scheme_of
from tutor.sets.storing.folder import staging
from tutor.sets.storing.rebuild import rebuilt
from tutor.sets.storing.set_file import read_set

# Nine subjects, with deaths at 1, 2 and 8: r = 9, 8, 2 and S = 8/9, 7/9, 7/18.
PAPER = """
[[question]]
type = "mantel-haenszel"
parts = ["crude_or", "or_mh", "or_mh_ci"]
marks = { crude_or = 2, or_mh = 3, or_mh_ci = 3 }

[[question]]
type = "kaplan-meier"
data = { times = "1, 2, 3+, 4+, 5+, 6+, 7+, 8, 9+", at = 5 }
parts = ["at_risk", "survival", "survival_at"]
marks = { at_risk = 1, survival = 3, survival_at = 1 }

[[question]]
prompt = "Why randomise?"
points = ["Balance.", "No selection bias."]
"""
ROSTER = "id,name\n007,Ada Obi\n012,<b>Ben</b>\n013,Cy Wu\n014,Cy Wu\n"


def run(*arguments):
    result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines(keepends=True)))


def save(path, records):
    write_csv(path, [list(records[0]), *(list(record.values()) for record in records)])


@pytest.fixture
def exam(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "paper.toml").write_text(PAPER, encoding="utf-8")
    (tmp_path / "class.csv").write_text(ROSTER, encoding="utf-8")
    run("worksheet", "--paper", "paper.toml", "--roster", "class.csv", "--seed", 1, "--format", "md", "-o", "exam")
    return tmp_path / "exam"


def mark(exam, text, *options):
    """Mark these answers, and return what was said and the gradebook by paper."""
    (exam.parent / "typed.csv").write_text(text, encoding="utf-8")
    said = run("mark", exam, exam.parent / "typed.csv", *options)
    return said, {row["paper"]: row for row in rows(exam / "marks.csv")}


def test_from_roster_to_marks_the_key_scores_in_full_and_planted_mistakes_are_reported(exam):
    run("key", exam, "--format", "csv")
    run("mark", exam, exam / "key.csv")
    marks = [(row["paper"], row["total"], row["out_of"], row["to_review"]) for row in rows(exam / "marks.csv")]
    assert marks == [(paper, "13", "15", "2") for paper in ("007", "012", "013", "014")]

    key = rows(exam / "key.csv")
    for paper in read_set(exam).papers[:3]:
        [row] = [row for row in key if (row["paper"], row["step"]) == (paper.id, "crude_or")]
        row["answer"] = scheme_of(rebuilt(paper)[0].question.part("crude_or")).mistakes["inverted"].typed
    save(exam / "planted.csv", key)
    run("mark", exam, exam / "planted.csv")
    assert [row["total"] for row in rows(exam / "marks.csv")] == ["12", "12", "12", "13"]
    report = (exam / "report.html").read_text(encoding="utf-8")
    assert "1(a), inverted: 3 of 4 scripts." in report
    assert "Hardest: 1(a) at 62%" in report
    assert "<svg" in report
    page = (exam / "feedback/012-b-Ben-b.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;Ben" in page
    assert "<b>Ben" not in page
    assert "Partly right: 1 out of 2." in page


def test_the_blank_sheet_is_marked_once_it_is_filled_in_and_follows_through(exam):
    with pytest.raises(InputError, match="No answers"):
        run("mark", exam, exam / "answers.xlsx")
    sheet = rows(exam / "answers.csv")
    sheet[0] |= {"2a": "10; 8; 2", "2b": "0.900; 0.788; 0.394", "2c": "0.788"}
    save(exam / "answers.csv", sheet)
    said = run("mark", exam, exam / "answers.csv")
    ada, ben, *_ = rows(exam / "marks.csv")
    assert float(ada["2a"]) < 1
    assert (ada["2b"], ada["2c"], ada["1a"]) == ("3", "1", "0")
    assert (ben["total"], ben["status"]) == ("", "missing")
    assert "missing, with no answers and so no mark (3): 012 (<b>Ben</b>), 013" in said


@pytest.mark.parametrize(
    "text",
    [
        "paper,2c\n7,0.778\n",
        "Paper;Q2(c)\n007;0,778\n",
        "Student ID,X2c\n7.0,7/9\n",
        "name,2c (1 mark)\nada  obi,77.8%\n",
        "paper,question,part,answer\n7,Q2,(c),0.778\n",
        "paper,question,part,answer\n007,2,survival_at,0.778\n",
        "paper,question,part,answer\n7.00E+00,2.00E+00,c,0.778\n",
        "paper,part,answer\n007,2c,0.778\n",
    ],
)
def test_papers_and_parts_are_found_as_people_type_them(exam, text):
    assert mark(exam, text)[1]["007"]["total"] == "1"


def test_unknown_ambiguous_and_repeated_papers_are_reported(exam):
    said, marks = mark(exam, "paper,2c,9z\n99,1,\nCy Wu,1,\n7,0.778,1\n7,0.778,\n12,0.778,\n12,0.5,\n")
    assert "row 2: unknown paper '99'" in said
    assert "row 3: 'Cy Wu' fits 2 papers" in said
    assert "row 5: repeated paper 007 (Ada Obi). The answers agree" in said
    assert "column '9z'" in said
    assert (marks["007"]["2c"], marks["012"]["2c"]) == ("1", "")
    assert rows(exam / "review.csv")[0]["answer"] == "0.778 | 0.5"


@pytest.mark.parametrize("date", ["07-Sep", "Jul-09", "09/07/2026", "2026-07-09", "7月9日", "09. Jul", "46212"])
def test_a_probability_that_became_a_date_is_restored_and_a_ratio_goes_to_review(exam, date):
    said, marks = mark(exam, f"paper,1a,2c\n007,{date},{date}\n")
    assert (marks["007"]["1a"], marks["007"]["2c"]) == ("", "1")
    assert "was read as 7/9" in said
    assert "made this a date" in rows(exam / "review.csv")[0]["reason"]


def test_a_workbook_s_dates_percentages_and_numeric_ids(exam):
    book = Workbook()
    for row in (["paper", "2c"], [7, datetime(2026, 9, 7)], [12, 0.778], [13, datetime(2027, 3, 1)]):
        book.active.append(row)
    book.active["B3"].number_format = "0.0%"
    book.save("typed.xlsx")
    run("mark", exam, "typed.xlsx")
    assert [row["2c"] for row in rows(exam / "marks.csv")] == ["1", "1", "", ""]
    assert "3/27" in rows(exam / "review.csv")[0]["reason"]


def test_a_percentage_stored_as_a_proportion_is_restored(tmp_path):
    run("worksheet", "random-effects:1", "--format", "md", "-o", tmp_path / "s")
    [part] = [p for p in rebuilt(read_set(tmp_path / "s").papers[0])[0].question.parts if p.id == "i_squared"]
    _, marks = mark(tmp_path / "s", f"paper,1{part.label}\n1,{float(part.answer.rstrip('%')) / 100:.4f}\n")
    assert float(marks["1"]["total"]) == part.marks


def test_review_is_filled_in_and_never_lost(exam):
    answers = "paper,2c,3a\n007,=panic(,Balance\n012,0.778,\n"
    _, marks = mark(exam, answers)
    assert (marks["007"]["2c"], marks["007"]["status"], marks["007"]["to_review"]) == ("", "awaiting review", "3")
    unreadable, ada, ben = review = rows(exam / "review.csv")
    assert unreadable["answer"] == "'=panic("
    unreadable |= {"corrected": "7/9", "paper": "7", "answer": "#NAME?"}
    ada |= {"awarded": "1,5", "comment": "Say <why> it costs $5."}
    save(exam / "review.csv", review)
    filled = (exam / "review.csv").read_bytes()

    said, marks = mark(exam, answers + "013,0.778,\n")
    assert (marks["007"]["total"], marks["007"]["status"]) == ("2.5", "marked")
    assert "Say &lt;why&gt; it costs $5." in (exam / "feedback/007-Ada-Obi.html").read_text(encoding="utf-8")
    assert [row["paper"] for row in rows(exam / "review-2.csv")] == ["013"]
    assert "1 answer awaits review in" in said

    save(exam.parent / "mine.csv", [ben | {"awarded": "2"}])
    mark(exam, answers, "--review", "mine.csv")
    (exam.parent / "mine.csv").unlink()
    said, marks = mark(exam, answers.replace("Balance", "Changed"))
    assert (marks["012"]["3a"], marks["007"]["3a"]) == ("2", "")
    assert "review.csv, row 3: not used, because the answer has changed" in said
    assert (exam / "review.csv").read_bytes() == filled


def test_an_added_row_overrules_any_mark_but_not_beyond_the_part_s_marks(exam):
    (exam / "review.csv").write_text("paper,question,part,awarded\n7,2,c,0.5\n", encoding="utf-8")
    assert mark(exam, "paper,2c\n007,0.1\n")[1]["007"]["total"] == "0.5"
    (exam / "review.csv").write_text("paper,question,part,awarded\n7,2,c,3\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"row 2: '3' cannot be awarded\. Give 0 to 1"):
        mark(exam, "paper,2c\n007,0.1\n")


def test_a_whole_class_can_sit_one_paper(exam):
    run("worksheet", "--paper", "paper.toml", "--format", "md", "-o", "one")
    mark(exam.parent / "one", "name,2c\nAda,0.778\nBen,0.2\n")
    assert [(row["name"], row["total"]) for row in rows(exam.parent / "one/marks.csv")] == [("Ada", "1"), ("Ben", "0")]
    assert len(list(exam.parent.glob("one/feedback/*.html"))) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("paper,score\n7,1\n", "no columns of answers"),
        ("1a,1b\n1,2\n", "needs a column headed paper"),
        ("paper,2c\n99,1\n", "No answers.*\n.*unknown paper '99'"),
        ("paper,total,out_of,1a\n7,1,15,1\n", "holds marks, not answers"),
        ("paper,question,part,answer,awarded\n7,1,a,x,1\n", "is a review file"),
    ],
)
def test_the_wrong_file_is_refused(exam, text, message):
    with pytest.raises(InputError, match=message):
        mark(exam, text)
    assert not (exam / "marks.csv").exists()


def test_marking_again_keeps_an_edited_gradebook_and_only_an_edited_one(exam):
    mark(exam, "paper,1a\n007,1.5\n")
    said, _ = mark(exam, "paper,1a\n007,1.5\n012,1.5\n")
    assert "edited" not in said
    assert not list(exam.glob("replaced/*/marks.csv"))
    edited = (exam / "marks.csv").read_bytes() + b"moderated\r\n"
    (exam / "marks.csv").write_bytes(edited)
    said, _ = mark(exam, "paper,1a\n007,1.5\n012,1.5\n")
    (kept,) = exam.glob("replaced/*/marks.csv")
    assert kept.read_bytes() == edited
    assert str(kept) in said


@pytest.mark.parametrize(
    "name", ["Answers.xlsx", "ANSWERS.CSV", "Marks.csv", "Review.csv", "Papers/key.md", "Set.json"]
)
def test_a_key_replaces_none_of_the_sets_files_on_a_disk_that_ignores_case(exam, name):
    with pytest.raises(InputError, match="would spoil the set"):
        run("key", exam, "-o", exam.with_name("EXAM") / name)


def test_files_are_staged_with_ordinary_permissions(exam):
    (exam / "ordinary").mkdir()
    with staging(exam) as stage:
        assert stage.parent.stat().st_mode == (exam / "ordinary").stat().st_mode


def test_accents_survive_a_plain_ascii_locale(environment, tmp_path):
    del environment["PYTHONIOENCODING"]
    environment |= {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    (tmp_path / "class.csv").write_text("name\nZoé\n王芳\n", encoding="utf-8")
    (tmp_path / "typed.csv").write_text("name,1a\nZoé,0.5\n", encoding="utf-8")
    making = ["worksheet", "screening", "--roster", "class.csv", "--format", "md", "--title", "Épreuve", "-o", "é"]
    keying = ["key", "é", "--format", "md"]
    for arguments in (making, keying, [*keying, "--only", "Zoé"], ["mark", "é", "typed.csv"], [*making, "--force"]):
        done = subprocess.run(
            [sys.executable, "-m", "tutor", *arguments], cwd=tmp_path, env=environment, capture_output=True
        )
        assert done.returncode == 0, done.stderr
    assert "Épreuve" in (tmp_path / "é/papers/001-Zoé.md").read_text(encoding="utf-8")
    assert (tmp_path / "é/replaced/1/feedback/001-Zoé.html").is_file()
