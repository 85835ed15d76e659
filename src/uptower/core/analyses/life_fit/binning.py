"""Merging lives that are nearly alike, so that a grid costs the same for any size of sample."""

import numpy as np

from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.numerics.arrays import Floats, Integers

_LEAST_LOG_WIDTH = 1e-3


def binned(sample: LifeSample, most_rows: int) -> LifeSample:
    """A sample of over `most_rows` rows as a few times that at most, each the mean of a bin.

    The counts of failures and of running days stay exact. Other sums err by the square of a bin's
    width.
    """
    if sample.count.size <= most_rows:
        return sample
    running_days = sample.working_days - sample.entry_days
    interval_days = sample.age_days - sample.working_days
    others = [sample.entry_days, interval_days, sample.earlier_days]
    varying = [days for days in others if np.ptp(days) > 0]
    key = _bins(running_days, most_rows // 2 if not varying else max(most_rows // 8, 24))
    for days in varying:
        bins = _bins(days, max(most_rows // 64, 6))
        key = key * (bins.max() + 1) + bins
    key = 4 * key + 2 * sample.unrecorded + sample.failed
    counts = np.bincount(key, sample.count).astype(float)
    used = np.flatnonzero(counts)
    running, entry, interval, earlier = (
        np.bincount(key, sample.count * days)[used] / counts[used]
        for days in (running_days, *others)
    )
    return LifeSample(
        entry_days=entry,
        working_days=entry + running,
        age_days=entry + running + interval,
        failed=used % 2 == 1,
        count=counts[used],
        earlier_days=earlier,
        unrecorded=used % 4 >= 2,
    )


def _bins(days: Floats, count: int) -> Integers:
    """Half of the edges are quantiles, which suit the bulk, and half are evenly spread in the
    logarithm, which suits the tails. Zero has a bin to itself."""
    positive = days > 0
    logs = np.log(np.where(positive, days, days.max() or 1.0))
    # Looking a fine cell up in a table is several times as fast as a search among the edges.
    cells = ((logs - logs.min()) / _LEAST_LOG_WIDTH).astype(np.int64)
    rows = np.bincount(cells, positive)
    by_rank = (np.cumsum(rows) - rows) * (count // 2) // max(rows.sum(), 1)
    by_size = np.arange(rows.size) * (count // 2) // rows.size
    return np.asarray((1 + by_rank.astype(np.int64) + by_size)[cells] * positive)
