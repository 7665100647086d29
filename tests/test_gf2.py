from functools import reduce
from itertools import product
from random import Random

from hypothesis import given
from hypothesis import strategies as st

from xmdd import gf2

vectors = st.lists(st.integers(0, 63), max_size=7)


def members(generators):
    return reduce(lambda found, g: found | {v ^ g for v in found}, generators, {0})


@given(vectors)
def test_rank_is_the_logarithm_of_the_spans_size(generators):
    assert 2 ** gf2.rank(generators) == len(members(generators))


@given(vectors)
def test_the_reduced_basis_depends_on_the_span_alone(generators):
    basis = gf2.reduced_basis(generators)
    assert members(basis) == members(generators)
    assert basis == gf2.reduced_basis(members(generators))


@given(st.lists(st.tuples(st.integers(0, 15), st.integers(0, 1)), max_size=6))
def test_solve_finds_a_solution_exactly_when_there_is_one(equations):
    solutions = [x for x in range(16) if all((v & x).bit_count() % 2 == b for v, b in equations)]
    assert gf2.solve(equations) in (solutions or [None])


def test_a_span_says_which_vectors_sum_to_a_member():
    span, generators = gf2.Span(), [0b0111, 0b1010, 0b1100]
    for index, generator in enumerate(generators):
        span.add(generator, 1 << index)
    for picks in product((0, 1), repeat=3):
        member = gf2.total(g * pick for g, pick in zip(generators, picks, strict=True))
        assert span.reduce(member) == (0, sum(pick << i for i, pick in enumerate(picks)))


def test_an_expiring_span_holds_just_the_vectors_that_are_alive():
    random, span, added = Random(0), gf2.ExpiringSpan(), []
    for now in range(200):
        vector, death = random.getrandbits(6), now + random.randint(1, 14)
        before = [each for each, end in added if end > now]
        relation = span.add(vector, death, now, tag=1 << len(added))
        added.append((vector, death))
        assert (relation is None) == (gf2.rank([*before, vector]) > gf2.rank(before))
        if relation is not None:
            vectors, deaths = zip(*(added[each] for each in gf2.bits(relation[1])), strict=True)
            assert (gf2.total(vectors), min(deaths)) == (0, relation[0])
        span.expire(now + 1)
        alive = gf2.reduced_basis(each for each, end in added if end > now + 1)
        assert gf2.reduced_basis(row[1] for row in span.rows.values()) == alive
        assert span.pivots == sum(map(gf2.leading_bit, alive))
