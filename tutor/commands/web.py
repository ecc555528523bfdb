"""`tutor web`: practice in the browser, from this machine."""

import os
import socket
import threading
from contextlib import suppress

import click

from solutions.errors import InputError

USUAL_PORT = 8642
"""A browser keeps half-typed answers by port, so the same one is used when it is free."""


@click.command()
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", help=f"The port: {USUAL_PORT}, or any that is free."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(port: int | None, no_browser: bool) -> None:
    """Practise in your browser. It shares your progress with the terminal, and only this machine can reach it.

    Add ?code=CODE to the address to open one question.

    \b
    Examples:
      tutor web
      tutor web --port 9000 --no-browser
    """
    from tutor.progress.database import default_path
    from tutor.web.relay import Relay

    relay = Relay(default_path())  # first, so that its process does not inherit the socket
    listener, token = _listener(port), os.urandom(16).hex()
    address = f"http://127.0.0.1:{listener.getsockname()[1]}/{token}/"
    # The socket is listening already, so the browser can start while the server loads.
    click.echo(address)
    click.echo("Keep this running while you practise. Ctrl-C stops it.", err=True)
    if not no_browser:
        threading.Thread(target=_open, args=(address,), daemon=True).start()
    try:
        with suppress(KeyboardInterrupt):
            from tutor.web.server import server

            server(relay, listener, token).run()
    finally:
        relay.stop()


def _listener(port: int | None) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listener(0)
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(f"Port {port} cannot be used ({cause}). Choose another, or leave out --port.") from None


def _open(address: str) -> None:
    import webbrowser

    if not webbrowser.open(address):
        click.echo("No browser could be opened. Paste that address into one.", err=True)
