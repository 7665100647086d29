"""From a Python function to physical qubits and run time, for each ancilla budget.

Qualtran's and qdk's estimators both run on this machine. They need
`pip install "xmdd[qualtran,plot]" qdk`.
"""

import os

os.environ["QDK_PYTHON_TELEMETRY"] = "none"  # qdk reads this when it is imported.

from matplotlib.figure import Figure
from qdk.qre import estimate
from qdk.qre.application import OpenQASMApplication
from qdk.qre.models import GateBased, RoundBasedFactory, SurfaceCode
from qualtran.surface_code import AlgorithmSummary, PhysicalCostModel

import xmdd

MOST_ERROR = 0.01
"""The chance that one call of the oracle may fail."""


def is_factoring(x, y):
    return x * y == 3233


def by_qualtran(oracle):
    """Physical qubits and seconds, at the least code distance that is good enough."""
    summary = AlgorithmSummary.from_bloq(oracle.to_qualtran(level="toffoli"))
    machines = (
        PhysicalCostModel.make_beverland_et_al(distance, "fast", factory_ds=(13, 5, 5))
        for distance in range(3, 51, 2)
    )
    machine = next(machine for machine in machines if machine.error(summary) <= MOST_ERROR)
    return machine.n_phys_qubits(summary), 3600 * machine.duration_hr(summary)


def by_qdk(oracle):
    """Physical qubits and seconds of the machine with the least product of the two."""
    machines = estimate(
        OpenQASMApplication(oracle.to_qasm(3, level="toffoli")),
        GateBased(error_rate=1e-3, gate_time=50, measurement_time=100),
        SurfaceCode.q() * RoundBasedFactory.q(),
        max_error=MOST_ERROR,
    )
    machine = min(machines, key=lambda machine: machine.qubits * machine.runtime)
    return machine.qubits, machine.runtime / 1e9


model = xmdd.from_program(is_factoring, {"x": 8, "y": 8})
# "netlist" costs the arithmetic. A circuit made from the BDD would already hold the factors.
front = xmdd.tradeoffs(model, kind="phase", measure=True, strategy="netlist")
estimates = {
    "Qualtran": [by_qualtran(oracle) for oracle in front],
    "qdk": [by_qdk(oracle) for oracle in front],
}

print("ancillas  Toffolis", *(f"{name + ': qubits':>18} {'ms':>7}" for name in estimates))
for oracle, *found in zip(front, *estimates.values(), strict=True):
    assert oracle.toffoli_level().verify().proved
    columns = (f"{qubits:18,} {1e3 * seconds:7.1f}" for qubits, seconds in found)
    print(f"{oracle.ancillas:8} {oracle.toffolis:9}", *columns)

figure = Figure(figsize=(9, 3.6), layout="constrained")
space, time = figure.subplots(1, 2)
ancillas = [oracle.ancillas for oracle in front]
for name, found in estimates.items():
    space.plot(ancillas, [qubits / 1e3 for qubits, _ in found], "o-", label=name)
    time.plot(ancillas, [1e3 * seconds for _, seconds in found], "o-", label=name)
space.set(xlabel="ancillas", ylabel="physical qubits, thousands", ylim=(0, None))
time.set(xlabel="ancillas", ylabel="run time, ms", ylim=(0, None))
time.legend()
figure.suptitle("One call of the oracle of x * y == 3233, for words of 8 bits")
figure.savefig("resource_estimate.png", dpi=120)
print("the plot is in resource_estimate.png")
