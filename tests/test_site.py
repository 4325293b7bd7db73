"""The site holds every notebook, and its links lead somewhere. `make docs-check` opens every page."""

import base64
import io
import re
import shutil
from collections import Counter
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from nbconvert.filters import markdown2html
from nbdev.config import nbpath2html
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from scripts import browse, docs
from scripts.preview import anchor
from scripts.project import NBS, ROOT, notebooks
from scripts.sidebar import pages, website

NAMES = [path.relative_to(NBS).as_posix() for path in notebooks()]


def prose(path):
    if path.suffix != ".ipynb":
        return path.read_text(encoding="utf-8")
    return "\n\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown")


def broken_links(path):
    for tag in BeautifulSoup(markdown2html(prose(path)), "html.parser").select("a:not(.anchor-link), img"):
        address = tag.get("href") or tag.get("src", "")
        link = urlsplit(address)
        if link.scheme:
            continue
        target = (path.parent / unquote(link.path)).resolve() if link.path else path
        # A page can only link to what is on the site.
        if not target.exists() or (path.is_relative_to(NBS) and not target.is_relative_to(NBS)):
            yield address
        elif link.fragment:
            headings = re.findall(r"^#+ (.+)", prose(target), re.MULTILINE)
            if link.fragment not in map(anchor, headings):
                yield address


def test_nbdev_reads_the_top_level_settings():
    assert (NBS / "_quarto.yml").resolve() == ROOT / "_quarto.yml"


def test_the_sidebar_lists_every_notebook_once():
    listed = list(pages(website(ROOT)["sidebar"]["contents"]))
    assert sorted(listed) == sorted(NAMES), "list each notebook in the sidebar of _quarto.yml"
    assert listed[0] == "index.ipynb"


def test_no_two_notebooks_share_a_page():
    assert [page for page, count in Counter(map(nbpath2html, NAMES)).items() if count > 1] == []


def test_every_notebook_opens_with_a_title_and_one_line():
    """nbdev turns the first cell into the page's heading, and drops anything else in it."""
    first = {name: nbformat.read(NBS / name, 4).cells[0].source.strip() for name in NAMES}
    wrong = [name for name, text in first.items() if not re.fullmatch(r"# .+\n+> .+", text)]
    assert not wrong, "\n".join(wrong)


def test_no_link_is_broken():
    paths = [*notebooks(), *ROOT.glob("*.md")]
    broken = [f"{path.relative_to(ROOT)}: {link}" for path in paths for link in broken_links(path)]
    assert not broken, "\n".join(broken)


def test_a_broken_link_is_found(tmp_path):
    (tmp_path / "a.md").write_text("## A heading\n[a](a.md#a-heading) [b](b.md) [c](#nowhere) `[d](code)`")
    assert list(broken_links(tmp_path / "a.md")) == ["b.md", "#nowhere"]


@pytest.fixture
def small_project(tmp_path):
    """One sound page, and one with every fault."""
    picture = io.BytesIO()
    Image.new("RGB", (8, 8)).save(picture, "PNG")
    figure = new_output("display_data", {"image/png": base64.b64encode(picture.getvalue()).decode()})
    cells = {
        "index.ipynb": [
            new_code_cell("#| default_exp sound"),
            new_markdown_cell("$a_1 < b_1$, [on](part/01_faulty.ipynb#the-faults) and\n\n$$\\sum_t x_t$$"),
            new_code_cell("#| export\ndef shown_as_written(): return '$5 or $x'", outputs=[figure]),
        ],
        "part/01_faulty.ipynb": [
            new_markdown_cell("## The faults\n\n$\\nonsense$ [a](gone.html) [b](../index.ipynb#gone)"),
            new_markdown_cell("$x^2 is left open"),
            new_code_cell("draw()", outputs=[figure]),
        ],
    }
    (tmp_path / "nbs/part").mkdir(parents=True)
    for name, body in cells.items():
        notebook = new_notebook(cells=[new_markdown_cell("# A title\n\n> One line."), *body])
        nbformat.write(notebook, tmp_path / "nbs" / name)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    settings = yaml.safe_load((ROOT / "_quarto.yml").read_text(encoding="utf-8"))
    settings["website"]["sidebar"]["contents"] = list(cells)
    (tmp_path / "nbs/_quarto.yml").write_text(yaml.safe_dump(settings))
    return tmp_path


@pytest.mark.skipif(browse.chromium() is None, reason="Chromium is not on the PATH")
@pytest.mark.parametrize("builder", ["preview", "quarto"])
def test_the_site_is_typeset_and_the_browser_finds_each_fault(small_project, builder):
    quarto = shutil.which("quarto") if builder == "quarto" else None
    if builder == "quarto" and not quarto:
        pytest.skip("Quarto is not on the PATH")
    page = (docs.build(small_project, quarto) / "index.html").read_text(encoding="utf-8")
    assert "shown_as_written" in page
    assert "#|" not in page
    assert quarto or 'src="http' not in page, "the preview must work offline"
    faulty = small_project / "_docs/part/faulty.html"
    faulty.write_text(re.sub(r"<img\b", '<img src="lost.png"', faulty.read_text("utf-8")), "utf-8")
    faults, counts = browse.inspect(small_project)
    assert counts == {"pages": 2, "formulas": 3, "figures": 2}
    assert faults == [
        "part/faulty.html: formula: Undefined control sequence \\nonsense",
        "part/faulty.html: not typeset: $x^2 is left open",
        "part/faulty.html: broken link: gone.html",
        "part/faulty.html: broken link: index.html#gone",
        "part/faulty.html: figures missing: 1",
    ]
