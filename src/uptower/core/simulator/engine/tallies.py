"""What a replication counts. Tallies hold only floats, so that all of them make one vector."""

# Why a turbine stands.
WORK, TRAVEL, WEATHER, SHIFT, PEOPLE, VEHICLE, CAUSES = range(7)
# What money for parts is spent on.
CORRECTIVE, PREVENTIVE, REPLACEMENT, ACCOUNTS = range(4)
# Dui's grouping modes 1 to 4.
CRITICAL, ONE_MINOR, SEVERAL_MINOR, MINOR_THEN_CRITICAL, MODES = range(5)
# What the log records.
FAILURE, CALL, JOIN, DUE, DEPARTURE, START, PAUSE, END = range(8)
CHARTER_CALL, CHARTER_START, CHARTER_END = range(8, 11)


class Totals:
    services: float
    service_cost: float
    missed_services: float
    """Services that fell due while the last one was still not done."""
    declined_works: float
    """Preventive work that was left out because its cost curve was too high."""


class ModeTally:
    visits: float
    cost: float


class YearTally:
    downtime_hours: float
    potential_mwh: float
    lost_mwh: float
    lost_share: float
    failures: float
    running_cost: float
    """Parts and vehicles."""
    cost_with_losses: float


class TurbineTally:
    downtime_hours: float
    lost_mwh: float
    failures: float
    cost: float


class ComponentTally:
    failures: float
    calls: float
    repairs: float
    replacements: float
    preventive_works: float
    stopped_hours: float
    cost: float


class VehicleTally:
    cost: float
    trips: float
    charters: float
    hired_hours: float
    used_hours: float
    open_jobs: float
    overdue_jobs: float


class LogEntry:
    time: float
    event: int
    job: int
    work: int
    vehicle: int
    cost: float
