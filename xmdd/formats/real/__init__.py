"""RevLib's `.real`, a reversible circuit, read as the function that it computes.

The inputs are the variables that start as no constant, and the outputs those that end as no
garbage. A bus is a word, with its lowest bit first.
"""

from collections import Counter
from collections.abc import Sequence

from xmdd.bdd import FALSE, TRUE
from xmdd.formats.real.gates import VariableLiterals
from xmdd.formats.real.parsing import ReversibleCircuit, parse
from xmdd.formats.source import Source
from xmdd.formats.wiring import model_of, with_next_states, words_of
from xmdd.model import Model
from xmdd.model.names import completed, counted, quoted
from xmdd.model.words import Words
from xmdd.netlist.graph import NetlistBuilder


def read(source: Source) -> Model:
    """The model in a `.real` file."""
    circuit = parse(source)
    constants, garbage = _constants(source, circuit), _marks(source, circuit, ".garbage")
    states = _states(source, circuit)
    inputs = [at for at, mark in enumerate(constants) if mark == "-" and at not in states]
    outputs = [at for at, mark in enumerate(garbage) if mark != "1" and at not in states]
    inputs += states
    source.check(None, "variables", len(inputs), "input")
    if not outputs and not states:
        raise source.error(None, "every variable ends as garbage; mark an output - in .garbage")
    netlist = NetlistBuilder(len(inputs))
    start = [TRUE if mark == "1" else FALSE for mark in constants]
    for variable, literal in zip(inputs, netlist.inputs, strict=True):
        start[variable] = literal
    roots = VariableLiterals(source, circuit, netlist, start).final_values([*outputs, *states])
    if "1" in garbage and all(
        root >> 1 == start[at] >> 1 for root, at in zip(roots, [*outputs, *states], strict=True)
    ):
        source.warn(
            circuit.fields[".garbage"].line,
            "each output is its own input or the negation of it, and all else is garbage; if the "
            "marks are the wrong way round, write 1 for garbage and - for an output",
        )
    input_names = _names(source, circuit, ".inputs", inputs)
    output_names = with_next_states(
        _names(source, circuit, ".outputs", outputs), input_names[len(inputs) - len(states) :]
    )
    input_buses = _buses(source, circuit, ".inputbus", inputs)
    output_buses = _buses(source, circuit, ".outputbus", outputs)
    words = Words(words_of(input_names, input_buses), words_of(output_names, output_buses))
    has_words = bool(input_buses or output_buses)
    return model_of(source, netlist, input_names, output_names, roots, words if has_words else None)


def _marks(source: Source, circuit: ReversibleCircuit, keyword: str) -> str:
    """The 0, 1 or - of each variable in `.constants` or `.garbage`."""
    count = len(circuit.variables)
    line, words = circuit.fields.get(keyword, (0, ["-" * count]))
    marks = "".join(words)
    if len(marks) != count or marks.strip("01-"):
        fault = f"{keyword} needs a 0, 1 or - for each of {counted(count, 'variable')}"
        raise source.error(line, f"{fault}, not {quoted(marks)}")
    return marks


def _constants(source: Source, circuit: ReversibleCircuit) -> str:
    """The marks of `.constants`. By custom `.inputs` repeats them, so the two are compared."""
    marks = _marks(source, circuit, ".constants")
    labels = _labels(source, circuit, ".inputs")
    for name, label, mark in zip(circuit.variables, labels, marks, strict=True):
        if label in ("0", "1") and label not in (mark, name):
            taken = "an input" if mark == "-" else f"the constant {mark}"
            source.warn(
                circuit.fields[".inputs"].line,
                f"the variable {quoted(name)} is labelled {label}, but is read as {taken}; "
                "only .constants makes a constant",
            )
            break
    return marks


def _labels(source: Source, circuit: ReversibleCircuit, keyword: str) -> list[str]:
    line, labels = circuit.fields.get(keyword, (0, list(circuit.variables)))
    if len(labels) != len(circuit.variables):
        fault = f"{keyword} has {counted(len(labels), 'name')}"
        count = counted(len(circuit.variables), "variable")
        raise source.error(
            line, f"{fault} for {count}; give one to each, constants and garbage too"
        )
    return labels


def _names(
    source: Source, circuit: ReversibleCircuit, keyword: str, kept: Sequence[int]
) -> tuple[str, ...]:
    """The label of each kept variable, or its own name where the label is not unique."""
    labels, variables = _labels(source, circuit, keyword), list(circuit.variables)
    uses = Counter(labels[at] for at in kept)
    unique = [labels[at] if labels[at] and uses[labels[at]] == 1 else None for at in kept]
    return completed(unique, (variables[at] for at in kept))


def _members(
    source: Source, circuit: ReversibleCircuit, line: int, names: Sequence[str]
) -> list[int]:
    if not names:
        raise source.error(line, "expected a name and then its variables; add them")
    for name in names:
        if name not in circuit.variables:
            raise source.error(line, f"{quoted(name)} is no variable; declare it in .variables")
    return [circuit.variables[name] for name in names]


def _states(source: Source, circuit: ReversibleCircuit) -> dict[int, None]:
    """The variables, in order, that a sequential circuit feeds back from its end to its start."""
    states: dict[int, None] = {}
    for line, words in circuit.groups[".state"]:
        # RevKit lets a number follow the variables, as the state's first value.
        has_value = len(words) > 2 and words[-1].isdigit() and words[-1] not in circuit.variables
        names = words[1 : len(words) - has_value]
        states |= dict.fromkeys(_members(source, circuit, line, names))
        source.check_latches(line, names)
    return states


def _buses(
    source: Source, circuit: ReversibleCircuit, keyword: str, kept: Sequence[int]
) -> dict[str, list[int]]:
    """The positions among `kept` of each bus, but for one that holds a constant or garbage."""
    free = {variable: position for position, variable in enumerate(kept)}
    buses: dict[str, list[int]] = {}
    for line, words in circuit.groups[keyword]:
        members = _members(source, circuit, line, words[1:])
        if words[0] in buses or len(set(members)) < len(members):
            raise source.error(line, "this bus repeats a name; rename or remove one")
        if all(member in free for member in members):
            buses[words[0]] = [free.pop(member) for member in members]
    return buses
