"""The last stage of an oracle, which XORs values onto the targets or puts them into the phase."""

from collections.abc import Sequence

from xmdd.circuit.builder import ONE, Builder
from xmdd.circuit.gadgets.multi_control import flip_all, mcz
from xmdd.circuit.signature import Signature
from xmdd.gf2 import bits


class OutputStage:
    """Adds values to outputs, in the way that `signature` asks for. No scope undoes its gates.

    `outputs` is always a mask that is not 0, with bit j for output j. A phase has one output.
    """

    def __init__(self, builder: Builder, signature: Signature) -> None:
        self._builder, self._targets = builder, signature.targets

    def targets(self, outputs: int) -> list[int]:
        """Return the qubits of `outputs`. A phase has none."""
        return [self._targets[output] for output in bits(outputs)] if self._targets else []

    def add_parity(self, qubits: Sequence[int], negated: int, outputs: int) -> None:
        """Add the XOR of `qubits`, and of the constant `negated`, to `outputs`."""
        gate = self._builder.gate
        for target in self.targets(outputs):
            for qubit in qubits:
                gate("cx", qubit, target)
            if negated:
                gate("x", target)
        if not self._targets:
            for qubit in qubits:
                gate("z", qubit)
            if negated:
                self._builder.phase(ONE)

    def add_product(self, controls: Sequence[int], outputs: int, clean: int = 0) -> None:
        """Add the AND of the qubits `controls` to `outputs`, on at most `clean` ancillas.

        With none, a wide product borrows a qubit, and raises `NoCircuitError` if there is none.
        """
        if self._targets:
            flip_all(self._builder, controls, self.targets(outputs), clean)
        else:
            mcz(self._builder, controls, clean)
