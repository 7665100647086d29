import subprocess
import sys

import pytest

import xmdd


@pytest.mark.parametrize(
    ("method", "extra"),
    [
        ("to_qiskit", "qiskit"),
        ("to_cirq", "cirq"),
        ("to_cirq_gate", "cirq"),
        ("to_pyzx", "pyzx"),
        ("optimize", "pyzx"),
        ("to_qualtran", "qualtran"),
        ("to_pennylane", "pennylane"),
    ],
)
def test_a_missing_framework_is_refused_with_the_extra_to_install(monkeypatch, method, extra):
    monkeypatch.setitem(sys.modules, extra, None)
    oracle = xmdd.synthesize(xmdd.from_expression("a & b"))
    with pytest.raises(xmdd.XmddError, match=f'not installed.*"{extra}" extra') as caught:
        getattr(oracle, method)()
    assert isinstance(caught.value, ImportError)


def test_openqasm_loads_no_framework():
    program = (
        "import sys, xmdd; xmdd.synthesize(xmdd.from_truth_table(8, n=2)).to_qasm();"
        "print([name for name in ('qiskit', 'cirq', 'pyzx', 'qualtran') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"


@pytest.mark.parametrize("level", ["t", "Toffoli", None, 1])
def test_an_unknown_level_is_refused(level):
    with pytest.raises(xmdd.InputError, match="level must be 'clifford_t' or 'toffoli'"):
        xmdd.synthesize(xmdd.from_expression("a & b")).to_qasm(level=level)
