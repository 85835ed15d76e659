"""The event log, as results give it."""

from typing import Any, Literal, cast

from uptower.core.contract.schema import Output
from uptower.core.contract.units import HOURS_PER_DAY, HOURS_PER_YEAR
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.codes import Event
from uptower.core.simulator.setup.scenario import Scenario
from uptower.core.simulator.setup.works import WorkKind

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
    "delivery",
    "abort",
    "cancel",
    "tow_start",
    "port_arrival",
    "port_departure",
    "tow_end",
]


class FarmEvent(Output):
    """One line of the event log."""

    time_days: float
    """Days from the start."""
    event: EventKind
    """Work is wanted (`failure`, `call`, `join`, `due`), a team sets out (`departure`), works
    (`start`, `pause`, `end`), or a charter changes. With spares, a part that was waited for comes
    (`delivery`); with a forecast error, a team turns back (`abort`); with `also_renews`, work is no
    longer needed (`cancel`); and with a port, a turbine goes there and back."""
    turbine: str | None
    """The id of the turbine or asset; null for a charter."""
    subject: str | None
    """The component or service; null for a charter."""
    work: WorkKind | None
    """The kind of work; null for a charter."""
    vehicle: str
    """The vehicle that it needs, or that is chartered; empty for work that needs none."""
    cost: float | None
    """At the `end` of work, its cost; otherwise null."""


def events_of(scenario: Scenario, log: Any) -> list[FarmEvent]:
    # The start of a repair is written down as its team sets out, and so out of turn.
    entries = log[log["time"].argsort(kind="stable")]
    entries = entries[entries["time"] < scenario.years * HOURS_PER_YEAR]
    return [_event(scenario, *entry) for entry in entries.tolist()]


def _event(
    scenario: Scenario, time: float, event: int, task: int, work: int, vehicle: int, cost: float
) -> FarmEvent:
    equipment, asset, subject = scenario.equipment, None, None
    if task != NONE:
        row = scenario.tasks[task]
        asset = equipment.placed[row["asset"]].id
        if row["service"] == NONE:
            subject = equipment.components[equipment.part_table[task]["component"]][1].name
        else:
            subject = scenario.services[row["service"]].name
    return FarmEvent(
        time_days=time / HOURS_PER_DAY,
        event=cast("EventKind", Event(event).name.lower()),
        turbine=asset,
        subject=subject,
        work=None if task == NONE else scenario.works.kinds[work],
        vehicle="" if vehicle == NONE else scenario.vehicles[vehicle].name,
        cost=cost if event == Event.END else None,
    )
