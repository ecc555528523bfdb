"""Writing a static site. tests/browser/ runs one."""

import gzip
import json
import re
import subprocess
import sys

import pytest

from solutions.errors import InputError
from tutor.web.static_site import building, bundles, runtime


@pytest.fixture(autouse=True)
def small_algebra(monkeypatch):
    monkeypatch.setattr(bundles, "algebra_bundle", lambda: b"sympy")


def pyodide(folder, python="3.14.2"):
    folder.mkdir()
    for name in runtime.SIZES:
        (folder / name).write_text(json.dumps({"info": {"python": python}}))
    return folder


def test_the_bundle_alone_sets_and_marks_a_question(tmp_path):
    for name, text in json.loads(gzip.decompress(bundles.engine_bundle())).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    script = """
import json, sys
sys.path.insert(0, ".")
from tutor.web.static_site.in_browser import start
reply = start("progress.sqlite3", [], lambda: False)
ask = lambda do, **fields: json.loads(reply(json.dumps({"do": do, **fields})))
journal = ask("drills.begin", what=["screening:2"])["result"]["journal"]
marked = ask("drills.obey", journal=journal, name="offer", text="67/(67 + 23)")
print(marked["result"]["steps"][0]["events"][1]["verdict"])
print(ask("drills.begin", what=["likelihood-mle:1"])["error"])
print(ask("drills.begin", what=["likelihood-mle", "log-rank"])["result"]["journal"]["source"])
print(ask("own_data.solve", type="simulation-study")["error"])
"""
    done = subprocess.run([sys.executable, "-I", "-S", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    verdict, algebra, chosen, arrays = done.stdout.splitlines()
    assert verdict == "Correct" and chosen.startswith("log-rank:")
    assert "not been downloaded" in algebra and "installed program" in arrays


def test_with_a_runtime_no_other_host_is_named_and_writing_again_clears_only_the_old_site(tmp_path):
    site = tmp_path / "site"
    building.write_site(site, [], None)
    (settings,) = site.glob("page-*/engine/settings.js")
    assert runtime.CDN in settings.read_text()
    (site / "notes.txt").write_text("mine")
    building.write_site(site, ["Survival", "log-rank:042"], pyodide(tmp_path / "pyodide"))
    (settings,) = site.glob("page-*/engine/settings.js")
    assert '"offered": ["survival", "log-rank:42"]' in settings.read_text() and (site / "notes.txt").exists()
    for file in (site / "index.html", *site.rglob("*.js"), *site.rglob("*.css")):
        assert not re.search(r"https?://", file.read_text(encoding="utf-8")), file
    kept = json.loads(re.search(r"KEPT = (.*);", (site / building.OFFLINE).read_text())[1])
    assert all((site / name).is_file() for name in kept)


def test_what_cannot_make_a_site_is_refused_before_anything_is_written(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    for folder, what, python, said in (
        (tmp_path, [], None, "index.html of its own"),
        (tmp_path / "index.html", [], None, "is a file"),
        (tmp_path / "site", ["survivl"], None, "Did you mean survival"),
        (tmp_path / "site", ["log-rank:x"], None, "A code is"),
        (tmp_path / "site", [], tmp_path / "nowhere", "no folder"),
        (tmp_path / "site", [], tmp_path, "has no pyodide.mjs"),
        (tmp_path / "site", [], pyodide(tmp_path / "old", "3.12.1"), "too old"),
    ):
        with pytest.raises(InputError, match=said):
            building.write_site(folder, what, python)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["index.html", "old"]
