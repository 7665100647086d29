"""Functions as parities of hashed ANDs: an algebra that never grows faster than the circuit.

The netlist is hashed first, so a circuit that computes its ANDs meets the same names again. What
should be 0 and is not named so is a *residue*, and is decided at the end.
"""

from collections.abc import Sequence
from functools import reduce
from math import inf

from xmdd.bdd import Bdd
from xmdd.model.model import Logic
from xmdd.verify.kit.products import Products
from xmdd.verify.logic.algebra import Algebra, Objection
from xmdd.verify.logic.expansion import vanishing
from xmdd.verify.logic.propagation import propagated
from xmdd.verify.logic.residues import find_assignment
from xmdd.verify.specification import OutOfRoomError, deadline_after


class HashedAnds(Algebra):
    """Each function is a literal of one graph."""

    name = "hashed ANDs"
    is_canonical = False

    def __init__(self, width: int, seconds: float) -> None:
        self._graph = graph = Products(width)
        self._seconds = seconds
        self.zero, self.one = 0, 1
        self.inputs = graph.inputs
        self.xor, self.both = graph.xor, graph.both
        self._first_foreign = 0
        """The nodes from this one up were made by the circuit, and are not the netlist's."""
        self._stored: set[int] = set()
        self._residues: dict[int, Objection] = {}
        self._unmatched: tuple[list[int], int] = ([], 0)
        """The factors of the last exact gate whose product the netlist lacks, and that product."""

    def outputs_of(self, logic: Logic) -> list[int]:
        """As for any algebra. A netlist with fewer inputs reads the last ones."""
        if isinstance(logic, Bdd):
            outputs = self._multiplexers(logic, self.inputs[len(self.inputs) - len(logic.order) :])
        else:
            outputs = self._run(logic, self.inputs[len(self.inputs) - logic.width :], inf)
        self._first_foreign = len(self._graph)
        return outputs

    def _multiplexers(self, bdd: Bdd, inputs: list[int]) -> list[int]:
        """The outputs of `bdd` over `inputs`, with one AND for each node."""
        values = [self.zero]
        for level, low, high in zip(bdd.levels[1:], bdd.lows[1:], bdd.highs[1:], strict=True):
            select = inputs[bdd.order[level]]
            low, high = values[low >> 1], values[high >> 1] ^ high & 1
            if high <= self.one < low:
                select, low, high = select ^ 1, high, low
            values.append(self.xor(low, self.both(select, self.xor(low, high))))
        return [values[root >> 1] ^ root & 1 for root in bdd.roots]

    def note_stored(self, function: int) -> None:
        self._stored.add(function >> 1)

    def require_zero(self, function: int, objection: Objection) -> None:
        self._residues.setdefault(function, objection)
        if function == self.one:
            self._object(0)

    def conclude(self) -> None:
        graph, residues = self._graph, list(self._residues)
        settled = vanishing(graph, residues, self._stored, self._first_foreign)
        left = [residue for residue in residues if residue not in settled]
        if left:
            assignment = find_assignment(graph, left, deadline_after(self._seconds))
            if assignment is not None:
                self._object(assignment)

    def _object(self, assignment: int) -> None:
        """Only the first residue that is 1 tells the truth: the run took it for 0 and went on."""
        inputs = [assignment >> position & 1 for position in range(len(self.inputs))]
        values = self._graph.simulate(list(self._residues), inputs)
        for value, objection in zip(values, self._residues.values(), strict=True):
            if value:
                objection(assignment)
        raise OutOfRoomError

    def toffoli_product(self, factors: Sequence[int]) -> int:
        """See through conditionally clean ancillas, and through a borrowed qubit's two toggles."""
        factors = [factor for factor in factors if factor != self.one]
        product = self._conjunction(factors)
        if product >> 1 < self._first_foreign or len(factors) < 2:
            return product
        earlier, other = self._unmatched
        if len(earlier) == len(factors):
            differing = [(a, b) for a, b in zip(earlier, factors, strict=True) if a != b]
            if len(differing) == 1:
                common = [a for a, b in zip(earlier, factors, strict=True) if a == b]
                total = self._conjunction([self.xor(*differing[0]), *common])
                if total >> 1 < self._first_foreign:
                    self._unmatched = ([], 0)
                    return self._graph.xor(other, total)
        self._unmatched = (factors, product)
        return product

    def _conjunction(self, factors: list[int]) -> int:
        """The product, by the netlist's name for it if that can be found."""
        product: int = reduce(self.both, factors, self.one)
        if product >> 1 < self._first_foreign:
            return product
        simpler: int = reduce(
            self.both, propagated(self._graph, factors, self._first_foreign), self.one
        )
        return simpler if simpler >> 1 < self._first_foreign else product
