"""A lost server, a slow answer, full storage, no network, and another site's page."""

import re
from urllib.parse import urlsplit

import pytest

from benchmarks.chromium import PYODIDE, WebSpace, tutor_web
from tests.browser.student import expect
from tutor.web.static_site.building import write_site
from tutor.web.static_site.runtime import CDN, SIZES

pytestmark = pytest.mark.browser


def test_a_lost_server_is_reported_and_the_next_one_has_the_typed_answer(visit, server, tmp_path):
    address, process = server
    student = visit(address)
    student.open("code=screening:2")
    process.terminate(), process.wait()
    student.enter("67/90")
    student.sees("The tutor cannot be reached")
    expect(student.box).to_have_value("67/90")
    with tutor_web(tmp_path / "home", "--port", str(urlsplit(address).port)) as (student.address, _):
        student.press("Try again")
        student.sees("at a new address")
        student.open()
        student.page.get_by_text("Carry on with your last question").click()
        expect(student.box).to_have_value("67/90")
        student.press("Check")
        student.sees("Correct")


def test_another_sites_page_cannot_use_the_server_even_with_its_address(visit, server, space):
    student = visit(space.address)
    student.page.goto(space.address)
    script = """(address) => Promise.all(["cors", "no-cors"].map((mode) => fetch(`${address}call`, {
        method: "POST", mode, headers: { "Content-Type": "application/json" },
        body: JSON.stringify({ do: "standing.course", names: ["cox"] }),
    }).then((response) => response.ok, () => false)))"""
    assert student.page.evaluate(script, server[0]) == [False, False]
    student.address = server[0]
    student.open()
    student.sees("You are asked about the whole syllabus")


def test_in_a_site_an_answer_that_never_ends_is_stopped_and_kept(visit, space, site, web_root):
    """The marker limits its own work, so no real answer is endless. Here the worker is made to hang on one."""
    student = visit(site, service_workers="block")
    source = next(web_root.rglob("worker.js")).read_text(encoding="utf-8")
    hanging = source.replace(
        "return JSON.parse(reply(", 'while (/"offer".*"1234"/.test(data)); return JSON.parse(reply('
    )
    student.context.route("**/worker.js", lambda route: route.fulfill(body=hanging, content_type="text/javascript"))
    student.open("code=screening:2")
    student.enter("1234")
    student.sees("Working…")
    student.page.keyboard.type("5")
    student.sees("That took too long")
    expect(student.box).to_have_value("12345")
    student.enter("67/90")
    expect(student.page.locator(".verdict strong")).to_have_text("Correct")


def test_full_storage_is_reported_and_what_waited_is_saved_once_there_is_room(visit, space, site):
    student = visit(site, service_workers="block")
    devtools, origin = student.context.new_cdp_session(student.page), space.address.rstrip("/")
    devtools.send("Storage.overrideQuotaForOrigin", {"origin": origin, "quotaSize": 1})
    student.open("code=screening:2")
    student.enter("67/90")
    student.sees("Correct")
    student.sees("Your progress could not be saved")
    devtools.send("Storage.overrideQuotaForOrigin", {"origin": origin})
    student.enter("243/293")
    expect(student.page.get_by_text("Your progress could not be saved")).to_be_hidden()
    student.open("page=progress")
    student.sees("earning 4 out of 4")


def test_a_site_fetches_sympy_only_when_it_is_needed_and_works_offline_after_one_visit(visit, space, site):
    student = visit(site)
    student.open("code=screening:2")
    student.enter("67/(67 + 23)")
    student.sees("Correct")
    student.page.evaluate("navigator.serviceWorker.ready")
    assert not [path for path in space.asked if "sympy" in path]
    student.context.set_offline(True)
    student.open("code=kaplan-meier:1")
    student.enter("13 10 5 3 2")
    student.sees("Correct")

    student.context.set_offline(False)
    student.open("page=progress")
    student.press("Download it now")
    student.sees("Everything is now on this device")
    space.server_close()
    student.open("code=likelihood-mle:1")
    student.sees(re.compile(r"\(a\)"))


def test_a_site_that_cannot_fetch_its_engine_says_so_and_can_try_again(visit, site):
    student = visit(site, service_workers="block")
    student.context.route("**/*.wasm", lambda route: route.fulfill(status=404))
    student.open("code=screening:2")
    student.sees("The tutor could not be loaded")
    student.context.unroute("**/*.wasm")
    student.press("Try again")
    student.sees("Calculate the sensitivity")


def test_without_a_runtime_a_site_asks_only_for_the_pinned_pyodide(visit, tmp_path):
    """The CDN is played by the npm package, and is never reached."""
    write_site(tmp_path, [], None)
    with WebSpace(tmp_path) as space:
        student = visit(space.address, service_workers="block")
        student.context.route(f"{CDN}*", lambda route: route.fulfill(**_from_npm(route.request.url.removeprefix(CDN))))
        student.open("code=screening:2")
        student.enter("67/90")
        student.sees("Correct")
    assert {url.removeprefix(CDN) for url in student.faults} == set(SIZES)
    student.faults.clear()


def _from_npm(name):
    kind = "text/javascript" if name.endswith(".mjs") else "application/octet-stream"
    return {"path": PYODIDE / name, "content_type": kind, "headers": {"Access-Control-Allow-Origin": "*"}}
