"""The plain allocation: one pass through the netlist that stores every AND, and its mirror."""

from collections import defaultdict

from xmdd.circuit.builder import Builder
from xmdd.support import progress
from xmdd.synthesis.allocation.layout import Layout, Term
from xmdd.synthesis.allocation.writer import NodeWriter

_NODES_PER_REPORT = 4096
_LONGEST_LAZY_PARITY = 16
"""A parity that only outputs read is written for half the CX, but takes time to follow."""


def write_forward(layout: Layout, limit: int | None, copies: int, builder: Builder) -> None:
    """Write the oracle of `layout`, whose terms take no ancilla past `limit`.

    Up to `copies` XORs may have qubits of their own, to save CX.
    """
    with builder.scope():
        _ForwardWriter(builder, layout, limit, copies).write()


class _ForwardWriter(NodeWriter):
    def __init__(self, builder: Builder, layout: Layout, limit: int | None, copies: int) -> None:
        super().__init__(builder, layout, layout.readers, limit)
        self._layout = layout
        self._copies = copies
        self._outputs_of: defaultdict[int, list[int]] = defaultdict(list)
        for output, root in enumerate(layout.netlist.roots):
            self._outputs_of[root >> 1].append(output)
        runs = {} if builder.measure else layout.runs
        self._deferred = {signal for run in runs.values() for signal in run}
        self._runs = {run[-1]: (control, run) for control, run in runs.items()}

    def write(self) -> None:
        layout, netlist = self._layout, self._layout.netlist
        for signal in range(netlist.first_node):
            self._write_outputs(signal)
        for signal, (is_xor, (a, b)) in netlist.items():
            if not signal % _NODES_PER_REPORT:
                progress.report("allocating", signal, len(layout.readers))
            if is_xor:
                self._xor(signal, a >> 1, b >> 1)
            elif signal in layout.terms:
                self._term(signal)
            elif signal not in layout.absorbed:
                self.conjoin(signal, a, b)
            self._write_outputs(signal)

    def _xor(self, signal: int, a: int, b: int) -> None:
        parity, tracker = self.xor(signal, a, b), self.tracker
        cost = (len(parity) - 1) * tracker.uses[signal]
        if cost <= 0 or (not self._layout.is_factor[signal] and cost < _LONGEST_LAZY_PARITY):
            return
        if self._copies and tracker.pivot(signal)[1] > 1:
            self._copies -= 1
            tracker.copy(signal, self.builder.ancilla())
        else:
            self.settle(signal)

    def _term(self, signal: int) -> None:
        """Write a term onto its outputs. To the XORs that read it, it then counts as zero."""
        tracker, terms = self.tracker, self._layout.terms
        tracker.hold(signal, set())
        if signal in self._runs:
            control, run = self._runs[signal]
            self.run(control, [terms[member] for member in run])
        elif signal not in self._deferred:
            self.term(terms[signal])

    def _write_outputs(self, signal: int) -> None:
        for output in self._outputs_of.get(signal, ()):
            self.term(Term((self._layout.netlist.roots[output],), 1 << output))
