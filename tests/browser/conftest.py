"""Chromium on `tutor web` and on a static site. docs/browser.md says what these tests need."""

import subprocess

import pytest

from benchmarks.chromium import PYODIDE, WebSpace, chromium, tutor_web
from benchmarks.timing import TUTOR
from tests.browser.student import Student


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def web_root(tmp_path_factory):
    root = tmp_path_factory.mktemp("web")
    subprocess.run([*TUTOR, "site", "-o", root / "~course" / "my site", "--runtime", PYODIDE], check=True)
    return root


@pytest.fixture
def space(web_root):
    with WebSpace(web_root) as serving:
        yield serving


@pytest.fixture
def server(tmp_path):
    with tutor_web(tmp_path / "home") as address_and_process:
        yield address_and_process


@pytest.fixture
def visit(browser):
    """Gives a new student at an address. No page may raise an error, or ask another host for anything."""
    students = []

    def new(address, **options):
        students.append(Student(browser.new_context(**options), address))
        return students[-1]

    yield new
    for student in students:
        student.context.close()
        assert not student.faults


@pytest.fixture
def site(space):
    return f"{space.address}~course/my%20site/"


@pytest.fixture(params=["web", "site"])
def address(request):
    return request.getfixturevalue("site") if request.param == "site" else request.getfixturevalue("server")[0]


@pytest.fixture
def student(visit, address):
    return visit(address)
