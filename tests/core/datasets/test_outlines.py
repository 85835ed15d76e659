import random

import pytest

from uptower.core.datasets.appending import open_parts
from uptower.core.datasets.joining import joined
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.outlines import outlines_of
from uptower.core.datasets.packing import pack
from uptower.core.datasets.reading import read_rows
from uptower.core.datasets.summaries import summary_of


def drawn_rows(draw, count, share_with_id):
    """So few values that ids recur, and rows are alike in all or in all but the remark."""
    return [
        {
            "event id": f"E{number}" if draw.random() < share_with_id else None,
            "turbine": draw.choice(["A", "B"]),
            "start": f"2024-01-01T0{draw.randrange(4)}:00:00Z",
            "end": "2024-01-01T09:00:00Z",
            "remark": draw.choice(["oil", "größe", None]),
        }
        for number in draw.sample(range(14), count)
    ]


@pytest.mark.parametrize("share_with_id", [0, 0.5, 1])
@pytest.mark.parametrize("seed", range(4))
def test_outlines_join_as_the_whole_parts_do(seed, share_with_id):
    draw = random.Random(seed)
    options = DatasetOptions(kind="events", id_column="event id" if share_with_id else "-")
    first = read_rows(drawn_rows(draw, 8, share_with_id), options)
    nights = [
        read_rows(drawn_rows(draw, count, share_with_id), options, first.description)
        for count in (5, 0, 6)
    ]
    parts = [pack(each.content) for each in (first, *nights)]
    outline, whole = joined(outlines_of(parts)), open_parts(parts)
    assert summary_of(outline) == summary_of(whole)
    assert outline.start.tolist() == whole.start.tolist()
    assert outline.duplicate.tolist() == whole.duplicate.tolist()
