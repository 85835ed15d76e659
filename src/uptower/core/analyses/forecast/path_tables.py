"""What the kernels that follow parts read, and what they tally."""

from typing import NamedTuple

from uptower.core.model.hazard_tables import HazardTables
from uptower.core.numerics.arrays import Floats, Integers

FAILURES, WORK_COST, DOWNTIME_COST, STOP_DAYS = range(4)
MEASURES = 4
EVEN_LIVES = 12  # how many of a path's lives come from even points


class CohortRow:
    """Parts that are alike in life, age and cost."""

    parts: int
    first_row: int
    is_drawn: bool
    is_common: bool
    """Whether so many parts share its life that it pays to tabulate that in each future."""
    age_days: float
    earlier_days: float
    unrecorded_days: float
    operating_share: float
    is_serviced: bool
    repair_days: float
    stop_days: float
    work_cost: float
    downtime_cost: float


class Course(NamedTuple):
    """All but the cohorts that a path needs. Days are calendar days from today."""

    tables: HazardTables
    age_kept: Floats  # (rows of the tables,)
    edges_days: Floats  # (intervals + 1,), from 0
    first_service_days: float
    service_every_days: float


class Paths(NamedTuple):
    cohorts: Integers  # (paths,), like the next three
    draws: Integers
    slots: Integers
    """Which of the tallies each adds to."""
    weights: Floats
    chances: Floats  # (paths, EVEN_LIVES)
