"""The engine's enums."""

from uptower.core.numerics.records import Code


class Appointment(Code):
    """What can be due. The agenda has a slot for each asset, team, unit, service and vehicle, and
    last one for the earliest of the tasks' timers."""

    PART = 0
    TEAM = 1
    UNIT = 2
    SERVICE = 3
    CHARTER = 4
    TIMER = 5


class Priority(Code):
    """How urgent a task is, most urgent first."""

    OUTAGE = 0
    """It mends a broken asset that is not a turbine, or tows a turbine back from the port."""
    STOPPED = 1
    """A turbine stands until it is done. Only one task of a turbine is in such a queue."""
    REPAIR = 2
    SERVICE = 3


PRIORITIES = len(Priority)


class Method(Code):
    """How work is done."""

    TEAM = 0
    UNATTENDED = 1
    """It just takes its hours: a remote reset, or logged downtime."""
    TOW = 2


class Phase(Code):
    """Where a task is. In the first three open phases it waits, and can be taken back."""

    CLOSED = 0
    AWAITING_SPARE = 1
    """Blocked, like the next: it is in no queue, and so holds up no other task."""
    AWAITING_RETURN = 2
    """Its turbine is away."""
    QUEUED = 3
    ATTENDED = 4
    """A team is on its way, or at work."""
    UNATTENDED = 5
    TOWED_IN = 6
    IN_PORT = 7
    TOWED_OUT = 8
    CARRIED = 9
    """It is done in port, under the tow of another task."""


class Choice(Code):
    """How to choose between repair and replacement. The names are a policy's, in capitals."""

    COST_PER_LIFE = 0
    REPAIR = 1
    REPLACE = 2
    RIM_VC = 3


class UnitState(Code):
    OFF_HIRE = 0
    CALLED = 1
    AT_BASE = 2
    IN_FIELD = 3
    RETURNING = 4


class Cause(Code):
    """Why a turbine stands. The names are the result's, in capitals."""

    WORK = 0
    TRAVEL = 1
    WEATHER = 2
    SHIFT = 3
    PEOPLE = 4
    VEHICLE = 5
    SPARES = 6
    PORT = 7
    ASSETS = 8


class Account(Code):
    """What money is spent on; the first three are for parts. The names are the result's."""

    CORRECTIVE = 0
    PREVENTIVE = 1
    REPLACEMENT = 2
    TECHNICIANS = 3
    VEHICLES = 4
    FIXED = 5
    SPARES = 6
    PORT = 7


class VisitMode(Code):
    """Dui's grouping modes 1 to 4."""

    CRITICAL = 0
    ONE_MINOR = 1
    SEVERAL_MINOR = 2
    MINOR_THEN_CRITICAL = 3


class Event(Code):
    """What the log records. The names are the result's, in capitals."""

    FAILURE = 0
    CALL = 1
    JOIN = 2
    DUE = 3
    DEPARTURE = 4
    START = 5
    PAUSE = 6
    END = 7
    CHARTER_CALL = 8
    CHARTER_START = 9
    CHARTER_END = 10
    DELIVERY = 11
    ABORT = 12
    CANCEL = 13
    TOW_START = 14
    PORT_ARRIVAL = 15
    PORT_DEPARTURE = 16
    TOW_END = 17
