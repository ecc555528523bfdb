"""`tutor site`: the browser's page as static files, for a whole class."""

from pathlib import Path

import click


@click.command()
@click.argument("what", nargs=-1)
@click.option("-o", "--output", type=Path, required=True, metavar="DIR", help="The folder to write.")
@click.option("--runtime", type=Path, metavar="DIR", help="Copy in this Pyodide folder, so no other host is needed.")
def command(what: tuple[str, ...], output: Path, runtime: Path | None) -> None:
    """Write a site that you can put on any web space. Students install nothing, and it works offline after one visit.

    WHAT is any mix of courses, topics, types and codes for the site to keep to. Codes are listed on its first page.

    \b
    Examples:
      tutor site -o public
      tutor site survival log-rank:42 -o public --runtime node_modules/pyodide
    """
    from tutor.web.static_site.building import write_site
    from tutor.web.static_site.runtime import CDN

    size, is_precompiled = write_site(output, what, runtime)
    click.echo(f"Wrote {output} ({size / 1e6:.0f} MB). Put the whole folder on a web space, under any path.")
    click.echo(f'To try it here, run python3 -m http.server -b 127.0.0.1 -d "{output}" and open http://127.0.0.1:8000/')
    if runtime is None:
        click.echo(f"It loads Python from {CDN}. To need no other host, use --runtime.")
    elif not is_precompiled:
        click.echo("It would open sooner if it were written where Node is installed and can run that Pyodide.")
