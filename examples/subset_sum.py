"""What one Grover step of a subset sum costs, for each number of qubits."""

import xmdd

WEIGHTS = [3181, 1402, 977, 2260, 3905, 118, 2743, 1619, 504, 3377, 2048, 871]
GOAL = 11_057


def is_solution(items):
    total = 0
    for weight, item in zip(WEIGHTS, items, strict=True):
        if item:
            total += weight
    return total == GOAL


model = xmdd.from_program(is_solution, {"items": [1] * len(WEIGHTS)})
front = xmdd.tradeoffs(model, kind="phase", measure=True, strategy="netlist")
for oracle in front:
    print(f"{oracle.cost.qubits:3} qubits {oracle.cost.t:5} T  {oracle.verify().proved=}")
