"""The syntax of a `.real` file: a header, gates that the file defines, and a list of gates."""

import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from xmdd.formats.source import Source
from xmdd.model.names import counted, quoted

Kind: TypeAlias = Literal["toffoli", "fredkin", "peres", "inverse peres", "v", "inverse v"]

# Each type's kind, and its number of targets. The variables before the targets are controls.
_GATES: dict[str, tuple[Kind, int]] = {
    **dict.fromkeys(("t", "x", "n", "c"), ("toffoli", 1)),
    "f": ("fredkin", 2),
    "p": ("peres", 2),
    **dict.fromkeys(("pi", "p+"), ("inverse peres", 2)),
    "v": ("v", 1),
    **dict.fromkeys(("v+", "vi"), ("inverse v", 1)),
}
_QUANTUM_GATE = re.compile(r"(h|y|z|q|s|r[xyz]?)[+i]?[0-9]*(:.*)?")
_FIELDS = (".numvars", ".variables", ".inputs", ".outputs", ".constants", ".garbage")
_GROUPS = (".inputbus", ".outputbus", ".state")
_REMARKS = (".version", ".cost", ".description")
_WORD = re.compile(r'"([^"]*)"|(\S+)')


class Statement(NamedTuple):
    """A line of a header: its number, and the words after its keyword."""

    line: int
    words: list[str]


class ReversibleGate(NamedTuple):
    """A gate on variables, which are given by their positions."""

    line: int
    kind: "Kind | ReversibleCircuit"
    controls: tuple[tuple[int, bool], ...]
    """Each control, and whether it is negative."""
    targets: tuple[int, ...]


@dataclass
class ReversibleCircuit:
    """The file's own circuit, a `.module`, or a `.define`."""

    line: int = 0
    name: str = ""
    is_macro: bool = False
    """Whether it is a `.define`, which has no header and takes no further controls."""
    has_begun: bool = False
    variables: dict[str, int] = field(default_factory=dict)
    fields: dict[str, Statement] = field(default_factory=dict)
    groups: dict[str, list[Statement]] = field(default_factory=lambda: {g: [] for g in _GROUPS})
    gates: list[ReversibleGate] = field(default_factory=list)
    size: int = 0
    """The number of gates once every call is expanded. A wide gate counts as several."""


def parse(source: Source) -> ReversibleCircuit:
    """The file's circuit. A gate that the file defines holds its definition as its kind."""
    parser, line = _RealParser(source), 0
    for line, text in source.lines(comment="#"):
        parser.add(line, text)
    if parser.open:
        last = parser.open[-1]
        missing = ".enddefine" if last.is_macro else ".end" if last.has_begun else ".begin"
        raise source.error(line, f"the file ends with no {missing}; it is cut short, or needs one")
    return parser.top


