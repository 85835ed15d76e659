import math

import numpy as np
import pytest
from pydantic import ValidationError
from scipy import stats
from scipy.optimize import minimize

from benchmarks.calibration import bounds_coverage
from tests.builders import ranges
from tests.core.analyses.life_fit.observations import (
    drawn_rows,
    fit,
    found,
    plain_log_likelihood,
    row,
)
from uptower.core.analyses.life_fit.analysis import LIFE_FIT
from uptower.core.contract.errors import InputError
from uptower.core.model.life_draws import draw_life
from uptower.core.numerics.even_points import even_uniforms

TAILS = [0.025, 0.975]
FEW = [row(310), row(640), row(905), row(1000, False, count=12)]
SCIPY_LIVES = {"weibull": stats.weibull_min, "lognormal": stats.lognorm, "gamma": stats.gamma}


def pair(bounds):
    return [bounds.low, bounds.high]


def drawn(life, count=4096):
    return draw_life(life, 0.0, even_uniforms(count, 3, np.random.default_rng(0)))


def lognormal_density(values, low, high):
    """Of the logarithm."""
    return stats.norm(math.log(low * high) / 2, math.log(high / low) / 3.92).pdf(np.log(values))


def weighted_quantiles(values, weights, shares):
    order = np.argsort(values, axis=None)
    return values.ravel()[order][np.searchsorted(weights.ravel()[order].cumsum(), shares)]


@pytest.mark.parametrize("failures", [0, 1, 7])
@pytest.mark.parametrize("shape", [1, 2.5])
def test_at_a_known_shape_the_rate_has_jeffreys_gamma_posterior(failures, shape):
    rows = [row(500 + 10 * i, entry_age_days=100) for i in range(failures)]
    rows.append(row(900, False, count=20))
    form = fit(rows, fixed_shape=shape).life.uncertainty
    exposure = sum(
        r.get("count", 1) * (r["age_days"] ** shape - r.get("entry_age_days", 0) ** shape)
        for r in rows
    )
    levels = stats.gamma(failures + 0.5).ppf(TAILS) / exposure
    assert form.shape is None
    assert pair(form.rate_per_year) == pytest.approx(
        365 * levels * form.over_days ** (shape - 1), rel=0.02
    )


def test_with_no_failures_the_shape_keeps_its_prior():
    rows = [row(300, False, count=5), row(900, False, count=2)]
    assert pair(fit(rows).life.uncertainty.shape) == pytest.approx([0.4, 5], rel=0.01)
    own = fit(rows, priors=[ranges(shape=(2, 3))])
    assert pair(own.posterior.shape) == pytest.approx([2, 3], rel=0.01)
    assert own.life.shape == pytest.approx(math.sqrt(6), rel=0.01)


@pytest.mark.parametrize(
    "rows",
    [
        FEW,
        [row(700), row(1000, False, count=30)],
        [row(2400, entry_age_days=2000), row(2900), row(3000, False, entry_age_days=2000, count=9)],
        [*drawn_rows(3, late=True, size=12), row(2500, False)],
    ],
    ids=["three failures", "one failure", "late entry", "twenty"],
)
def test_the_compact_form_prices_plans_as_the_full_posterior_does(rows):
    """Under minimal repair a plan's cost is straight in the cumulative hazard at its period."""
    shapes, levels = np.meshgrid(np.geomspace(0.1, 20, 300), np.geomspace(1e-5, 100, 500))
    ages, entries, counts = (
        np.array([r.get(name, default) for r in rows])
        for name, default in (("age_days", 0), ("entry_age_days", 0), ("count", 1))
    )
    failed = counts * [r["failed"] for r in rows]
    exposure = ((ages / 1e3) ** shapes[0, :, None] - (entries / 1e3) ** shapes[0, :, None]) @ counts
    levels = levels / exposure
    logs = failed.sum() * np.log(shapes * levels) + shapes * (failed @ np.log(ages / 1e3))
    weights = np.exp(logs - levels * exposure) * np.sqrt(levels * exposure)
    weights *= lognormal_density(shapes, 0.4, 5)
    weights /= weights.sum()

    draws = drawn(fit(rows).life)
    assert (draws.shapes > 1).mean() == pytest.approx(weights[shapes > 1].sum(), abs=0.04)
    for period in np.array([0.6, 1.0, 1.2]) * ages.max():
        full = levels * (period / 1e3) ** shapes
        compact = draws.family.cumulative(np.array([period]))[:, 0]
        assert compact.mean() == pytest.approx((weights * full).sum(), rel=0.1)
        expected = weighted_quantiles(full, weights, [0.1, 0.5, 0.9])
        assert np.quantile(compact, [0.1, 0.5, 0.9]) == pytest.approx(expected, rel=0.12)


@pytest.mark.parametrize("name", SCIPY_LIVES)
@pytest.mark.parametrize("length", ["mean_days", "rate_per_year"])
def test_a_users_prior_meets_inspections_and_late_entry_as_on_a_plain_grid(name, length):
    rows = drawn_rows(5, late=True, inspected=True, size=8)
    field, shape_range = ("sigma", (0.3, 1)) if name == "lognormal" else ("shape", (1, 4))
    shapes, scales = np.meshgrid(np.geomspace(0.15, 9, 90), np.geomspace(100, 4000, 200))
    lives = SCIPY_LIVES[name](shapes[..., None], scale=scales[..., None])
    with np.errstate(all="ignore"):
        weights = np.nan_to_num(np.exp(plain_log_likelihood(rows, lives)))
    weights *= lognormal_density(shapes, *shape_range)
    if length == "mean_days":
        prior = ranges(mean_days=(1000, 2000))
        weights *= lognormal_density(lives.mean()[..., 0], 1000, 2000)
    else:
        belief, rates = stats.gamma(12, scale=0.02), -lives.logsf(730)[..., 0] / 2
        prior = ranges(rate_per_year=tuple(belief.ppf(TAILS).tolist()), over_days=730)
        weights *= abs(np.gradient(belief.cdf(rates), axis=0))
    weights /= weights.sum()

    group = fit(rows, distribution=name, priors=[prior | ranges(**{field: shape_range})])
    assert group.life.distribution == name
    assert not group.life.contradicts_uncertainty
    for bounds, values in ((group.posterior.shape, shapes), (group.posterior.scale_days, scales)):
        assert pair(bounds) == pytest.approx(weighted_quantiles(values, weights, TAILS), rel=0.07)


