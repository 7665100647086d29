"""A picture of a small circuit, by Qiskit's drawer."""

import io
import re
from dataclasses import dataclass

from qiskit.circuit import Gate as QiskitGate
from qiskit.circuit import QuantumCircuit, QuantumRegister

from xmdd.backends import require
from xmdd.circuit.gates import Circuit
from xmdd.errors import InputError, MissingExtraError

from .qiskit import to_qiskit

_FORMATS = ("txt", "svg", "png", "pdf")
_TEXT_COLUMNS = 100
_IMAGE_LAYERS = 30
"""Where a long circuit goes on to the next row: about the width of a notebook's cell."""
_LONGEST_LABEL = 24


@dataclass(frozen=True, repr=False)
class CircuitPicture:
    """What `Oracle.draw` returns. A notebook shows it, and `print` draws it in characters."""

    circuit: Circuit

    def __repr__(self) -> str:
        return str(_labelled(self.circuit).draw("text", fold=_TEXT_COLUMNS, cregbundle=True))

    def render(self, format: str = "svg") -> bytes:
        """The picture as "txt" or, with the `draw` extra, as "svg", "png" or "pdf"."""
        if format not in _FORMATS:
            raise InputError(f"format must be one of {', '.join(_FORMATS)}, not {format!r}")
        if format == "txt":
            return f"{self}\n".encode()
        for package in ("matplotlib", "pylatexenc"):
            require(package, extra="draw")
        from matplotlib import pyplot

        figure = _labelled(self.circuit).draw("mpl", fold=_IMAGE_LAYERS, cregbundle=True)
        image = io.BytesIO()
        try:
            figure.savefig(image, format=format, bbox_inches="tight")
        finally:
            pyplot.close(figure)
        return image.getvalue()

    def _repr_svg_(self) -> str | None:
        try:
            return self.render("svg").decode()
        except MissingExtraError:
            return None


def _labelled(circuit: Circuit) -> QuantumCircuit:
    """The circuit with a named register for each qubit, and one box for each measured-away AND."""
    names = [*circuit.inputs, *circuit.outputs, *(f"anc{i}" for i in range(circuit.ancillas))]
    labels: list[str] = []
    for name in names:
        # The drawer typesets a register's name as mathematics, so only plain characters may pass.
        label = re.sub(r"[^\w\[\].]", "_", name[:_LONGEST_LABEL]) or "_"
        while label in labels:
            label += "'"
        labels.append(label)
    toffolis = {"and": "ccx", "unand": "ccx"}
    gates = tuple(gate._replace(name=toffolis.get(gate.name, gate.name)) for gate in circuit.gates)
    plain = to_qiskit(Circuit(gates, circuit.inputs, circuit.outputs, circuit.ancillas))
    drawn = QuantumCircuit(*(QuantumRegister(1, label) for label in labels), *plain.cregs)
    drawn.compose(plain, inplace=True)
    box = QiskitGate("unand", 1, [])
    box.definition = QuantumCircuit(1)
    erasure = box.control(2, annotated=False)
    for position, gate in enumerate(circuit.gates):
        if gate.name == "unand":
            drawn.data[position] = drawn.data[position].replace(operation=erasure)
    return drawn
