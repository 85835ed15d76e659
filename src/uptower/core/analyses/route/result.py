"""What a route answers."""

from uptower.core.analyses.route.request import RouteObjective
from uptower.core.contract.analysis import Result
from uptower.core.contract.schema import Output


class AnnealingPoint(Output):
    """The state of the search, in the unit of the objective."""

    moves: int
    """Moves tried so far."""
    best: float
    """The best plan so far."""
    current: float
    """The plan being worked on. It may be worse than the best."""


class RouteVisit(Output):
    """A crew's stay at one stop. Hours count from the start."""

    id: str
    """The stop."""
    travel_m: float
    """Metres from the place before."""
    arrival_hours: float
    """When the crew arrives."""
    finish_hours: float
    """When the repair ends."""
    lost_production: float
    """Its `loss_per_hour` times `finish_hours`."""


class CrewRoute(Output):
    """One crew's round trip."""

    order: list[str]
    """The ids of its stops, in order. Empty for a crew that is not needed."""
    visits: list[RouteVisit]
    """The same stops, with their times."""
    distance_m: float
    """Metres travelled, with the way home."""
    return_hours: float
    """Hours from the start until it is home."""


class RouteTotals(Output):
    """What a plan comes to."""

    distance_m: float
    """Metres travelled by all crews, with the way home."""
    lost_production: float
    """The sum over stops of `loss_per_hour` times the hour at which the repair ends."""
    finish_hours: float
    """Hours from the start until the last repair ends."""


class RouteResult(Result, RouteTotals):
    """The best plan found."""

    objective: RouteObjective
    """What was minimised."""
    proven_optimal: bool
    """Whether the problem was small enough to solve exactly."""
    crews: list[CrewRoute]
    """One route for each crew."""
    as_given: RouteTotals
    """The stops in the order of the request, each going to the crew that is free first."""
    saving: float
    """The gain over `as_given`, in the unit of the objective."""
    saving_fraction: float
    """That gain as a share of `as_given`."""
    convergence: list[AnnealingPoint]
    """How the search went, in at most 200 points. Empty if the plan is proven optimal."""
