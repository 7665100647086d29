"""One pass through a netlist that writes each output as soon as it can, and the pass's mirror."""

from collections import defaultdict

from xmdd.circuit.gates import Gate
from xmdd.gf2 import bits
from xmdd.support import progress
from xmdd.synthesis.allocation.layout import Layout, Term
from xmdd.synthesis.allocation.register import Register
from xmdd.synthesis.allocation.terms import clean_wanted, product_gates, write_parity, write_run

_NODES_PER_REPORT = 4096
_LONGEST_LAZY_PARITY = 16
"""A parity that only outputs read is written for half the CX, but takes time to follow."""


class Forward:
    """Writes a layout's gates on at most `limit` ancillas."""

    def __init__(self, layout: Layout, measure: bool, limit: int | None, in_runs: bool) -> None:
        self._layout, self._measure, self._limit = layout, measure, limit
        netlist = layout.netlist
        self._register = Register(layout.readers.copy())
        self._first_output = netlist.width if layout.kind == "bit" else None
        self._free: list[int] = []
        self.ancillas = 0
        self._outputs = defaultdict(list)
        for output, root in enumerate(netlist.roots):
            self._outputs[root >> 1].append(output)
        runs = layout.runs if in_runs else {}
        self._deferred = {signal for run in runs.values() for signal in run}
        self._runs = {run[-1]: (control, run) for control, run in runs.items()}

    def write(self) -> list[Gate]:
        """The gates of the whole oracle."""
        layout, register = self._layout, self._register
        netlist = layout.netlist
        for signal in range(netlist.first_node):
            if register.uses[signal]:
                register.hold(signal, {signal - 1} if signal else set())
                self._write_outputs(signal)
        for signal, (is_xor, (a, b)) in netlist.items():
            if not signal % _NODES_PER_REPORT:
                progress.report("allocating", signal, len(register.uses))
            if is_xor:
                self._xor(signal, a >> 1, b >> 1)
            elif signal in layout.terms:
                self._term(signal)
            elif signal not in layout.absorbed:
                self._and(signal, a, b)
            if signal in self._outputs:
                self._write_outputs(signal)
        gates = register.gates + register.inverse(register.tape)
        if gates and not layout.qubits:
            self.ancillas = 1
        return gates

    def _xor(self, signal: int, a: int, b: int) -> None:
        register = self._register
        parity = register.parities[a] ^ register.parities[b]
        register.hold(signal, parity, register.negated[a] ^ register.negated[b])
        register.release(a)
        register.release(b)
        cost, uses = len(parity) - 1, register.uses[signal]
        is_lazy = not self._layout.is_factor[signal] and cost * uses < _LONGEST_LAZY_PARITY
        if cost > 0 and not is_lazy:
            pivot, growth = register.pivot(signal)
            if growth <= (uses - 1) * cost:
                register.add(parity - {pivot}, pivot)

    def _and(self, signal: int, a: int, b: int) -> None:
        register = self._register
        controls, harmful = register.gather((a, b))
        assert controls is not None
        target = self._take()
        register.compute("and" if self._measure else "rccx", *controls, target)
        register.hold(signal, {target})
        register.release(a >> 1)
        register.release(b >> 1)
        register.scatter(harmful)

    def _term(self, signal: int) -> None:
        """Write a term onto its outputs. To the XORs that read it, it then counts as zero."""
        register, terms = self._register, self._layout.terms
        register.hold(signal, set())
        written = []
        if signal in self._runs:
            control, run = self._runs[signal]
            written = [terms[member] for member in run]
            write_run(register, control, written, self._first_output)
        elif signal not in self._deferred:
            written = [terms[signal]]
            self._product(terms[signal])
        for term in written:
            for factor in term.factors:
                register.release(factor >> 1)

    def _product(self, term: Term) -> None:
        if not term.outputs:
            return
        controls, harmful = self._register.gather(term.factors)
        if controls is not None:
            first = self._first_output
            targets = [] if first is None else [first + bit for bit in bits(term.outputs)]
            wanted = clean_wanted(len(controls) + bool(targets), self._measure)
            if self._limit is not None:
                wanted = min(wanted, self._limit - self.ancillas + len(self._free))
            clean = [self._take() for _ in range(wanted)]
            idle = range(self._layout.qubits + self.ancillas)
            self._register.gates += product_gates(controls, targets, clean, idle, self._measure)
            self._free += reversed(clean)
        self._register.scatter(harmful)

    def _write_outputs(self, signal: int) -> None:
        for output in self._outputs.get(signal, ()):
            target = None if self._first_output is None else self._first_output + output
            write_parity(self._register, self._layout.netlist.roots[output], target)
            self._register.release(signal)

    def _take(self) -> int:
        if self._free:
            return self._free.pop()
        self.ancillas += 1
        return self._layout.qubits + self.ancillas - 1
