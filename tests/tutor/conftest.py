import io
import json
import os
import sys
from pathlib import Path

import pytest

from tutor.commands import main

ROOT = Path(__file__).parents[2]


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """Run the command line in this process, with lines piped in. Gives its output, having checked its status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, lines=(), status=0):
        monkeypatch.setattr(sys, "argv", ["tutor", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.StringIO("".join(f"{line}\n" for line in lines)))
        with pytest.raises(SystemExit) as stopped:
            main()
        printed = capsys.readouterr()
        assert (stopped.value.code or 0) == status, printed.err
        return printed.out + printed.err

    return run


@pytest.fixture
def stats(run):
    return lambda: json.loads(run("stats", "--json"))


@pytest.fixture
def environment():
    return {**os.environ, "PYTHONPATH": str(ROOT), "TERM": "xterm", "NO_COLOR": "1", "PYTHONIOENCODING": "utf-8"}


@pytest.fixture
def terminal(environment, tmp_path):
    """Start the command line in a pseudo-terminal. `child.answer(line)` waits for a new prompt, then types."""
    if sys.platform == "win32":
        pytest.skip("pexpect needs a POSIX terminal")
    import pexpect

    children = []

    def start(*arguments):
        child = pexpect.spawn(
            sys.executable, ["-m", "tutor", *arguments], env=environment, cwd=tmp_path, encoding="utf-8", timeout=60
        )
        child.delaybeforesend = None
        child.logfile_read = io.StringIO()

        def answer(line):
            child.expect_exact("\x1b[?2004h")  # the editor turns bracketed paste on as it starts to listen
            child.send(line + "\r")

        def finish():
            child.expect(pexpect.EOF)
            child.close()
            assert child.exitstatus == 0
            return child.logfile_read.getvalue()

        child.answer, child.finish = answer, finish
        children.append(child)
        return child

    yield start
    for child in children:
        child.close(force=True)
