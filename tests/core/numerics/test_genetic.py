import numpy as np
import pytest

from uptower.core.numerics.genetic import Gene, GeneticSearch
from uptower.core.numerics.randomness import generator


def evolve(genes, score, generations=60, seed=1, violation=lambda values: 0.0, **settings):
    search = GeneticSearch(genes, generator(seed), **settings)
    for _ in range(generations):
        values = search.ask()
        search.tell(score(values), violation(values))
    return search


def bowl(values):
    return ((values - 0.3) ** 2).sum(axis=1)


@pytest.mark.parametrize("seed", range(5))
def test_it_finds_the_lowest_of_many_valleys(seed):
    def rastrigin(values):
        return (values**2 + 10 - 10 * np.cos(2 * np.pi * values)).sum(axis=1)

    search = evolve([Gene(-4, 6)] * 3, rastrigin, generations=200, seed=seed)
    assert search.best.values == pytest.approx([0, 0, 0], abs=0.01)


def test_whole_and_real_genes_stay_in_range_and_reach_the_optimum():
    def score(values):
        assert (values >= [1, -1, 5]).all()
        assert (values <= [40, 1, 5]).all()
        assert (values[:, 0] % 1 == 0).all()
        return (values[:, 0] - 17.3) ** 2 + (values[:, 1] - 0.5) ** 2

    search = evolve([Gene(1, 40, whole=True), Gene(-1, 1), Gene(5, 5)], score, population=20)
    assert search.best.values == pytest.approx([17, 0.5, 5], abs=0.01)


def test_few_scores_are_spent_on_copies():
    search = evolve([Gene(0, 20, whole=True)] * 3, bowl, population=16)
    assert len(np.unique(search.ask(), axis=0)) >= 12


def test_a_constraint_holds_at_the_optimum():
    search = evolve(
        [Gene(0, 5)] * 2, lambda v: v.sum(axis=1), 150, violation=lambda v: 1 - v.prod(axis=1)
    )
    assert search.best.violation == 0
    assert search.best.score == pytest.approx(2, abs=0.01)


def test_with_nothing_feasible_the_best_says_so():
    search = evolve([Gene(0, 1)], bowl, violation=lambda v: 2 - v[:, 0])
    assert search.best.violation == pytest.approx(1)


def test_the_start_is_scored_first_and_never_lost():
    search = GeneticSearch([Gene(0, 1)] * 2, generator(1), start=[0.123, 0.456])
    assert search.ask()[0].tolist() == [0.123, 0.456]
    for _ in range(10):
        search.tell((search.ask() != [0.123, 0.456]).any(axis=1))
    assert search.best.values.tolist() == [0.123, 0.456]


def test_elites_lead_the_next_generation_and_a_lucky_score_is_forgotten():
    search = GeneticSearch([Gene(0, 1)], generator(1), population=10, elites=2, start=[1])
    first = search.ask()
    scores = bowl(first)
    scores[0] = -100
    search.tell(scores)
    values = search.ask()
    assert values[:2].tolist() == first[np.argsort(scores)[:2]].tolist()
    assert values[0] == 1
    search.tell(bowl(values))
    assert search.best.score == bowl(values).min()


def test_a_noisy_objective_still_leads_near_the_optimum():
    noise = generator(2)
    search = evolve([Gene(-3, 3)] * 2, lambda v: bowl(v) + noise.normal(0, 0.1, len(v)))
    assert bowl(search.best.values[np.newaxis])[0] < 0.1


def test_the_generator_alone_decides_the_course():
    runs = [evolve([Gene(0, 1)] * 2, bowl, 5, seed).ask().tolist() for seed in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]


def test_misuse_is_refused():
    search = GeneticSearch([Gene(0, 1)], generator(1), population=4)
    with pytest.raises(ValueError, match="for each individual"):
        search.tell([1, 2])
    search.tell([1, 2, 3, 4])
    with pytest.raises(ValueError, match="Ask for a generation"):
        search.tell([1, 2, 3, 4])
