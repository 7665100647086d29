"""Named signals that a file defines in any order, checked and turned into a netlist."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from xmdd.bdd import FALSE
from xmdd.errors import InputError, warn
from xmdd.formats.source import Source
from xmdd.model import Model
from xmdd.model.names import completed, listed, quoted
from xmdd.model.words import Shape, Word, Words, moved
from xmdd.netlist.graph import NetlistBuilder
from xmdd.netlist.to_bdd import BddRecipe

Logic: TypeAlias = Callable[[NetlistBuilder, list[int]], int]
"""Adds a gate to a netlist: it takes the literals of the operands, and returns the result's."""


class Mention(NamedTuple):
    """A signal, and the line that mentions it."""

    name: str
    line: int


class Definition(NamedTuple):
    """How a signal follows from others. An input has no logic."""

    line: int
    operands: Sequence[str] = ()
    logic: Logic | None = None


class Wiring:
    """The inputs, outputs, latches and gates of a circuit, by name."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.inputs: list[Mention] = []
        self.outputs: list[Mention] = []
        self.latches: list[tuple[Mention, str]] = []
        """Each latch's output, and the signal that is its next state."""
        self.definitions: dict[str, Definition] = {}

    def add_input(self, name: str, line: int) -> None:
        """Declare the next input."""
        self.define(name, Definition(line))
        self.inputs.append(Mention(name, line))

    def add_latch(self, name: str, next_state: str, line: int) -> None:
        """Declare a latch whose output is `name`."""
        self.define(name, Definition(line))
        self.latches.append((Mention(name, line), next_state))

    def define(self, name: str, definition: Definition) -> None:
        """Say what drives a signal."""
        if name in self.definitions:
            raise self.source.error(
                definition.line,
                f"the signal {quoted(name)} is already defined on line "
                f"{self.definitions[name].line}; remove or rename one",
            )
        self.definitions[name] = definition
        self.source.check(definition.line, "signals", len(self.definitions), "signal")

    def used(self) -> set[str]:
        """The signals that a gate, a latch or an output reads."""
        used = {name for definition in self.definitions.values() for name in definition.operands}
        return used | {port.name for port in self.outputs} | {state for _, state in self.latches}

    def model(self, dont_cares: "Wiring | None" = None) -> Model:
        """The circuit's function. Cut latches follow the inputs, and their states the outputs.

        An output is free where the signal of its name in `dont_cares` is 1.
        """
        latches = [latch for latch, _ in self.latches]
        if latches:
            self.source.check_latches(latches[0].line, [latch.name for latch in latches])
        inputs = [port.name for port in (*self.inputs, *latches)]
        self.source.check(None, "variables", len(inputs), "input")
        netlist = NetlistBuilder(len(inputs))
        states = [Mention(state, latch.line) for latch, state in self.latches]
        roots = self.resolve(netlist, inputs, [*self.outputs, *states])
        outputs = with_next_states([port.name for port in self.outputs], [p.name for p in latches])
        free = (
            dont_cares.as_dont_cares(netlist, inputs, [*self.outputs, *states])
            if dont_cares
            else []
        )
        return model_of(self.source, netlist, inputs, outputs, roots, dont_cares=free)

    def as_dont_cares(
        self, netlist: NetlistBuilder, inputs: Sequence[str], ports: Sequence[Mention]
    ) -> list[int]:
        """The literal of each port, or false where there is none. A fault here spoils no oracle."""
        for name, _ in self.inputs:
            del self.definitions[name]
        defined = self.definitions.keys() - set(inputs)
        driven = [port for port in ports if port.name in defined]
        try:
            if self.latches:
                raise self.source.error(self.latches[0][0].line, "don't-cares take no latch")
            literals = dict(zip(driven, self.resolve(netlist, inputs, driven), strict=True))
        except InputError as error:
            warn(f"{error}. The don't-cares are left out")
            return []
        return [literals.get(port, FALSE) for port in ports]

    def resolve(
        self, netlist: NetlistBuilder, inputs: Sequence[str], ports: Sequence[Mention]
    ) -> list[int]:
        """Add every gate to `netlist`, and return the literals of `ports`."""
        literals = {name: netlist.input(position) for position, name in enumerate(inputs)}
        everything = (Mention(name, each.line) for name, each in self.definitions.items())
        for group in (ports, everything):
            for port in group:
                if port.name not in literals:
                    self._resolve(port, netlist, literals)
        return [literals[port.name] for port in ports]

    def _resolve(self, port: Mention, netlist: NetlistBuilder, literals: dict[str, int]) -> None:
        path = {port.name: iter(self._definition(*port).operands)}
        stack = [port.name]
        while stack:
            line, operands, logic = self.definitions[stack[-1]]
            for name in path[stack[-1]]:
                if name in path:
                    raise self.source.error(
                        line,
                        f"the signal {quoted(name)} depends on itself, in a cycle through "
                        f"{listed(stack[stack.index(name) :])}; break the cycle",
                    )
                if name not in literals:
                    path[name] = iter(self._definition(name, line).operands)
                    stack.append(name)
                    break
            else:
                assert logic is not None, "every input has its literal from the start"
                del path[stack[-1]]
                literals[stack.pop()] = logic(netlist, [literals[name] for name in operands])

    def _definition(self, name: str, used_on: int) -> Definition:
        if name not in self.definitions:
            raise self.source.error(
                used_on,
                f"the signal {quoted(name)} is used but never defined; "
                "define it, or declare it as an input",
            )
        return self.definitions[name]


