import json
import re
import shutil
import subprocess
import sys

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook
from pypdf import PdfReader

from solutions.errors import InputError
from tutor import question
from tutor.commands import cli
from tutor.sets.printing import binding as printing
from tutor.sets.printing.appendices import formula_sheet, statistical_tables, table_values
from tutor.sets.printing.key_content import full_size
from tutor.sets.storing.set_file import read_set

TYPES = ("kaplan-meier", "mantel-haenszel")
AWKWARD = ["=1+1", "#panic()", "<b>", "50% & $x", "../x"]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def class_set(tmp_path, names, *options):
    (tmp_path / "class.csv").write_text("\n".join(["name", *names]), encoding="utf-8")
    return run("worksheet", "--roster", "class.csv", "-o", "s", *options)


@pytest.mark.parametrize(("options", "name"), [((), "key.md"), (("--compact",), "marker-sheet.md")])
def test_a_key_divides_the_marks_and_lists_no_mistake_that_rounding_also_gives(tmp_path, options, name):
    """Counting one exit only gives 0.0405 for a standard error of 0.0406."""
    run("worksheet", "multi-state:19", "--format", "md", "-o", "s")
    run("key", "s", *options, "--format", "md")
    text = (tmp_path / "s" / name).read_text("utf-8")
    assert not re.search(r"0\.0405( \(|:)", text)
    assert re.search(r"Marks: the total intensity out of state 1, [\d.]+ .{0,2}1.{0,2}; the answer", text)


def test_a_worksheet_is_an_exam_paper_and_its_key_opens_with_the_answers(tmp_path):
    run("worksheet", "mantel-haenszel:42", "concept:trial-phases", "--title", "Week 3", "--formula-sheet", "-o", "s")
    run("key", "s")
    run("key", "s", "--compact")
    q = question("mantel-haenszel:42")
    paper, key, answer = text_of("s/worksheet.pdf"), text_of("s/key.pdf"), q.part("or_mh_ci").answer
    for expected in ("Week 3", "Name", "Question 2", f"[{q.marks} marks]", "Page 1 of", "1.9600", "Formulas", q.code):
        assert expected in paper
    assert answer not in paper
    assert key.index("Final answers") < key.index(answer) < key.index("Worked solutions") < key.index("Common mistakes")
    sheet = text_of("s/marker-sheet.pdf")
    assert f"{q.part('or_mh').mistakes['inverted']} (inverted)" in sheet
    assert re.search(r"Accept \S+ to ", sheet)


@pytest.mark.parametrize("name", ["censored-likelihood", "likelihood-mle", "delta-method", "binomial-mortality"])
def test_the_formula_sheet_does_not_give_away_what_is_to_be_derived(name):
    blocks = formula_sheet([question(f"{name}:1"), question("matched-pairs:1")])
    assert [block.text for block in blocks if hasattr(block, "text")] == ["Formulas", "For question 2:"]


def test_table_values_that_several_questions_need_are_printed_once():
    codes = ["matched-pairs:1", *(f"hosmer-lemeshow:{seed}" for seed in range(3))]
    tables = [table for table in table_values(list(map(question, codes)))[1:] if "chi" in table.caption]
    upper = [pair for table in tables for pair in zip(table.header[1:], table.rows[1][1:], strict=True)]
    assert len(upper) == len(dict(upper))
    assert {("1", "3.841"), ("5", "11.070"), ("8", "15.507")} <= set(upper)


def test_only_the_outermost_fractions_of_an_answer_are_enlarged():
    assert full_size(r"$\{\frac{\frac{a}{b}}{c} e^{\frac{1}{2}}$") == r"$\{\dfrac{\frac{a}{b}}{c} e^{\frac{1}{2}}$"


def test_the_statistical_tables_match_published_values():
    _, normal, chi_square, t = statistical_tables()
    assert normal.rows[19][7] == "9750"
    assert chi_square.rows[0][chi_square.header.index("0.95")] == "3.841"
    assert t.rows[9][t.header.index("0.975")] == "2.228"


def test_keys_as_data_agree_with_the_questions(tmp_path):
    run("worksheet", "mantel-haenszel:42", "--format", "md", "-o", "s")
    run("key", "s", "--format", "json")
    run("key", "s", "-o", "k.xlsx")
    parts = question("mantel-haenszel:42").parts
    keyed = json.loads((tmp_path / "s/key.json").read_bytes())["papers"][0]["questions"][0]["parts"]
    assert [(part["answer"], part["marks"]) for part in keyed] == [(part.answer, part.marks) for part in parts]
    header, first, *_ = load_workbook("k.xlsx").active.values
    assert first[header.index("answer")] == float(parts[0].answer)


def test_html_needs_nothing_from_elsewhere(tmp_path):
    run("worksheet", *TYPES, "--format", "html", "-o", "s")
    run("key", "s", "--format", "html")
    key = (tmp_path / "s/key.html").read_text(encoding="utf-8")
    assert "<math" in key
    assert "<svg" in key
    assert not re.search(r"<script|<link|src=|@import", key)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(tmp_path):
    class_set(tmp_path, AWKWARD[3:], *TYPES, "concept:trial-phases", "--format", "tex", "--formula-sheet")
    run("key", "s", "-o", "s/key.tex", "--only", "1")
    for name in ("worksheet", "key"):
        subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", name], cwd="s", check=True)
        assert "50% & $x" in text_of(f"s/{name}.pdf")


