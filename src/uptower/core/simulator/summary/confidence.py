"""How sure it is that one policy beats another, when lives are uncertain."""

from collections.abc import Sequence

from uptower.core.model.confidence import Confidence
from uptower.core.model.life_draws import LifeDraws
from uptower.core.model.turbine_draws import most_influential
from uptower.core.simulator.summary.estimates import chance_positive
from uptower.core.simulator.summary.outcomes import Outcomes


def confidence_in(
    advised: tuple[str, Outcomes],
    alternative: tuple[str, Outcomes],
    lives: Sequence[tuple[str, LifeDraws]],
) -> Confidence | None:
    """Each policy comes with a noun phrase for it, and `lives` from `Replicator.drawn_lives`.
    None unless two or more replications were crossed."""
    saving = alternative[1].long_run_cost - advised[1].long_run_cost
    if saving.ndim == 1 or len(saving) == 1:
        return None
    component = most_influential(saving.mean(axis=1), lives)
    return Confidence.of(chance_positive(saving), advised[0], alternative[0], component)
