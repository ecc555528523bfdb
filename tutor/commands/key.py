"""`tutor key`: a set's answer key."""

from dataclasses import replace
from pathlib import Path

import click

from solutions.errors import InputError
from tutor.sets.front import FORMATS, KEY_TABLES

_ALL_FORMATS = (*FORMATS, *KEY_TABLES)
_MOST_DISPUTES = 10


@click.command()
@click.argument("folder", type=Path, metavar="DIR")
@click.option("--format", type=click.Choice(_ALL_FORMATS, case_sensitive=False), help="By default FILE's, or pdf.")
@click.option("-o", "--output", type=Path, metavar="FILE", help="Write this one file, in place of DIR/key.pdf.")
@click.option("--compact", is_flag=True, help="A marker's sheet: answers, accepted ranges and common mistakes.")
@click.option("--only", multiple=True, metavar="PAPER", help="Key just this paper, by its id or its student's name.")
@click.option("--font", "fonts", multiple=True, type=Path, metavar="FILE", help="A font for names in other scripts.")
def command(
    folder: Path, format: str | None, output: Path | None, compact: bool, only: tuple[str, ...], fonts: tuple[Path, ...]
) -> None:
    """Write the answer key of a set that tutor worksheet made.

    It gives the final answers, then worked solutions with marks and common mistakes. A class also gets a key for
    each paper, in DIR/keys.

    \b
    Examples:
      tutor key week-3
      tutor key exam --compact
      tutor key exam -o answers-2027.xlsx
    """
    from tutor.classes.matching import Papers
    from tutor.files.safe import on_disk
    from tutor.sets.printing.key_file import write_key
    from tutor.sets.storing import folder as layout
    from tutor.sets.storing.set_file import read_set, set_folder

    folder = set_folder(folder)
    paper_set = read_set(folder)
    format = _format(format, output)
    if compact and format in KEY_TABLES:
        raise InputError(f"A {format} key already has the ranges and mistakes. Leave out --compact.")
    stem, apart = ("marker-sheet", layout.MARKER_SHEETS) if compact else ("key", layout.KEYS)
    if fonts:
        paper_set = replace(paper_set, front=replace(paper_set.front, fonts=[str(font.resolve()) for font in fonts]))
    if only:
        papers = Papers(paper_set.papers)
        if unknown := [name for name in only if not papers.called(name)]:
            raise InputError(f"The set has no paper {unknown[0][:60]!r}. See the paper column of answers.csv.")
        paper_set = replace(paper_set, papers=[paper for name in only for paper in papers.called(name)])
        if output is None and len(paper_set.papers) > 1:
            raise InputError("That is more than one paper. Name the file for their keys with -o.")
        output = output or folder / apart / on_disk(f"{paper_set.papers[0].file}.{format}")
    apart = apart if paper_set.is_class and output is None and format in FORMATS else ""
    path = output or folder / f"{stem}.{format}"
    layout.check_key_path(path, folder)
    disputes = write_key(paper_set, path, format, compact=compact, apart=apart)
    click.echo(f"Wrote {path}" + (f", and one for each paper in {folder / apart}." if apart else "."))
    if disputes:
        lines = [f"Warning: stored answers that differ from those worked out now: {len(disputes)}. The key marks each."]
        click.echo("\n".join([*lines, *disputes[:_MOST_DISPUTES]]), err=True)


def _format(given: str | None, output: Path | None) -> str:
    if output is None:
        return given or "pdf"
    suffix = output.suffix.lower().removeprefix(".")
    if output.is_dir() or output.name == "-" or not (given or suffix in _ALL_FORMATS):
        raise InputError(f"Give -o the name of a file that ends in one of .{', .'.join(_ALL_FORMATS)}.")
    if given and suffix in _ALL_FORMATS and suffix != given:
        raise InputError(f"--format {given} does not suit {output.name}. Change one of them.")
    return given or suffix
