import io
import math
import re
import shutil
import subprocess
from html import unescape
from xml.etree import ElementTree

import pytest
import typst
from pypdf import PdfReader

from solutions.blocks import Equation, Heading, Items, Output, Table, Text, literal
from solutions.errors import InputError
from solutions.figures import Axis, Diagram, Estimate, Forest, Node, Plot, Series
from tutor.files.safe import write_files
from tutor.rendering import figures as pictures
from tutor.rendering import html, markdown
from tutor.rendering.document import build, document
from tutor.rendering.equations import ROOM, displayed
from tutor.rendering.maths.symbols import ACCENTS, FUNCTIONS, KINDS, SYMBOLS
from tutor.rendering.metrics import maths_width
from tutor.rendering.pdf import check_fonts, compile_pdf
from tutor.rendering.templates import environment
from tutor.rendering.typst import escape

HOSTILE = ["#panic()", "<b>", "50% & $x", r"\input{x}", '");#panic("', "]*a*_b_[", "// @ref ~^", "{{ 7*7 }}"]
needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


def made(blocks, suffix, title="Title"):
    return build("base/document", f"out.{suffix}", {"title": title, "blocks": blocks})[f"out.{suffix}"]


def pdf_text(content):
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)


def printed(blocks, suffix, folder, title="Title"):
    """The text of the PDF that Typst or pdflatex makes."""
    if suffix == "pdf":
        return pdf_text(made(blocks, "pdf", title))
    (folder / "out.tex").write_bytes(made(blocks, "tex", title))
    run = subprocess.run(["pdflatex", "-interaction=nonstopmode", "out.tex"], cwd=folder, capture_output=True)
    assert run.returncode == 0, run.stdout.decode(errors="replace")[-1500:]
    assert b"Overfull" not in run.stdout
    return pdf_text((folder / "out.pdf").read_bytes())


def everywhere(text):
    """Blocks with a user's text in fourteen places."""
    safe = literal(text)
    return [
        Heading(safe), Text(safe), Items([safe]), Output(text),
        Table([safe], [[safe]], footer=[[safe]], spans=[(safe, 1)], caption=safe),
        Plot([Series([0, 1], [0, 1], label=safe)], Axis(safe), Axis(safe), safe),
        Forest([Estimate(safe, 1, 0, 2)], Axis("x"), safe),
        Diagram([Node("a", safe, 0, 0)], [], safe),
    ]  # fmt: skip


on_paper = pytest.mark.parametrize("suffix", ["pdf", pytest.param("tex", marks=needs_pdflatex)])


@on_paper
def test_every_block_prints_with_no_raw_markup(blocks, suffix, tmp_path):
    text = printed(blocks, suffix, tmp_path)
    for words in ("Men who smoke", "130", "941", "exp(coef)", "Aberdeen", "0.50 (0.20, 1.25)", "Randomised"):
        assert words.replace(" ", "") in text.replace(" ", "")
    assert not re.search(r"[\\$#]|frac|tutor", text)


@on_paper
def test_all_the_maths_that_we_accept_prints(suffix, tmp_path):
    sources = [
        *(rf"a {command} b_{{{command} }} \frac{{{command} }}{{2}}" for command in SYMBOLS),
        *(rf"{accent}{{x}} {accent}{{\mathrm{{OR}}}}_1" for accent in ACCENTS),
        *(rf"\{name}_a^b x" for name in FUNCTIONS),
        r"\mathbb{E} \mathcal{L} \mathbf{Q1} \boldsymbol{\hat\beta} \mathit{OR}",
        r"\textbf{a} \operatorname{Var}^2 \sqrt[3]{x}",
        r"\big( \Bigl\{ \left. x \right|_0^1 \left\lceil a \middle| b \right\rceil \overset{a}{\sim} \dbinom{n}{k}",
        r"\begin{bmatrix} a\, & \\ {[b]} & c; \end{bmatrix} \begin{cases} a, & b \\ c \end{cases} x^{} {}^a \frac{}{}",
        r"\begin{aligned} a &= b \\ &= c \end{aligned}",
        r"""\text{#panic() "a" <b> 5\% é ≥} " @ ` \mathrm{\mu g} .5""",
    ]
    blocks = [*map(Equation, sources), Text(" ".join(f"${source}$" for source in sources)), Text(" ".join(KINDS))]
    assert "#panic()" in printed(blocks, suffix, tmp_path).replace(" ", "")


@on_paper
def test_users_text_stays_text_on_paper(suffix, tmp_path):
    text = printed([block for text in HOSTILE for block in everywhere(text)], suffix, tmp_path, literal("#panic()"))
    for hostile in HOSTILE:
        assert re.sub(r"\s", "", text).count(hostile.replace(" ", "")) >= 14, hostile


@pytest.mark.parametrize("hostile", HOSTILE)
def test_users_text_stays_text_in_html(hostile):
    page = made(everywhere(hostile), "html", literal(hostile)).decode()
    assert "<b>" not in page
    assert unescape(page).count(hostile) == 14 + 3 + 2  # with the figures' descriptions, and the title twice


def test_users_text_stays_text_in_markdown():
    assert markdown.inline(literal("<b>*a* | $x [a](b) #")) == r"\<b\>\*a\* \| \$x \[a\](b) \#"
    assert markdown.render([Text("- a"), Text("1. b"), Output("```")]) == "\\- a\n\n1\\. b\n\n````text\n```\n````"


def test_a_markdown_table_survives_bars_in_its_maths():
    lines = markdown.render([Table(["$|x|$", "b"], [["1", None]])]).splitlines()
    assert [line.count("|") for line in lines] == [3, 3, 3]


