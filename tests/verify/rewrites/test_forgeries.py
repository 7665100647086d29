"""Derivations that the optimiser really made, each with one claim or one node changed.

On 17 inputs the checker uses windows and the solver, while a truth table still tells what is so.
"""

from dataclasses import replace
from functools import cache
from math import inf
from random import Random

import pytest

from tests.netlists import prefix_adder, random_netlist, ripple_adder, wrong_on_one_input
from xmdd.netlist.derivation import Lemma, Rewrite, Step
from xmdd.netlist.graph import Netlist, Node
from xmdd.synthesis.resynthesis import optimized
from xmdd.verify.kit.graph import XorAndGraph
from xmdd.verify.rewrites import are_equal, is_derived, matching, windows
from xmdd.verify.rewrites.claims import add_nodes
from xmdd.verify.rewrites.replay import replay
from xmdd.verify.rewrites.windows import agree_on, projections
from xmdd.verify.specification import OutOfRoomError

NETLISTS = {"adder": prefix_adder(9), "random": random_netlist(Random(3), 17, 90)}


def table_of(netlist):
    return netlist.simulate(*projections(netlist.width))


@cache
def steps_of(name):
    """Each step of the optimiser, with the netlist before it."""
    steps = optimized(NETLISTS[name], 1)
    return list(zip([NETLISTS[name], *(step.netlist for step in steps)], steps, strict=False))


def changed(items, rng, change):
    place = rng.randrange(len(items))
    return (*items[:place], change(items[place]), *items[place + 1 :])


def forged_node(node, rng):
    if node.is_xor:
        return node._replace(is_xor=False)
    return node._replace(operands=changed(node.operands, rng, lambda literal: literal ^ 1))


@pytest.mark.parametrize("name", NETLISTS)
def test_true_claims_do_not_carry_a_netlist_with_a_changed_node(name):
    rng = Random(0)
    for before, step in steps_of(name):
        assert is_derived(before, (step,), inf)
        for _ in range(8):
            nodes = changed(step.netlist.nodes, rng, lambda node: forged_node(node, rng))
            forged = step._replace(netlist=replace(step.netlist, nodes=nodes))
            is_true = table_of(forged.netlist) == table_of(before)
            assert is_true or not is_derived(before, (forged,), inf)
        needle = step._replace(netlist=wrong_on_one_input(step.netlist, rng))
        assert not is_derived(before, (needle,), inf)


def forged_rewrite(rewrite, rng):
    nodes, old, new, leaves = rewrite
    forgeries = [rewrite._replace(leaves=leaves[1:]), rewrite._replace(old=old[::-1])]
    if new:
        forgeries.append(rewrite._replace(new=changed(new, rng, lambda literal: literal ^ 1)))
        forgeries.append(rewrite._replace(old=changed(old, rng, lambda literal: literal - 2)))
    if nodes:
        forgeries.append(rewrite._replace(nodes=changed(nodes, rng, lambda n: forged_node(n, rng))))
    return rng.choice(forgeries)._replace(**rng.choice([{}, {"leaves": ()}]))


@pytest.mark.parametrize("name", NETLISTS)
def test_a_forged_rewrite_is_refused_or_changes_no_signal(name):
    rng, refused = Random(0), 0
    for before, step in steps_of(name):
        for _ in range(25 if step.rewrites else 0):
            graph = XorAndGraph(before.width)
            add_nodes(graph, before.nodes)
            try:
                replay(graph, changed(step.rewrites, rng, lambda r: forged_rewrite(r, rng)), inf)
                roots = list(map(graph.current, before.roots))
                assert graph.simulate(roots, *projections(before.width)) == table_of(before)
            except OutOfRoomError:
                refused += 1
    assert refused >= 10


def with_needle(netlist):
    """The netlist with two more nodes, which flip its last output where every input is 1."""
    root, end = netlist.roots[-1], 2 * (netlist.first_node + len(netlist.nodes))
    more = Node(False, tuple(range(2, 2 * netlist.first_node, 2))), Node(True, (root & ~1, end))
    roots = (*netlist.roots[:-1], end + 2 + root % 2)
    return Netlist(netlist.width, netlist.nodes + more, roots), more


