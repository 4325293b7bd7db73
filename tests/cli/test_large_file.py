"""A file that a worker reads gives the same answer, notes and refusals."""

import numpy as np
import pytest

from markov_test.cli import command


@pytest.mark.parametrize(("last", "status"), [("0.5", 0), ("oops", 2)])
def test_a_worker_reads_as_this_process_does(last, status, tmp_path, capfd, monkeypatch):
    path = tmp_path / "walk.csv"
    values = np.random.default_rng(0).normal(size=300)
    path.write_text("\n".join(["x", *map(str, values), last, *map(str, values[:9] / 2)]))
    arguments = [str(path), "--order", "1"]
    assert command.main(arguments) == status
    here = capfd.readouterr()
    monkeypatch.setattr(command, "_LARGE", 0)
    monkeypatch.setattr(command, "read_file", None)  # so only another process can read it
    assert command.main(arguments) == status
    assert capfd.readouterr() == here
