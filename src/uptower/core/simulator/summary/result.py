"""The figures of one policy on one farm, as results give them."""

from typing import Literal

from uptower.core.contract.schema import Output
from uptower.core.numerics.estimate import Estimate

EventKind = Literal[
    "failure",
    "call",
    "join",
    "due",
    "departure",
    "start",
    "pause",
    "end",
    "charter_call",
    "charter_start",
    "charter_end",
]


class FarmEstimate(Estimate):
    """A mean with its 95 % interval, and how widely single replications scatter."""

    p10: float
    """One replication in ten is below this."""
    p50: float
    """Half of the replications are below this."""
    p90: float
    """Nine replications in ten are below this."""


class FarmCosts(Output):
    """The direct cost of a year, by what is paid for."""

    parts: Estimate
    """The `cost` of all the work that was finished."""
    technicians: Estimate
    """Their yearly cost."""
    vehicles: Estimate
    """Day rates and mobilisations."""


class FarmCostShares(Output):
    """Shares of the cost of `parts`, from 0 to 1. All are 0 if there is none."""

    corrective: Estimate
    """`repair` work, and `corrective` work that has no `repair` as an alternative."""
    preventive: Estimate
    """Services and `preventive` work."""
    replacement: Estimate
    """`corrective` work that renews a component which could have been repaired."""


class FarmDowntime(Output):
    """Hours a year for which one turbine stands, on average. Each hour has one cause."""

    work: Estimate
    """People are working on it."""
    travel: Estimate
    """A team is on its way."""
    weather: Estimate
    """Within the shift, the weather is over a limit or will be too soon."""
    shift: Estimate
    """The shift is over, or too little of it is left."""
    people: Estimate
    """Too few technicians are free."""
    vehicle: Estimate
    """The vehicle is not on hire, or is full or elsewhere."""


class FarmVisits(Output):
    """Visits of one of Dui's grouping modes."""

    mode: int
    """1: a critical component; 2: one that is not; 3: several that are not; 4: a critical one
    after those. A component counts when it fails or calls a visit."""
    visits_per_year: Estimate
    """How many the farm has a year."""
    cost_per_year: Estimate
    """The cost of all work done in them, with the components that joined."""


class FarmServices(Output):
    """Services by the calendar."""

    done_per_year: Estimate
    """How many are finished a year, on all turbines together."""
    missed_per_year: Estimate
    """How many a year are dropped because the turbine's last one is still not done."""
    cost_per_year: Estimate
    """Their cost, with the preventive work that they bring."""


class FarmYear(Output):
    """One year of the run."""

    year: int
    """Its number, from 1."""
    time_availability: Estimate
    """The share of turbine hours in which they could run."""
    energy_availability: Estimate
    """Energy produced, as a share of what the wind allowed."""
    failures: Estimate
    """Failures in the whole farm."""
    direct_cost: Estimate
    """Parts, technicians and vehicles."""
    lost_revenue: Estimate
    """The price of the energy lost."""
    total_cost: Estimate
    """Direct cost and lost revenue."""


class FarmTurbineFigures(Output):
    """One turbine."""

    id: str
    """Its id."""
    time_availability: Estimate
    """The share of hours in which it could run."""
    failures_per_year: Estimate
    """Failures a year."""
    parts_cost_per_year: Estimate
    """The cost of the work on it, a year."""
    lost_revenue_per_year: Estimate
    """The price of the energy that it lost, a year."""


class FarmComponentFigures(Output):
    """One component of a turbine type, summed over the turbines of that type."""

    type: str
    """The turbine type."""
    name: str
    """The component's name."""
    failures_per_year: Estimate
    """Failures a year."""
    calls_per_year: Estimate
    """Visits a year that it called by falling under `call_below`."""
    repairs_per_year: Estimate
    """How often a year a failure or call was met by imperfect work, other than `preventive`."""
    replacements_per_year: Estimate
    """How often a year a failure or call was met by renewing it, other than by `preventive`."""
    preventive_works_per_year: Estimate
    """How often a year it got its `preventive` work, or that of a service."""
    stopped_hours_per_year: Estimate
    """Turbine hours a year from its failure until it was mended; 0 if it is not critical."""
    parts_cost_per_year: Estimate
    """The cost of its own work, a year."""


