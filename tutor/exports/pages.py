"""The HTML of an exported question, and the figures that it shows."""

from collections.abc import Iterable
from dataclasses import dataclass

from markupsafe import Markup

from solutions.blocks import Block
from tutor.questions.marks import in_marks
from tutor.rendering.html import inline_for_lms, render_for_lms
from tutor.rendering.templates import environment


@dataclass(frozen=True)
class Page:
    html: str
    images: dict[str, bytes]


def page(template: str, macro: str, image_prefix: str, **values: object) -> Page:
    """Call a macro of a template in templates/export, which may use `show(blocks)` and `say(markup)`."""
    images: dict[str, bytes] = {}

    def show(blocks: Iterable[Block]) -> Markup:
        html, files = render_for_lms(blocks, image_prefix)
        images.update(files)
        return Markup(html)

    helpers = {"show": show, "say": lambda markup: Markup(inline_for_lms(markup)), "in_marks": in_marks}
    module = environment("html").get_template(f"export/{template}").make_module(helpers)
    return Page(str.strip(getattr(module, macro)(**values)), images)


def document(template: str, **values: object) -> str:
    return environment("xml").get_template(f"export/{template}").render(values)
