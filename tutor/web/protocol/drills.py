"""Drills. Each reply has the journal, which the page keeps and sends back, and the steps that are new to it."""

from collections.abc import Sequence
from contextlib import suppress

from solutions.errors import InputError
from tutor.practice.kept_drill import Command, KeptDrill, Step, Wish
from tutor.web.protocol.request import Json, Request, Student
from tutor.web.protocol.views import view


def begin(student: Student, request: Request) -> Json:
    count = min(max(request.get("count", int, 0), 0), 10_000) or None
    guided, mistakes, cards = (request.get(name, bool, False) for name in ("guided", "mistakes", "cards"))
    return begun(student, request, Wish(request.items("what", str), count, request.style, guided, mistakes, cards))


def begun(student: Student, request: Request, wish: Wish) -> Json:
    kept = KeptDrill.begin(wish, student.progress)
    return _reply(student.hold(kept.id, kept), kept.steps, request)


def show(student: Student, request: Request) -> Json:
    """The question in hand, with all that has happened in it."""
    kept = kept_drill(student, request)
    return _reply(kept, kept.steps, request)


def obey(student: Student, request: Request) -> Json:
    """A command whose reply was lost is not carried out twice."""
    command = Command(request.text("name"), request.text("text").strip(), tuple(request.items("points", int)))
    journal = request.get("journal", dict, {})
    kept = student.live.get(journal.get("id", ""))
    commands = [*journal.get("commands", ()), [command.name, command.text, list(command.points)]]
    if isinstance(kept, KeptDrill) and kept.journal == {**journal, "commands": commands, "repeat": kept.is_repeat}:
        return _reply(kept, kept.steps[-1:], request)
    kept = kept_drill(student, request)
    return _reply(kept, [(command, kept.next() if command.name == "next" else kept.obey(command))], request)


def working(student: Student, request: Request) -> Json:
    (shown,) = kept_drill(student, request).drill.working(request.get("part", int, 0))
    return view(shown, request.share)


def prepare(student: Student, request: Request) -> None:
    """Slow work, done while the student reads."""
    from tutor.marking.preview import preview

    drill = kept_drill(student, request).drill
    with suppress(InputError, ModuleNotFoundError):  # it will be raised again where the result is needed
        preview(drill.part, "1 + 1")
        drill.prepare()


def kept_drill(student: Student, request: Request) -> KeptDrill:
    journal = request.get("journal", dict, {})
    try:
        kept = student.live.get(journal["id"])
        if not (isinstance(kept, KeptDrill) and kept.journal == journal):
            kept = KeptDrill.take_up(journal, student.progress)
    except (LookupError, TypeError, AttributeError):
        raise InputError("That practice cannot be taken up again. Start another.") from None
    return student.hold(kept.id, kept)


def _reply(kept: KeptDrill, steps: Sequence[Step], request: Request) -> Json:
    return {
        "journal": kept.journal,
        "stage": kept.drill.stage,
        "steps": [
            {**command._asdict(), "events": [view(event, request.share, command.text) for event in events]}
            for command, events in steps
        ],
    }


HANDLERS = (begin, show, obey, working, prepare)
