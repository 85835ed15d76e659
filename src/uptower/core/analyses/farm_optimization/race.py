"""Weighing candidates under common random numbers, with replications for those still in the race.

Every candidate's n-th replication meets the same weather and draws, so all comparisons are paired.
No candidate is dropped for good: each is compared again with every new leader. Intervals are those
of a mean, so they shrink with replications even where lives are uncertain.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from uptower.core.analyses.farm_optimization.constraints import (
    COST,
    MEASURES,
    MISSED_SHARES,
    Constraints,
)
from uptower.core.analyses.farm_optimization.space import Choice
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import half_widths

FIRST_REPLICATIONS = 4
# Where lives are uncertain, a policy may pay only under rare draws, which a few replications miss
# while they look unanimous. So the best few run for longer, whatever their intervals say.
_UNCERTAIN_FAVOURITES, _UNCERTAIN_REPLICATIONS = 6, 128
_LEADER_REPLICATIONS = 32
_MOST_REPLICATIONS = 1024

Simulate = Callable[[list[Choice], range], list[Floats]]
"""Gives each choice's (measures, replications)."""


@dataclass(frozen=True, eq=False)
class Standing:
    choice: Choice
    replications: int
    means: Floats  # (measures,)
    margins: Floats
    """Half widths of their 95 % intervals."""
    shortfall: float

    @property
    def order(self) -> tuple[float, float]:
        return self.shortfall, float(self.means[COST])


class Race:
    def __init__(
        self,
        simulate: Simulate,
        constraints: Constraints,
        check_cancelled: Callable[[], None],
        lives_are_uncertain: bool = False,
    ) -> None:
        """`check_cancelled` is called while candidates are compared, and raises to cancel."""
        self._check_cancelled = check_cancelled
        self._simulate = simulate
        self._lives_are_uncertain = lives_are_uncertain
        self._constraints = constraints
        self._samples: dict[Choice, Floats] = {}
        self._control = np.empty((MEASURES, 0))
        self._standings: dict[Choice, Standing] = {}
        self.evaluations = 0

    @property
    def standings(self) -> list[Standing]:
        return list(self._standings.values())

    @property
    def leader(self) -> Standing:
        return min(self._standings.values(), key=lambda standing: standing.order)

    def standing(self, choice: Choice) -> Standing:
        return self._standings[choice]

    def enter(self, choices: Iterable[Choice]) -> int:
        """Give those that are new their first replications, and say how many they were."""
        new = [choice for choice in dict.fromkeys(choices) if choice not in self._samples]
        self._extend(new, range(FIRST_REPLICATIONS))
        return len(new)

    def run(self, until_evaluations: int, among: Iterable[Choice] | None = None) -> None:
        """Double the replications of the least tried contenders, until it is settled or spent."""
        field = list(dict.fromkeys(self._samples if among is None else among))
        while contenders := self._contenders(field, is_last_stage=among is None):
            level = min(each.replications for each in contenders)
            affordable = (until_evaluations - self.evaluations) // level
            if affordable < 1:
                return
            due = [each for each in contenders if each.replications == level]
            due.sort(key=lambda standing: standing.order)
            self._extend([each.choice for each in due[:affordable]], range(level, 2 * level))

    def _contenders(self, field: list[Choice], is_last_stage: bool) -> list[Standing]:
        """Those that may yet beat the leader; and the leader, while anything about it is open."""
        leader = self.leader
        others = [self._standings[choice] for choice in field if choice != leader.choice]
        contenders = [each for each in others if self._may_beat(each, leader)]
        if self._lives_are_uncertain and is_last_stage:
            favourites = sorted(others, key=lambda each: each.order)[:_UNCERTAIN_FAVOURITES]
            contenders += [
                each
                for each in favourites
                if each.replications < _UNCERTAIN_REPLICATIONS and each not in contenders
            ]
        in_doubt = self._constraints.is_in_doubt(leader.means, leader.margins)
        unsure = in_doubt and self._constraints.may_be_met(leader.means, leader.margins)
        if contenders or unsure or leader.replications < _LEADER_REPLICATIONS:
            contenders.append(leader)
        return [each for each in contenders if each.replications < _MOST_REPLICATIONS]

    def _may_beat(self, rival: Standing, leader: Standing) -> bool:
        self._check_cancelled()
        if not self._constraints.may_be_met(rival.means, rival.margins):
            return False
        if leader.shortfall > 0:
            return True
        shared = min(rival.replications, leader.replications)
        costs = (self._samples[each.choice][COST, :shared] for each in (rival, leader))
        excess = np.subtract(*costs)
        return bool(excess.mean() < half_widths(excess))

    def _extend(self, choices: list[Choice], replications: range) -> None:
        if not choices:
            return
        self.evaluations += len(choices) * len(replications)
        for choice, samples in zip(choices, self._simulate(choices, replications), strict=True):
            earlier = self._samples.get(choice, np.empty((MEASURES, 0)))
            self._samples[choice] = np.hstack([earlier, samples])
        if replications.stop > self._control.shape[1]:
            self._control = self._samples[choices[0]]
            choices = list(self._samples)
        self._standings |= {choice: self._judge(choice) for choice in choices}

    def _judge(self, choice: Choice) -> Standing:
        """Estimate its means, with the most replicated candidate as a control variate.

        Its few replications may be lucky ones. The control met the same luck in them, and its
        further replications show how much that was.
        """
        self._check_cancelled()
        samples, control = self._samples[choice], self._control
        count = samples.shape[1]
        differences = samples - control[:, :count]
        means = differences.mean(axis=1) + control.mean(axis=1)
        margins = np.hypot(half_widths(differences), half_widths(control))
        # The share of missed services is often exactly 0, which no correction should spoil.
        means[MISSED_SHARES] = samples[MISSED_SHARES].mean(axis=1)
        margins[MISSED_SHARES] = half_widths(samples[MISSED_SHARES])
        return Standing(choice, count, means, margins, self._constraints.shortfall(means))