class _RealParser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.top = ReversibleCircuit()
        self.open = [self.top]
        """The circuits that have not ended, the innermost last."""
        self.defined: dict[str, ReversibleCircuit] = {}

    def add(self, line: int, text: str) -> None:
        source = self.source
        if not self.open:
            raise source.error(line, f"{quoted(text)} follows the circuit's .end; remove it")
        circuit = self.open[-1]
        first, *words = text.split()
        keyword = first.lower()
        if keyword in _REMARKS:
            return
        if not circuit.has_begun:
            self._add_to_header(circuit, line, keyword, text[len(first) :])
        elif keyword == (".enddefine" if circuit.is_macro else ".end"):
            self.defined[circuit.name] = self.open.pop()
        elif keyword.startswith("."):
            raise source.error(line, f"expected a gate, not {quoted(first)}; move or remove it")
        else:
            gate = self._gate(circuit, line, keyword, words)
            circuit.gates.append(gate)
            circuit.size += max(1, len(words) - 2)
            circuit.size += gate.kind.size if isinstance(gate.kind, ReversibleCircuit) else 0
            source.check(line, "signals", circuit.size, "gate")

    def _add_to_header(
        self, circuit: ReversibleCircuit, line: int, keyword: str, text: str
    ) -> None:
        source = self.source
        words = [inside or bare for inside, bare in _WORD.findall(text)]
        if keyword in (".define", ".module"):
            self.open.append(self._definition(line, keyword, words))
        elif keyword == ".begin":
            circuit.variables = self._declared_variables(circuit, line)
            circuit.has_begun = True
        elif keyword in _GROUPS:
            circuit.groups[keyword].append(Statement(line, words))
        elif keyword in circuit.fields:
            earlier = circuit.fields[keyword].line
            raise source.error(line, f"{keyword} already stands on line {earlier}; remove one")
        elif keyword in _FIELDS:
            circuit.fields[keyword] = Statement(line, words)
        else:
            expected = ", ".join((*_FIELDS, ".define", ".module"))
            fault = f"expected {expected} or .begin, not {quoted(keyword)}"
            raise source.error(line, f"{fault}; gates go after .begin, and comments after #")

    def _definition(self, line: int, keyword: str, words: list[str]) -> ReversibleCircuit:
        if not words or not words[0]:
            raise self.source.error(line, f"{keyword} needs a name; give it one")
        name, *others = words
        if name.lower() in self.defined:
            fault = f"{quoted(name)} is already defined on line {self.defined[name.lower()].line}"
            raise self.source.error(line, f"{fault}; remove or rename one")
        if keyword == ".define":
            return ReversibleCircuit(line, name.lower(), True, True, self._numbered(line, others))
        if others:
            raise self.source.error(
                line,
                f"the module {quoted(name)} is kept in another file; put that file's text after "
                "this line, in place of its name",
            )
        return ReversibleCircuit(line, name.lower())

    def _declared_variables(self, circuit: ReversibleCircuit, line: int) -> dict[str, int]:
        if ".variables" not in circuit.fields:
            raise self.source.error(line, "no .variables line comes before .begin; add one")
        variables = self._numbered(*circuit.fields[".variables"])
        if numvars := circuit.fields.get(".numvars"):
            declared = self.source.integer(numvars.line, " ".join(numvars.words), ".numvars")
            if declared != len(variables):
                fault = f".numvars is {declared:,}, but .variables names {len(variables):,}"
                raise self.source.error(numvars.line, f"{fault}; correct one")
        return variables

    def _numbered(self, line: int, names: list[str]) -> dict[str, int]:
        self.source.check(line, "signals", len(names), "variable")
        positions: dict[str, int] = {}
        for position, name in enumerate(names):
            if not name or positions.setdefault(name, position) != position:
                fault = f"the variable {quoted(name)} needs a name of its own; rename it"
                raise self.source.error(line, fault)
        return positions

    def _gate(
        self, circuit: ReversibleCircuit, line: int, name: str, words: list[str]
    ) -> ReversibleGate:
        source = self.source
        kind, targets = self._kind(line, name, len(words))
        is_exact = kind.is_macro if isinstance(kind, ReversibleCircuit) else kind.endswith("peres")
        wanted = targets + (is_exact and not isinstance(kind, ReversibleCircuit))
        if len(words) < wanted or (is_exact and len(words) > wanted):
            fault = f"{quoted(name)} takes {'at least ' * (not is_exact)}"
            raise source.error(line, f"{fault}{counted(wanted, 'variable')}, not {len(words):,}")
        operands = [self._operand(circuit, line, word) for word in words]
        if len(dict(operands)) < len(operands):
            raise source.error(line, "this gate names a variable twice; correct it")
        first = len(words) - targets
        if any(is_negative for _, is_negative in operands[first:]):
            raise source.error(line, "only a control can be negative; remove the target's -")
        return ReversibleGate(
            line, kind, tuple(operands[:first]), tuple(at for at, _ in operands[first:])
        )

    def _kind(self, line: int, name: str, operands: int) -> tuple[Kind | ReversibleCircuit, int]:
        """The kind of a gate, and its number of targets. A name may end in a count of operands."""
        stem = name if name in self.defined else name.rstrip("0123456789")
        if stem and (stem in self.defined or stem in _GATES):
            if stem != name and name[len(stem) :].lstrip("0") != str(operands):
                fault = f"{quoted(name)} is followed by {counted(operands, 'variable')}"
                raise self.source.error(line, f"{fault}; correct the number or the list")
            if stem in self.defined:
                return self.defined[stem], len(self.defined[stem].variables)
            return _GATES[stem]
        if not name.strip("01-"):
            fault = "this is a row of RevLib's truth table (.spec); take the function's .pla file"
        elif _QUANTUM_GATE.fullmatch(name):
            fault = (
                f"{quoted(name)} is a quantum gate, and has no Boolean function; "
                "take a circuit of the gates t, f, p and v"
            )
        else:
            fault = f"{quoted(name)} is no gate type; use t, f, p, pi, v or v+, or .define it above"
        raise self.source.error(line, fault)

    def _operand(self, circuit: ReversibleCircuit, line: int, word: str) -> tuple[int, bool]:
        name = word if word in circuit.variables else word.removeprefix("-")
        if name not in circuit.variables:
            where = ".define" if circuit.is_macro else ".variables"
            raise self.source.error(line, f"{quoted(name)} is no variable; declare it in {where}")
        return circuit.variables[name], name != word
