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
    port_visits: float
    port_hours: float


class ModeTally:
    visits: float
    cost: float


class YearTally:
    downtime_hours: float
    potential_mwh: float
    lost_mwh: float
    lost_share: float
    failures: float
    potential_revenue: float
    direct_cost: float
    lost_revenue: float
    total_cost: float
    discounted_cost: float
    """With the next, what the direct cost and the lost revenue are worth today."""
    discounted_loss: float
    services: float
    missed_services: float
    unpaid: float
    """The price of the work that was wanted in it, less that of the work that was closed."""


class AssetTally:
    downtime_hours: float
    lost_revenue: float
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
    aborts: float
    charters: float
    hired_hours: float
    used_hours: float
    open_tasks: float
    overdue_tasks: float


class SpareTally:
    orders: float
    shortages: float
    waiting_hours: float
    shelf_hours: float


class LogEntry:
    time: float = 0.0
    event: Event = Event.FAILURE
    task: int = NONE
    work: int = NONE
    vehicle: int = NONE
    cost: float = 0.0
