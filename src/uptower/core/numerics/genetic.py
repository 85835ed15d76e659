"""The project's one genetic algorithm. The caller owns the loop, and so progress and budget.

    search = GeneticSearch(genes, generator)
    for _ in range(generations):
        candidates = search.ask()
        search.tell(score(candidates))
    search.best

Feasible individuals rank by their score, and ahead of all others, which rank by their violation
(Deb 2000).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from uptower.core.numerics.arrays import Flags, Floats

_BLEND_REACH = 0.3  # how far past its parents a child may lie, as a share of their distance
_FINEST_MUTATION, _WIDEST_MUTATION = 1e-3, 0.5  # as shares of a gene's range
_TRIES_TO_DIFFER = 5


@dataclass(frozen=True)
class Gene:
    """The range of one number, ends included. The ends of a `whole` gene are whole."""

    low: float
    high: float
    whole: bool = False


@dataclass(frozen=True, eq=False)
class Individual:
    values: Floats  # (genes,)
    score: float
    violation: float
    """How far it breaks the constraints; 0 if it is feasible."""


class GeneticSearch:
    """Minimises a score, under constraints.

    The best `elites` survive each generation. No score outlives its generation, so under noise
    a lucky one is forgotten. `start` joins the first generation, moved inside the ranges if need
    be.
    """

    def __init__(
        self,
        genes: Sequence[Gene],
        generator: np.random.Generator,
        *,
        population: int = 50,
        elites: int = 3,
        crossover_fraction: float = 0.8,
        start: ArrayLike | None = None,
    ) -> None:
        if not 0 <= elites < population:
            raise ValueError("There must be fewer elites than individuals")
        self._low = np.array([gene.low for gene in genes], dtype=float)
        self._high = np.array([gene.high for gene in genes], dtype=float)
        self._whole = np.array([gene.whole for gene in genes])
        self._generator = generator
        self._population = population
        self._elites = elites
        self._crossover_fraction = crossover_fraction
        # The generation last told, best first.
        self._values = np.empty((0, len(genes)))
        self._scores = np.empty(0)
        self._violations = np.empty(0)
        self._asked: Floats | None = self._first_generation(start)

    def ask(self) -> Floats:
        """The generation to score, as (population, genes). The elites come first."""
        if self._asked is None:
            self._asked = self._next_generation()
        return self._asked.copy()

    def tell(self, scores: ArrayLike, violations: ArrayLike = 0.0) -> None:
        """Score every row asked for, as (population,); lower is better.

        Give the elites their old scores or better-founded ones. A positive violation marks a row
        as infeasible, and then only the violation counts.
        """
        if self._asked is None:
            raise ValueError("Ask for a generation before telling its scores")
        scores = np.asarray(scores, dtype=float)
        if scores.shape != (self._population,):
            raise ValueError("Give one score for each individual")
        excess = np.maximum(np.zeros(self._population), violations)
        order = np.lexsort((scores, excess))
        # Copies go last, or one individual would soon fill all the elite places.
        order = order[np.argsort(_repeats(self._asked[order]), kind="stable")]
        self._values, self._scores, self._violations = (
            self._asked[order],
            scores[order],
            excess[order],
        )
        self._asked = None

    @property
    def best(self) -> Individual:
        """The lowest score last told; or, if none was feasible, the nearest to being so."""
        return Individual(self._values[0], float(self._scores[0]), float(self._violations[0]))

    def _first_generation(self, start: ArrayLike | None) -> Floats:
        """A Latin hypercube, so that even a small population covers every range."""
        strata = np.tile(np.arange(self._population), (self._low.size, 1))
        strata = self._generator.permuted(strata, axis=1).T
        shares = (strata + self._generator.random(strata.shape)) / self._population
        # Half a unit beyond each end gives every whole number the same chance.
        values = self._low - self._whole / 2 + shares * (self._high - self._low + self._whole)
        if start is not None:
            values[0] = start
        return self._allowed(values)

    def _next_generation(self) -> Floats:
        children = self._population - self._elites
        crossed = round(self._crossover_fraction * children)
        values = np.concatenate(
            [
                self._values[: self._elites],
                self._crossed(self._parents(crossed), self._parents(crossed)),
                self._mutated(self._parents(children - crossed)),
            ]
        )
        # A score may cost a whole simulation, so do not spend it on a copy.
        for _ in range(_TRIES_TO_DIFFER):
            copies = _repeats(values)
            copies[: self._elites] = False
            if not copies.any():
                break
            values[copies] = self._mutated(values[copies])
        return values

    def _parents(self, count: int) -> Floats:
        """Winners of tournaments of two. Rows are ranked, so the lower row wins."""
        rows = self._generator.integers(self._population, size=(2, count)).min(axis=0)
        return np.asarray(self._values[rows])

    def _crossed(self, first: Floats, second: Floats) -> Floats:
        blend = self._generator.uniform(-_BLEND_REACH, 1 + _BLEND_REACH, first.shape)
        return self._allowed(first + blend * (second - first))

    def _mutated(self, parents: Floats) -> Floats:
        """Move at least one gene of each parent, and a whole gene by at least 1."""
        draws = self._generator.random(parents.shape)
        moved = (draws < 1 / self._low.size) | (draws == draws.min(axis=1, keepdims=True))
        # Scales spread evenly in the logarithm both tune and explore, with no schedule to set.
        widths = self._generator.random((len(parents), 1))
        scales = _FINEST_MUTATION * (_WIDEST_MUTATION / _FINEST_MUTATION) ** widths
        steps = self._generator.standard_normal(parents.shape) * scales * (self._high - self._low)
        steps = np.where(self._whole, np.sign(steps) * np.ceil(np.abs(steps)), steps)
        return self._allowed(parents + moved * steps)

    def _allowed(self, values: Floats) -> Floats:
        return np.clip(np.where(self._whole, np.rint(values), values), self._low, self._high)


def _repeats(values: Floats) -> Flags:
    """Which rows equal an earlier one."""
    order = np.lexsort(values.T)
    repeats = np.zeros(len(values), dtype=bool)
    repeats[order[1:]] = (values[order[1:]] == values[order[:-1]]).all(axis=1)
    return repeats
