"""Build markov_test from the metadata in settings.ini."""

import re
from configparser import ConfigParser
from pathlib import Path

from setuptools import find_packages, setup

ROOT = Path(__file__).parent
config = ConfigParser(default_section="none", interpolation=None)
config.read(ROOT / "settings.ini", encoding="utf-8")
meta = config["DEFAULT"]
init = (ROOT / "markov_test" / "__init__.py").read_text(encoding="utf-8")

setup(
    name=meta["lib_name"],
    version=re.findall(r'^__version__ = "(.+)"', init, re.MULTILINE)[0],
    description=meta["description"],
    long_description=(ROOT / "README.md").read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    author=meta["author"],
    license=meta["license"],
    keywords=meta["keywords"].split(),
    python_requires=meta["python_requires"],
    packages=find_packages(include=["markov_test*"]),
    package_data={"markov_test": ["examples/csv/*", "py.typed"]},
    install_requires=meta["requirements"].split(),
    extras_require={name: value.split() for name, value in config["extras"].items()},
    entry_points={"console_scripts": meta["console_scripts"].split()},
)
