"""`tutor course`: what this student studies, and when their exam is."""

from datetime import date

import click

from solutions.errors import InputError


@click.command()
@click.argument("what", nargs=-1, metavar="[NAME | WHAT...]")
@click.option("--exam-date", metavar="DATE", help="The day of your exam, as 2031-05-14, or none to clear it.")
@click.option("--clear", is_flag=True, help="Forget the course and the date. Your progress is kept.")
def command(what: tuple[str, ...], exam_date: str | None, clear: bool) -> None:
    """Show or set your course and the date of its exam. Drills, mocks and mastery then keep to it.

    NAME is medical-statistics, biostatistics or actuarial-survival-models, or all for the whole syllabus. WHAT is any
    mix of those, topics and types (see tutor list). With a date, everything is reached and revised before it.

    \b
    Examples:
      tutor course medical-statistics --exam-date 2031-05-14
      tutor course survival cox screening
      tutor course --exam-date none
    """
    from tutor.progress.course import checked_names, set_course, stored_course
    from tutor.progress.database import Database, default_path
    from tutor.progress.exam_date import read_exam_date
    from tutor.progress.record import Progress
    from tutor.progress.stats import course_summary
    from tutor.terminal.course_view import choices_blocks, contents_blocks, course_blocks
    from tutor.terminal.screen import Screen

    if clear and (what or exam_date is not None):
        raise InputError("--clear forgets the course and the date, so give it alone.")
    progress = Progress(Database(default_path(), strict=True))
    course, today = stored_course(progress), date.fromtimestamp(progress.clock())
    if clear:
        course = set_course(progress, (), None)
    elif what or exam_date is not None:
        names = checked_names(what) if what else course.names
        if exam_date is None:
            day = course.exam_date if course.exam_date and course.exam_date >= today else None
        else:
            day = None if exam_date.strip().lower() == "none" else read_exam_date(exam_date, today)
        course = set_course(progress, names, day)
    summary = course_summary(course, progress.memories(), progress.clock())
    blocks = course_blocks(summary) if summary else []
    Screen().show([*blocks, *(contents_blocks(course) if course.names else choices_blocks())])
