"""The route analysis: choosing a method, and describing the plan that it finds."""

from collections.abc import Iterator

import numpy as np

from uptower.core.analyses.route.annealing import anneal, default_moves
from uptower.core.analyses.route.exact import MAX_EXACT_VISITS, best_plan
from uptower.core.analyses.route.network import BASE, Network, Plan, plan_as_given
from uptower.core.analyses.route.request import USUAL_SHIFT_HOURS, RouteRequest
from uptower.core.analyses.route.result import (
    AnnealingPoint,
    CrewRoute,
    RouteResult,
    RouteTotals,
    RouteVisit,
)
from uptower.core.analyses.route.shortest_tour import is_one_symmetric_tour, shortest_tour
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.warnings import WarningDetail, warning, warning_fields


def run(request: RouteRequest, context: Context) -> RouteResult:
    network = request.network()
    exact = network.visits <= MAX_EXACT_VISITS
    if exact:
        plan, convergence = best_plan(network, context), list[AnnealingPoint]()
    elif is_one_symmetric_tour(network):
        plan, convergence = shortest_tour(network, request.moves, request.resolved_seed, context)
    else:
        moves = request.moves or default_moves(network.visits)
        plan, convergence = anneal(network, moves, request.resolved_seed, context)
    if not network.by_loss:
        plan = [_better_way_round(network, route) for route in plan]
    plan = sorted(filter(None, plan))
    plan += [[] for _ in range(request.crews - len(plan))]

    crews = [_crew_route(request, network, route) for route in plan]
    given = plan_as_given(network)
    given_cost = network.cost(given)
    saving = max(given_cost - network.cost(plan), 0.0)
    return RouteResult(
        **dict(_totals(network, plan)),
        objective="lost_production" if network.by_loss else "distance",
        proven_optimal=exact,
        crews=crews,
        as_given=_totals(network, given),
        saving=saving,
        saving_fraction=saving / given_cost if given_cost else 0.0,
        convergence=convergence,
        **warning_fields(_warnings(request, network, crews)),
    )


def _better_way_round(network: Network, route: list[int]) -> list[int]:
    """Where a tour is as long in both directions, the one that loses less production."""
    back = route[::-1]
    if not np.array_equal(network.legs_m(route), network.legs_m(back)[::-1]):
        return route
    return min(route, back, key=lambda way: (network.lost_production([way]), way))


def _totals(network: Network, plan: Plan) -> RouteTotals:
    return RouteTotals(
        distance_m=network.distance_m(plan),
        lost_production=network.lost_production(plan),
        finish_hours=max(network.finish_hours(route)[-1] for route in plan),
    )


def _crew_route(request: RouteRequest, network: Network, route: list[int]) -> CrewRoute:
    legs_m, finishes = network.legs_m(route), network.finish_hours(route)
    travel_m = np.append(0.0, legs_m[:-1])
    arrivals = np.append(0.0, finishes[:-1]) + travel_m / network.metres_per_hour
    first_stop = 1 if request.base else 0
    visits = [
        RouteVisit(
            id=request.stops[place - first_stop].id,
            travel_m=travel_m[step],
            arrival_hours=arrivals[step],
            finish_hours=finishes[step],
            lost_production=network.loss_per_hour[place] * finishes[step],
        )
        for step, place in enumerate([BASE, *route])
        if place >= first_stop
    ]
    return CrewRoute(
        order=[visit.id for visit in visits],
        visits=visits,
        distance_m=legs_m.sum(),
        return_hours=finishes[-1] + legs_m[-1] / network.metres_per_hour,
    )


def _warnings(
    request: RouteRequest, network: Network, crews: list[CrewRoute]
) -> Iterator[WarningDetail]:
    shift_hours = USUAL_SHIFT_HOURS if request.shift_hours is None else request.shift_hours
    if request.objective == "lost_production" and not network.by_loss:
        message = "No stop has a `loss_per_hour`, so the plan is the shortest instead."
        yield warning("no_losses", message, "objective")
    if not network.by_loss and request.crews > 1 and not all(crew.order for crew in crews):
        message = (
            "The shortest plan leaves some crews at the base. To finish sooner, use the objective "
            "`lost_production`."
        )
        yield warning("idle_crews", message, "crews", severity="low")
    if request.distances_m is not None and not all(place.is_blank for place in request.places):
        message = "The coordinates play no part, because `distances_m` is given."
        yield warning("coordinates_ignored", message, "distances_m", severity="low")
    if request.distances_m is None and _look_like_degrees(request):
        message = "The coordinates look like degrees. Give those as `latitude` and `longitude`."
        yield warning("coordinates_in_degrees", message, "stops", severity="high")
    if (longest := max(crew.return_hours for crew in crews)) > shift_hours:
        message = (
            f"A crew is out for {longest:,.1f} hours, longer than a shift of {shift_hours:g}. "
            "For a plan that keeps to shifts and weather, use `work-plan`."
        )
        yield warning("longer_than_shift", message, "shift_hours")


def _look_like_degrees(request: RouteRequest) -> bool:
    """Turbines within a few metres of one another, at numbers that would fit on a globe."""
    if request.stops[0].is_on_globe:
        return False
    points = np.array([(stop.x_m, stop.y_m) for stop in request.stops], dtype=float)
    return bool(0 < np.ptp(points, axis=0).max() < 1 and np.abs(points).max() <= 180)


def _warm() -> None:
    for count, loss in ((2, 0), (MAX_EXACT_VISITS + 1, 0), (MAX_EXACT_VISITS + 1, 1)):
        stops = [{"id": str(n), "x_m": n, "y_m": 0, "loss_per_hour": loss} for n in range(count)]
        search = {"objective": "lost_production", "crews": 2, "moves": 1_000}
        ROUTE.answer({"stops": stops, "base": {"x_m": 0, "y_m": 0}, **search})


ROUTE = Analysis(
    kind="route",
    question="In what order should crews visit the stopped turbines?",
    request_type=RouteRequest,
    result_type=RouteResult,
    run=run,
    warm=_warm,
)
