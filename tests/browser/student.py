"""A student at the page, who finds things by their roles and words."""

from urllib.parse import urlsplit

from benchmarks.chromium import NODE_MODULES

MILLISECONDS = 90_000


def expect(locator):
    from playwright import sync_api

    sync_api.expect.set_options(timeout=MILLISECONDS)
    return sync_api.expect(locator)


class Student:
    def __init__(self, context, address):
        self.context, self.address, self.faults = context, address, []
        context.set_default_timeout(MILLISECONDS)
        context.on("weberror", lambda error: self.faults.append(error.error))
        context.on("request", lambda r: urlsplit(r.url).hostname in ("127.0.0.1", None) or self.faults.append(r.url))
        self.page = context.new_page()

    def open(self, query=""):
        self.page.goto(f"{self.address}?{query}")
        self.page.wait_for_selector("#screen:not([inert]) h1[tabindex]")

    @property
    def box(self):
        return self.page.get_by_role("textbox").first

    def sees(self, text):
        expect(self.page.get_by_text(text).last).to_be_visible()

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).last.click()

    def enter(self, text):
        self.box.fill(text)
        self.box.press("Enter")

    def answer(self, part):
        """Give the model answer, in a drill or a mock."""
        if part.kind == "sketch":
            self.press("I have drawn it")
        else:
            self.box.fill(part.answer)
            self.box.press("Control+Enter")

    def tick_all(self):
        button = self.page.get_by_role("button", name="Record my mark").element_handle()
        for box in self.page.get_by_role("checkbox").all():
            box.check()
        button.click()
        button.wait_for_element_state("hidden")

    def ask_engine(self, do, **fields):
        script = """async ([name, fields]) => {
            const { ask } = await import(new URL("engine.js", document.querySelector("script[async]").src));
            return ask(name, fields);
        }"""
        return self.page.evaluate(script, [do, fields])

    def shortcomings(self, *rules):
        """What axe-core finds serious, by all its rules or by these, and any sideways scroll."""
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate((NODE_MODULES / "axe-core" / "axe.min.js").read_text(encoding="utf-8"))
        options = {"preload": False} | ({"runOnly": list(rules)} if rules else {})
        found = self.page.evaluate("(given) => document.fonts.ready.then(() => axe.run(given))", options)["violations"]
        serious = [
            (each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")
        ]
        return serious + ["sideways scroll"] * self.page.evaluate("document.documentElement.scrollWidth > innerWidth")
