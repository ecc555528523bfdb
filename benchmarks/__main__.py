"""Run the benchmarks, and exit with status 1 if any target is missed."""

import compileall
import sys
import tempfile
from pathlib import Path

import click

from benchmarks import browser, large_data, marking, papers, start
from benchmarks.timing import unit

BENCHMARKS = {
    "start": start.measure,
    "browser": browser.measure,
    "papers": papers.measure_printing,
    "answer": marking.measure,
    "scripts": papers.measure_scripts,
    "growth": papers.measure_growth,
    "data": large_data.measure,
}


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(BENCHMARKS)))
def main(names: tuple[str, ...]) -> None:
    """Times are multiples of `python -c "import sympy"`, which is measured again before each benchmark."""
    for package in ("tutor", "problem_bank", "solutions"):  # as pip has done for sympy, and does on an ordinary install
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    met = True
    for name in names or BENCHMARKS:
        seconds = unit()
        click.echo(f"\n{f'{name} (unit {seconds:.3f} s)':<62}{'Figure':>8}  Target")
        with tempfile.TemporaryDirectory() as folder:
            for figure in BENCHMARKS[name](Path(folder), seconds):
                click.echo(figure)
                met &= figure.met
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
