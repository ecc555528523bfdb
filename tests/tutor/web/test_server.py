"""`tutor web` as a process, spoken to over loopback."""

import json
import socket
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from click.testing import CliRunner

import tutor
from benchmarks.chromium import tutor_web
from tutor.commands import cli

JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with tutor_web(home := tmp_path_factory.mktemp("home")) as (address, _):
        yield urlsplit(address), home


def fetch(server, path, body=None, headers=None):
    address = server[0]
    connection = HTTPConnection(address.hostname, address.port, timeout=60)
    connection.request("GET" if body is None else "POST", path.replace("~", address.path), body, headers or {})
    with connection.getresponse() as response:
        return response.status, response.headers, response.read()


def call(server, do, seconds=60, **fields):
    return json.loads(fetch(server, f"~call?seconds={seconds}", json.dumps({"do": do, **fields}), JSON)[2])


def test_it_serves_the_page_on_loopback_and_lets_no_other_page_frame_or_read_it(server):
    status, headers, page = fetch(server, "~?code=screening:2")
    assert (server[0].hostname, status) == ("127.0.0.1", 200) and b"page/main.js" in page
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert "Access-Control-Allow-Origin" not in headers
    assert fetch(server, "~page/main.js")[1].get_content_type() == "text/javascript"


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("/call", JSON, 403),
        (f"/{'0' * 32}/call", JSON, 403),
        ("/%C3%A9/call", JSON, 403),
        ("~call", {**JSON, "Host": "elsewhere.example"}, 403),
        ("~call", {**JSON, "Origin": "http://elsewhere.example"}, 403),
        ("~call", {**JSON, "Origin": "http://127.0.0.1:1"}, 403),
        ("~call", {**JSON, "Origin": "null"}, 403),
        ("~call", {**JSON, "Sec-Fetch-Dest": "empty", "Sec-Fetch-Site": "same-site"}, 403),
        ("~call", {"Content-Type": "text/plain"}, 415),
        ("~call", JSON, 200),
    ],
)
def test_only_its_own_page_is_answered(server, path, headers, status):
    answered, _, body = fetch(server, path, '{"do": "standing.home"}', headers)
    assert answered == status and server[0].path.strip("/").encode() not in body


def test_only_the_pages_own_files_are_given_out(server):
    assert [fetch(server, f"~page/{name}")[0] for name in ("../server.py", "%2e%2e/server.py", "engine")] == [404] * 3


def test_requests_have_size_limits(server):
    assert fetch(server, "~call", " " * 1_000_001, JSON)[0] == 413
    assert fetch(server, "~upload", "", {**JSON, "Content-Length": "40000000"})[0] == 413


def test_a_request_that_runs_too_long_is_stopped_and_the_drill_carries_on(server, monkeypatch):
    journal = call(server, "drills.begin", what=["screening:2"])["result"]["journal"]
    assert call(server, "own_data.solve", 0, type="simulation-study") == {"fault": "slow"}
    answer = tutor.question("screening:2").parts[0].answer
    assert "Correct" in json.dumps(call(server, "drills.obey", journal=journal, name="offer", text=answer))
    monkeypatch.setenv("TUTOR_HOME", str(server[1]))
    assert json.loads(CliRunner().invoke(cli, ["stats", "--json"]).output)["answers"] == 1


def test_a_port_that_is_taken_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        with tutor_web(tmp_path, "--port", port) as (address, process):
            assert (address, process.wait(60)) == ("", 2)
            assert process.stderr.read().startswith(f"Error: Port {port} cannot be used")
