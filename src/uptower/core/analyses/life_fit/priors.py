"""What is believed of a life before the records are read."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from pydantic import model_validator
from scipy.special import gammaincinv, ndtri

from uptower.core.analyses.life_fit.families import FittedFamily
from uptower.core.contract.errors import InputError
from uptower.core.contract.names import name_key
from uptower.core.contract.schema import Fraction
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.life_draws import gamma_shape_for
from uptower.core.model.logged_fleet import Word
from uptower.core.model.uncertainty import LifeRanges, LifeUncertainty, PlausibleRange
from uptower.core.numerics.arrays import Floats

# The default prior of a log's repairs. What these leave is spread evenly over `age_kept`.
CHANCE_OF_RENEWAL, CHANCE_OF_MINIMAL_REPAIR = 0.5, 0.15

_RENEWAL = "Repairs renew the part."
_Z = float(ndtri(0.975))
_LEAST_RATIO = 1.001  # a length that is given as known still needs a density


class LifePrior(LifeUncertainty):
    """What you believe before the records are read, in the form of a life's `uncertainty`. What
    it leaves out keeps its default."""

    group: Word | None = None
    """The component or other group that it is for. By default, all of them."""
    age_kept: Fraction | None = None
    """What a repair does, if you know: 0 renews the part, and 1 leaves it as old as it was.
    `alternatives` can add other kinds. With neither, a log's repairs are in doubt."""

    @model_validator(mode="after")
    def _check_lengths(self) -> Self:
        if not _has_length(self) and any(map(_has_length, self.alternatives)):
            detail = "An alternative has a length, so give mean_days or rate_per_year here too"
            raise InputError(detail, "mean_days")
        return self


@dataclass(frozen=True)
class RangesPrior:
    """The prior of a shape and a scale."""

    family: FittedFamily
    shapes: PlausibleRange
    length: LifeRanges | None = None

    @property
    def fixed_shape(self) -> float | None:
        return self.shapes.low if self.shapes.low == self.shapes.high else None

    def with_shape(self, shape: float) -> Self:
        return replace(self, shapes=PlausibleRange(low=shape, high=shape))

    def shape_log_density(self, log_shapes: Floats) -> Floats:
        return _normal_log_density(log_shapes, self.shapes)

    def scale_log_density(self, shapes: Floats, log_scales: Floats, expected: Floats) -> Floats:
        """Over evenly spaced log scales in each row, given the failures that each expects."""
        if self.length is None:
            # Jeffreys's prior for a count: even in the square root of the number expected.
            logs, step = np.log(expected), log_scales[:, 1:2] - log_scales[:, :1]
            return np.asarray(logs / 2 + np.log(abs(np.gradient(logs, axis=1)) / step))
        lives = self.family.kind(shapes[:, None], np.exp(log_scales))
        if self.length.mean_days:
            return _normal_log_density(np.log(lives.mean_days), self.length.mean_days)
        rates = self.length.rate_per_year
        assert rates is not None
        days = np.array(self.length.over_days or DAYS_PER_YEAR / math.sqrt(rates.low * rates.high))
        count = gamma_shape_for(max(rates.high / rates.low, 1.01))
        hazards = lives.cumulative(days)
        events = hazards * DAYS_PER_YEAR / days / rates.high * gammaincinv(count, 0.975)
        steepness = days * lives.rate_per_day(days) / hazards
        return np.asarray(count * np.log(events) - events - math.lgamma(count) + np.log(steepness))


@dataclass(frozen=True)
class PriorAccount:
    probability: float
    age_kept: float
    ranges: RangesPrior


@dataclass(frozen=True)
class GroupPrior:
    ranges: RangesPrior
    accounts: list[PriorAccount] | None
    """The kinds of repair, the main one first. None where any kind is possible."""
    has_own_ranges: bool
    """Whether the user gave a shape or a length."""

    @classmethod
    def of(
        cls,
        priors: Sequence[LifePrior],
        group: str,
        family: FittedFamily,
        fixed_shape: float | None,
        is_log: bool,
    ) -> Self:
        """A group's own prior comes before that of all groups, for each thing that it states."""
        own = [each for each in priors if each.group and name_key(each.group) == name_key(group)]
        given = own + [each for each in priors if each.group is None]

        def ranges_of(*sources: LifeRanges) -> RangesPrior:
            shapes = [getattr(each, family.shape_field) for each in sources]
            ranges = RangesPrior(
                family,
                next(filter(None, shapes), family.usual_shapes),
                next(filter(_has_length, sources), None),
            )
            return ranges.with_shape(fixed_shape) if fixed_shape else ranges

        main = ranges_of(*given)
        repairs = next((p for p in given if p.age_kept is not None or p.alternatives), None)
        has_own_ranges = any(each.shape or each.sigma or _has_length(each) for each in given)
        if repairs is None:
            return cls(main, None if is_log else [PriorAccount(1.0, 0.0, main)], has_own_ranges)
        kept = repairs.age_kept or 0.0
        others = [
            PriorAccount(
                each.probability,
                kept if each.age_kept is None else each.age_kept,
                ranges_of(each, *given),
            )
            for each in repairs.alternatives
        ]
        rest = max(1 - sum(each.probability for each in others), 0.0)
        return cls(main, [PriorAccount(rest, kept, main), *others], has_own_ranges)

    @property
    def age_kept(self) -> float:
        """Of the main account."""
        return self.accounts[0].age_kept if self.accounts else 0.0

    def in_words(self) -> str:
        shapes, length = self.ranges.shapes, self.ranges.length
        sentences = [f"In the prior, the {self.ranges.family.shape_field} is {_from_to(shapes)}."]
        if length and length.mean_days:
            sentences.append(f"The mean life is {_from_to(length.mean_days)} days.")
        elif length and length.rate_per_year:
            sentences.append(f"The rate is {_from_to(length.rate_per_year)} a year.")
        else:
            sentences.append("The length of life is open, with the weight of half a failure.")
        if self.accounts is None:
            sentences.append(f"Repairs renew the part with a probability of {CHANCE_OF_RENEWAL}.")
        else:
            kinds = " or ".join(dict.fromkeys(f"{each.age_kept:g}" for each in self.accounts))
            sentences.append(f"Repairs leave {kinds} of the age." if kinds != "0" else _RENEWAL)
        return " ".join(sentences)


def _from_to(bounds: PlausibleRange) -> str:
    return f"{bounds.low:g}" if bounds.low == bounds.high else f"{bounds.low:g} to {bounds.high:g}"


def _has_length(ranges: LifeRanges) -> bool:
    return ranges.mean_days is not None or ranges.rate_per_year is not None


def _normal_log_density(logs: Floats, bounds: PlausibleRange) -> Floats:
    sigma = math.log(max(bounds.high / bounds.low, _LEAST_RATIO)) / (2 * _Z)
    scores = (logs - math.log(bounds.low * bounds.high) / 2) / sigma
    return np.asarray(-(scores**2) / 2 - math.log(sigma * math.sqrt(2 * math.pi)))
