import pytest
from hypothesis import given
from hypothesis import strategies as st

from uptower.core.contract.names import label_key, name_key, text_key
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reading import read_rows


@pytest.mark.parametrize(
    ("key", "one", "same", "other"),
    [
        (name_key, "WTG 01", "wtg-01.", "WTG 1"),
        (name_key, "1-11", "1 _ 11", "11-1"),
        (text_key, "E  12", "e 12", "E-12"),
        (label_key, "Durée (h)", "dureeH", "Durée (d)"),
    ],
)
def test_a_key_joins_spellings_of_one_name_and_no_others(key, one, same, other):
    assert key(one) == key(same) != key(other)


@given(st.lists(st.from_regex(r"[tT][aA12 _.-]{0,4}", fullmatch=True), min_size=1, max_size=12))
def test_the_reader_joins_the_spellings_that_have_one_key(names):
    rows = [{"age_days": 1, "failed": True, "group": name} for name in names]
    groups = read_rows(rows, DatasetOptions(kind="lives")).content.groups
    assert sorted(map(name_key, groups)) == sorted(set(map(name_key, names)))
