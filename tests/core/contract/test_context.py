import threading

import pytest

from uptower.core import Context


@pytest.mark.parametrize("threads", [1, 2, 6])
def test_stages_share_the_progress_and_the_threads(threads):
    shares = []

    def square(number, stage):
        for share in (0.5, 0.25, 1.0):
            stage.progress(share)
        return number**2, stage.threads

    outcomes = Context(shares.append, threads).map_stages(square, [1, 2, 3])
    assert outcomes == [(number, max(threads // 3, 1)) for number in (1, 4, 9)]
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (pytest.approx(1 / 6), 1)


def test_an_error_in_one_stage_stops_the_others():
    both_begun = threading.Barrier(2)

    def compute(fails, stage):
        both_begun.wait()
        while not fails:
            stage.progress(0.0)
        raise ValueError("no good")

    with pytest.raises(ValueError, match="no good"):
        Context(threads=2).map_stages(compute, [True, False])
