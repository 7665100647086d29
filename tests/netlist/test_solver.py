from random import Random

from tests.netlists import random_netlist, ripple_adder
from xmdd.netlist.solver import GateSolver, NetlistSolver


def test_the_solver_finds_just_the_words_that_a_netlist_can_give():
    for seed in range(20):
        netlist = random_netlist(Random(seed), 5, 25)
        taken = set(map(netlist.evaluate, range(32)))
        with NetlistSolver(netlist) as solver:
            solver.load(netlist.roots)
            for word in range(16):
                wanted = [root ^ ~word >> place & 1 for place, root in enumerate(netlist.roots)]
                assert solver.solve(wanted) is (word in taken)
                assert word not in taken or netlist.evaluate(solver.assignment()) == word


def test_a_cone_that_is_too_large_is_not_loaded_in_part():
    adder = ripple_adder(8)
    with NetlistSolver(adder) as solver:
        assert not solver.load(adder.roots, most=5)
        assert not solver.loaded
        assert solver.load(adder.roots[:1], most=5)
        assert len(solver.loaded) == 1


def test_a_forgotten_signal_can_be_another_gate():
    with GateSolver() as solver:
        solver.add_gate(3, False, [2, 4])
        assert solver.solve([6, 3]) is False
        solver.forget(3)
        solver.add_gate(3, True, [2, 4])
        assert solver.solve([6, 3])
        assert solver.values([1, 2, 9]) == {1: False, 2: True}
