"""Every screen and kind of part, by axe-core and for sideways scroll. The page is the same by either transport."""

import pytest

import tutor
from tests.browser.student import expect

pytestmark = pytest.mark.browser
PHONE, LAPTOP = {"width": 375, "height": 667}, {"width": 1280, "height": 720}
KINDS = ["kaplan-meier:1", "kaplan-meier:1:exam", "multi-state:1", "causal-roles:1", "likelihood-mle:1", "cox-fit:1"]


@pytest.mark.parametrize(("viewport", "colours"), [(PHONE, "light"), (LAPTOP, "dark")], ids=["phone", "laptop"])
def test_every_screen(visit, server, viewport, colours):
    student = visit(server[0], viewport=viewport, color_scheme=colours)

    def check(text):
        student.sees(text)
        assert not student.shortcomings(), student.page.url

    for code in KINDS:
        student.open(f"code={code}")
        for part in tutor.question(code).parts:
            check(f"({part.label}) ")
            student.answer(part)
            if part.takes.by_hand:
                check("Record my mark")
                student.tick_all()
        check("That question:")
    student.open("code=screening:2")
    student.enter("67/117")
    student.sees("Partly right")
    student.press("Hint")
    student.sees("Hint 1")
    student.enter("0.1")
    check("Worked solution")
    for page in ("home", "topics", "course", "mock", "progress", "glossary", "solve"):
        student.open(f"page={page}")
        assert not student.shortcomings(), page
    student.press("Show an example")
    expect(student.box).not_to_be_empty()
    student.press("Work the solution")
    check("Print or save as PDF")
    student.open(f"page=sitting&id={student.ask_engine('mocks.begin', what=['kaplan-meier:1:exam'], minutes=30)}")
    student.press("1d, not answered")
    expect(student.page.locator("[aria-current=step]")).to_have_text("1d")
    check("Save and go on")
    student.answer(tutor.question("kaplan-meier:1:exam").parts[-1])
    check("The end of the paper")
    student.press("Hand in the paper")
    check("Hand in your paper?")
    student.press("Hand in")
    check("Record my mark")
    student.tick_all()
    check("Score: ")


def test_every_types_question_and_solution_fit_a_phone(visit, server):
    student, found = visit(server[0], viewport=PHONE), {}
    for name in tutor.question_types():
        student.open(f"code={name}:2")
        for count in range(1, len(tutor.question(f"{name}:2").parts) + 1):
            student.page.get_by_role("button", name="Solution", exact=True).dispatch_event("click")
            expect(student.page.locator(".entry .worked")).to_have_count(count)
        found[name] = student.shortcomings("scrollable-region-focusable", "svg-img-alt")
    assert not {name: faults for name, faults in found.items() if faults}
