"""Runs the steps of straight-line programs, and gives each circuit's netlist."""

from collections.abc import Sequence

from xmdd.bdd import FALSE, TRUE
from xmdd.formats.slp.parsing import SlpCircuit, SlpStatement
from xmdd.formats.slp.signals import items
from xmdd.formats.source import Source
from xmdd.formats.wiring import Logic
from xmdd.model.names import counted, listed, quoted
from xmdd.netlist.graph import Netlist, NetlistBuilder

# Each gate's logic, whether it negates that, and whether it has one input, and not two or more.
_GATES: dict[str, tuple[Logic, bool, bool]] = {
    "XOR": (NetlistBuilder.parity_of, False, False),
    "XNOR": (NetlistBuilder.parity_of, True, False),
    "AND": (NetlistBuilder.all_of, False, False),
    "NAND": (NetlistBuilder.all_of, True, False),
    "OR": (NetlistBuilder.any_of, False, False),
    "NOR": (NetlistBuilder.any_of, True, False),
    "NOT": (NetlistBuilder.all_of, True, True),
    "EQUAL": (NetlistBuilder.all_of, False, True),
}
_SYNONYMS = {"NXOR": "XNOR", "INV": "NOT", "BUF": "EQUAL", "BUFF": "EQUAL", "COPY": "EQUAL"}


class Library:
    """The circuits of one file, which may call each other."""

    def __init__(self, source: Source, circuits: Sequence[SlpCircuit]) -> None:
        self._source = source
        self._circuits: dict[str, SlpCircuit] = {}
        self._netlists: dict[str, Netlist] = {}
        self._work = 0
        """The two-input gates so far, in all circuits, with calls expanded."""
        for circuit in circuits:
            earlier = self._circuits.setdefault(circuit.name, circuit)
            if earlier is not circuit:
                fault = f"the circuit on line {earlier.line} has the same name; give each its own"
                raise source.error(circuit.line, fault)

    def top(self) -> SlpCircuit:
        """The circuit that the user named, or else the one that no other calls."""
        source, circuits = self._source, self._circuits
        called = {step.name for circuit in circuits.values() for step in circuit.steps}
        tops = [name for name in circuits if name not in called] or list(circuits)
        if source.top in circuits or (source.top is None and len(tops) == 1):
            return circuits[tops[0] if source.top is None else source.top]
        fault = "the file has several circuits"
        if source.top is not None:
            fault, tops = f"the file has no circuit {quoted(source.top)}", list(circuits)
        raise source.error(None, f"{fault}; pick from {listed(tops)} with --top, or top=")

    def build(self, top: SlpCircuit) -> tuple[NetlistBuilder, list[int]]:
        """The gates of a circuit and the literals of its outputs, with every call expanded."""
        path = {top.name: iter(top.steps)}
        while True:
            name = next(reversed(path))
            for line, callee, _ in path[name]:
                if callee in path and callee:
                    raise self._source.error(
                        line, f"{quoted(callee)} calls itself; break the cycle"
                    )
                if callee in self._circuits and callee not in self._netlists and callee:
                    path[callee] = iter(self._circuits[callee].steps)
                    break
            else:
                del path[name]
                netlist, roots = self._run(self._circuits[name])
                if not path:
                    return netlist, roots
                self._netlists[name] = netlist.finish(roots)

    def _run(self, circuit: SlpCircuit) -> tuple[NetlistBuilder, list[int]]:
        source, inputs, outputs = self._source, circuit.names("input"), circuit.names("output")
        source.check(circuit.line, "variables", len(inputs), "input")
        source.check_distinct(circuit.line, inputs)
        netlist = NetlistBuilder(len(inputs))
        literals = {"0": FALSE, "1": TRUE} | dict(zip(inputs, netlist.inputs, strict=True))
        # The steps may write key[7] for what the header calls key7.
        spellings = {
            f"{item.word}[{name.removeprefix(item.word)}]": name
            for ports in circuit.ports.values()
            for item in ports
            for name in item.names
            if item.word
        }
        spellings |= {name: name for name in (*inputs, *outputs)}
        for step in circuit.steps:
            found = items(source, step.line, step.signals, "signals", "signal")
            names = [spellings.get(name, name) for item in found for name in item.names]
            self._add(netlist, literals, step, names)
        for name in outputs:
            if name not in literals:
                fault = f"no gate writes the output {quoted(name)}; add one, or correct the name"
                raise source.error(circuit.line, fault)
        return netlist, [literals[name] for name in outputs]

    def _add(
        self,
        netlist: NetlistBuilder,
        literals: dict[str, int],
        step: SlpStatement,
        names: list[str],
    ) -> None:
        """Run one step, whose `names` are its outputs and then its inputs."""
        source, callee = self._source, self._netlists.get(step.name)
        if callee is None:
            logic, is_negated, count = self._gate(step, len(names))
        else:
            count = len(callee.roots)
            if len(names) != count + callee.width:
                ports = f"{counted(count, 'output')} and then {counted(callee.width, 'input')}"
                fault = f"{quoted(step.name)} takes {ports}, not {counted(len(names), 'signal')}"
                raise source.error(step.line, fault)
        self._work += max(count, len(names) - 2 * count) + (len(callee.nodes) if callee else 0)
        source.check(step.line, "signals", self._work, "gate")
        for name in names[count:]:
            if name not in literals:
                fault = f"the signal {quoted(name)} is read before any gate writes it"
                raise source.error(step.line, f"{fault}; define it above, or list it as an input")
        if "0" in names[:count] or "1" in names[:count]:
            raise source.error(step.line, "a constant is no output; put the gate's output first")
        operands = [literals[name] for name in names[count:]]
        if callee is None:
            results = [logic(netlist, operands[at::count]) ^ is_negated for at in range(count)]
        else:
            results = netlist.include(callee, operands)
        literals.update(zip(names, results, strict=False))

    def _gate(self, step: SlpStatement, signals: int) -> tuple[Logic, bool, int]:
        """A gate's logic, whether it negates, and how many it is side by side, as VXOR can be."""
        given = step.name.upper()
        name = given.removeprefix("V").rstrip("0123456789")
        if _SYNONYMS.get(name, name) not in _GATES:
            raise self._source.error(
                step.line,
                f"{quoted(step.name)} is no gate, and no circuit of this file; use "
                f"{', '.join(_GATES)}, or append a circuit of that name",
            )
        logic, is_negated, is_unary = _GATES[_SYNONYMS.get(name, name)]
        is_vector, digits = given.startswith("V"), given.removeprefix("V")[len(name) :]
        inputs = 1 if is_unary else 2 if is_vector else max(2, signals - 1)
        count = max(1, signals // (inputs + 1)) if is_vector else 1
        if signals != count * (inputs + 1) or digits not in ("", str(inputs)):
            wanted = "an output and then its inputs" + ", all of one width" * is_vector
            fault = f"{quoted(step.name)} cannot take {counted(signals, 'signal')}"
            raise self._source.error(step.line, f"{fault}; give it {wanted}")
        return logic, is_negated, count
