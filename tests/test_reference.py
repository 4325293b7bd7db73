"""`help()` is a manual, and the reference page, as stored, has every public name, argument, flag and limit.

If one is missing: make notebooks ARGS="nbs/guide/15_reference.ipynb"
"""

import contextlib
import dataclasses
import doctest
import inspect
import re
from configparser import ConfigParser
from pkgutil import resolve_name

import matplotlib.pyplot as plt
import nbformat
import pytest

import markov_test as mt
from markov_test.base import limits
from markov_test.base.manual import entries
from scripts.project import NBS, ROOT

CELLS = nbformat.read(NBS / "guide/15_reference.ipynb", as_version=4).cells
PAGE = "\n".join(
    cell.source if cell.cell_type == "markdown" else "".join(o.data["text/markdown"] for o in cell.outputs)
    for cell in CELLS
)
SECTIONS = dict(re.findall(r"^### `(.+?)`\n(.*?)(?=^##|\Z)", PAGE, re.MULTILINE | re.DOTALL))


def words_of(thing):
    """Every name that a user of `thing` can type."""
    if inspect.ismodule(thing):
        return {word for name in thing.__all__ for word in {name} | words_of(getattr(thing, name))}
    if dataclasses.is_dataclass(thing):
        methods = inspect.getmembers(thing, lambda member: callable(member) or isinstance(member, property))
        public = {name: member for name, member in methods if not name.startswith("_")}
        fields = {field.name for field in dataclasses.fields(thing)}
        return fields.union(public, *map(words_of, public.values()))
    return set(inspect.signature(thing).parameters) - {"self"} if inspect.isroutine(thing) else set()


@pytest.mark.parametrize("name", mt.__all__)
def test_every_name_is_there_with_its_arguments(name):
    assert words_of(getattr(mt, name)) - set(re.findall(r"\w+", SECTIONS[f"mt.{name}"])) == set()


def test_no_name_is_left_over():
    assert {name[3:] for name in SECTIONS if name.startswith("mt.")} <= set(mt.__all__)


def test_every_flag_of_every_command_is_there(capsys):
    settings = ConfigParser(interpolation=None)
    settings.read(ROOT / "settings.ini", encoding="utf-8")
    for command, function in (script.split("=") for script in settings["DEFAULT"]["console_scripts"].split()):
        with contextlib.suppress(SystemExit):
            resolve_name(function)(["--help"])
        flags, shown = (
            set(re.findall(r"--[\w-]+", text)) for text in (capsys.readouterr().out, SECTIONS[command])
        )
        assert "--seed" in flags
        assert flags == shown


def test_every_limit_is_there():
    values = [value for name, value in vars(limits).items() if name.startswith("MAX_")]
    assert values
    assert [value for value in values if f"| {value:,} |" not in PAGE] == []


def public_calls_and_classes():
    for name in mt.__all__:
        thing = getattr(mt, name)
        members = {f"{name}.{each}": getattr(thing, each) for each in getattr(thing, "__all__", ())}
        yield from ((label, each) for label, each in (members or {name: thing}).items() if callable(each))


PUBLIC = dict(public_calls_and_classes())


@pytest.mark.parametrize("name", PUBLIC)
def test_help_describes_every_parameter_or_field(name):
    thing, text = PUBLIC[name], inspect.getdoc(PUBLIC[name])
    names = set() if thing is mt.DataError else set(inspect.signature(thing).parameters)
    assert names - set(entries(text)) == set()
    assert inspect.isclass(thing) or "Returns:" in text


@pytest.mark.parametrize("name", PUBLIC)
def test_help_has_an_example_that_runs(name):
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), {}, name, None, None)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    plt.close("all")
    assert attempted and not failed
