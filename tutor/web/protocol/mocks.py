"""Mock exams. The paper and its answers are in the progress file, and each reply is all that its stage shows."""

from collections.abc import Sequence

from solutions.errors import InputError
from tutor.marking.marked_script import option_blocks
from tutor.practice import events
from tutor.practice.exam import Sitting, results
from tutor.practice.exam_paper import MOST_MINUTES, Exam, set_exam, stored_exam
from tutor.questions.marks import out_of
from tutor.web.protocol.request import Json, Request, Student
from tutor.web.protocol.views import blocks, inline, script_lines, tone, view


def papers(student: Student, request: Request) -> list[Json]:
    """The built-in ones. A site that keeps to some topics has none."""
    from tutor.sets.paper_files.reader import SHIPPED, read_paper, shipped_papers

    read = {name: read_paper(SHIPPED / f"{name}.toml") for name in shipped_papers() if not student.offered}
    return [
        {"name": name, "title": paper.title + " (exam style)" * name.endswith("-exam"), "minutes": paper.minutes}
        for name, paper in read.items()
    ]


def begin(student: Student, request: Request) -> str:
    """Set a paper in place of any that is unfinished, and give its id."""
    minutes, paper = request.get("minutes", int, 0), None
    if name := request.text("paper"):
        from tutor.sets.paper_files.reader import SHIPPED, shipped_papers

        if name not in shipped_papers():
            raise InputError(f"There is no built-in paper {name[:40]!r}.")
        paper = str(SHIPPED / f"{name}.toml")
    elif not 0 < minutes <= MOST_MINUTES:
        raise InputError(f"Give the time as a whole number of minutes, from 1 to {MOST_MINUTES}.")
    exam = set_exam(student.progress, request.items("what", str), minutes or None, paper, None, request.style)
    exam.begin(None)
    student.hold(exam.id, Sitting(exam))
    return exam.id


def show(student: Student, request: Request) -> Json:
    """Start the clock from where it was last saved, as after a reload."""
    exam = _exam(student, request)
    sitting = student.hold(exam.id, Sitting(exam))
    return _stage(sitting, sitting.start() if sitting.stage == "left" else [], request)


def obey(student: Student, request: Request) -> Json:
    """The page says which part it is at, and gives its `text` if that has changed. The text is saved first."""
    sitting, name, caused = sitting_of(student, request), request.text("name"), list[events.Event]()
    if sitting.stage in ("answering", "checking"):
        caused += sitting.go_to(request.get("at", int, 0), request.text("text") if "text" in request.fields else None)
    match name, sitting.stage:
        case "submit", "answering":
            caused += sitting.submit(sitting.answer)
        case "go", "answering" | "checking":
            caused += sitting.go_to(request.get("to", int, 0))
        case "finish", "answering" | "checking":
            caused += sitting.finish()
        case "tick", "self-marking" if request.text("label") == sitting.scheme().label:
            sitting.tick(request.items("points", int))
        case "leave", "answering" | "checking" | "self-marking":
            sitting.leave()
            return {"stage": "left"}
        case "keep", "answering" | "checking":
            return {"stage": sitting.stage, "seconds": sitting.seconds_left}
    return _stage(sitting, caused, request)


def sitting_of(student: Student, request: Request) -> Sitting:
    exam = _exam(student, request)
    sitting: Sitting = student.live.get(exam.id) or student.hold(exam.id, Sitting(exam))
    if sitting.stage == "left":
        sitting.start()
    return sitting


def _exam(student: Student, request: Request) -> Exam:
    held = student.live.get(name := request.text("id"))
    if not (exam := held.exam if isinstance(held, Sitting) else stored_exam(student.progress, name)):
        raise InputError("That mock exam is not in your progress file. Start another.")
    exam.refresh()
    if exam.state == "abandoned":
        raise InputError("That mock exam was given up when another was started.")
    return exam


def _stage(sitting: Sitting, caused: Sequence[events.Event], request: Request) -> Json:
    exam, share = sitting.exam, request.share
    told = [view(event, share) for event in caused if isinstance(event, events.NotRead | events.TimeUp)]
    shown: Json = {"stage": sitting.stage, "title": exam.title, "events": told}
    if sitting.stage == "marked":
        return shown | _results(exam, share)
    if sitting.stage == "self-marking":
        return shown | {"scheme": view(scheme := sitting.scheme(), share), "stem": blocks(scheme.stem, share)}
    parts = [(number, part, exam.answers.get((number, part.id), "")) for number, part in exam.parts]
    places = [{"place": f"{number}{part.label}", "answer": answer} for number, part, answer in parts]
    shown |= {"seconds": sitting.seconds_left, "at": exam.position, "places": places}
    if sitting.stage == "checking":
        return shown
    showing = parts[exam.position][0]
    return shown | {
        "question": view(sitting.heading(showing), share),
        "parts": [
            {**view(events.PartAsked.of(part, part.label, answer), share), "at": position}
            for position, (number, part, answer) in enumerate(parts)
            if number == showing
        ],
    }


def _results(exam: Exam, share: float) -> Json:
    whole, questions = results(script := exam.script()), []
    for marked, result in zip(script, whole.questions, strict=True):
        q = marked.question
        parts = [
            {
                "label": part.label,
                "lead": blocks(part.ask.before, share),
                "prompt": inline(part.prompt),
                "options": blocks(option_blocks(part), share),
                "lines": script_lines(marked.answers.get(part.id, ""), each.mark),
                "verdict": inline(each.verdict),
                "tone": tone(each.mark),
                "answer": inline(each.answer),
                "working": blocks(part.solution, share),
            }
            for part, each in zip(q.parts, result.parts, strict=True)
        ]
        heading = {"title": inline(q.title), "code": q.code, "score": out_of(marked.score, q.marks)}
        questions.append({**heading, "stem": blocks(q.stem, share), "parts": parts})
    score = f"{out_of(whole.score, whole.marks)} ({whole.score / whole.marks:.0%})"
    return {"score": score, "table": blocks([whole.table], 1), "questions": questions}


HANDLERS = (papers, begin, show, obey)
