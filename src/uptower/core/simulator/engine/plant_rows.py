"""The records of the plant and of the work on it. `tables` says how to read them."""

import math

import numpy as np

from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.codes import Account, Event, Method, Phase, Priority, VisitMode


class ThresholdRow:
    """The ages at which a life's reliability falls to X_P, X_C and X_D."""

    join_age: float = math.inf
    call_age: float = math.inf
    replace_age: float = math.inf


class WorkRow:
    hours: float
    cost: float
    """With a cost curve, the cost at its lowest point."""
    has_curve: bool
    steepness: float
    min_reliability: float
    max_reliability: float
    max_multiple: float
    age_reduction: float
    """Infinite if the work renews."""
    may_keep_age: bool
    """Whether a failed part's life says in `ages_kept` what this work does to it."""
    stops_until_done: bool
    method: Method
    vehicle: int
    first_queue: int
    """Its vehicle and team size have one queue for each priority, from this one."""
    spare: int
    first_renewed: int
    """With the next, its stretch of `also_renewed`."""
    end_renewed: int
    account: Account


class ComponentRow:
    """A component of a turbine type or an asset, and its works."""

    critical: bool
    derate: float
    corrective: int
    repair: int
    preventive: int
    called_replacement: int
    """What replaces it, and next what repairs it, when it calls a visit before it fails."""
    called_repair: int


class PartRow:
    """A component of one asset. Its times are on that asset's clock of running hours."""

    component: int
    life: int
    key: np.uint64 = np.uint64(0)
    draws: int = 0
    failed: bool = False
    born_at: float
    """When its virtual age was 0."""
    kept_age: float = 0.0
    """The age that its last repair left it, which the next one cannot take off (Kijima I)."""
    fatal_hazard: float = 0.0
    """The cumulative hazard at which it fails."""
    fails_at: float = 0.0
    due_at: float = 0.0
    """When it next fails or calls a visit."""
    output: float = 0.0
    """The share of the asset's output that it lets through."""


class AssetRow:
    """A turbine, cable, substation or foundation. The turbines come first."""

    is_turbine: bool
    x_m: float
    y_m: float
    curve: int
    """Its power curve, or that of a turbine which feeds through it."""
    first_part: int
    end_part: int
    parent: int
    first_feeder: int
    """With the next, the stretch of `feeders` that holds all that feeds through it."""
    end_feeder: int
    turbines: int
    """How many stop when it does."""
    capacity_share: float
    next_part: int = 0
    """The part that is due soonest."""
    broken: bool = False
    """Whether a critical part has failed. Two cannot have, as nothing ages while it stands."""
    unfinished: int = NONE
    """If it is not broken, a task that has begun and stops it until done."""
    away: bool = False
    """From when a tug sets out for it until it is connected again."""
    tasks_in_hand: int = 0
    """How many of its tasks are being worked on. It stands meanwhile."""
    outlet: float = 1.0
    """The share of its output that the assets between it and the grid let through."""
    held_by: int = NONE
    """The `Cause` of its hours while it is broken, unless a queue or a team books them."""
    loss: float = 0.0
    """The share of its output that is being lost."""
    watched_loss: float = 0.0
    """What it adds to the clock's `lost_output`."""
    run_hours: float = 0.0
    booked_until: float = 0.0
    visit_tasks: int = 0
    is_visited: bool = False
    visit_mode: VisitMode = VisitMode.CRITICAL
    visit_cost: float = 0.0


class TaskRow:
    """Work that is wanted. Each part has one, at its own index; services' tasks come after."""

    asset: int
    service: int
    next_of_asset: int
    """All the tasks of an asset make a ring."""
    phase: Phase = Phase.CLOSED
    reason: Event = Event.FAILURE
    """The event that opened it."""
    priority: Priority = Priority.SERVICE
    work: int = 0
    queue: int = 0
    team: int = NONE
    spare: int = NONE
    """The spare of which it has taken one, from the shelf or on order."""
    opened_at: float = 0.0
    wanted_at: float = math.inf
    """Since when it counts towards a charter."""
    ready_at: float = 0.0
    """When its spare comes, or the port has done."""
    timer_at: float = 0.0
    hours_left: float = 0.0
    cost: float = 0.0
    begun: bool = False
    routed: bool = False


class ServiceRow:
    work: int
    every_hours: float
    takes_turns: bool
    first_hours: float
    """When all its tasks first fall due, if they do not take turns."""
    season_start: float
    season_share: float
    first_task: int
    tasks: int
    dues: int = 0
    """How many times it has fallen due, on all assets together."""


class SpareRow:
    stock: int
    lead_hours: float
    hourly_cost: float
    first_place: int
    """Where its `stock` places on the `shelf` begin."""
    oldest: int = 0
    """Which of them holds the part that came, or will come, first."""
