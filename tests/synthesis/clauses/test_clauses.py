import random
from functools import partial
from itertools import combinations

import pytest

from tests.netlists import random_netlist
from tests.writers import classical_run, is_tallied_exactly, meets, signature_of, table_of
from xmdd.circuit.builder import estimate_of
from xmdd.circuit.emitter import Emitter
from xmdd.netlist.derivation import derived
from xmdd.netlist.graph import NetlistBuilder
from xmdd.synthesis.clauses.cliques import counted_cliques
from xmdd.synthesis.clauses.cones import Cones, capacity, qubits_for
from xmdd.synthesis.clauses.conjunction import Conjunction, Cube
from xmdd.synthesis.clauses.folding import folded
from xmdd.synthesis.clauses.merging import factored, paired
from xmdd.verify.rewrites import is_derived

WIDTH = 8


def cnf(clauses, width=WIDTH):
    """The netlist of clauses in DIMACS numbering."""
    builder = NetlistBuilder(width)
    sums = [builder.any_of([2 * abs(each) + (each < 0) for each in clause]) for clause in clauses]
    return builder.finish([builder.all_of(sums)])


def random_clauses(rng, count, lengths):
    picks = (rng.sample(range(1, WIDTH + 1), rng.choice(lengths)) for _ in range(count))
    return [[each * rng.choice([1, -1]) for each in pick] for pick in picks]


def satisfying(clauses):
    return [
        int(all(any(k >> abs(each) - 1 & 1 == (each > 0) for each in one) for one in clauses))
        for k in range(1 << WIDTH)
    ]


def at_most_one(variables):
    return [[-a, -b] for a, b in combinations(variables, 2)]


def mixed_constraints(seed):
    """Clauses, parities and small circuits that share gates, all of which hold on one input."""
    rng, builder = random.Random(seed), NetlistBuilder(WIDTH)
    parts = [builder.parity_of(rng.sample(builder.inputs, 3)) for _ in range(seed % 4)]
    parts += builder.include(random_netlist(rng, WIDTH, 10, outputs=3), builder.inputs)
    for clause in random_clauses(rng, 6, (2, 3, 5, 7)):
        parts.append(builder.any_of([2 * abs(each) + (each < 0) for each in clause]))
    row = table_of(builder.finish(parts))[rng.getrandbits(WIDTH)]
    holding = [part ^ ~row >> at & 1 for at, part in enumerate(parts)]
    return builder.finish([builder.all_of(holding) ^ (seed % 3 == 0)])


@pytest.mark.parametrize("merge", [paired, factored])
@pytest.mark.parametrize("seed", range(16))
def test_merging_keeps_the_solutions_and_saves_ands(seed, merge):
    lengths = [(3,), (2, 3, 4), (3, 7), (4,)][seed % 4]
    clauses = random_clauses(random.Random(seed), 8 + seed, lengths)
    steps = merge(Conjunction(netlist := cnf(clauses)))
    assert table_of(derived(netlist, steps)) == satisfying(clauses)
    assert derived(netlist, steps).ands < netlist.ands
    assert is_derived(netlist, steps, float("inf"))


@pytest.mark.parametrize("merge", [paired, factored])
@pytest.mark.parametrize(
    "clauses",
    [
        [[1, 2], [1, -2], [-1, 2], [-1, -2], [3, 4]],
        [[1], [-1, 2], [-2, 3], [-3, 4, 5]],
        [[1, 2, 3], [1, 2, -3], [1, -2, 3], [1, -2, -3], [4, 5]],
        [*at_most_one(range(1, 6)), [1, 2, 3, 4, 5], *at_most_one(range(4, 9))],
    ],
)
def test_merging_keeps_the_solutions_of_clauses_that_collapse(clauses, merge):
    netlist = cnf(clauses)
    assert table_of(derived(netlist, merge(Conjunction(netlist)))) == satisfying(clauses)


@pytest.mark.parametrize("merge", [paired, factored])
def test_clauses_with_no_variable_in_common_are_left_alone(merge):
    assert merge(Conjunction(cnf([[1, 2], [3, -4], [-5, 6, 7]]))) == ()


def cliques_of(clauses):
    builder = NetlistBuilder(WIDTH)
    cubes = [
        Cube(tuple(2 * abs(each) + (each > 0) for each in clause), (index,))
        for index, clause in enumerate(clauses)
    ]
    return builder, *counted_cliques(builder, cubes)


