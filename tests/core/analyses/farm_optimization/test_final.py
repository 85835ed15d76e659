"""Who reaches the final, and who wins it, on figures that are made up."""

import numpy as np
import pytest

from uptower.core.analyses.farm_optimization.constraints import Constraints
from uptower.core.analyses.farm_optimization.final import Final, finalists_of
from uptower.core.analyses.farm_optimization.final_warnings import decision_warnings
from uptower.core.analyses.farm_optimization.race import Standing

FLOOR = Constraints(0.9, 0.02)


def final(*finalists, leader=1, seed=0):
    """Each is a cost and an availability, known to within about 0.3 and 0.003."""
    noise = np.random.default_rng(seed).normal(size=(len(finalists), 5, 50))
    noise -= noise.mean(axis=-1, keepdims=True)
    means = np.array([[cost, share, share, 0, 0] for cost, share in finalists])
    samples = means[..., np.newaxis] + noise * np.array([[1], [0.01], [0.01], [0], [0]])
    return Final(samples, leader, FLOOR)


@pytest.mark.parametrize(
    ("finalists", "decision", "winner", "codes"),
    [
        ([(100, 0.95), (80, 0.92), (85, 0.93)], "change_policy", 1, []),
        ([(100, 0.95), (80, 0.89), (90, 0.94), (85, 0.93)], "change_policy", 3, []),
        ([(100, 0.95), (80, 0.899), (85, 0.93)], "change_policy", 2, ["near_miss"]),
        ([(100, 0.95), (80, 0.901)], "change_policy", 1, ["near_constraints"]),
        ([(100, 0.95), (80, 0.92), (79.9, 0.92)], "change_policy", 2, []),
        ([(100, 0.95), (100, 0.92), (98, 0.92)], "change_policy", 2, []),
        ([(100, 0.95), (99.9, 0.92), (99.8, 0.92)], "keep_policy", 1, ["nothing_better"]),
        ([(100, 0.95), (80, 0.8), (110, 0.96)], "keep_policy", 0, ["nothing_better"]),
        ([(50, 0.8), (80, 0.92)], "change_policy", 1, ["start_breaks_constraints"]),
        ([(80, 0.899), (50, 0.8)], "keep_policy", 0, ["nothing_better", "near_constraints"]),
        ([(50, 0.8), (80, 0.85), (90, 0.88)], "infeasible", 2, ["infeasible"]),
    ],
)
def test_the_cheapest_finalist_that_meets_the_floor_wins(finalists, decision, winner, codes):
    judged = final(*finalists)
    assert (judged.decision, judged.winner) == (decision, winner)
    assert [each.code for each in decision_warnings(judged)] == codes


def test_among_equals_luck_seldom_makes_a_winner_or_a_change():
    samples = np.zeros((400, 10, 5, 20))
    samples[:, :, 0] = np.random.default_rng(0).normal(100, 1, (400, 10, 20))
    finals = [Final(each, 1, Constraints(0, 1)) for each in samples]
    assert np.mean([each.decision == "change_policy" for each in finals]) < 0.06
    savings = [each.means[0, 0] - each.means[each.winner, 0] for each in finals]
    assert abs(np.mean(savings)) < 0.05  # the luckiest of ten would show 0.34


def test_a_leader_near_the_floor_brings_its_cheapest_safe_rival_to_the_final():
    def standing(cost, share):
        means = np.array([cost, share, share, 0, 0])
        margins = np.array([1, 0.0045, 0.0045, 0, 0])
        return Standing((cost,), 32, means, margins, FLOOR.shortfall(means))

    standings = [standing(cost, 0.8001 + 0.001 * cost) for cost in range(190)]
    choices, leader = finalists_of((189,), standings, FLOOR)
    assert choices[leader] == (100,)
    assert choices[:5] == [(189,), (100,), (101,), (102,), (105,)]
    assert len(choices) <= 10
