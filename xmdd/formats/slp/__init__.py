"""Straight-line programs, as NIST's Circuit Complexity project publishes them.

A range of inputs or outputs is a word. The format does not say which end of it is the lowest bit,
and its files differ. Here it is the signal that is listed first.
"""

from xmdd.formats.slp.building import Library
from xmdd.formats.slp.parsing import SlpCircuit, parse
from xmdd.formats.source import Source
from xmdd.formats.wiring import model_of, words_of
from xmdd.model import Model
from xmdd.model.words import Words


def read(source: Source) -> Model:
    """The model of a file's top circuit."""
    library = Library(source, parse(source))
    circuit = library.top()
    netlist, roots = library.build(circuit)
    inputs, outputs = circuit.names("input"), circuit.names("output")
    input_ranges, output_ranges = _ranges(circuit, "input"), _ranges(circuit, "output")
    words = Words(words_of(inputs, input_ranges), words_of(outputs, output_ranges))
    has_words = bool(input_ranges or output_ranges)
    return model_of(source, netlist, inputs, outputs, roots, words if has_words else None)


def _ranges(circuit: SlpCircuit, role: str) -> dict[str, list[int]]:
    """The positions of each word among the inputs or the outputs. Ranges of one stem are one."""
    ranges: dict[str, list[int]] = {}
    start = 0
    for names, word in circuit.ports[role]:
        if word:
            ranges.setdefault(word, []).extend(range(start, start + len(names)))
        start += len(names)
    return ranges
