"""Files made in memory, for the tests of `read_table`."""

import io
import zipfile

import markov_test as mt


def saved(write, *values, **options):
    file = io.BytesIO()
    write(file, *values, **options)
    return file.getvalue()


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def read(content, **options):
    return mt.read_table(io.BytesIO(content.encode() if isinstance(content, str) else content), **options)


def said(frame):
    """What the reader says about the frame."""
    return frame.attrs.get("markov_test", {})
