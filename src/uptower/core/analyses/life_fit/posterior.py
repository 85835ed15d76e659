"""The posterior of a life, on nested grids: the kind of repair, then the shape, then the scale."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.special import gammaincinv

from uptower.core.analyses.life_fit.grid_likelihood import GridLikelihood
from uptower.core.analyses.life_fit.priors import (
    CHANCE_OF_MINIMAL_REPAIR,
    CHANCE_OF_RENEWAL,
    GroupPrior,
    PriorAccount,
    RangesPrior,
)
from uptower.core.analyses.life_fit.zoom import DROP, log_integrals, zoom
from uptower.core.numerics.arrays import Floats, Integers

SCALES, SHAPES, AGES_KEPT = 16, 17, 9  # the points of each grid
NEGLIGIBLE = 0.002
"""An account with less than this probability is left out."""

_LOG_SCALE_LIMITS = (-600.0, 600.0)
_TAIL = 1e-5
# Where to cut imperfect repairs into accounts, if they have at least such a probability.
_CUTS = {0.3: (0.07, 0.3, 0.7, 0.93), 0.05: (0.25, 0.75), 0.0: ()}


@dataclass(frozen=True, eq=False)
class LifeGrid:
    """The posterior of the life under one kind of repair."""

    age_kept: float
    shapes: Floats
    log_scales: Floats  # (shapes, scales), in days
    weights: Floats  # the same; they add up to 1
    log_evidence: float


@dataclass(frozen=True)
class Posterior:
    accounts: list[tuple[float, LifeGrid]]
    """Each with its probability."""
    age_kept_quantiles: Floats
    """At QUANTILES."""

    def chance_of(self, age_kept: float) -> float:
        return min(sum(chance for chance, grid in self.accounts if grid.age_kept == age_kept), 1.0)


QUANTILES = np.array([0.5, 0.025, 0.975])


@np.errstate(all="ignore")
def posterior_of(likelihood: GridLikelihood, prior: GroupPrior) -> Posterior | None:
    """None if no life within the limits of floats can explain the sample."""
    if prior.accounts is not None:
        return _of_stated_repairs(likelihood, prior.accounts)
    if prior.ranges.fixed_shape == 1 and likelihood.family.shape_field == "shape":
        return _of_stated_repairs(likelihood, [PriorAccount(1.0, 0.0, prior.ranges)])  # no memory
    return _of_any_repair(likelihood, prior.ranges)


def _of_stated_repairs(
    likelihood: GridLikelihood, accounts: list[PriorAccount]
) -> Posterior | None:
    grids = [_life_grids(likelihood, a.ranges, np.array([a.age_kept]))[0] for a in accounts]
    logs = np.log([each.probability for each in accounts]) + [grid.log_evidence for grid in grids]
    if not np.isfinite(logs.max()):
        return None
    chances = np.exp(logs - np.logaddexp.reduce(logs))
    kept = np.array([grid.age_kept for grid in grids])
    return _posterior(list(zip(chances.tolist(), grids, strict=True)), kept, chances)


def _of_any_repair(likelihood: GridLikelihood, prior: RangesPrior) -> Posterior | None:
    """The evidence is found on a grid in log(`age_kept` + offset), and interpolated."""
    offset = likelihood.least_felt_age_kept
    limits = (math.log(offset), math.log1p(offset))
    rounds: list[list[LifeGrid]] = []

    def log_density(_: Integers, places: Floats) -> Floats:
        kept = (np.exp(places[0]) - offset).clip(0, 1).round(12)
        rounds.append(_life_grids(likelihood, prior, kept, rounds[-1] if rounds else None))
        return places + [grid.log_evidence for grid in rounds[-1]]

    low, high = np.array(limits)[:, None]
    (places,), (values,) = zoom(log_density, low, high, AGES_KEPT, limits)
    renewal, minimal, top = rounds[0][0], rounds[0][-1], values.max()
    if not np.isfinite(top) or places[0] == places[-1]:
        return None
    edges = np.linspace(places[0], places[-1], 401)
    middles = (edges[1:] + edges[:-1]) / 2
    between = PchipInterpolator(places, np.maximum(values - top, -4 * DROP))(middles) + top
    spread = 1 - CHANCE_OF_RENEWAL - CHANCE_OF_MINIMAL_REPAIR
    logs = np.concatenate(
        [
            [renewal.log_evidence + math.log(CHANCE_OF_RENEWAL)],
            between + np.log(spread * np.diff(edges)),
            [minimal.log_evidence + math.log(CHANCE_OF_MINIMAL_REPAIR)],
        ]
    )
    chances = np.exp(logs - np.logaddexp.reduce(logs))
    kept = np.concatenate([[0.0], np.exp(middles) - offset, [1.0]])
    accounts = [(float(chances[0]), renewal)]
    if chances[1:].sum() >= NEGLIGIBLE:
        strata = _strata(kept[1:], chances[1:])
        grids = _life_grids(likelihood, prior, np.array(list(strata)), rounds[-1])
        accounts += zip(strata.values(), grids, strict=True)
    return _posterior(accounts, kept, chances)


def _strata(kept: Floats, chances: Floats) -> dict[float, float]:
    """A few values of `age_kept` to stand for them all, each with its probability."""
    total = chances.sum()
    cuts = total * np.array([0, *next(c for least, c in _CUTS.items() if total >= least), 1])
    so_far = np.append(0, np.cumsum(chances))
    moments = np.interp(cuts, so_far, np.append(0, np.cumsum(chances * kept)))
    means = np.diff(moments) / np.diff(cuts)
    widths = np.diff(np.interp(cuts.clip(0.01 * total, 0.99 * total), so_far[1:], kept))
    strata: dict[float, float] = {}
    for mean, width, chance in zip(means, widths, np.diff(cuts).tolist(), strict=True):
        value = min(_round_within(float(mean), max(min(width, mean) / 2, mean / 1000)), 1.0)
        strata[value] = strata.get(value, 0.0) + chance
    return strata


def _round_within(value: float, most_unit: float) -> float:
    """Round figures claim no false precision, and other analyses cache their work by them."""
    power = 10.0 ** math.floor(math.log10(most_unit))
    unit = 5 * power if 5 * power <= most_unit else power
    return float(f"{round(value / unit) * unit:.6g}")


def _posterior(
    accounts: list[tuple[float, LifeGrid]], kept: Floats, chances: Floats
) -> Posterior | None:
    order = np.argsort(kept)
    places = np.searchsorted(np.cumsum(chances[order]), QUANTILES)
    usable = [(p, grid) for p, grid in accounts if p >= NEGLIGIBLE and grid.log_evidence > -np.inf]
    return Posterior(usable, kept[order][places]) if usable else None


def _life_grids(
    likelihood: GridLikelihood, prior: RangesPrior, kept: Floats, near: list[LifeGrid] | None = None
) -> list[LifeGrid]:
    """One for each `age_kept`. Grids that lie `near` tell where to look for the shapes."""
    points = 1 if prior.fixed_shape else SHAPES
    log_scales, densities = np.empty((2, kept.size, points, _scale_count(likelihood)))

    def log_density(rows: Integers, log_shapes: Floats) -> Floats:
        each_kept, shapes = np.repeat(kept[rows], points), np.exp(log_shapes).ravel()
        grids, values = _scale_grids(likelihood, prior, each_kept, shapes)
        by_shape = prior.shape_log_density(log_shapes) if points > 1 else np.zeros_like(log_shapes)
        steps = np.log(grids[:, 1:2] - grids[:, :1])
        log_scales[rows] = grids.reshape(rows.size, points, -1)
        densities[rows] = (values + steps).reshape(rows.size, points, -1) + by_shape[:, :, None]
        return np.asarray(np.logaddexp.reduce(densities[rows], axis=2))

    if prior.fixed_shape:
        shapes = np.full((kept.size, 1), prior.fixed_shape)
        evidence = log_density(np.arange(kept.size), np.log(shapes))[:, 0]
    else:
        least, most = np.log(prior.family.kind.shape_limits)
        log_shapes, values = zoom(
            log_density, *_first_log_shapes(prior, kept, near), SHAPES, (least, most)
        )
        shapes, evidence = np.exp(log_shapes), log_integrals(log_shapes, values)
        densities[:, [0, -1]] -= math.log(2)
    weights = np.exp(densities - densities.max(axis=(1, 2), keepdims=True))
    weights /= weights.sum(axis=(1, 2), keepdims=True)
    return [
        LifeGrid(float(kept[row]), shapes[row], log_scales[row], weights[row], float(evidence[row]))
        for row in range(kept.size)
    ]


def _first_log_shapes(
    prior: RangesPrior, kept: Floats, near: list[LifeGrid] | None
) -> tuple[Floats, Floats]:
    if near is None:
        low, high = np.log([prior.shapes.low, prior.shapes.high])
        margin = 0.55 * (high - low)
        return np.full(kept.size, low - margin), np.full(kept.size, high + margin)
    known = [grid.age_kept for grid in near]
    lows, highs = (np.interp(kept, known, [math.log(g.shapes[i]) for g in near]) for i in (0, -1))
    return lows, highs


def _scale_count(likelihood: GridLikelihood) -> int:
    """With hardly a failure the scale's density has one long tail, and needs more points."""
    return SCALES if likelihood.failures > 1 else 2 * SCALES


def _scale_grids(
    likelihood: GridLikelihood, prior: RangesPrior, kept: Floats, shapes: Floats
) -> tuple[Floats, Floats]:
    """They start where a Weibull life's would be: its level has a gamma posterior."""
    rows = likelihood.rows(kept, shapes)
    # A Weibull shape is told by how failures lie among the ages watched. If the oldest life ended
    # in a failure, that one only marks the end of those ages. The prior is then even in the log
    # of the scale, not of the level, which makes the bounds of a complete sample cover.
    discount = np.zeros(shapes.size)
    if prior.length is None and likelihood.ends_with_failure:
        discount = np.log(prior.family.steepness(shapes))

    def log_density(chosen: Integers, log_scales: Floats) -> Floats:
        values, expected = likelihood(rows[chosen], log_scales)
        values -= discount[chosen, None]
        return values + prior.scale_log_density(shapes[chosen], log_scales, expected)

    failures = np.asarray(gammaincinv(likelihood.failures + 0.5, [1 - _TAIL, _TAIL]), float)
    low, high = likelihood.rough_log_scales(rows, failures).T
    margin = 0.15 * (high - low)
    return zoom(
        log_density, low - margin, high + margin, _scale_count(likelihood), _LOG_SCALE_LIMITS
    )
