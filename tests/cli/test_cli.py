"""The command: the same answers as the Python functions, and good manners in a shell."""

import io
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import markov_test as mt
from markov_test.cli import command as cli

rng = np.random.default_rng(0)
TABLE = pd.DataFrame(
    {
        "unit": np.repeat(["a", "b"], 150),
        "tick": np.tile(np.arange(150), 2),
        "flow, net": np.convolve(rng.normal(size=304), np.ones(5), "valid").round(4),
        "rain": rng.normal(size=300).round(4),
    }
)
# This method needs no networks, so each test is quick.
QUICK, FLOW = "--method local_polynomial", "--columns 'flow, net'"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in a folder that holds data.csv: its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    TABLE.to_csv("data.csv", index=False)
    return lambda line: (cli.main(shlex.split(line)), *capsys.readouterr())


def answer(run, line):
    status, output, errors = run(f"{line} {QUICK} --json")
    assert status == 0, errors
    return json.loads(output)


def test_one_order_with_every_option(run):
    found = answer(
        run,
        f"data.csv --order 2 {FLOW} --covariates RAIN --group unit --time tick --kinds rain=continuous "
        "--max-lag 4 --alpha 0.1 --seed 3 --no-progress",
    )
    roles = dict(columns=["flow, net"], covariates=["rain"], group="unit", time="tick")
    options = dict(kinds={"rain": "continuous"}, max_lag=4, alpha=0.1, seed=3, method="local_polynomial")
    assert found == mt.markov_test(TABLE, 2, **roles, **options).to_dict()


def test_a_search_after_removing_trend_and_seasons(run):
    found = answer(
        run, "--example sunspots --min-order 1 --max-order 2 --exhaustive --trend --period 11 --harmonics 2"
    )
    options = {"min_order": 1, "exhaustive": True, "method": "local_polynomial"}
    adjust = {"trend": 1, "period": 11, "harmonics": 2}
    assert found == mt.select_order(mt.datasets.load("sunspots"), 2, adjust=adjust, **options).to_dict()


def test_standard_input_and_codes_for_missing(run, monkeypatch):
    holed = TABLE[["rain"]].mask(TABLE[["rain"]] > 2)
    text = holed.to_csv(sep=";", decimal=",", na_rep="-999")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode("utf-16"))))
    expected = mt.markov_test(holed, 1, method="local_polynomial").to_dict()
    assert answer(run, "- --order 1 --missing -200,-999") == expected


def test_a_rejection_exits_with_0_and_writes_the_report(run):
    status, output, errors = run(f"data.csv --max-order 0 {FLOW} --group unit {QUICK} --report out.html")
    assert (status, errors) == (0, "")
    assert "rejected" in output and "max_order" not in output
    assert "flow, net" in Path("out.html").read_text(encoding="utf-8")


def test_an_order_for_each_trajectory(run):
    table = pd.concat([TABLE, TABLE[:3].assign(unit="\x1b[31mshort")], ignore_index=True)
    table.to_csv("data.csv", index=False)
    line = "data.csv --by unit --columns rain --max-order 1 --workers 1"
    rows = answer(run, line)["trajectories"]
    alone = mt.select_order(TABLE[150:], 1, columns=["rain"], method="local_polynomial")
    assert (rows[1]["trajectory"], rows[1]["order"]) == ("b", alone.order)
    assert rows[1]["pvalue_0"] == pytest.approx(alone.pvalues[0])
    assert rows[2]["order"] is None and rows[2]["reason"]
    status, output, _ = run(f"{line} {QUICK}")
    assert status == 0 and "p(0)" in output and "short: " in output and "\x1b" not in output


def test_a_stray_word_matters_only_in_a_column_that_is_used(run):
    TABLE.assign(rain=["broken", *TABLE["rain"][1:]]).to_csv("data.csv", index=False)
    assert answer(run, f"data.csv --order 0 {FLOW} --group unit")["rows"] == 300
    status, _, errors = run("data.csv --columns rain")
    assert status == 2 and "row 2" in errors and "--missing broken" in errors


def test_notes_stay_out_of_the_json(run):
    Path("data.csv").write_bytes(TABLE[["rain"]].to_csv(header=["pluie d'été"]).encode("cp1252"))
    status, output, errors = run(f"data.csv --order 0 {QUICK} --json")
    assert status == 0 and list(json.loads(output)["kinds"]) == ["pluie d'été"]
    assert errors.startswith("markov-test: note:") and "--encoding" in errors


@pytest.mark.parametrize(
    "line, message",
    [
        ("", "either a file or --example"),
        ("data.csv --example macro", "either a file or --example"),
        ("absent.csv", "'absent.csv': No such file"),
        (".", "directory"),
        ("--example nothing", "sunspots"),
        ("--example macro --missing 0", "cannot be used with --missing"),
        ("data.csv --ordre 1", "--ordre"),
        ("data.csv --order one", "--order"),
        ("data.csv --order -1", "whole number"),
        ("data.csv --order 1 --max-order 2", "cannot be used with --max-order"),
        ("data.csv --max-order 100000", "--max-order must be"),
        ("data.csv --alpha nan", "between 0 and 1"),
        ("data.csv --method magic", "adaptive"),
        ("data.csv --columns rian", "Did you mean 'rain'"),
        ("data.csv --kinds rain", "pairs such as"),
        ("data.csv --time tick", "--group"),
        ("data.csv --group unit --harmonics 2", "period"),
        ("data.csv --workers 2", "without --by"),
        ("data.csv --report ./data.csv", "overwrite the data"),
        ("--example macro --report data.csv", "not a page"),
        ("data.csv --report absent/out.html", "cannot be written"),
        ("data.csv --report .", "name of a file"),
        ("monthly.csv", "pass --date-order dmy."),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(run, line, message):
    Path("monthly.csv").write_text("date,x\n01/01/2020,1\n01/02/2020,2\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, output, errors = run(line)
    assert (status, output) == (2, "")
    assert errors.startswith("markov-test: ") and errors.count("\n") == 1 and message in errors
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_the_report_never_replaces_the_input_under_another_name(run, monkeypatch):
    Path("link.html").symlink_to("data.csv")
    assert "overwrite the data" in run("data.csv --report link.html")[2]
    with open("data.csv") as redirected:
        monkeypatch.setattr(sys, "stdin", redirected)
        assert "overwrite the data" in run("- --report link.html")[2]


def test_ctrl_c_is_quiet(run, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(cli, "select_order", interrupted)
    assert run("data.csv") == (130, "", "")


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "markov_test", "--example", "sunspots", "--order", "0", *QUICK.split()]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "markov_test", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "--max-order" in done.stdout and "pandas" in imported
    assert not imported & {"tensorflow", "matplotlib", "sklearn", "distributed", "scipy.stats"}
