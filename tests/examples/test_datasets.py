"""The data sets, and their download from a server on this machine."""

import hashlib
import os
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path
from types import SimpleNamespace

import pooch
import pytest

import markov_test as mt
from markov_test.examples import datasets
from markov_test.examples.downloads import Source

CONTENT = b"1.5 2.5\n3.5 4.5\n"
FILE = "7cityMonth.dat"


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A server that publishes a small 'temperature', and an empty cache."""
    requests, served = [], tmp_path / "served"
    served.mkdir()
    (served / FILE).write_bytes(CONTENT)

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            requests.append(self.path)

    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=served)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/"
        source = Source("temperature", address, {FILE: hashlib.sha256(CONTENT).hexdigest()})
        monkeypatch.setitem(datasets._FETCHED, "temperature", (source, datasets._temperature))
        monkeypatch.setattr(pooch, "os_cache", lambda name: tmp_path / "cache")
        monkeypatch.delenv("MARKOV_TEST_DATA", raising=False)
        yield SimpleNamespace(file=served / FILE, cache=tmp_path / "cache" / "temperature", requests=requests)
        server.shutdown()


def temperatures(**options):
    return mt.datasets.load("temperature", **options).to_numpy().tolist()


def test_a_file_is_downloaded_once(site):
    assert temperatures() == temperatures() == [[1.5, 2.5], [3.5, 4.5]]
    assert site.requests == [f"/{FILE}"]


def test_a_corrupt_download_is_refused_and_not_kept(site):
    site.file.write_bytes(CONTENT[:-3])
    with pytest.raises(mt.DataError, match="SHA-256 differs"):
        temperatures()
    assert not list(site.cache.iterdir())


def test_a_damaged_cache_is_mended(site):
    expected = temperatures()
    (site.cache / FILE).write_bytes(b"9 9\n")
    assert temperatures() == expected and len(site.requests) == 2


def test_a_file_that_is_gone_names_the_remedy(site):
    site.file.unlink()
    with pytest.raises(mt.DataError, match="Could not download.*folder="):
        temperatures()


def test_a_folder_of_copies_is_checked_and_replaces_the_network(site, tmp_path, monkeypatch):
    copy = tmp_path / "copies" / "temperature" / FILE
    copy.parent.mkdir(parents=True)
    monkeypatch.setenv("MARKOV_TEST_DATA", str(tmp_path / "copies"))
    with pytest.raises(mt.DataError, match="is not there"):
        temperatures()
    copy.write_bytes(b"9 9\n")
    with pytest.raises(mt.DataError, match="SHA-256 differs"):
        temperatures()
    assert temperatures(folder=tmp_path / "copies") == [[9, 9]]  # a publisher's copy is not checked
    copy.write_bytes(CONTENT)
    assert temperatures()[0] == [1.5, 2.5] and not site.requests


def test_a_publishers_folder_with_other_files_is_refused(tmp_path):
    with pytest.raises(mt.DataError, match=f"no {FILE}"):
        temperatures(folder=tmp_path)
    (tmp_path / FILE).write_text("not numbers\n")
    with pytest.raises(mt.DataError, match="not laid out"):
        temperatures(folder=tmp_path)


@pytest.mark.parametrize(
    "name, shape, missing",
    [
        ("sunspots", (309, 1), 0),
        ("macro", (202, 4), 0),
        ("seattle_weather", (1461, 5), 0),
        ("temperature", (540, 7), 0),
        ("pm25", (1461, 12), 65),
        ("diabetes", (1692, 5), 0),
    ],
)
def test_shapes(name, shape, missing):
    store = os.environ.get("MARKOV_TEST_DATA")
    if name in datasets._FETCHED and not (store and Path(store, name).is_dir()):
        pytest.skip(f"{name} is not in the folder that MARKOV_TEST_DATA names")
    table = mt.datasets.load(name)
    assert (table.shape, table.isna().sum().sum()) == (shape, missing)


def test_an_unknown_name_lists_the_known():
    with pytest.raises(ValueError, match="sunspots, macro"):
        mt.datasets.load("sunspot")
