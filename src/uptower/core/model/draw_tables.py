"""The tables that `hazard_kernels` reads, for all the draws of some lives at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from uptower.core.model.distributions import Family, Weibull
from uptower.core.model.hazard_kernels import (
    KNOTS,
    LEAST_LEVEL,
    LEVEL_STEP,
    KnotRow,
    LifeRow,
    TermRow,
    age_at,
    hazard_and_slope,
)
from uptower.core.model.hazard_tables import HazardTables
from uptower.core.model.life_draws import LifeDraws
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.kernel import kernel
from uptower.core.numerics.records import NONE, table

_KNOT_HAZARDS = np.exp(LEAST_LEVEL + LEVEL_STEP * np.arange(KNOTS))
_LOG_SHAPE_STEP = 0.05


def draw_tables(lives: Sequence[LifeDraws], couplings: Floats | None = None) -> HazardTables:
    """Row `index * draws + draw` is that draw of `lives[index]`, with ages in days.

    With `couplings`, the lives are those of one turbine, and the rows are correlated.
    """
    own = _own_tables(lives)
    if couplings is None or not couplings.any():
        return own
    return _correlated(own, couplings)


def joined_tables(tables: Sequence[HazardTables]) -> HazardTables:
    """The rows of each, one after the other."""
    lives, terms, knots = (np.concatenate(parts) for parts in zip(*tables, strict=True))
    life_counts, term_counts, knot_counts = np.array([list(map(len, each)) for each in tables]).T
    for field in ("first_term", "end_term"):
        lives[field] += np.repeat(term_counts.cumsum() - term_counts, life_counts)
    shifts = np.repeat(knot_counts.cumsum() - knot_counts, term_counts)
    terms["first_knot"] += np.where(terms["first_knot"] == NONE, 0, shifts)
    return HazardTables(lives, terms, knots)


def _own_tables(lives: Sequence[LifeDraws]) -> HazardTables:
    shapes = np.array([life.shapes for life in lives])
    scales = np.array([life.scales_days for life in lives])
    first_knots = np.full(shapes.shape, NONE)
    knots, count = [table(KnotRow, 0, log_age=0.0, slope=0.0)], 0
    for index, life in enumerate(lives):
        if life.kind is not Weibull:
            knots.append(_knots(life))
            first_knots[index] = count + np.arange(0, knots[-1].size, KNOTS)
            count += knots[-1].size
    is_weibull = first_knots.ravel() == NONE
    powers, scales = shapes.ravel() * is_weibull, scales.ravel()
    rows = np.arange(powers.size)
    return HazardTables(
        table(
            LifeRow,
            rows.size,
            first_term=rows,
            end_term=rows + 1,
            constant_rate=(powers == 1) / scales,
            is_weibull=is_weibull,
            scale=scales * is_weibull,
        ),
        table(
            TermRow,
            rows.size,
            power=powers,
            log_weight=-powers * np.log(scales),
            first_knot=first_knots.ravel(),
        ),
        np.concatenate(knots),
    )


def _knots(life: LifeDraws) -> Any:
    """Those of each draw, or of one if all are alike."""
    kept = slice(None if np.ptp(life.shapes) or np.ptp(life.scales_days) else 1)
    log_shapes = np.log(life.shapes[kept])
    if np.ptp(log_shapes) < 1e-9:
        curves = _unit_knots(life.kind, life.shapes[:1]).repeat(log_shapes.size, axis=0)
    else:  # inverting a gamma distribution for every draw would take seconds
        count = 4 + int(np.ptp(log_shapes) / _LOG_SHAPE_STEP)
        nodes = np.linspace(log_shapes.min(), log_shapes.max(), count)
        curves = CubicSpline(nodes, _unit_knots(life.kind, np.exp(nodes)))(log_shapes)
    log_ages = curves[..., 0] + np.log(life.scales_days[kept, np.newaxis])
    slopes = np.exp(curves[..., 1])
    return table(KnotRow, log_ages.size, log_age=log_ages.ravel(), slope=slopes.ravel())


def _unit_knots(kind: type[Family], shapes: Floats) -> Floats:
    """(shapes, KNOTS, 2): the logarithms of each knot's age and slope, at scale 1."""
    family = kind(shapes[:, np.newaxis], 1.0)
    ages = family.age_at(_KNOT_HAZARDS)
    return np.log(np.stack([ages, family.rate_per_day(ages) * ages / _KNOT_HAZARDS], axis=-1))


def _correlated(own: HazardTables, couplings: Floats) -> HazardTables:
    """H + c (total - H) is (1 - c) H + c total: two terms, however many components there are."""
    components, rows = couplings.size, own.lives.size
    draws = rows // components
    by_draw = own.terms.reshape(components, draws).T.ravel()
    totals = _summed_lives(draws, components)
    totals["is_weibull"] = own.lives["is_weibull"].all()
    total_knots = table(KnotRow, draws * KNOTS, log_age=0.0, slope=0.0)
    for draw in range(draws):
        _fill_knots(HazardTables(totals, by_draw, own.knots), draw, total_knots)

    shares = couplings.repeat(draws)
    terms = own.terms.repeat(2)
    terms["log_weight"][::2] += np.log(np.maximum(1 - shares, 1e-300))
    terms["log_weight"][1::2] = np.log(np.maximum(shares, 1e-300))
    terms["power"][1::2] = 0.0
    terms["first_knot"][1::2] = own.knots.size + KNOTS * (np.arange(rows) % draws)
    lives, is_alone = _summed_lives(rows, 2), shares == 0
    lives["end_term"] -= is_alone
    for field in ("constant_rate", "is_weibull", "scale"):
        lives[field] = own.lives[field] * is_alone
    return HazardTables(lives, terms, np.concatenate([own.knots, total_knots]))


def _summed_lives(count: int, terms_each: int) -> Any:
    firsts = terms_each * np.arange(count)
    return table(
        LifeRow,
        count,
        first_term=firsts,
        end_term=firsts + terms_each,
        constant_rate=0.0,
        is_weibull=False,
        scale=0.0,
    )


@kernel
def _fill_knots(tables: HazardTables, row: int, knots: Any) -> None:
    """One spline in place of all the terms of a row."""
    life, first = tables.lives[row], row * KNOTS
    for place in range(KNOTS):
        knot = knots[first + place]
        knot.log_age = np.log(age_at(tables, life, np.exp(LEAST_LEVEL + LEVEL_STEP * place)))
        hazard, slope = hazard_and_slope(tables, life, knot.log_age)
        knot.slope = slope / hazard
    # Where a steep term takes over, this keeps the spline rising (Fritsch and Carlson 1980).
    for place in range(first, first + KNOTS - 1):
        left, right = knots[place], knots[place + 1]
        steepest = 3 * LEVEL_STEP / (right.log_age - left.log_age)
        left.slope, right.slope = min(left.slope, steepest), min(right.slope, steepest)
