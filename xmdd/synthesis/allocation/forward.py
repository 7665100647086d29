"""The plain allocation: one pass through the netlist that stores every AND, and its mirror."""

from collections import defaultdict

from xmdd.support import progress
from xmdd.synthesis.allocation.layout import Layout, Term
from xmdd.synthesis.allocation.terms import write_run
from xmdd.synthesis.allocation.writer import Allocation, Writer

_NODES_PER_REPORT = 4096
_LONGEST_LAZY_PARITY = 16
"""A parity that only outputs read is written for half the CX, but takes time to follow."""


class Forward(Writer):
    """Writes a layout's gates. Up to `copies` XORs may have qubits of their own, to save CX."""

    def __init__(self, layout: Layout, measure: bool, limit: int | None, copies: int) -> None:
        super().__init__(layout, layout.readers, measure, limit)
        self._copies = copies
        self._outputs: defaultdict[int, list[int]] = defaultdict(list)
        for output, root in enumerate(layout.netlist.roots):
            self._outputs[root >> 1].append(output)
        runs = {} if measure else layout.runs
        self._deferred = {signal for run in runs.values() for signal in run}
        self._runs = {run[-1]: (control, run) for control, run in runs.items()}

    def write(self) -> Allocation:
        """The gates of the whole oracle."""
        layout, netlist = self.layout, self.layout.netlist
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
        return self.finish()

    def _xor(self, signal: int, a: int, b: int) -> None:
        parity, register = self.xor(signal, a, b), self.register
        cost = (len(parity) - 1) * register.uses[signal]
        if cost <= 0 or (not self.layout.is_factor[signal] and cost < _LONGEST_LAZY_PARITY):
            return
        if self._copies and register.pivot(signal)[1] > 1:
            self._copies -= 1
            register.copy(signal, self.take())
        else:
            self.settle(signal)

    def _term(self, signal: int) -> None:
        """Write a term onto its outputs. To the XORs that read it, it then counts as zero."""
        register, terms = self.register, self.layout.terms
        register.hold(signal, set())
        if signal in self._runs:
            control, run = self._runs[signal]
            write_run(register, control, [terms[member] for member in run], self.first_output)
        elif signal not in self._deferred:
            self.term(terms[signal])

    def _write_outputs(self, signal: int) -> None:
        for output in self._outputs.get(signal, ()):
            self.term(Term((self.layout.netlist.roots[output],), 1 << output))
