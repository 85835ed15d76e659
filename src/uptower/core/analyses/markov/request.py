"""What a Markov analysis is asked: a chain, or a turbine from which to make one."""

from typing import Self

from pydantic import model_validator

from uptower.core.analyses.markov.chain import MarkovChain
from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import Times
from uptower.core.model.hazard_draws import check_correlated_size
from uptower.core.model.turbine import Turbine
from uptower.core.model.turbine_request import TurbineRequest

MAX_PROBABILITIES = 2_000_000  # the number of states times the number of times_days
DEFAULT_TIMES = 101
_QUICK_WORK = 500**3
_QUICK_COMPONENTS = 30


class MarkovRequest(TurbineRequest):
    """A chain, or a turbine from which to make one."""

    chain: MarkovChain | None = None
    """The chain. Give this, `turbine` or `turbine_id`."""
    times_days: Times | None = None
    """Days from the start at which to give the curves. By default, 101 up to three MTTFs."""

    def subjects(self) -> dict[str, object]:
        return {"chain": self.chain, **super().subjects()}

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        if self.chain is not None and self.times_days is not None:
            allowed = MAX_PROBABILITIES // len(self.chain.states)
            if len(self.times_days) > allowed:
                raise InputError(
                    f"With {len(self.chain.states):,} states the limit is {allowed:,} times",
                    "times_days",
                )
        return self

    def check_turbine(self, turbine: Turbine) -> None:
        check_correlated_size(turbine, "turbine")

    def runs_long(self) -> bool:
        if self.chain is not None:
            return self.chain.work > _QUICK_WORK
        turbine = self.resolved_turbine
        return len(turbine.components) > _QUICK_COMPONENTS and turbine.is_uncertain
