"""Where the student stands: what to do next, their course, their progress and the file that holds it."""

from base64 import b64decode, b64encode
from datetime import date
from pathlib import Path

from problem_bank import catalogue
from solutions.errors import InputError
from solutions.working.display import counted
from tutor.progress.course import built_in, checked_names, set_course, stored_course
from tutor.progress.database import Database, FromNewerRelease, ProgressUnavailable
from tutor.progress.memory import is_card, item_of
from tutor.progress.pace import Pace
from tutor.progress.pace_in_words import Remedies, pace_in_words
from tutor.progress.planner import WHY
from tutor.progress.record import Progress
from tutor.progress.stats import daily_parts, mistakes_in_course, whole_summary
from tutor.progress.syllabus import title_of, whole_syllabus
from tutor.questions.marks import out_of
from tutor.web.protocol.request import Json, Request, Student
from tutor.web.protocol.views import inline

DAYS_CHARTED, MOST_LISTED = 28, 8
LARGEST_FILE = 24_000_000
_REMEDIES = Remedies("Set the date of the next, or clear it.", "Keep your course to the topics that matter most.")


def home(student: Student, request: Request) -> Json:
    from tutor.practice.exam_paper import exam_outlines

    stats = whole_summary(student.progress)
    pace, course = [], stats["course"]
    if course and course["pace"]:
        pace = pace_in_words(Pace(**course["pace"]), date.fromisoformat(course["exam_date"]), _REMEDIES)
    return {
        "answers": stats["answers"],
        "next": {**_item(stats["next"]["item"]), "why": WHY[stats["next"]["reason"]]},
        "due": len(stats["due"]),
        "mistakes": sum(not mistake["put_right"] for mistake in mistakes_in_course(stats)),
        "weakest": next((_item(item) for item in stats["weak"] if not is_card(item)), None),
        "course": course and {**course, "titles": [inline(_title(name)) for name in course["names"]]},
        "pace": pace,
        "exams": [outline._asdict() for outline in exam_outlines(student.progress)],
        "set": [
            {"code": code, "title": inline(title_of(item_of(code))), "tried": student.progress.has_seen(code)}
            for code in student.offered
            if ":" in code
        ],
    }


def progress(student: Student, request: Request) -> Json:
    stats = whole_summary(student.progress)
    marked = student.progress.database.read("SELECT id FROM exams WHERE state = 'marked' ORDER BY started")
    earned = out_of(stats["score"], stats["out_of"])
    days = daily_parts(student.progress, DAYS_CHARTED)
    studied = [item for item in stats["items"] if item["in_course"] and not is_card(item["item"])]
    return {
        "answers": stats["answers"],
        "total": f"{counted(stats['questions'], 'question')} so far, earning {earned}.",
        "topics": stats["topics"],
        "days": [{"day": day.isoformat(), "parts": parts, "right": right} for day, (parts, right) in days.items()],
        "exams": [{**exam, "id": name} for exam, (name,) in zip(stats["exams"], marked, strict=False)][-MOST_LISTED:],
        "types": [{**item, **_item(item["item"]), "isDue": item["item"] in stats["due"]} for item in studied[::-1]],
        "mistakes": [
            {**mistake, **_item(mistake["item"]), "remedy": inline(mistake["remedy"])}
            for mistake in mistakes_in_course(stats)[:MOST_LISTED]
        ],
    }


def course(student: Student, request: Request) -> None:
    from tutor.progress.exam_date import read_exam_date

    names, day, record = request.items("names", str), request.text("date").strip(), student.progress
    stored = stored_course(record).exam_date
    is_kept = stored is not None and day == stored.isoformat()
    exam_date = stored if is_kept else read_exam_date(day, date.fromtimestamp(record.clock())) if day else None
    set_course(record, checked_names(names) if names else (), exam_date)


def download(student: Student, request: Request) -> str:
    return b64encode(student.progress.database.content()).decode()


def inspect(student: Student, request: Request) -> Json:
    """How many answers a file holds, and how many it would replace."""
    return {"theirs": _checked(request)[1], "ours": whole_summary(student.progress)["answers"]}


def load(student: Student, request: Request) -> str | None:
    """Says where the file that it replaces has been kept."""
    kept = student.progress.database.replace(_checked(request)[0])
    student.live.clear()
    return str(kept) if kept else None


def _checked(request: Request) -> tuple[bytes, int]:
    """A file is tried in a folder of its own before it is trusted."""
    from tempfile import TemporaryDirectory

    not_progress = InputError("That is not a progress file, or it is damaged. Nothing has been changed.")
    try:
        content = b64decode(request.get("content", str, ""), validate=True)
    except ValueError:
        raise not_progress from None
    if len(content) > LARGEST_FILE:
        raise InputError(f"That file is larger than {LARGEST_FILE // 10**6} MB, which is the limit.")
    if not content.startswith(b"SQLite format 3\0"):
        raise not_progress
    with TemporaryDirectory() as folder:
        (path := Path(folder) / "That file").write_bytes(content)
        damage: list[str] = []
        trial = Database(path, strict=True, warn=damage.append)
        try:
            is_sound = trial.read("PRAGMA quick_check") == [("ok",)] and trial.read("PRAGMA user_version") != [(0,)]
            answers: int = whole_summary(Progress(trial))["answers"]
        except FromNewerRelease:
            raise InputError("That file comes from a newer release, so it cannot be loaded here.") from None
        except (ProgressUnavailable, TypeError, ValueError, OverflowError):
            raise not_progress from None
    if damage or not is_sound:
        raise not_progress
    return content, answers


def _title(name: str) -> str:
    """Of anything that a course can name."""
    if name in built_in():
        return str(built_in()[name]["title"])
    if name in catalogue.topics():
        return catalogue.topic_title(name)
    return title_of(name) if name in whole_syllabus() else "Concept cards"


def _item(item: str) -> Json:
    return {"item": item, "title": inline(title_of(item))}


HANDLERS = (home, progress, course, download, inspect, load)
