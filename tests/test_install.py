"""Installed as users install it, outside the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from pypdf import PdfReader

from benchmarks.chromium import tutor_web

ROOT = Path(__file__).parents[1]


def run(*command, cwd, **options):
    return subprocess.run(command, cwd=cwd, check=True, capture_output=True, encoding="utf-8", **options).stdout


@pytest.mark.sweep
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_drills_prints_and_serves(source, tmp_path):
    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, ROOT, cwd=tmp_path)
        (package,) = tmp_path.glob("*.whl")
    elif shutil.which("git") and (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is not a git checkout")
    venv = tmp_path / "venv"
    run(sys.executable, "-m", "venv", venv, cwd=tmp_path)
    scripts = Path(sysconfig.get_path("scripts", "venv", {"base": venv}))
    run(scripts / "python", "-m", "pip", "install", "--no-compile", package, cwd=tmp_path)

    options = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": "", "PYTHONIOENCODING": "utf-8"}}
    assert "kaplan-meier:1" in run(scripts / "tutor", "drill", "kaplan-meier:1", input="skip\nquit\n", **options)
    run(scripts / "tutor", "worksheet", "--paper", "biostatistics", "-o", "set", **options)
    run(scripts / "tutor", "key", "set", **options)
    assert len(PdfReader(tmp_path / "set" / "key.pdf").pages) > 2

    with tutor_web(tmp_path / "home", program=[str(scripts / "tutor")]) as (address, _):
        opener = build_opener(ProxyHandler({}))
        body = b'{"do": "drills.begin", "what": ["kaplan-meier:1"]}'
        assert b"at risk" in opener.open(Request(f"{address}call", body, {"Content-Type": "application/json"})).read()
        assert opener.open(f"{address}page/fonts/stix-two-math.woff2").read().startswith(b"wOF2")
    run(scripts / "tutor", "site", "-o", "site", **options)
    if source == "wheel":  # the page names a digest of every file, so this is the site that the browser's tests run
        run(sys.executable, "-m", "tutor", "site", "-o", "same", cwd=tmp_path)
        assert (tmp_path / "site/index.html").read_bytes() == (tmp_path / "same/index.html").read_bytes()
