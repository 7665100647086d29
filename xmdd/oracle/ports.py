"""A model's words as the registers of its oracle."""

import keyword
import re
from collections.abc import Iterator

from xmdd.circuit.signature import Signature
from xmdd.circuit.wires import Port
from xmdd.model import Model
from xmdd.model.words import Shape, Word

_RESERVED = ("self", "bb", "bloq", *keyword.kwlist)
"""A register is passed by keyword, to methods of Qualtran's that have arguments of their own."""


def word_ports(model: Model, signature: Signature) -> tuple[Port, ...]:
    """A register for each word, or list of like words, and one for each bit that is in none.

    >>> import xmdd
    >>> ports = word_ports(xmdd.from_expression("a & b"), Signature.of("bit", 2, 1))
    >>> [port.name for port in ports]
    ['a', 'b', 'f']
    """
    words = model.words
    ports = _side(words.inputs if words else {}, model.inputs, first=0)
    if signature.targets:
        ports += _side(words.outputs if words else {}, model.outputs, first=signature.targets.start)
    taken = set(_RESERVED)
    for place, port in enumerate(ports):
        name = re.sub(r"\W", "_", port.name.replace("]", ""))
        name = name if name.isidentifier() else f"_{name}"
        while name in taken:
            name += "_"
        taken.add(name)
        ports[place] = port._replace(name=name)
    return tuple(ports)


def _side(shape: Shape, names: tuple[str, ...], first: int) -> list[Port]:
    """The ports of the inputs or of the outputs, whose bits have these names."""
    ports = list(_ports(shape, "", names))
    covered = {bit for port in ports for word in port.words for bit in word}
    ports += (Port(name, ((bit,),)) for bit, name in enumerate(names) if bit not in covered)
    return [
        port._replace(words=tuple(tuple(first + bit for bit in word) for word in port.words))
        for port in ports
    ]


def _ports(shape: Shape, name: str, names: tuple[str, ...]) -> Iterator[Port]:
    """A shape that has no name is a program's result, and is called as its first bit is."""
    if isinstance(shape, Word):
        if shape.bits:
            yield Port(name or names[shape.bits[0]].partition("[")[0], (shape.bits,), shape.kind)
        return
    if isinstance(shape, dict):
        for key, part in shape.items():
            yield from _ports(part, f"{name}_{key}" if name else key, names)
        return
    parts = [list(_ports(part, name and f"{name}_{at}", names)) for at, part in enumerate(shape)]
    ports = [port for part in parts for port in part]
    types = {(port.kind, len(port.words[0]), port.shape) for port in ports}
    is_array = len(types) == 1 and all(len(part) == 1 for part in parts)
    if is_array and name and not any(isinstance(part, dict) for part in shape):
        words = tuple(word for port in ports for word in port.words)
        yield Port(name, words, ports[0].kind, (len(ports), *ports[0].shape))
    else:
        yield from ports