class FarmVehicleFigures(Output):
    """One kind of vehicle, summed over all of that kind."""

    name: str
    """The vehicle's name."""
    cost_per_year: Estimate
    """Day rates and mobilisations, a year."""
    trips_per_year: Estimate
    """Departures with new teams, a year."""
    charters_per_year: Estimate
    """Charters begun, a year."""
    hired_days_per_year: Estimate
    """Days a year that are paid for."""
    used_days_per_year: Estimate
    """Time a year with people out, in days of 24 hours."""
    utilisation: float | None
    """Mean time used over mean time hired; null if it was never hired."""
    open_work_at_end: Estimate
    """Pieces of work for it that were not finished when the run ended."""


class FarmPolicyDifference(Output):
    """This policy against the first, replication by replication."""

    saving_per_year: FarmEstimate
    """The first policy's total cost less this one's; negative if this one costs more."""
    saving_fraction: Estimate
    """That saving as a share of the first policy's total cost; 0 if that is 0."""
    direct_cost_per_year: FarmEstimate
    """This policy's direct cost less the first's."""
    lost_revenue_per_year: FarmEstimate
    """This policy's lost revenue less the first's."""
    time_availability: FarmEstimate
    """This policy's time availability less the first's."""
    energy_availability: FarmEstimate
    """This policy's energy availability less the first's."""


class FarmEvent(Output):
    """One line of the event log."""

    time_days: float
    """Days from the start."""
    event: EventKind
    """Work is wanted (`failure`, `call`, `join`, `due`), a team sets out (`departure`), works
    (`start`, `pause`, `end`), or a charter changes."""
    turbine: str | None
    """The turbine's id; null for a charter."""
    subject: str | None
    """The component or service; null for a charter."""
    work: Literal["corrective", "repair", "preventive", "service"] | None
    """The kind of work; null for a charter."""
    vehicle: str
    """The vehicle that it needs, or that is chartered."""
    cost: float | None
    """At the `end` of work, its cost; otherwise null."""


class FarmPolicySummary(Output):
    """The main figures of one policy."""

    time_availability: FarmEstimate
    """The share of turbine hours in which they could run, whatever the wind."""
    energy_availability: FarmEstimate
    """Energy produced, as a share of what the wind allowed; 1 if it allowed none."""
    direct_cost_per_year: FarmEstimate
    """Parts, technicians and vehicles, a year."""
    lost_revenue_per_year: FarmEstimate
    """The price of the energy lost, a year."""
    total_cost_per_year: FarmEstimate
    """Direct cost and lost revenue, a year."""


class FarmPolicyFigures(FarmPolicySummary):
    """How the farm fares under one policy."""

    name: str
    """The policy's name."""
    difference_from_first: FarmPolicyDifference | None
    """The paired difference from the first policy; null for that one."""
    costs_per_year: FarmCosts
    """The direct cost, split up."""
    cost_shares: FarmCostShares
    """The cost of parts, by the kind of work."""
    downtime_hours_per_turbine_year: FarmDowntime
    """Downtime, by cause."""
    visits: list[FarmVisits]
    """Visits by grouping mode. With `services`, their costs add up to that of `parts`."""
    services: FarmServices
    """Services by the calendar."""
    years: list[FarmYear]
    """Figures for each year."""
    turbines: list[FarmTurbineFigures]
    """Figures for each turbine."""
    components: list[FarmComponentFigures]
    """Figures for each component of each turbine type."""
    vehicles: list[FarmVehicleFigures]
    """Figures for each vehicle."""
    event_log: list[FarmEvent]
    """The first events of the first replication."""
