"""Open the built site in headless Chromium, and report what a reader would find broken.

With --main, only the guide and the first page of each other folder are opened. Every page must still exist.
"""

import shutil
import sys
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import nbformat
from nbdev.config import nbpath2html
from playwright.sync_api import Page, Route, TimeoutError, sync_playwright

from scripts.project import ROOT, notebooks

LOOK = r"""async () => {
    await window.MathJax?.startup?.promise;
    const all = selector => [...document.querySelectorAll(selector)];
    const prose = document.querySelector("main").cloneNode(true);
    prose.querySelectorAll("pre, code, mjx-container, .cell-output").forEach(part => part.remove());
    return {
        title: document.querySelector("h1.title").textContent,
        formulas: all("main mjx-container").length,
        errors: all("svg [data-mjx-error]").map(error => error.dataset.mjxError),
        untypeset: prose.textContent.match(/\$[^\s\d].{0,40}|\\[a-zA-Z]{2,}.{0,40}|\\[([].{0,40}/g) ?? [],
        figures: all(".cell-output img").length,
        blank: all("img").filter(image => !image.naturalWidth).length,
        links: all("a[href]").map(link => link.href),
        sidebar: all("#quarto-sidebar a.sidebar-link[href]").map(link => link.href),
        anchors: all("[id]").map(element => element.id),
    };
}"""
# Left to itself, MathJax prints an unknown command in red and reports nothing.
STRICT = 'window.MathJax = {tex: {packages: {"[-]": ["noundefined"]}}};'
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def chromium() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


class _Handler(SimpleHTTPRequestHandler):
    def log_message(self, *args: Any) -> None:
        pass


@contextmanager
def _served(site: Path) -> Iterator[str]:
    """The site's address on this machine. Search does not work from plain files."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Handler, directory=site)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def _page_of(address: str) -> str:
    path = unquote(urlsplit(address).path)
    return (path + "index.html" if path.endswith("/") else path).removeprefix("/")


def _stored_figures(path: Path) -> int:
    outputs = [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]
    return sum("image/png" in o.get("data", {}) and "text/html" not in o["data"] for o in outputs)


def _look(page: Page, home: str, names: list[str]) -> dict[str, dict]:
    """What each page holds. A request to another host is noted, and never sent."""
    foreign: list[str] = []

    def refuse(route: Route) -> None:
        foreign.append(route.request.url)
        route.abort()

    page.route(lambda address: not address.startswith(home), refuse)
    page.add_init_script(STRICT)
    seen = {}
    for name in names:
        page.goto(home + name)
        seen[name] = page.evaluate(LOOK) | {"foreign": foreign.copy()}
        foreign.clear()
    return seen


def _search_finds(page: Page, home: str, name: str, title: str) -> bool:
    page.goto(home)
    try:
        page.locator("#quarto-search input").first.fill(title)
        page.locator(f".aa-Item a[href*='{name}']").first.wait_for(state="attached")
    except TimeoutError:
        return False
    return True


def _broken(link: str, site: Path, seen: dict[str, dict]) -> bool:
    name, fragment = _page_of(link), unquote(urlsplit(link).fragment)
    return fragment not in seen[name]["anchors"] if name in seen and fragment else not (site / name).is_file()


def _main_pages(names: list[str]) -> list[str]:
    first = {Path(name).parent: name for name in reversed(names)}
    return [name for name in names if name in first.values() or Path(name).parent.name in ("", "guide")]


def inspect(root: Path, main_only: bool = False) -> tuple[list[str], Counter]:
    """The faults of the site in `root`/_docs, and how much was looked at."""
    nbs, site = root / "nbs", root / "_docs"
    sources = {nbpath2html(path.relative_to(nbs)).as_posix(): path for path in notebooks(nbs)}
    built = [name for name in sources if (site / name).exists()]
    faults = [f"{name}: not built" for name in sources if name not in built]
    if not built:
        return faults, Counter()
    with _served(site) as home, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium(), args=QUIET).new_page()
        seen = _look(page, home, _main_pages(built) if main_only else built)
        last = list(seen)[-1]
        if not _search_finds(page, home, last, seen[last]["title"]):
            faults.append(f"{last}: not found by the search")
    counts = Counter(pages=len(seen))
    for name, found in seen.items():
        wrong = [f"formula: {error}" for error in found["errors"]]
        wrong += [f"not typeset: {text}" for text in found["untypeset"]]
        wrong += [f"needs another host: {address}" for address in found["foreign"]]
        inner = [link for link in found["links"] if link.startswith(home)]
        wrong += [f"broken link: {link.removeprefix(home)}" for link in inner if _broken(link, site, seen)]
        if absent := sorted(sources.keys() - set(map(_page_of, found["sidebar"]))):
            wrong.append(f"not in its sidebar: {', '.join(absent)}")
        if missing := found["blank"] + max(0, _stored_figures(sources[name]) - found["figures"]):
            wrong.append(f"figures missing: {missing}")
        faults += [f"{name}: {fault}" for fault in wrong]
        counts.update(formulas=found["formulas"], figures=found["figures"])
    return faults, counts


if __name__ == "__main__":
    if chromium() is None:
        sys.exit("Chromium is not on the PATH. On Debian: apt-get install chromium")
    faults, counts = inspect(ROOT, main_only="--main" in sys.argv)
    print(
        *faults, ", ".join(f"{n} {what}" for what, n in [*counts.items(), ("faults", len(faults))]), sep="\n"
    )
    sys.exit(bool(faults))
