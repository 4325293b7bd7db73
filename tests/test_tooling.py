"""The checks of `make test` can fail."""

import shutil
import socket
import subprocess
import sysconfig
from pathlib import Path
from unittest import mock

import nbformat
import pytest
from nbdev.config import bump_version, read_version

from scripts import clean, export, offline, project

NBDEV = Path(sysconfig.get_path("scripts"))


def write_notebook(path, *sources, **cell_fields):
    cells = [nbformat.v4.new_code_cell(source, **cell_fields) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


def test_export_finds_and_mends_differing_missing_and_stray_modules(tmp_path, capsys):
    (tmp_path / "nbs").mkdir()
    (tmp_path / "markov_test").mkdir()
    (tmp_path / "markov_test/__init__.py").write_text('__version__ = "1.2.3"\n')
    shutil.copy(project.ROOT / "pyproject.toml", tmp_path)
    for name in ("edited", "lost", "renamed", "same"):
        write_notebook(tmp_path / f"nbs/{name}.ipynb", f"#| default_exp {name}", "#| export\nx = 1")
    assert export.export(tmp_path) == 0
    assert export.check(tmp_path) == 0

    package = tmp_path / "markov_test"
    (package / "edited.py").write_text((package / "edited.py").read_text().replace("x = 1", "x = 2"))
    (package / "lost.py").unlink()
    (tmp_path / "nbs/renamed.ipynb").unlink()
    (package / "by_hand.py").write_text("y = 1\n")
    before = export.modules(tmp_path)
    capsys.readouterr()
    assert export.check(tmp_path) == 1
    assert capsys.readouterr().out.splitlines()[:-1] == [
        "markov_test/by_hand.py comes from no notebook.",
        "markov_test/edited.py differs from its notebook.",
        "markov_test/lost.py is missing.",
        "markov_test/renamed.py comes from no notebook.",
    ]
    assert export.modules(tmp_path) == before

    assert export.export(tmp_path) == 1  # the module written by hand is kept, and is still a fault
    assert {"by_hand.py", "lost.py"} <= export.modules(tmp_path).keys()
    assert not (package / "renamed.py").exists()
    assert "x = 1" in (package / "edited.py").read_text()


def test_a_bumped_version_survives_the_export(tmp_path):
    for name in ("pyproject.toml", "markov_test/__init__.py", "nbs/source/package.ipynb"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(project.ROOT / name, tmp_path / name)
    before = read_version(tmp_path / "markov_test")
    subprocess.run([NBDEV / "nbdev-bump-version"], cwd=tmp_path, check=True)
    assert read_version(tmp_path / "markov_test") == bump_version(before) != before
    assert export.check(tmp_path) == 0


def test_an_execution_count_makes_a_notebook_unclean(tmp_path):
    path = tmp_path / "run.ipynb"
    write_notebook(path, "1 + 1", execution_count=3)
    assert not clean.is_clean(path)
    subprocess.run([NBDEV / "nbdev-clean", "--fname", path], cwd=project.ROOT, check=True)
    assert clean.is_clean(path)


def test_only_the_applications_wait_for_data(tmp_path, monkeypatch):
    application = project.NBS / "studies/07_pm25.ipynb"
    monkeypatch.setenv("MARKOV_TEST_DATA", str(tmp_path))
    assert "MARKOV_TEST_DATA" in project.missing_data(application)
    assert project.missing_data(project.NBS / "index.ipynb") is None
    (tmp_path / "pm25").mkdir()
    assert project.missing_data(application) is None


@pytest.mark.parametrize("host", ["192.0.2.1", "2001:db8::1", "data.invalid", b"data.invalid"])
def test_the_guard_refuses_other_machines(host):
    connect = mock.Mock()
    with pytest.raises(offline.NetworkBlocked):
        offline.guarded(connect, offline.destination)(mock.Mock(family=socket.AF_INET), (host, 80))
    connect.assert_not_called()


def test_the_guard_is_in_place_and_lets_loopback_through(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as server:
        socket.create_connection(server.getsockname()).close()
        monkeypatch.setattr(offline, "is_local", lambda host: False)
        with socket.socket() as client, pytest.raises(offline.NetworkBlocked):
            client.connect(server.getsockname())
