import pytest

from tests.core.datasets.files import read
from uptower.core.contract.errors import InputError
from uptower.core.datasets.filters import RowFilter, check_filters, filter_warnings, passing_rows
from uptower.core.datasets.packing import pack, unpack

LOG = """\
Turbine;Start;End;Status;IEC category;Message;Wind;Cost (k€)
WTG 1;2024-01-01 00:00;2024-01-01 10:00;Stop;Forced outage;Gearbox oil LEAK;12,5;1,5
WTG 1;2024-01-02 00:00;2024-01-02 00:30;Warning;Forced outage;Oil hot;3;
WTG 2;2024-01-03 00:00;;stop;;Manual stop;;0,2
"""


@pytest.fixture(scope="module")
def log():
    return unpack(pack(read("events", LOG).content))


@pytest.mark.parametrize(
    ("filters", "rows"),
    [
        ([], [0, 1, 2]),
        ([{"column": "status", "one_of": ["STOP"]}], [0, 2]),
        ([{"column": "IEC Category", "one_of": ["forced-outage"]}], [0, 1]),
        ([{"column": "category", "one_of": [""]}], [2]),
        ([{"column": "turbine", "none_of": ["wtg1"]}], [2]),
        ([{"column": "Message", "contains": ["oil"], "lacks": ["leak"]}], [1]),
        ([{"column": "Wind", "at_least": 4}], [0]),
        ([{"column": "hours", "at_most": 1}], [1]),
        ([{"column": "cost", "at_least": 200, "at_most": 1000}], [2]),
        (
            [{"column": "Status", "one_of": ["Stop"]}, {"column": "remark", "contains": ["oil"]}],
            [0],
        ),
    ],
)
def test_a_row_must_pass_every_test(log, filters, rows):
    where = [RowFilter(**fields) for fields in filters]
    check_filters(where, [log])
    assert passing_rows(where, log).nonzero()[0].tolist() == rows
    assert filter_warnings(where, [log]) == []


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"column": "Statos", "one_of": ["Stop"]}, "did you mean 'Status'"),
        ({"column": "component", "one_of": ["Yaw"]}, "no column 'component'"),
        ({"column": "Status", "at_least": 1}, "holds 'Stop'"),
        ({"column": "hours", "one_of": ["10"]}, "holds numbers"),
    ],
)
def test_a_filter_that_does_not_suit_the_log_is_refused(log, fields, words):
    with pytest.raises(InputError, match=words) as caught:
        check_filters([RowFilter(**fields)], [log], "events", "where")
    assert caught.value.location == ("events", "where", 0, "column")


def test_a_value_that_no_row_has_is_pointed_out(log):
    (warning,) = filter_warnings([RowFilter(column="Status", none_of=["Warnung"])], [log], "where")
    assert (warning.pointer, "'Warnung'" in warning.message) == ("/where/0/none_of", True)


def test_a_filter_needs_a_test():
    with pytest.raises(ValueError, match="Give one_of"):
        RowFilter(column="Status")
