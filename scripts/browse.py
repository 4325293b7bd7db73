"""Open every page of the site in headless Chromium, and report what a reader would find broken."""

import shutil
import sys
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import nbformat
from nbdev.config import nbpath2html
from playwright.sync_api import Page, sync_playwright

from scripts.preview import mathjax
from scripts.project import ROOT, notebooks

LOOK = r"""async () => {
    await window.MathJax?.startup.promise;
    const all = selector => [...document.querySelectorAll(selector)];
    const prose = document.querySelector("main").cloneNode(true);
    prose.querySelectorAll("pre, code, mjx-container, .output_html").forEach(part => part.remove());
    return {
        formulas: all("mjx-container").length,
        errors: all("svg [data-mjx-error]").map(error => error.dataset.mjxError),
        untypeset: prose.textContent.match(/\$[^\s\d].{0,40}|\\[a-zA-Z]{2,}.{0,40}/g) ?? [],
        figures: all(".output_area img, .cell-output img").length,
        blank: all("img").filter(image => !image.naturalWidth).length,
        links: all("a[href]").map(link => link.href),
        anchors: all("[id]").map(element => element.id),
    };
}"""
# Left to itself, MathJax prints an unknown command in red and reports nothing.
STRICT = 'MathJax = {tex: {packages: {"[-]": ["noundefined"]}}};'


def chromium() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


def _stored_figures(path: Path) -> int:
    outputs = [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]
    return sum("image/png" in o.get("data", {}) and "text/html" not in o["data"] for o in outputs)


def _look(page: Page, path: Path) -> dict:
    page.goto(path.as_uri())
    return page.evaluate(LOOK)


def _broken(link: str, seen: dict[Path, dict]) -> bool:
    target = urlsplit(link)
    if target.scheme != "file":
        return False
    path = Path(url2pathname(target.path))
    if path.is_dir():
        path /= "index.html"
    if path in seen and target.fragment:
        return unquote(target.fragment) not in seen[path]["anchors"]
    return not path.is_file()


def inspect(root: Path) -> tuple[list[str], Counter]:
    """The faults of the site in `root`/_docs, and how much was looked at."""
    nbs, site = root / "nbs", root / "_docs"
    sources = {site / nbpath2html(path.relative_to(nbs)): path for path in notebooks(nbs)}
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium())
        page = browser.new_page(offline=True)
        # Quarto's pages fetch MathJax from the web, so hand them our copy.
        script = STRICT + mathjax().read_text(encoding="utf-8")
        page.route(
            "https://**/mathjax*/**", lambda route: route.fulfill(body=script, content_type="text/javascript")
        )
        seen = {path: _look(page, path) for path in sources if path.exists()}
    faults = [f"{path.relative_to(site)}: not built" for path in sources if path not in seen]
    counts = Counter(pages=len(seen))
    for path, found in seen.items():
        wrong = [f"formula: {error}" for error in found["errors"]]
        wrong += [f"not typeset: {text}" for text in found["untypeset"]]
        wrong += [f"broken link: {link.rpartition('/')[2]}" for link in found["links"] if _broken(link, seen)]
        if missing := found["blank"] + max(0, _stored_figures(sources[path]) - found["figures"]):
            wrong.append(f"figures missing: {missing}")
        faults += [f"{path.relative_to(site)}: {fault}" for fault in wrong]
        counts.update(formulas=found["formulas"], figures=found["figures"])
    return faults, counts


if __name__ == "__main__":
    if chromium() is None:
        sys.exit("Chromium is not on the PATH. On Debian: apt-get install chromium")
    faults, counts = inspect(ROOT)
    print(
        *faults, ", ".join(f"{n} {what}" for what, n in [*counts.items(), ("faults", len(faults))]), sep="\n"
    )
    sys.exit(bool(faults))
