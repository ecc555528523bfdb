"""Each library does its job. CI also runs this on the lowest versions that pyproject.toml allows."""

import zipfile
from io import BytesIO

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook
from pypdf import PdfReader

import tutor
from tutor.commands import cli
from tutor.progress.memory import Memory
from tutor.terminal.line_editor import LineEditor

DAY = 86_400


def run(*arguments, **options):
    result = CliRunner().invoke(cli, arguments, catch_exceptions=False, **options)
    assert result.exit_code == 0, result.output
    return result.output


def test_a_class_is_set_keyed_marked_and_exported(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class.csv").write_bytes("name,id\nZoé Lefèvre,1\nRené Müller,2\n".encode("cp1252"))
    run("worksheet", "kaplan-meier", "likelihood-mle", "--roster", "class.csv", "--seed", "1", "-o", "s")
    for arguments in ((), ("--format", "html"), ("--format", "xlsx")):
        run("key", "s", *arguments)
    assert PdfReader(tmp_path / "s/key.pdf").outline[0].title == "1 Zoé Lefèvre"
    assert "<mfrac>" in (tmp_path / "s/key.html").read_text(encoding="utf-8")
    assert load_workbook(tmp_path / "s/key.xlsx").active["B2"].value == "Zoé Lefèvre"
    run("mark", "s", "s/key.xlsx")
    assert (tmp_path / "s/marks.csv").read_text(encoding="utf-8").count(",100,marked") == 2
    run("export", "anki", "kaplan-meier", "--variants", "1", "-o", "deck.apkg")
    assert "collection.anki2" in zipfile.ZipFile(BytesIO((tmp_path / "deck.apkg").read_bytes())).namelist()


def test_a_drill_runs_and_its_editor_loads():
    answers = "".join(f"{part.answer}\n" for part in tutor.question("screening:2").parts)
    assert "(100%)" in run("drill", "screening:2", input=answers)
    assert LineEditor()


def test_the_heavy_methods_run():
    """With one binary covariate, a logistic regression gives the table's odds ratio."""
    data = {"outcome": [1, 1, 0, 1, 0, 0] * 400, "covariates": {"x": [1, 1, 1, 0, 0, 0] * 400}}
    assert tutor.solve("logistic-fit", data).values["odds_ratio"] == pytest.approx(4, rel=1e-4)
    assert tutor.solve("simulation-study", {"replicates": 2, "resamples": 2}).blocks


def test_the_schedule_is_that_of_fsrs_6():
    """After a first rating, stability is that rating's published default weight: w2 for Good."""
    memory = Memory("log-rank", "survival").reviewed(0.9, 0, 0)
    assert (memory.stability, memory.due) == (pytest.approx(2.3065), 2 * DAY)
