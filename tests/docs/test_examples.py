"""The examples in the manual are run as they are printed."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from tutor.commands import COMMANDS, cli

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```', re.M | re.S)


def fences(page):
    return FENCE.findall(page.read_text(encoding="utf-8"))


def run(command):
    words, _, target = command.partition(" > ")
    program, *arguments = shlex.split(words, comments=True)
    result = CliRunner().invoke(cli, arguments, input="", catch_exceptions=False)
    assert (program, result.exit_code) == ("tutor", 0), (command, result.output)
    if target:
        Path(target).write_text(result.stdout, encoding="utf-8")


@pytest.mark.parametrize("page", [p for p in PAGES if "```console" in p.read_text("utf-8")], ids=lambda p: p.name)
def test_commands_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language, title, body in fences(page):
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(body, encoding="utf-8")
        for command in re.findall(r"^\$ (.*)", body.replace("\\\n", ""), re.M) if language == "console" else ():
            run(command)


def test_the_readmes_drill_goes_as_printed():
    (transcript,) = (body for language, _, body in fences(ROOT / "README.md") if language == "transcript")
    typed = re.findall(r"^> (.*\n)", transcript, re.M)
    output = CliRunner().invoke(cli, ["drill", "screening:2"], input="".join(typed), catch_exceptions=False).output
    assert " ".join(transcript.split()) in " ".join(output.split())


def test_the_python_example_runs():
    (code,) = (body for language, _, body in fences(ROOT / "docs" / "python.md") if language == "python")
    assert subprocess.run([sys.executable, "-X", "utf8", "-c", code], cwd=ROOT).returncode == 0


@pytest.mark.parametrize("swept", [False, pytest.param(True, marks=pytest.mark.sweep)])
def test_adding_a_question_type_works_as_described(tmp_path, swept):
    for folder in ("tutor", "problem_bank", "solutions", "templates", "tests", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for file in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / file, tmp_path)
    for language, title, body in fences(ROOT / "docs" / "architecture.md"):
        if title:
            (tmp_path / title).write_text(body, encoding="utf-8")
        elif language == "sh":
            command = [sys.executable, *shlex.split(body)[1:]]
        elif language == "text":
            catalogue = tmp_path / "problem_bank" / "catalogue.py"
            text = catalogue.read_text(encoding="utf-8").replace('"epidemiology": {\n', f'"epidemiology": {{\n{body}')
            catalogue.write_text(text, encoding="utf-8")
    script = """
import tutor
assert tutor.question("prevalence:1").marks == 5
q = tutor.question("prevalence", data={"cases": 30, "size": 100})
print(q.parts[1].answer, tutor.grade(q, {"prevalence": "3/7"})["prevalence"].mistake)
"""
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.stdout.strip() == "(0.210, 0.390) odds", done.stderr
    for more in [[], ["-m", "sweep"]][: 1 + swept]:
        done = subprocess.run([*command, *more], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_an_example_in_its_help(command):
    assert re.search(rf"^\s+tutor {command}\b", CliRunner().invoke(cli, [command, "--help"]).output, re.M)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