@pytest.mark.parametrize("bits", [9, 20, 320])
@pytest.mark.parametrize("window", ["none", "inputs", "operands", "itself", "free"])
def test_a_claim_that_fails_on_one_input_is_refused_whatever_its_window(bits, window):
    netlist = ripple_adder(bits)
    wrong, nodes = with_needle(netlist)
    old, new = netlist.roots[-1], wrong.roots[-1]
    leaves = {
        "inputs": tuple(first + at for at in range(bits)[::-1] for first in (1, bits + 1)),
        "operands": (old >> 1, (new >> 1) - 1),
        "itself": (old >> 1, new >> 1),
    }.get(window, ())
    free = [Rewrite((), (), (), (old >> 1,))] * (window == "free")
    rewrites = (*free, Rewrite(nodes, (old,), (new,), leaves))
    assert not is_derived(netlist, (Step(wrong, rewrites=rewrites),), inf)
    assert not is_derived(netlist, (Step(wrong, (Lemma(old, new, leaves),)),), inf)


@pytest.mark.parametrize("leaves", [(), (1, 2, 10, 11)])
def test_true_lemmas_spare_the_sweep(leaves, monkeypatch):
    monkeypatch.delattr(matching, "_SweepingMatching")
    before, after = ripple_adder(9), prefix_adder(9)
    lemmas = [Lemma(a, b, leaves) for a, b in zip(before.roots, after.roots, strict=True)]
    false = Lemma(before.roots[0], after.roots[1])
    assert is_derived(before, (Step(after, (false, *lemmas)),), inf)


@pytest.mark.parametrize(
    "rewrite",
    [
        Rewrite((), (42,), ()),
        Rewrite((), (42,), (10**6,)),
        Rewrite((), (42,), (42,), (-1,)),
        Rewrite((Node(False, ()),), (), ()),
        Rewrite((Node(False, (2, 10**6)),), (), ()),
    ],
)
def test_a_malformed_rewrite_proves_nothing(rewrite):
    netlist = ripple_adder(10)
    assert not is_derived(netlist, (Step(netlist, rewrites=(rewrite,)),), inf)


@pytest.mark.parametrize("bits", [3, 10])
def test_a_step_keeps_the_inputs_and_every_output(bits):
    netlist = ripple_adder(bits)
    assert are_equal(netlist, prefix_adder(bits), inf)
    assert not are_equal(netlist, netlist.with_roots(netlist.roots[:-1]), inf)
    assert not are_equal(netlist, netlist.with_roots(netlist.roots[::-1]), inf)
    assert not are_equal(Netlist(bits, (), (2,)), Netlist(bits + 1, (), (2,)), inf)


def test_a_sweep_that_has_missed_too_often_leaves_the_outputs_to_the_solver(monkeypatch):
    monkeypatch.setattr(matching, "_MOST_MISSES", 0)
    monkeypatch.setattr(windows, "_MOST_VOLUME", 2)
    assert are_equal(ripple_adder(9), prefix_adder(9), inf)
    assert not are_equal(ripple_adder(9), with_needle(prefix_adder(9))[0], inf)


@pytest.mark.parametrize("seed", range(4))
def test_the_bdds_of_a_window_agree_with_its_tables(seed, monkeypatch):
    monkeypatch.setattr(windows, "MOST_TABLE_LEAVES", 0)
    netlist, graph = random_netlist(Random(seed), 4, 30), XorAndGraph(4)
    add_nodes(graph, netlist.nodes)
    literals = list(range(2 * len(graph)))
    tables = graph.simulate(literals, *projections(4))
    for a in literals[::3]:
        for b in literals[:a]:
            assert agree_on(graph, [a], [b], [1, 2, 3, 4]) == (tables[a] == tables[b])
