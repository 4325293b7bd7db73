"""The site holds every notebook, and its links lead somewhere. `make docs-check` opens every page."""

import base64
import io
import re
import shutil
import subprocess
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

from scripts import browse
from scripts.project import FOLDED, NBS, ROOT, SOLUTION, notebooks

NAMES = [path.relative_to(NBS).as_posix() for path in notebooks()]
SETTINGS = (ROOT / "_quarto.yml").read_text(encoding="utf-8")
needs_quarto = pytest.mark.skipif(shutil.which("quarto") is None, reason="Quarto is not on the PATH")


def patterns(contents):
    """The file patterns of a sidebar, in reading order."""
    if isinstance(contents, dict):
        return patterns(contents.get("auto") or contents["contents"])
    return [contents] if isinstance(contents, str) else [each for part in contents for each in patterns(part)]


def anchor(heading):
    """The identifier that Quarto gives to a heading."""
    kept = re.sub(r"[^\w\s.-]", "", heading.lower())
    return re.sub(r"^[\W\d_]+", "", "-".join(kept.split())) or "section"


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
        # A page can only link to what is on the site. The first page is also the README.
        inner = path.is_relative_to(NBS) and path != NBS / "index.ipynb"
        if not target.exists() or (inner and not target.is_relative_to(NBS)):
            yield address
        elif link.fragment:
            headings = re.findall(r"^#+ (.+)", prose(target), re.MULTILINE)
            if link.fragment not in map(anchor, headings):
                yield address


def test_nbdev_reads_the_top_level_settings():
    assert (NBS / "_quarto.yml").resolve() == ROOT / "_quarto.yml"


def test_the_sidebar_lists_every_notebook_once():
    listed = []
    for pattern in patterns(yaml.safe_load(SETTINGS)["website"]["sidebar"]):
        found = {path.relative_to(NBS).as_posix() for path in NBS.glob(pattern)} & set(NAMES)
        assert found, f"Quarto stops at {pattern} in _quarto.yml, which matches no notebook"
        listed += found
    assert sorted(listed) == sorted(NAMES), "match each notebook once in the sidebar of _quarto.yml"
    assert listed[0] == "index.ipynb"


def test_no_two_notebooks_share_a_page():
    assert [page for page, count in Counter(map(nbpath2html, NAMES)).items() if count > 1] == []


def test_every_notebook_opens_with_a_title_and_one_line():
    """nbdev turns the first cell into the page's heading, and drops anything else in it."""
    first = {name: nbformat.read(NBS / name, 4).cells[0].source.strip() for name in NAMES}
    wrong = [name for name, text in first.items() if not re.fullmatch(r"# .+\n+> .+", text)]
    assert not wrong, "\n".join(wrong)


def test_each_core_chapter_has_a_figure_and_folded_solutions():
    table = prose(NBS / "book/00_reading.ipynb").split("## The core chapters")[1].split("## ")[0]
    path = re.findall(r"^\| \[.+?\]\((.+?)\)", table, re.MULTILINE)
    assert len(path) > 10
    for name in path:
        cells = nbformat.read(NBS / "book" / name, 4).cells
        folded = [cell.metadata.get(FOLDED) for cell in cells if cell.source == SOLUTION]
        assert len(folded) == prose(NBS / "book" / name).count("### Exercise") >= 2, name
        assert all(folded), f"{name}: collapse its solutions in JupyterLab, or run it with `make notebooks`"
        assert any("image/png" in o.get("data", {}) for cell in cells for o in cell.get("outputs", [])), name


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
            new_code_cell("table", outputs=[new_output("display_data", {"text/html": "<b>1</b>"})]),
            new_markdown_cell("[The licence](../LICENSE)"),
            new_markdown_cell("$a_1 < b_1$, [on](part/01_faulty.ipynb#the-faults) and\n\n$$\\sum_t x_t$$"),
            new_code_cell("#| export\nimport os\n\nif TYPE_CHECKING:\n    from math import (\n    pi,\n)"),
            new_markdown_cell(SOLUTION),
            new_code_cell("import os\nfirst_answer"),
            new_markdown_cell("### Exercise 2"),
            new_code_cell("#| export\ndef shown_as_written(): return '$5 or $x'", outputs=[figure]),
            new_markdown_cell(SOLUTION),
            new_markdown_cell("Second answer"),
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
    settings = yaml.safe_load(SETTINGS)
    settings["website"]["sidebar"]["contents"] = ["index.ipynb", {"auto": "part/*.ipynb"}]
    (tmp_path / "nbs/_quarto.yml").write_text(yaml.safe_dump(settings))
    copy_tooling(tmp_path)
    return tmp_path


def copy_tooling(root):
    shutil.copytree(NBS / "site", root / "nbs/site")
    for name in ("pyproject.toml", "nbs/nbdev.yml"):
        shutil.copy(ROOT / name, root / name)


@needs_quarto
@pytest.mark.skipif(browse.chromium() is None, reason="Chromium is not on the PATH")
def test_the_site_is_typeset_and_the_browser_finds_each_fault(small_project):
    subprocess.run(["nbdev-docs"], cwd=small_project, check=True)
    page = (small_project / "_docs/index.html").read_text(encoding="utf-8")
    assert "shown_as_written" in page
    assert "#|" not in page
    folded = BeautifulSoup(page, "html.parser").select(
        "details:not([open]) code, .callout-collapse:not(.show)"
    )
    assert [" ".join(part.text.split()) for part in folded] == [
        "import os if TYPE_CHECKING: from math import ( pi, )",
        "import os first_answer",
        "Second answer",
    ]
    faulty = small_project / "_docs/part/faulty.html"
    spoilt = re.sub(r"<img\b", '<img src="lost.png"', faulty.read_text("utf-8"))
    faulty.write_text(spoilt.replace('href="../index.html"', ""), "utf-8")
    faults, counts = browse.inspect(small_project)
    assert counts == {"pages": 2, "formulas": 3, "figures": 2}
    assert faults == [
        "part/faulty.html: formula: Undefined control sequence \\nonsense",
        "part/faulty.html: not typeset: $x^2 is left open",
        "part/faulty.html: broken link: part/gone.html",
        "part/faulty.html: broken link: #gone",  # Quarto shortens the address of the first page
        "part/faulty.html: not in its sidebar: index.html",
        "part/faulty.html: figures missing: 1",
    ]


@needs_quarto
def test_the_readme_is_the_first_page(tmp_path):
    """Versions of Quarto lay a text out differently, so we compare its words and addresses."""
    shutil.copytree(NBS, tmp_path / "nbs", ignore=shutil.ignore_patterns("site"))
    copy_tooling(tmp_path)
    subprocess.run(["nbdev-readme"], cwd=tmp_path, check=True)
    ours, fresh = (re.findall(r"\w+", (root / "README.md").read_text("utf-8")) for root in (ROOT, tmp_path))
    assert ours == fresh, "edit nbs/index.ipynb, and run `make readme`"
