"""Small files for the tests, and short ways to read them."""

import dataclasses
import io
import zipfile

import numpy as np
import openpyxl
import pytest

from uptower.core.contract.errors import InputError
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reading import read_file


def read(kind, content, file_name="data.csv", **fields):
    data = content.encode() if isinstance(content, str) else content
    return read_file(data, file_name, DatasetOptions(kind=kind, **fields))


def refusal(kind, content, file_name="data.csv", **fields):
    """The form field that was refused, and the detail."""
    with pytest.raises(InputError) as caught:
        read(kind, content, file_name, **fields)
    (field,) = caught.value.location
    return field, caught.value.detail


def warned(dataset, words):
    return any(words in warning for warning in dataset.description.warnings)


def left_out(dataset):
    return {entry.reason: entry.rows for entry in dataset.description.rows_left_out}


def minutes(instants):
    return np.datetime_as_string(instants, unit="m").tolist()


def texts(values, index):
    return [values[i] if i >= 0 else None for i in index]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def assert_same(one, other):
    assert type(one) is type(other)
    np.testing.assert_equal(dataclasses.asdict(one), dataclasses.asdict(other))


def zipped(files):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return saved.getvalue()


def spans(events):
    """Each event's turbine, start and end."""
    turbines = texts(events.turbines, events.turbine_index)
    return list(zip(turbines, minutes(events.start), minutes(events.end), strict=True))