def test_html_is_one_file_with_no_raw_markup(blocks):
    files = build("base/document", "out.html", {"title": "Title", "blocks": blocks})
    body = files["out.html"].decode().partition("<body>")[2]
    assert list(files) == ["out.html"]
    assert body.count("<svg") == 9
    assert not re.search(r"[\\$]|src=|href=|url\(| id=|<script", body)


def test_markdown_keeps_its_figures_beside_it(blocks, tmp_path):
    write_files(document("Title", blocks, "out.md"), tmp_path)
    links = re.findall(r"!\[.*\]\((.*)\)", (tmp_path / "out.md").read_text(encoding="utf-8"))
    assert len(set(links)) == 9
    assert all(ElementTree.parse(tmp_path / link).getroot().tag.endswith("svg") for link in links)


def test_html_for_a_platform_has_mathjax_and_png_files(figures):
    blocks = [Text(r"If $a<\frac{1}{x^{2}}$ or " + literal(r"\(b\)")), figures["forest"]]
    text, files = html.render_for_lms(blocks, "@@PLUGINFILE@@/")
    [(name, image)] = files.items()
    assert r"\(a &lt; \frac{1}{x^{2} }\)" in text
    assert text.count(r"\(") == 1
    assert f'src="@@PLUGINFILE@@/{name}" alt="Two trials."' in text
    assert image.startswith(b"\x89PNG")


@pytest.mark.parametrize("y", [[], [5, 5], [math.nan, 1, math.inf], [-1, 0, 1e12]])
@pytest.mark.parametrize("log", [False, True])
def test_awkward_data_give_finite_drawings(y, log):
    series = [Series(range(len(y)), y, style, band=(y, y)) for style in ("line", "steps", "points", "bars")]
    forest = Forest([Estimate("a", value, value, 2 * value) for value in y], Axis("x", log=log), "")
    for figure in (Plot(series, Axis("x", log=log), Axis("y", log=log), ""), forest):
        assert not re.search(r"\bnan\b|\binf\b", pictures.svg(figure))


def test_a_large_cohort_makes_a_small_figure():
    times = range(30_000)
    alive = [math.exp(-time / 10_000) for time in times]
    plot = Plot([Series(times, alive, "steps"), Series(times, alive, "ticks")], Axis("t"), Axis("S"), "")
    assert len(pictures.svg(plot)) < 150_000


def test_a_long_equation_is_broken_to_fit_the_page(blocks):
    [grid] = displayed(next(block for block in blocks if isinstance(block, Equation)))
    assert len(grid.rows) > 4
    assert maths_width((grid,)) <= ROOM


def test_maths_stays_in_its_line_in_paragraphs_cells_and_labels():
    label = "before $2$ after"
    blocks = [Text(label), Table([label], [[label]]), Diagram([Node("a", label, 0, 0)], [], "")]
    assert len(re.findall("before *2 *after", pdf_text(made(blocks, "pdf")))) == 4


def test_a_pdf_is_the_same_every_time():
    content = made([Text("Müller, $x^2$")], "pdf")
    assert content == made([Text("Müller, $x^2$")], "pdf")
    assert PdfReader(io.BytesIO(content)).metadata.creation_date is None


def test_the_bundled_fonts_have_every_character_that_is_not_checked():
    text = "".join([*map(chr, range(0xA1, 0x180)), *KINDS, "–—‘’“”•"])
    compiler = typst.Compiler(font_paths=typst.Fonts(False, True))
    assert compiler.compile(str(escape(text)).encode(), pdf_standards="a-2b", timestamp=0).startswith(b"%PDF")


@needs_pdflatex
def test_pdflatex_prints_accented_names_and_the_codes_of_what_it_lacks(tmp_path):
    text = printed([Text(" ".join(map(chr, range(0xA1, 0x250)))), Text("Müller Nguyễn 张")], "tex", tmp_path)
    assert "Müller" in text
    assert "[U+5F20]" in text


def test_a_glyph_that_no_font_has_is_reported():
    with pytest.raises(InputError, match=r"U\+10FFFD.*Ann"):
        made([Text("Ann \U0010fffd")], "pdf")


def test_other_scripts_come_from_the_system_fonts():
    if not any("CJK" in family for family in typst.Fonts(True, False).families()):
        pytest.skip("needs a Chinese font")
    assert "张伟" in pdf_text(made([Text("张伟")], "pdf"))


def test_a_font_that_is_not_there_is_reported(tmp_path):
    with pytest.raises(InputError, match="is not a font"):
        check_fonts("Ann", [tmp_path / "none.ttf"])


def test_a_document_can_read_the_files_that_it_is_given():
    assert "hello" in pdf_text(compile_pdf('#read("a.txt")', {"a.txt": b"hello"}))


def test_an_unknown_suffix_is_refused_and_writes_nothing(tmp_path):
    with pytest.raises(InputError, match=r"\.pdf, \.html"):
        document("Title", [], "out.docx")
    assert not list(tmp_path.iterdir())


def test_templates_escape_through_macros_and_joins():
    source = '{% macro m(x) %}{{ x }}{% endmacro %}{{ m(a) }} {{ ("$x$" | inline) ~ a }} {{ [a, a] | join }} {{ 2 }}'
    assert environment("typst").from_string(source).render(a="#<") == '#"#<"; $x$#"#<"; #"#<#<"; 2'
    assert environment("tex").from_string("<< a >>").render(a="5% & _") == r"5\% \& \_"
