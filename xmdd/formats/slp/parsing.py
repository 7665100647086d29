"""The syntax of straight-line programs: circuits, each with a header and a list of steps.

NIST writes a step as `XOR t1 a b`. The older lists of its Circuit Minimization Team have
`t1 = a + b`, under a header that counts the gates, the inputs and the outputs.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from xmdd.formats.slp.signals import Item, items
from xmdd.formats.source import Source
from xmdd.model.names import counted, quoted

_FIELD = re.compile(r"(inputs?|outputs?|internals?|gate\s?syntax)\s*:(.*)", re.IGNORECASE)
_COUNT = re.compile(r"([0-9]+)\s+(gate|input|output)s?", re.IGNORECASE)
_INDEX_ENTRY = re.compile(r"\S+\s+[0-9]+\s+[0-9]+")
_OUTPUT_FIRST = re.compile(r"\s*gatename\s+outputs?\s+inputs?\s*", re.IGNORECASE)
_XNOR_SIGN = re.compile(r"([^\s=#]++\s*+=\s*+[^\s#+*^&(;]++\s*+)#")
_CALL = re.compile(r"([\w-]++)\s*+\(([^()]*+)\)")
_SIGN = re.compile(r"[+^*&]")
_OPERATORS = {"+": "XOR", "^": "XOR", "X": "AND", "*": "AND", "&": "AND"} | {
    name: name for name in ("XOR", "XNOR", "AND", "NAND", "OR", "NOR")
}
_ASSOCIATIVE = ("XOR", "AND", "OR")
_LIMITS = {"input": "variables", "output": "outputs"}


class SlpStatement(NamedTuple):
    """A gate or a call, and the text that lists its outputs and then its inputs."""

    line: int
    name: str
    signals: str


@dataclass
class SlpCircuit:
    """One program. A file with no `begin circuit` holds one that has no name."""

    line: int
    name: str = ""
    ports: dict[str, list[Item]] = field(default_factory=dict)
    """The lists under "input" and "output"."""
    counts: dict[str, tuple[int, int]] = field(default_factory=dict)
    """The line and the number, where the header counts each "gate", "input" or "output"."""
    steps: list[SlpStatement] = field(default_factory=list)

    def names(self, role: str) -> list[str]:
        """The signal of each "input", or of each "output"."""
        return [name for item in self.ports.get(role, ()) for name in item.names]


def parse(source: Source) -> list[SlpCircuit]:
    """The circuits of a file, of which there is at least one."""
    circuits: list[SlpCircuit] = []
    circuit: SlpCircuit | None = None
    listing: str | None = None
    is_in_body, line, ports = False, 0, 0
    for line, whole in source.lines(comment="%"):
        text = _without_comment(whole)
        words = text.lower().split(maxsplit=2)
        if not words:
            continue
        if circuit and is_in_body:
            if words in (["end"], ["end", "slp"]):
                _check_header(source, circuit)
                ports += sum(len(circuit.names(role)) for role in _LIMITS)
                source.check(line, "signals", ports, "signal")
                circuits.append(circuit)
                circuit, is_in_body = None, False
            else:
                circuit.steps.append(_step(source, line, text))
                source.check(line, "signals", len(circuit.steps), "gate")
        elif not circuit and (words[:2] == ["end", "circuit"] or _INDEX_ENTRY.fullmatch(text)):
            continue
        elif not circuit and words[:2] == ["begin", "circuit"]:
            circuit, listing = SlpCircuit(line, "".join(text.split(maxsplit=2)[2:])), None
        elif words in (["begin"], ["begin", "slp"]):
            circuit, is_in_body = circuit or SlpCircuit(line), True
        else:
            if not circuit:
                circuit, listing = SlpCircuit(line), None
            listing = _add_to_header(source, circuit, line, text, listing)
    if circuit or not circuits:
        missing = "end SLP" if is_in_body else "begin SLP"
        raise source.error(
            line, f"the file ends with no '{missing}'; it is cut short, or needs one"
        )
    return circuits


def _without_comment(text: str) -> str:
    """A # starts a comment, but in `t = a # b` it is the older lists' XNOR."""
    if "#" not in text:
        return text
    if found := _XNOR_SIGN.match(text):
        text = f"{found[1]} XNOR {text[found.end() :]}"
    return text.partition("#")[0].strip()


