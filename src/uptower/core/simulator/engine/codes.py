"""The engine's enums."""

from uptower.core.numerics.records import Code


class Appointment(Code):
    """What can be due. The agenda has a slot for each turbine, then each team, unit and service."""

    PART = 0
    TEAM = 1
    UNIT = 2
    SERVICE = 3


class Priority(Code):
    """How urgent a task is, most urgent first."""

    STOPPED = 0
    REPAIR = 1
    SERVICE = 2


PRIORITIES = len(Priority)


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


class Account(Code):
    """What money for parts is spent on. The names are the result's, in capitals."""

    CORRECTIVE = 0
    PREVENTIVE = 1
    REPLACEMENT = 2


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
