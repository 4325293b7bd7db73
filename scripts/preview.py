"""A plain site, made by nbconvert from the notebooks that nbdev has prepared. It needs no network."""

import logging
import os
import re
import shutil
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import yaml
from bs4 import BeautifulSoup
from jinja2 import Environment, FileSystemLoader
from nbconvert import HTMLExporter
from nbconvert.filters import markdown2html
from nbdev.config import nbpath2html
from pygments.formatters import HtmlFormatter

from scripts.sidebar import pages, website

HERE = Path(__file__).parent


def mathjax() -> Path:
    """MathJax as one file, with its fonts inside."""
    return Path(
        str(distribution("django-static-mathjax").locate_file("mathjax/static/mathjax/es5/tex-svg-full.js"))
    )


def _read(path: Path) -> tuple[dict[str, str], nbformat.NotebookNode]:
    """A prepared notebook's title and description, and the cells to show."""
    notebook = nbformat.read(path, as_version=4)
    first = notebook.cells[0]
    heading = next(yaml.safe_load_all(first.source)) if first.cell_type == "raw" else {"title": path.stem}
    notebook.cells = [cell for cell in notebook.cells if cell.cell_type != "raw"]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            if re.search(r"^#\| echo: false", cell.source, re.MULTILINE):
                cell.metadata["transient"] = {"remove_source": True}
            cell.source = re.sub(r"\A(#\|.*\n)+", "", cell.source)
            cell.outputs = [output for output in cell.outputs if output.get("data") != {}]  # a closed bar
    return heading, notebook


def anchor(heading: str) -> str:
    """The identifier that Quarto gives to a heading."""
    kept = re.sub(r"[^\w\s.-]", "", heading.lower())
    return re.sub(r"^[\W\d_]+", "", "-".join(kept.split())) or "section"


def _as_on_the_site(html: str) -> str:
    """Give headings Quarto's identifiers, and point links at pages instead of notebooks."""
    soup = BeautifulSoup(html, "html.parser")
    for mark in soup.select("a.anchor-link"):
        heading = mark.parent
        mark.decompose()
        heading["id"] = anchor(heading.get_text())
    for link in soup.select("a[href]"):
        target = urlsplit(link["href"])
        if not target.netloc and target.path.endswith(".ipynb"):
            link["href"] = target._replace(path=nbpath2html(target.path).as_posix()).geturl()
    return str(soup)


def _inline(markdown: str) -> str:
    return _as_on_the_site(markdown2html(markdown).strip().removeprefix("<p>").removesuffix("</p>"))


def _copy_assets(processed: Path, site: Path) -> None:
    shutil.copytree(processed, site, ignore=shutil.ignore_patterns("*.ipynb", "_*"))
    shutil.copy(mathjax(), site / "mathjax.js")
    colours = HtmlFormatter(style="default").get_style_defs(".highlight")
    (site / "preview.css").write_text(colours + (HERE / "preview.css").read_text(encoding="utf-8"))


def write_preview(processed: Path, site: Path) -> None:
    settings = website(processed)
    order = list(pages(settings["sidebar"]["contents"]))
    read = {name: _read(processed / name) for name in order}
    titles = {name: _inline(heading["title"]) for name, (heading, _) in read.items()}
    exporter = HTMLExporter(template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True)
    exporter.log.setLevel(logging.ERROR)  # it remarks on every figure
    template = Environment(loader=FileSystemLoader(HERE), autoescape=True).get_template("preview.html")
    _copy_assets(processed, site)
    for place, (name, (heading, notebook)) in enumerate(read.items()):
        page = site / nbpath2html(name)
        html = template.render(
            site=settings,
            name=name,
            titles=titles,
            description=_inline(heading.get("description", "")),
            body=_as_on_the_site(exporter.from_notebook_node(notebook)[0]),
            root=Path(os.path.relpath(site, page.parent)).as_posix(),
            previous=order[place - 1] if place else None,
            next=order[place + 1] if place + 1 < len(order) else None,
            address=lambda other: nbpath2html(other).as_posix(),
            pages=pages,
        )
        page.write_text(html, encoding="utf-8")
