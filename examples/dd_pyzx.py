"""Take a BDD from your own `dd` code through PyZX: which states can a counter reach?"""

from dd import autoref  # dd.cudd works the same way.

import xmdd

NOW, NEXT = [f"x{bit}" for bit in range(5)], [f"y{bit}" for bit in range(5)]


def reachable_states():
    """The counter starts at 1, and each step multiplies it by 7 modulo 29."""
    bdd = autoref.BDD()
    bdd.declare(*NOW, *NEXT)

    def state(names, value):
        return bdd.cube({name: bool(value >> bit & 1) for bit, name in enumerate(names)})

    transitions = bdd.false
    for value in range(29):
        transitions |= state(NOW, value) & state(NEXT, 7 * value % 29)
    reached, before = state(NOW, 1), bdd.false
    while reached != before:
        before = reached
        successors = bdd.exist(NOW, reached & transitions)
        reached |= bdd.let(dict(zip(NEXT, NOW, strict=True)), successors)
    return reached


# `inputs` leaves out the manager's other variables.
model = xmdd.from_bdd({"reachable": reachable_states()}, inputs=NOW)
print(f"{model.solutions()[0]} states are reachable")

# PyZX finds T gates to save in the paper's circuit, but few or none in the planner's.
for strategy in ("paper", "auto"):
    oracle = xmdd.synthesize(model, ancillas=1, strategy=strategy)
    optimized = oracle.optimize()
    print(f"{strategy}: {oracle.cost.t} T, and {optimized.cost.t} after PyZX")
    print(f"  {optimized.verify()}")

circuit = optimized.to_pyzx()
print(circuit.stats())
