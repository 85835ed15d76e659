"""The files in stored/ are version 1 of the stored format. Never write them again: add new ones."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest

from tests.core.datasets.files import assert_same
from uptower.core.datasets.condition import Condition
from uptower.core.datasets.events import Events
from uptower.core.datasets.layout import Layout
from uptower.core.datasets.lives import Lives
from uptower.core.datasets.packing import pack, unpack
from uptower.core.datasets.weather import Weather

CONTENTS = {
    "events": Events(
        turbines=["T1", "Mølle 2"],
        turbine_index=np.array([0, 1]),
        start=np.array(["2024-01-15T10:00:01", "2024-02-01"], dtype="datetime64[s]"),
        end=np.array(["2024-01-16", "NaT"], dtype="datetime64[s]"),
        components=["Gearbox"],
        component_index=np.array([0, -1]),
        categories=[],
        category_index=np.array([-1, -1]),
        remarks=["Oil leak"],
        remark_index=np.array([-1, 0]),
        codes=["7"],
        code_index=np.array([0, 0]),
        duplicate=np.array([False, True]),
    ),
    "lives": Lives(
        age_days=np.array([10.5, 20.0]),
        failed=np.array([True, False]),
        count=np.array([1, 3]),
        entry_age_days=np.array([0.0, 5.0]),
        last_seen_working_days=np.array([2.0, np.nan]),
        groups=["all"],
        group_index=np.array([0, 0]),
    ),
    "condition": Condition(["A"], np.array([0, 0]), np.array([0.0, 7.0]), np.array([1.5, 2.5])),
    "layout": Layout(["A", "B"], np.array([0.0, 800.0]), np.array([5.0, -5.0]), None, 53.5, -1.25),
    "weather": Weather(
        np.datetime64("2024-01-15T23"), np.array([5.5, np.nan]), np.array([1.0, 2.0])
    ),
}


@pytest.mark.parametrize("kind", CONTENTS)
def test_what_version_1_stored_still_opens(kind):
    stored = Path(__file__).with_name("stored") / f"{kind}.v1.zip"
    assert_same(unpack(stored.read_bytes()), CONTENTS[kind])


@pytest.mark.parametrize("kind", CONTENTS)
def test_content_survives_packing(kind):
    assert_same(unpack(pack(CONTENTS[kind])), CONTENTS[kind])


def test_the_first_hour_comes_back_as_a_scalar():
    assert isinstance(unpack(pack(CONTENTS["weather"])).start, np.datetime64)


def test_a_later_version_is_not_guessed_at():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("manifest.json", json.dumps({"version": 3, "kind": "lives", "fields": {}}))
    with pytest.raises(ValueError, match="later release"):
        unpack(packed.getvalue())
