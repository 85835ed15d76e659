"""The final: a few of the race's candidates on fresh replications, and the advice that follows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import stdtrit

from uptower.core.analyses.farm_optimization.constraints import (
    AVAILABILITIES,
    AVAILABILITY,
    COST,
    MISSED_SHARES,
    Constraints,
)
from uptower.core.analyses.farm_optimization.race import Standing
from uptower.core.analyses.farm_optimization.result import Decision
from uptower.core.analyses.farm_optimization.space import Choice
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import half_widths

MAX_FINALISTS = 10
START = 0


def finalists_of(
    start: Choice, standings: list[Standing], constraints: Constraints
) -> tuple[list[Choice], int]:
    """The start, the leader, those who could stand in for it, and some of the front; and the
    leader's place among them."""
    leader, *others = sorted(standings, key=lambda standing: standing.order)
    stand_ins = others[:1]
    if constraints.is_in_doubt(leader.means, leader.margins):
        feasible = [each for each in others if each.shortfall == 0]
        safer = [each for each in feasible if _has_more_room(each, leader)]
        safe = [each for each in feasible if not constraints.is_in_doubt(each.means, each.margins)]
        stand_ins += [*safer[:2], *safe[:1]]
    chosen = dict.fromkeys([start, *(each.choice for each in (leader, *stand_ins))])
    serviced = [
        each
        for each in standings
        if each.means[MISSED_SHARES].max() <= constraints.max_missed_share
    ]
    front = _spread_along_front(serviced, MAX_FINALISTS - len(chosen))
    choices = list(chosen | dict.fromkeys(each.choice for each in front))
    return choices, choices.index(leader.choice)


def _has_more_room(standing: Standing, leader: Standing) -> bool:
    return bool(
        standing.means[AVAILABILITIES].min() > leader.means[AVAILABILITIES].min()
        or standing.means[MISSED_SHARES].max() < leader.means[MISSED_SHARES].max()
    )


def front_of(means: list[Floats]) -> list[int]:
    """Which of these no other beats in both cost and availability, by rising cost."""
    front: list[int] = []
    for index in sorted(
        range(len(means)), key=lambda each: (means[each][COST], -means[each][AVAILABILITY])
    ):
        if not front or means[index][AVAILABILITY] > means[front[-1]][AVAILABILITY]:
            front.append(index)
    return front


def _spread_along_front(standings: list[Standing], most: int) -> list[Standing]:
    """Up to `most` candidates on the front, as evenly spaced in availability as they can be."""
    front = [standings[index] for index in front_of([each.means for each in standings])]
    if len(front) <= most:
        return front
    availabilities = np.array([each.means[AVAILABILITY] for each in front])
    targets = np.linspace(availabilities[0], availabilities[-1], most)
    nearest = np.abs(availabilities - targets[:, np.newaxis]).argmin(axis=1)
    return [front[index] for index in np.unique(nearest)]


@dataclass(frozen=True, eq=False)
class Final:
    """Finalists are known by their places. Every test is against the noise of a mean, so uncertain
    lives make the advice that of the least expected cost, however wide the true saving's range."""

    samples: Floats  # (finalists, measures, independent samples)
    leader: int
    constraints: Constraints

    @cached_property
    def means(self) -> Floats:
        return np.asarray(self.samples.mean(axis=-1))

    @cached_property
    def margins(self) -> Floats:
        return half_widths(self.samples)

    @cached_property
    def by_cost(self) -> list[int]:
        return [int(place) for place in np.argsort(self.means[:, COST], kind="stable")]

    @cached_property
    def eligible(self) -> list[int]:
        """Those that meet the constraints, cheapest first; failing any, those that may."""
        return [place for place in self.by_cost if self.meets(place)] or [
            place for place in self.by_cost if self.may_meet(place)
        ]

    @cached_property
    def decision(self) -> Decision:
        if not self.eligible:
            return "infeasible"
        # The leader was chosen before these replications, so it is no luckier than the start.
        is_beaten = self.is_cheaper(self.eligible[0], START, tries=len(self.eligible)) or (
            self.leader in self.eligible and self.is_cheaper(self.leader, START)
        )
        return "change_policy" if is_beaten or START not in self.eligible else "keep_policy"

    @cached_property
    def winner(self) -> int:
        """The cheapest that is eligible. If none clearly beats the start, the leader keeps its
        place: the luckiest of equals would show a saving where there is none."""
        if not self.eligible:
            return min(self.by_cost, key=lambda each: self.constraints.shortfall(self.means[each]))
        if self.decision == "keep_policy" and self.leader in self.eligible:
            return self.leader
        return self.eligible[0]

    @property
    def advised(self) -> int:
        """If none is feasible, the nearest to it."""
        return START if self.decision == "keep_policy" else self.winner

    @property
    def alternative(self) -> int | None:
        """What the advice is weighed against: the start, or else the next best that is eligible."""
        others = [place for place in (START, self.winner, *self.eligible) if place != self.advised]
        return next((place for place in others if place in self.eligible), None)

    def meets(self, place: int) -> bool:
        return self.constraints.shortfall(self.means[place]) == 0

    def may_meet(self, place: int) -> bool:
        return self.constraints.may_be_met(self.means[place], self.margins[place])

    def is_in_doubt(self, place: int) -> bool:
        return self.constraints.is_in_doubt(self.means[place], self.margins[place])

    def is_cheaper(self, place: int, other: int, tries: int = 1) -> bool:
        """Beyond noise, though it may be the luckiest of so many `tries` (Bonferroni)."""
        savings = self.samples[other, COST] - self.samples[place, COST]
        factor = stdtrit(savings.size - 1, 1 - 0.025 / tries)
        noise = factor * savings.std(ddof=1) / np.sqrt(savings.size)
        rounding = 1e-9 * self.means[other, COST]
        return bool(savings.mean() > noise + rounding)