def with_next_states(outputs: Sequence[str], latches: Sequence[str]) -> tuple[str, ...]:
    """The names of the outputs, followed by one for each cut latch's next state."""
    defaults = [f"{latch}_next" for latch in latches]
    return (*outputs, *completed([None] * len(latches), defaults, taken=outputs))


def model_of(
    source: Source,
    netlist: NetlistBuilder,
    inputs: Iterable[str],
    outputs: Sequence[str],
    roots: Sequence[int],
    words: Words | None = None,
    dont_cares: Sequence[int] = (),
) -> Model:
    """The model of the outputs that the user picked. `dont_cares` has a literal for each root."""
    picked = source.picked(outputs)
    free = [dont_cares[position] for position in picked] if dont_cares else []
    return Model(
        tuple(inputs),
        tuple(outputs[position] for position in picked),
        logic=netlist.finish(roots[position] for position in picked),
        words=words and picked_words(words, outputs, picked),
        dont_cares=netlist.finish(free) if any(free) else None,
        recipe=BddRecipe(source.name, source.limits),
    )


def words_of(names: Sequence[str], groups: Mapping[str, Sequence[int]]) -> dict[str, Shape]:
    """A word for each group of positions, and for each bit that is in none, in the bits' order.

    >>> {name: word.bits for name, word in words_of(["c", "a0", "a1"], {"a": [1, 2]}).items()}
    {'c': (0,), 'a': (1, 2)}
    """
    grouped = {position for group in groups.values() for position in group}
    words: list[tuple[str, tuple[int, ...]]]
    words = [(name, (at,)) for at, name in enumerate(names) if at not in grouped]
    words += [(name, tuple(group)) for name, group in groups.items()]
    words.sort(key=lambda word: min(word[1]))
    labels = [name for name, _ in words]
    first = {name: place for place, name in reversed(list(enumerate(labels)))}
    unique = [name if first[name] == place else None for place, name in enumerate(labels)]
    return dict(zip(completed(unique, labels), (Word(bits) for _, bits in words), strict=True))


def picked_words(words: Words, outputs: Sequence[str], picked: Sequence[int]) -> Words:
    """The words once these outputs are picked. Each bit of a broken word becomes a word."""
    if list(picked) == list(range(len(outputs))):
        return words
    places = {old: new for new, old in enumerate(picked)}
    whole = moved(words.outputs, places)
    if whole is not None:
        return Words(words.inputs, whole)
    named = words.outputs if isinstance(words.outputs, dict) else {}
    kept = {name: moved(shape, places) for name, shape in named.items()}
    shapes: dict[str, Shape] = {name: shape for name, shape in kept.items() if shape is not None}
    in_words = {bit for shape in shapes.values() if isinstance(shape, Word) for bit in shape.bits}
    loose = (
        old
        for old in picked
        if places[old] not in in_words and outputs[old].partition("[")[0] not in shapes
    )
    return Words(words.inputs, shapes | {outputs[old]: Word((places[old],)) for old in loose})
