"""A routing problem as arrays, and the simple plans that need no search."""

from dataclasses import dataclass

import numpy as np

from uptower.core.numerics.arrays import Floats

BASE = 0

Plan = list[list[int]]
"""For each crew, the places that it visits, in order and without the base."""


@dataclass(frozen=True, eq=False)
class Network:
    """Place 0 is where every crew starts and ends. The others are to be visited once."""

    distances_m: Floats  # (from, to), 0 on the diagonal
    repair_hours: Floats
    loss_per_hour: Floats
    metres_per_hour: float
    crews: int
    by_loss: bool
    """Whether to minimise lost production, rather than distance."""

    @property
    def visits(self) -> int:
        return self.repair_hours.size - 1

    def leg_hours(self) -> Floats:
        """From the end of one repair to the end of the next: (from, to)."""
        return self.distances_m / self.metres_per_hour + self.repair_hours

    def legs_m(self, route: list[int]) -> Floats:
        """The way to each place of a route, and then the way home."""
        return self.distances_m[[BASE, *route], [*route, BASE]]

    def finish_hours(self, route: list[int]) -> Floats:
        """When each repair ends: first any at the start, then those of the route."""
        travel_hours = np.append(0.0, self.legs_m(route)[:-1]) / self.metres_per_hour
        return np.cumsum(travel_hours + self.repair_hours[[BASE, *route]])

    def distance_m(self, plan: Plan) -> float:
        return sum(float(self.legs_m(route).sum()) for route in plan)

    def lost_production(self, plan: Plan) -> float:
        return sum(
            float((self.loss_per_hour[[BASE, *route]] * self.finish_hours(route)).sum())
            for route in plan
        )

    def cost(self, plan: Plan) -> float:
        return self.lost_production(plan) if self.by_loss else self.distance_m(plan)


def plan_as_given(network: Network) -> Plan:
    """Each place in turn goes to the crew that is free first."""
    return _dispatch(network, network.crews, preference=None)


def greedy_plan(network: Network) -> Plan:
    """One crew goes to the nearest place, or each to the one that ends most loss for the hours."""
    if not network.by_loss:
        return _dispatch(network, 1, preference=-network.distances_m)
    with np.errstate(all="ignore"):
        urgency = np.nan_to_num(network.loss_per_hour / network.leg_hours())
    preference = np.where(network.loss_per_hour > 0, urgency, -network.distances_m)
    return _dispatch(network, network.crews, preference)


def _dispatch(network: Network, crews: int, preference: Floats | None) -> Plan:
    """The crew that is free first takes the waiting place that it prefers from where it is."""
    plan: Plan = [[] for _ in range(network.crews)]
    leg_hours, free_at = network.leg_hours(), np.zeros(crews)
    waiting = np.arange(1, network.visits + 1)
    while waiting.size:
        crew = int(free_at.argmin())
        here = plan[crew][-1] if plan[crew] else BASE
        choice = 0 if preference is None else preference[here, waiting].argmax()
        plan[crew].append(int(waiting[choice]))
        free_at[crew] += leg_hours[here, waiting[choice]]
        waiting = np.delete(waiting, choice)
    return plan
