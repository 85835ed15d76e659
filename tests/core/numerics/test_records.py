import pytest

from uptower.core.numerics.records import NONE, table, table_of


class BoatRow:
    seats: int
    team: int = NONE


def test_state_starts_at_its_default():
    assert table(BoatRow, 2, seats=12).tolist() == [(12, NONE), (12, NONE)]
    assert table_of(BoatRow, [{"seats": 2}, {"seats": 3, "team": 0}]).tolist() == [(2, -1), (3, 0)]


def test_a_forgotten_or_misspelt_field_is_an_error():
    with pytest.raises(TypeError, match=r"BoatRow needs the fields \['seats'\]"):
        table(BoatRow, 1)
    with pytest.raises(TypeError, match="needs the fields"):
        table_of(BoatRow, [{"seats": 1}, {"team": 1}])
    with pytest.raises(TypeError, match=r"has no fields \['teams'\]"):
        table_of(BoatRow, [{"seats": 1, "teams": 1}])