@pytest.mark.parametrize("name", ["lognormal", "gamma"])
def test_other_lives_match_a_plain_search_and_are_chosen_only_when_asked(name):
    rows = drawn_rows(1, late=True, inspected=True)

    def cost(logs):
        shape, scale = np.exp(logs)
        return -plain_log_likelihood(rows, SCIPY_LIVES[name](shape, scale=scale))

    best = minimize(cost, [0, 6.5], method="BFGS")
    errors = np.sqrt(np.diag(best.hess_inv))
    group = fit(rows)
    shape, scale, log_likelihood, _ = dict(getattr(group, name)).values()
    shape, scale = (scale, shape) if name == "lognormal" else (shape, scale)
    assert [shape.value, scale.value] == pytest.approx(np.exp(best.x), rel=1e-4)
    assert np.log([shape.high / shape.value, scale.high / scale.value]) == pytest.approx(
        1.96 * errors, rel=0.1
    )
    assert log_likelihood == pytest.approx(-best.fun)
    assert group.life.distribution == "weibull"
    asked = fit(rows, distribution=name)
    assert asked.life.family.shape == pytest.approx(shape.value)
    assert pair(asked.posterior.shape) == pytest.approx(pair(shape), rel=0.1)


def test_a_clearly_better_family_is_named_but_not_chosen():
    ages = stats.lognorm(1.0, scale=500).ppf((np.arange(200) + 0.5) / 200)
    group = fit([row(age) for age in ages.tolist()])
    assert group.life.distribution in ("weibull", "exponential")
    assert "`lognormal` life fits better" in group.warnings[0]


def test_units_that_had_all_failed_at_their_first_inspection_still_bound_the_life():
    assert fit([found(0, 730, count=40)]).posterior.scale_days.high < 730


def test_a_large_sample_is_binned_and_gets_walds_bounds():
    random = np.random.default_rng(0)
    lives, ends = 1000 * random.weibull(3, 8000), random.uniform(300, 2000, 8000)
    entries = random.uniform(-300, 300, 8000).clip(0)
    group = fit(
        [
            row(min(life, end), life < end, entry_age_days=entry)
            for life, end, entry in zip(*(x.tolist() for x in (lives, ends, entries)), strict=True)
            if life > entry
        ]
    )
    for field in ("shape", "scale_days"):
        wald = getattr(group.weibull, field)
        width = wald.high - wald.low
        assert pair(getattr(group.posterior, field)) == pytest.approx(pair(wald), abs=0.05 * width)


def test_the_posteriors_bounds_cover_at_five_failures_where_walds_do_not():
    shares = bounds_coverage(shape=0.8, failures=5, units=50, samples=100)
    assert shares["weibull scale_days"] < 0.82
    assert min(shares["posterior shape"], shares["posterior scale_days"]) >= 0.89


def test_a_groups_own_prior_comes_first_for_what_it_states():
    rows = [row(400, False, group="Gear box"), row(400, False, group="yaw")]
    priors = [ranges(shape=(1, 2), age_kept=0.5), ranges(group="gearbox", shape=(3, 3))]
    result = LIFE_FIT.answer({"observations": rows, "priors": priors})
    gearbox, yaw = (group.posterior for group in result.groups)
    assert pair(gearbox.shape) + pair(yaw.shape) == pytest.approx([3, 3, 1, 2], rel=0.01)
    assert [part.corrective.age_kept for part in result.draft_turbine.components] == [0.5, 0.5]
    assert yaw.prior.startswith("In the prior, the shape is 1 to 2.")


def test_one_fits_uncertainty_is_a_prior_for_the_next():
    first, second = drawn_rows(1, size=25), drawn_rows(2, size=25)
    prior = fit(first).life.uncertainty.model_dump()
    in_turn, together = fit(second, priors=[prior]).posterior, fit(first + second).posterior
    assert pair(in_turn.shape) == pytest.approx(pair(together.shape), rel=0.04)
    assert pair(in_turn.mean_days) == pytest.approx(pair(together.mean_days), rel=0.02)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"priors": [{"group": "al"}]}, "no group 'al'; did you mean 'all'"),
        ({"priors": [{"group": "all"}, {"group": "ALL"}]}, "two priors for 'ALL'"),
        ({"priors": [{}, {}]}, "two priors for all groups"),
        ({"priors": [ranges(sigma=(1, 2))]}, "has no sigma"),
        ({"priors": [ranges(shape=(1, 200))]}, "lies from 0.1 to 100"),
        ({"priors": [ranges(shape=(1, 2))], "fixed_shape": 2}, "already set"),
        ({"priors": [{"alternatives": [ranges(probability=0.5, mean_days=(1, 2))]}]}, "here too"),
        ({"distribution": "gamma", "fixed_shape": 2}, "is a Weibull shape"),
    ],
)
def test_a_prior_that_cannot_be_used_is_refused(fields, words):
    with pytest.raises((ValidationError, InputError), match=words):
        fit(FEW, **fields)