def test_a_class_has_one_pattern_and_different_numbers_whatever_the_number_of_cores(tmp_path, monkeypatch):
    options = [*TYPES, "--variants", "12", "--seed", "1", "--format", "md"]
    subprocess.run([sys.executable, "-m", "tutor", "worksheet", *options, "-o", "pooled"], check=True)
    monkeypatch.setattr("tutor.sets.workers.TASKS_A_WORKER", 1000)
    run("worksheet", *options, "-o", "alone")
    papers = read_set(tmp_path / "pooled").papers
    assert papers == read_set(tmp_path / "alone").papers
    assert len({str([(p.id, p.marks) for q in paper.questions for p in q.parts]) for paper in papers}) == 1
    assert len({str(q.data) for paper in papers for q in paper.questions}) == 24
    assert len(list(tmp_path.glob("pooled/papers/*.md"))) == 12


def test_awkward_names_stay_text_and_each_paper_starts_a_new_sheet(tmp_path):
    class_set(tmp_path, [*AWKWARD, "<b>"], "concept:trial-phases")
    pages = [page.extract_text() for page in PdfReader("s/worksheet.pdf").pages]
    assert [name in page for name, page in zip([*AWKWARD, "<b>"], pages[::2], strict=True)] == [True] * 6
    assert not any(pages[1::2])
    assert len(list(tmp_path.glob("s/papers/*.pdf"))) == len(list(tmp_path.rglob("*.pdf"))) - 1 == 6
    assert load_workbook("s/answers.xlsx").active["B2"].data_type == "s"
    assert "1,'=1+1" in (tmp_path / "s/answers.csv").read_text(encoding="utf-8")


def test_a_name_that_no_font_can_print_is_reported_before_anything_is_written(tmp_path):
    with pytest.raises(InputError, match="U\\+10FFFD"):
        class_set(tmp_path, ["A\U0010fffd"], "kaplan-meier")
    assert not (tmp_path / "s").exists()


def test_an_assessed_paper_gives_nothing_away(tmp_path):
    options = ["mantel-haenszel", "concept:trial-phases", "--assessed", "--seed", "1", "--format", "html"]
    said = run("worksheet", *options, "-o", "s")
    run("worksheet", *options, "-o", "t")
    run("key", "s", "--format", "json")
    first, second = read_set(tmp_path / "s"), read_set(tmp_path / "t")
    assert first.papers[0].questions[0].data != second.papers[0].questions[0].data
    assert len(first.seed) == 64
    assert [name for name, content in contents(tmp_path / "s").items() if first.seed.encode() in content] == [
        "set.json"
    ]
    page = (tmp_path / "s/worksheet.html").read_text(encoding="utf-8")
    for giveaway in ("mantel-haenszel:", "trial-phases", question("concept:trial-phases").title):
        assert giveaway not in page
    assert "Do not hand out set.json" in said


def test_a_late_student_changes_nobody_else_and_no_answer_is_lost(tmp_path):
    class_set(tmp_path, ["Ada", "Ben"], *TYPES, "--assessed", "--format", "md")
    with (tmp_path / "s/answers.csv").open("a", encoding="utf-8") as sheet:
        sheet.write("1,Ada,5\n")
    papers, files = read_set(tmp_path / "s").papers, contents(tmp_path / "s")
    class_set(tmp_path, ["Aaron", "Ada", "Ben"], "--add")
    after, now = read_set(tmp_path / "s").papers, contents(tmp_path / "s")
    assert after[:2] == papers
    assert (after[2].id, after[2].student.name, after[2].marks) == ("3", "Aaron", papers[0].marks)
    assert all(now[name] == files[name] for name in ("papers/001-Ada.md", "papers/002-Ben.md", "answers.csv"))
    assert b"Aaron" in now["worksheet.md"]
    assert "Nothing was changed" in class_set(tmp_path, ["Aaron"], "--add")


def test_a_set_is_replaced_only_by_force_and_then_nothing_is_deleted(tmp_path):
    class_set(tmp_path, ["Ada", "Ben"], "kaplan-meier", "--format", "md")
    run("key", "s", "--format", "csv")
    (tmp_path / "s/papers/notes.md").write_text("mine", encoding="utf-8")
    before = contents(tmp_path / "s")
    with pytest.raises(InputError, match="--force"):
        class_set(tmp_path, ["Ada"], "kaplan-meier")
    assert contents(tmp_path / "s") == before
    class_set(tmp_path, ["Ada"], "kaplan-meier", "--format", "html", "--force")
    assert sorted(path.name for path in tmp_path.glob("s/papers/*")) == ["001-Ada.html", "notes.md"]
    assert contents(tmp_path / "s/replaced/1") | {"papers/notes.md": b"mine"} == before


@pytest.mark.parametrize("replacing", [False, True])
def test_an_interrupted_run_leaves_the_folder_as_it_was(tmp_path, monkeypatch, replacing):
    if replacing:
        run("worksheet", "kaplan-meier", "--format", "md", "-o", "s")
    before, printed = (contents(tmp_path), sorted(tmp_path.rglob("*"))), printing._printed

    def interrupted(paper_set, job, paper):
        if paper.id == "3":
            raise KeyboardInterrupt
        return printed(paper_set, job, paper)

    monkeypatch.setattr(printing, "_printed", interrupted)
    result = CliRunner().invoke(cli, ["worksheet", *TYPES, "--variants", "3", "--format", "md", "--force", "-o", "s"])
    assert result.exit_code == 1
    assert (contents(tmp_path), sorted(tmp_path.rglob("*"))) == before


@pytest.mark.parametrize("name", ["s/set.json", "s/answers.csv", "s/worksheet.md", "s/papers/key.md"])
def test_a_key_is_never_written_over_the_set_or_among_the_papers(name):
    run("worksheet", "kaplan-meier", "--format", "md", "-o", "s")
    with pytest.raises(InputError, match="would spoil the set"):
        run("key", "s", "-o", name)
