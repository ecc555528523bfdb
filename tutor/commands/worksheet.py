"""`tutor worksheet`: a paper to print, or one for each student."""

import secrets
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from problem_bank.catalogue import Style
from solutions.errors import InputError
from tutor.commands.options import style_option
from tutor.sets.front import FORMATS, PAGE_SIZES, Front

if TYPE_CHECKING:
    from tutor.sets.dealing.specs import Item
    from tutor.sets.making import Made
    from tutor.sets.storing.record import Student

_FOR_ADDING = {"folder", "variants", "roster", "add", "fonts"}


@click.command()
@click.argument("what", nargs=-1)
@click.option("-o", "--output", "folder", required=True, type=Path, metavar="DIR", help="The folder to write.")
@click.option("-n", "count", type=click.IntRange(1, 200), metavar="N", help="How many questions.")
@click.option("--seed", type=click.IntRange(0), metavar="S", help="The same seed gives the same set again.")
@click.option("--paper", metavar="FILE", help="A paper file, or the name of a shipped paper.")
@style_option
@click.option("--variants", type=click.IntRange(1, 10_000), metavar="V", help="So many papers, with different numbers.")
@click.option("--roster", metavar="FILE", help="A paper for each student of a class list (name, id or both).")
@click.option("--add", is_flag=True, help="Add papers to the set in DIR, for late students.")
@click.option("--assessed", is_flag=True, help="Print no codes or titles, and draw the numbers from a secret.")
@click.option("--no-method-marks", is_flag=True, help="Give no marks for the working of a wrong numeric answer.")
@click.option("--format", type=click.Choice(FORMATS, case_sensitive=False), default="pdf", show_default=True)
@click.option("--title", help="The title on the front page.")
@click.option("--page-size", type=click.Choice(PAGE_SIZES, case_sensitive=False), help="A4 unless told.")
@click.option("--formula-sheet", is_flag=True, help="End with the formulas that the questions use.")
@click.option("--statistical-tables", is_flag=True, help="End with full normal, chi-square and t tables.")
@click.option("--font", "fonts", multiple=True, type=Path, metavar="FILE", help="A font for names in other scripts.")
@click.option("--force", is_flag=True, help="Replace the set in DIR, which is moved to DIR/replaced.")
def command(
    what: tuple[str, ...], folder: Path, count: int | None, seed: int | None, paper: str | None,
    variants: int | None, roster: str | None, add: bool, assessed: bool, format: str, title: str | None,
    page_size: str | None, formula_sheet: bool, statistical_tables: bool, fonts: tuple[Path, ...], force: bool,
    no_method_marks: bool, style: Style | None,
) -> None:  # fmt: skip
    """Write a worksheet, or a paper for each student.

    WHAT is any mix of topics, types and codes; none means the whole syllabus. The shipped papers are biostatistics,
    medical-statistics and actuarial-survival-models, and each of those with -exam for the exam style.

    \b
    Examples:
      tutor worksheet survival -n 4 -o week-3
      tutor worksheet --paper biostatistics --roster class.csv --assessed -o exam
    """
    from tutor.sets.making import add_papers, make_set
    from tutor.sets.storing.folder import check_free

    students = _students(variants, roster)
    font_paths = [str(path.resolve()) for path in fonts]
    if add:
        _check_adding(students)
        _report(add_papers(folder, students or [], font_paths), folder)
        return
    if not force:
        check_free(folder, format)
    seed = secrets.randbelow(10**6) if seed is None else seed
    front, items = _questions(what, count, paper, seed, style)
    front = replace(
        front,
        title=title or front.title,
        page_size=page_size or front.page_size,
        formula_sheet=formula_sheet or front.formula_sheet,
        statistical_tables=statistical_tables or front.statistical_tables,
        fonts=[*font_paths, *front.fonts],
    )
    made = make_set(
        folder, front, items, students, format=format, seed=seed, assessed=assessed, method_marks=not no_method_marks
    )
    _report(made, folder)


def _students(variants: int | None, roster: str | None) -> "list[Student] | None":
    from tutor.sets.dealing.roster import read_roster
    from tutor.sets.storing.record import Student

    if variants and roster:
        raise InputError("Give --variants or --roster, not both.")
    if roster is None:
        return [Student()] * variants if variants else None
    students, notes = read_roster(roster)
    for note in notes:
        click.echo(f"{roster}: {note}", err=True)
    return students


def _check_adding(students: "list[Student] | None") -> None:
    context = click.get_current_context()
    if not students:
        raise InputError("--add needs --roster with the late students, or --variants with how many papers to add.")
    for parameter in context.command.params:
        name = str(parameter.name)
        given = context.get_parameter_source(name) is click.core.ParameterSource.COMMANDLINE
        if given and context.params[name] and name not in _FOR_ADDING:
            raise InputError(f"--add takes the questions and settings from set.json. Leave out {parameter.opts[0]}.")


def _questions(
    what: tuple[str, ...], count: int | None, paper: str | None, seed: int, style: Style | None
) -> "tuple[Front, list[Item]]":
    from tutor.sets.dealing.selection import balanced_items
    from tutor.sets.paper_files.reader import read_paper

    if paper is None:
        return Front(), balanced_items(what, count=count, seed=seed, style=style)
    if what or count:
        raise InputError("A paper file lists its own questions. Leave out either --paper, or the topics and -n.")
    paper_file = read_paper(paper)
    for note in paper_file.notes:
        click.echo(note, err=True)
    return paper_file.front, paper_file.items(seed, style)


def _report(made: "Made", folder: Path) -> None:
    from tutor.questions.marks import in_marks

    paper_set, first = made.paper_set, made.paper_set.papers[0]
    if not made.new:
        click.echo("Everyone on that list already has a paper. Nothing was changed.")
        return
    whole = folder / f"worksheet.{paper_set.format}"
    size = f"{len(first.questions)} question{'s' * (len(first.questions) != 1)}, {in_marks(first.marks)}"
    size += "" if paper_set.assessed else f", seed {paper_set.seed}"
    if len(made.new) < len(paper_set.papers):
        lines = [f"Added {folder / 'papers' / paper.file}.{paper_set.format}" for paper in made.new]
        lines.append(f"{whole} now holds all {len(paper_set.papers)} papers.")
    elif paper_set.is_class:
        papers = f"{len(made.new)} paper{'s' * (len(made.new) != 1)}"
        lines = [f"Wrote {papers} ({size}) in {folder / 'papers'}, and together in {whole}."]
    else:
        lines = [f"Wrote {whole} ({size})."]
    lines += made.notes
    if paper_set.assessed:
        lines.append(f"Hand out only {'the files in papers, or ' * paper_set.is_class}{whole.name}.")
        lines.append(
            "Do not hand out set.json, which holds the secret and every answer, or any key. Keep a copy of it."
        )
    else:
        lines.append("Keep set.json to yourself: it holds the answers.")
    click.echo("\n".join([*lines, f"Next: tutor key {folder}"]))
