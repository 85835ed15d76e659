"""What a replication counts. Tallies hold only floats, so that all of them make one vector."""

from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.codes import Event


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
    open_tasks: float
    overdue_tasks: float


class LogEntry:
    time: float = 0.0
    event: Event = Event.FAILURE
    task: int = NONE
    work: int = NONE
    vehicle: int = NONE
    cost: float = 0.0
