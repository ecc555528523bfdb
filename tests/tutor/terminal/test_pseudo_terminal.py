import signal

import pytest
from pypdf import PdfReader

from tutor.questions import question

CURVE, STRATA = question("kaplan-meier:1"), question("mantel-haenszel:1")


def cells(part):
    return part.answer.split(", ") if part.kind == "column" else [part.answer]


def test_a_drill_with_tables_cell_by_cell_and_line_editing(terminal):
    child = terminal("drill", CURVE.code, "concept:trial-phases")
    first, second, *rest = CURVE.parts
    right = cells(first)
    for line in ["99", "back", right[0] + "99\x7f\x7f", "1 # 2", *right[2:], right[1]]:
        child.answer(line)
    for line in ["0.001", "hint", *cells(second)[1:], cells(second)[0], *[""] * (len(second.cells) - 1)]:
        child.answer(line)
    for line in [*(part.answer for part in rest), "", "in my own", "words", "", "all"]:
        child.answer(line)
    out = child.finish()
    assert "Correct. [2 of 2 marks]" in out
    assert "Correct at the second try" in out
    assert out.count("Correct") == len(CURVE.parts)
    assert "Self-marked. [4 of 4 marks]" in out


@pytest.mark.parametrize("key", ["c", "d"])
@pytest.mark.parametrize("sign", ["> ", "\x1b[?2004h"], ids=["while the editor loads", "in the editor"])
def test_control_keys_leave_cleanly(terminal, key, sign):
    child = terminal("drill", STRATA.code)
    child.expect_exact(sign)
    child.sendcontrol(key)
    out = child.finish()
    assert "Score:" in out
    assert "Traceback" not in out


def test_a_kill_loses_nothing_and_the_next_drill_takes_the_question_up(terminal, stats):
    child = terminal("drill", STRATA.code)
    child.expect_exact("> ")
    child.sendline(STRATA.parts[0].answer)  # typed before the editor has loaded
    child.expect_exact("Correct")
    assert stats()["answers"] == 1
    child.kill(signal.SIGKILL)
    child.wait()
    assert stats()["score"] == STRATA.parts[0].marks
    child = terminal()
    child.answer("quit")
    assert "tutor drill mantel-haenszel:" in child.finish()


def test_a_whole_mock_exam_with_a_kill_in_the_middle(terminal, stats, tmp_path):
    first = terminal("exam", STRATA.code, "concept:trial-phases", "--minutes", "30")
    for line in ["9.99", "go 2", "Safety, then $efficacy$", "go 1b"]:
        first.answer(line)
    first.expect_exact("(b)")
    first.expect_exact("min left")
    first.kill(signal.SIGKILL)
    first.wait()
    child = terminal("exam")
    for line in [*(cell for part in STRATA.parts[1:] for cell in cells(part)), "go 1a", STRATA.parts[0].answer]:
        child.answer(line)
    child.answer("finish")
    child.expect_exact("You wrote")
    assert not any(word in first.logfile_read.getvalue() + child.before for word in ("Correct", "Not right"))
    child.answer("1 2")
    child.answer("yes")
    total = f"{STRATA.marks + 2} out of {STRATA.marks + 4}"
    assert f"Score: {total}" in child.finish()
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "marked-script.pdf").pages)
    assert "Safety, then $efficacy$" in text
    assert stats()["exams"][0]["score"] == stats()["score"] == STRATA.marks + 2


def test_an_exam_ends_by_itself_when_the_time_is_up(terminal):
    child = terminal("exam", STRATA.code, "--minutes", "0.02")
    child.expect_exact("Time is up")
    child.sendline("no")
    assert "Score: 0 out of" in child.finish()