@pytest.mark.parametrize("is_exact", [False, True])
@pytest.mark.parametrize("size", range(3, 9))
def test_a_clique_takes_one_and_for_two_literals(size, is_exact):
    clauses = at_most_one(range(1, size + 1)) + [list(range(1, size + 1))] * is_exact
    builder, [(sources, violations)], others = cliques_of(clauses)
    netlist = builder.finish(violations)
    assert [int(not row) for row in table_of(netlist)] == satisfying(clauses)
    assert (sorted(sources), others, netlist.ands) == (list(range(len(clauses))), [], size // 2)


def test_exclusions_that_form_no_clique_stay_as_they_are():
    ring = [[-1, -2], [-2, -3], [-3, -4], [-4, -1], [1, 2, 3]]
    _, groups, others = cliques_of(ring)
    assert (groups, len(others)) == ([], len(ring))


def test_a_triangle_whose_edges_are_covered_is_not_counted_again():
    clauses = [*at_most_one([1, 2, 3, 4]), *at_most_one([4, 5, 6, 7]), [-1, -5]]
    _, groups, others = cliques_of(clauses)
    assert (len(groups), [cube.sources for cube in others]) == (2, [(12,)])


def test_the_qubits_for_some_flags_are_the_fewest_that_join_them():
    for flags in range(1, 100):
        assert capacity(qubits_for(flags) - 1) < flags <= capacity(qubits_for(flags))


def test_a_constraint_with_no_and_takes_half_a_flag():
    builder = NetlistBuilder(6)
    a, b, c, d, e, f = builder.inputs
    parts = [builder.xor(a, b), builder.xor(c, d) ^ 1, builder.any_of([a, e, f])]
    cones = Cones(Conjunction(builder.finish([builder.all_of(parts)])))
    assert (len(cones.parities), len(cones.cones), cones.flags) == (2, 1, 2)


def test_constraints_that_share_most_of_their_gates_are_not_small():
    builder = NetlistBuilder(60)
    chain = builder.inputs[0]
    for each in builder.inputs[1:30]:
        chain = builder.both(chain ^ 1, each)
    parts = [builder.xor(chain, each) for each in builder.inputs[30:]]
    assert not Cones(Conjunction(builder.finish([builder.all_of(parts)]))).are_small


@pytest.mark.parametrize("budget", [0, 10, 99])
@pytest.mark.parametrize("seed", range(12))
def test_folding_is_exact_within_its_bound_and_says_what_it_wrote(seed, budget):
    netlist, measure = mixed_constraints(seed), seed % 2 == 1
    signature = signature_of(netlist, ["bit", "phase"][seed // 6])
    cones = Cones(Conjunction(netlist))
    shares = cones.shares(budget, measure, has_clean_steps=seed % 4 == 1)
    write = partial(folded, cones, shares, signature, ())
    steps = write(emitter := Emitter(signature.qubits, measure))
    table = table_of(netlist)
    assert meets(emitter, signature, table, samples=8)
    assert table_of(derived(netlist, steps)) == table
    assert is_derived(netlist, steps, float("inf"))
    assert is_tallied_exactly(write, signature.qubits, measure)
    estimate = estimate_of(emitter.gates, emitter.ancillas)
    assert estimate.t >= shares.forecast.t
    assert estimate.ancillas == shares.forecast.ancillas


@pytest.mark.parametrize("seed", range(12))
def test_folding_flips_the_output_on_just_the_solutions(seed):
    netlist = mixed_constraints(seed)
    cones, signature = Cones(Conjunction(netlist)), signature_of(netlist, "bit")
    emitter = Emitter(signature.qubits, measure=seed % 2 == 0)
    folded(cones, cones.shares(seed, emitter.measure, False), signature, (), emitter)
    before, after = classical_run([], WIDTH + 1), classical_run(emitter.gates, WIDTH + 1)
    solutions = sum(row << k for k, row in enumerate(table_of(netlist) * 2))
    before[WIDTH] ^= solutions
    assert {qubit: table for qubit, table in after.items() if table} == before


def test_many_clauses_fold_onto_few_qubits():
    netlist = cnf({tuple(each): 0 for each in random_clauses(random.Random(0), 55, (3,))})
    cones, signature = Cones(Conjunction(netlist)), signature_of(netlist, "phase")
    folded(cones, cones.shares(0, False, False), signature, (), emitter := Emitter(WIDTH, False))
    assert emitter.ancillas == 10


def folds_exactly(builder, parts):
    netlist = builder.finish([builder.all_of(parts)])
    cones, signature = Cones(Conjunction(netlist)), signature_of(netlist, "bit")
    emitter = Emitter(signature.qubits, measure=True)
    folded(cones, cones.shares(0, True, False), signature, (), emitter)
    return meets(emitter, signature, table_of(netlist), samples=64)


@pytest.mark.parametrize("negated", [0, 1])
def test_folding_joins_two_spellings_of_one_parity(negated):
    builder = NetlistBuilder(4)
    a, b, c, d = builder.inputs
    parts = [builder.xor(builder.xor(a, b), c), builder.xor(a, builder.xor(b, c)) ^ negated]
    assert folds_exactly(builder, [*parts, builder.any_of([a, d])])


def test_folding_leaves_out_a_term_that_cancels():
    builder = NetlistBuilder(5)
    a, b, c, d, e = builder.inputs
    twice = builder.xor(builder.both(a, b), c)
    cancelled = builder.xor(builder.xor(twice, d), builder.xor(twice, e))
    assert folds_exactly(builder, [cancelled, builder.any_of([a, c, e])])
