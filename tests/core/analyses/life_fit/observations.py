"""Short ways to write ages and to fit them, and a plain likelihood to check fits by."""

import numpy as np

from uptower.core.analyses.life_fit.analysis import LIFE_FIT

AGES = ("age_days", "entry_age_days", "last_seen_working_days")


def row(age_days, failed=True, **fields):
    return {"age_days": age_days, "failed": failed, **fields}


def found(after, by, **fields):
    return row(by, last_seen_working_days=after, **fields)


def fit(rows, **fields):
    (group,) = LIFE_FIT.answer({"observations": rows, **fields}).groups
    return group


def drawn_rows(seed, shape=2.0, late=False, inspected=False, size=60):
    random = np.random.default_rng(seed)
    rows = []
    while len(rows) < size:
        life, end = 1000 * random.weibull(shape), random.uniform(600, 2000)
        entry = random.uniform(0, 500) if late and random.random() < 0.7 else 0.0
        fields = {"entry_age_days": entry, "count": int(random.integers(1, 4))}
        if life > end:
            rows.append(row(end, False, **fields))
        elif life > entry and inspected and random.random() < 0.7:
            rows.append(found(life // 300 * 300, life // 300 * 300 + 300, **fields))
        elif life > entry:
            rows.append(row(life, **fields))
    return rows


def plain_log_likelihood(rows, life):
    """`life` is one of scipy's distributions."""
    age, entry, seen = (np.array([r.get(name) for r in rows], dtype=float) for name in AGES)
    failed, count = (np.array([r[name] for r in rows]) for name in ("failed", "count"))
    chance = np.where(failed, life.pdf(age), life.sf(age))
    chance = np.where(np.isnan(seen), chance, life.sf(np.fmax(seen, entry)) - life.sf(age))
    return np.log(chance / life.sf(entry)) @ count
