"""Installed from a wheel, a source archive or a git URL, the package does its main job elsewhere.

Nothing is downloaded: the package goes into an empty folder, and its requirements are this environment's.
"""

import json
import os
import shutil
import subprocess
import sys
from importlib.metadata import distributions
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
NOTEBOOK_TOOLS = ("nbdev", "fastcore", "IPython", "ipykernel", "jupyter_client", "jupyter_core", "nbformat")
BUILD_FILES = (
    "setup.py", "settings.ini", "pyproject.toml", "MANIFEST.in", "README.md", "LICENSE", ".gitignore"
)
PIP = (sys.executable, "-m", "pip", "--isolated", "--disable-pip-version-check", "--no-cache-dir")
OFFLINE = ("--no-index", "--no-deps", "--no-build-isolation")

# A module set to None cannot be imported, as if it were not installed.
START_UP = f"""
import atexit, pathlib, sys
sys.modules.update(dict.fromkeys({NOTEBOOK_TOOLS}))
atexit.register(lambda: pathlib.Path("origin").write_text(sys.modules["markov_test"].__file__))
"""


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def from_wheel(source):
    call(*PIP, "wheel", *OFFLINE, "--wheel-dir", source / "dist", source)
    return next(source.glob("dist/*.whl"))


def from_sdist(source):
    call(sys.executable, "-m", "build", "--sdist", "--no-isolation", "--skip-dependency-check", source)
    return shutil.move(next(source.glob("dist/*.tar.gz")), source.parent)


def from_git(source):
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=0")
    outside_hooks = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    for command in (["init"], ["add", "."], ["commit", "--no-verify", "-m", "The package"]):
        call(*git, *command, cwd=source, env=outside_hooks)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("publish", [from_wheel, from_sdist, from_git])
def test_the_installed_command_finds_an_order(publish, tmp_path):
    source, target = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(
        ROOT / "markov_test", source / "markov_test", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in BUILD_FILES:
        shutil.copy(ROOT / name, source)
    call(*PIP, "install", *OFFLINE, "--no-compile", "--target", target, publish(source))
    shutil.rmtree(source)

    (installed,) = distributions(path=[str(target)])
    required = [line for line in installed.requires if "extra ==" not in line]
    assert required and not [line for line in required if line.startswith(("nb", "jupyter", "ipy"))]

    (target / "sitecustomize.py").write_text(START_UP)
    environment = {name: value for name, value in os.environ.items() if not name.startswith("TF_")}
    command = (sys.executable, target / "bin" / "markov-test", "--example", "sunspots", "--max-order", "1")
    done = call(*command, "--json", cwd=tmp_path, env=environment | {"PYTHONPATH": str(target)})
    assert done.stderr == ""
    assert Path((tmp_path / "origin").read_text()).is_relative_to(target)
    assert json.loads(done.stdout)["results"][0]["reject"]  # sunspots are far from independent
