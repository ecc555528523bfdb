import pytest
from hypothesis import settings

BROWSER = "they need Playwright, Chromium and Pyodide, and run with -m browser (see docs/browser.md)"

settings.register_profile("seeded", derandomize=True, deadline=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keep every test away from the real progress file."""
    monkeypatch.setenv("TUTOR_HOME", str(tmp_path_factory.mktemp("home")))


def pytest_addoption(parser):
    parser.addoption("--write-pins", action="store_true", help="record the golden pins of the question types selected")


def pytest_collection_modifyitems(config, items):
    for item in items:
        if item.get_closest_marker("browser") and "browser" not in config.option.markexpr:
            item.add_marker(pytest.mark.skip(BROWSER))


def pytest_terminal_summary(terminalreporter):
    if skipped := sum(BROWSER in str(report.longrepr) for report in terminalreporter.stats.get("skipped", ())):
        terminalreporter.write_line(f"Skipped {skipped} browser tests: {BROWSER}.")
