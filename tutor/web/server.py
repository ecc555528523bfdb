"""The page and its engine on loopback, for this user's browser alone.

Another site's pages cannot use it: the address holds a secret, the Host must be loopback's (against DNS rebinding), and
a request must come from this origin. No reply may be framed or read from elsewhere.
"""

import logging
import secrets
import socket
from pathlib import PurePosixPath

from flask import Flask, Response, abort, request
from waitress.server import BaseWSGIServer, MultiSocketServer, create_server
from werkzeug.exceptions import HTTPException

from tutor.web import page_files
from tutor.web.relay import Relay

LARGEST_REQUEST, LARGEST_UPLOAD = 1_000_000, 33_000_000
"""Bytes. Only a progress file is an upload, and it travels in base 64."""
MOST_SECONDS = 300

_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".woff2": "font/woff2"}
_HEADERS = {
    "Content-Security-Policy": f"{page_files.POLICY}; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_REFUSALS = {
    403: "Open the address that tutor web printed. It is different each time that the command is run.",
    413: "That is too large to send.",
}


def application(relay: Relay, port: int, token: str) -> Flask:
    app, assets = Flask(__name__, static_folder=None), page_files.assets()
    hosts = {name + f":{port}" * (port != 80) for name in ("127.0.0.1", "localhost")}

    @app.before_request
    def guard() -> None:
        host, given = request.headers.get("Host"), request.path.split("/")[1]
        is_ours = host in hosts and request.headers.get("Origin", f"http://{host}") == f"http://{host}"
        if request.headers.get("Sec-Fetch-Dest", "document") != "document":
            is_ours &= request.headers.get("Sec-Fetch-Site") == "same-origin"
        if not (is_ours and secrets.compare_digest(given.encode(), token.encode())):
            abort(403)

    @app.after_request
    def seal(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> Response:
        return Response(_REFUSALS.get(error.code or 0, error.name), error.code, mimetype="text/plain")

    @app.get(f"/{token}/")
    def index() -> str:
        return page_files.index(assets, "page", "server")

    @app.get(f"/{token}/page/<path:name>")
    def asset(name: str) -> Response:
        if name not in assets:
            abort(404)
        return Response(assets[name], mimetype=_TYPES.get(PurePosixPath(name).suffix, "text/plain"))

    @app.post(f"/{token}/<any(call, upload):route>")
    def call(route: str) -> Response:
        if not request.is_json:
            abort(415)
        request.max_content_length = LARGEST_UPLOAD if route == "upload" else LARGEST_REQUEST
        seconds = min(request.args.get("seconds", MOST_SECONDS, int), MOST_SECONDS)
        return Response(relay.reply(request.get_data(as_text=True), seconds), mimetype="application/json")

    return app


def server(relay: Relay, listener: socket.socket, token: str) -> BaseWSGIServer | MultiSocketServer:
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a page asks for its files all at once
    app = application(relay, listener.getsockname()[1], token)
    return create_server(app, sockets=[listener], threads=6, max_request_body_size=LARGEST_UPLOAD, ident="tutor")