def _add_to_header(
    source: Source, circuit: SlpCircuit, line: int, text: str, listing: str | None
) -> str | None:
    """Take one line of a header, and return which list the next line may go on with."""
    if found := _COUNT.fullmatch(text):
        listing, text = found[2].lower(), ""
        circuit.counts[listing] = line, source.integer(line, found[1], "a count")
        if listing == "gate":
            return None
    elif found := _FIELD.fullmatch(text):
        listing, text = found[1].lower().removesuffix("s"), found[2]
        if listing.startswith("gate"):
            if not _OUTPUT_FIRST.fullmatch(text):
                fault = f"gates must be written as 'GateName Output Inputs', not {quoted(text)}"
                raise source.error(line, f"{fault}; put each gate's output first")
            return None
    elif listing is None or re.search(r"=|:(\s|$)", text):
        fault = f"expected Inputs:, Outputs: or begin SLP, not {quoted(text)}"
        raise source.error(line, f"{fault}; gates go after begin SLP, and comments after #")
    if listing in _LIMITS:
        ports = circuit.ports.setdefault(listing, [])
        ports += items(source, line, text, _LIMITS[listing], listing)
        if ":" in text:  # A short line of ranges can name very many.
            source.check(line, _LIMITS[listing], sum(len(item.names) for item in ports), listing)
    # A stray line must not pass for more inputs, so a list goes on only where it is unfinished.
    is_counted = listing in circuit.counts
    return listing if is_counted or not text.strip() or text.endswith(",") else None


def _check_header(source: Source, circuit: SlpCircuit) -> None:
    for role in _LIMITS:
        if role not in circuit.ports:
            fault = f"this circuit does not list its {role}s; add a line '{role.title()}s: x0:x7'"
            raise source.error(circuit.line, fault)
    for noun, (line, declared) in circuit.counts.items():
        found = len(circuit.steps if noun == "gate" else circuit.names(noun))
        fault = f"the header declares {counted(declared, noun)}, but there are {found:,}"
        if found != declared and noun != "gate":
            raise source.error(line, f"{fault}; correct one")
        # Copies and negations often go uncounted, and a missing gate shows as an undefined signal.
        if found < declared:
            source.warn(line, f"{fault}; see that none is missing")


def _step(source: Source, line: int, text: str) -> SlpStatement:
    text = text.rstrip("; \t")
    if "=" not in text:
        name, *signals = text.split(maxsplit=1) or [""]
        return SlpStatement(line, name, "".join(signals))
    output, _, value = (part.strip() for part in text.partition("="))
    words = _SIGN.sub(r" \g<0> ", value).split()
    if len(output.split()) == 1 and ":" not in text and "," not in output:
        if found := _CALL.fullmatch(value):
            return SlpStatement(line, found[1], f"{output} {found[2]}")
        if len(words) == 1:
            return SlpStatement(line, "EQUAL", f"{output} {value}")
        if len(words) == 2 and words[0].upper() == "NOT":
            return SlpStatement(line, "NOT", f"{output} {words[1]}")
        operators = {_OPERATORS.get(word.upper()) for word in words[1::2]}
        gate = operators.pop() if len(operators) == 1 and len(words) % 2 else None
        if gate and (len(words) == 3 or gate in _ASSOCIATIVE):
            return SlpStatement(line, gate, " ".join([output, *words[::2]]))
    fault = f"expected one gate, such as 't = a + b' or 'XOR t a b', not {quoted(text)}"
    raise source.error(line, f"{fault}; give each operation a line")
