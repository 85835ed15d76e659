"""A made-up log of 200 turbines: a million events in ten years, each with its own remark."""

import numpy as np
import polars as pl

FIRST_HOUR = np.datetime64("2010", "h")
HOURS = 87_600
COMPONENTS = ["Gearbox", "Generator", "Pitch system", "Yaw system", "Converter", "Main bearing"]
CATEGORIES = ["Forced outage", "Scheduled maintenance", "Technical standby", "Full performance"]


def log_file(ids: range) -> bytes:
    """The events with these ids, which rise with time, as CSV."""
    random, rows = np.random.default_rng(ids.start), len(ids)
    number = np.arange(ids.start, ids.stop)
    start = FIRST_HOUR.astype("datetime64[ms]") + 1_000 * (
        315 * number + random.integers(0, 315, rows)
    )
    log = pl.DataFrame(
        {
            "Event ID": "E" + pl.Series(number).cast(pl.String),
            "Turbine": "WTG " + pl.Series(random.integers(1, 201, rows)).cast(pl.String),
            "Start": start,
            "End": start + 1_000 * random.integers(60, 20_000, rows),
            "Component": pl.Series(COMPONENTS).gather(random.integers(0, 6, rows)),
            "Category": pl.Series(CATEGORIES).gather(random.integers(0, 4, rows)),
            "Code": random.integers(1, 900, rows),
            "Remark": "Oil pressure low, see work order " + pl.Series(number).cast(pl.String),
        }
    )
    return log.write_csv(datetime_format="%Y-%m-%dT%H:%M:%SZ").encode()
