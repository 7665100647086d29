"""The nodes just above a signal, which may hide a change of its value: its don't-cares."""

from collections.abc import Container

from xmdd.netlist.optimize.graph import EditableGraph

_MOST_NODES = 10


class Fanout:
    """A few nodes above `signal`, all from `allowed`. The rest of the graph reads only its `exits`.

    So the signal may change its value on any input where no exit changes with it.
    """

    def __init__(self, graph: EditableGraph, signal: int, allowed: Container[int]) -> None:
        self._graph = graph
        self._signal = signal
        members, exits = [signal], set()
        for member in members:
            readers = graph.readers[member]
            if len(readers) == graph.references[member] and len(readers) <= _MOST_NODES:
                fresh = sorted(readers.difference(members))
                if len(members) + len(fresh) <= _MOST_NODES and all(s in allowed for s in fresh):
                    members += fresh
                    continue
            exits.add(member)
        operands = {each >> 1 for s in members for each in (graph.left[s], graph.right[s])}
        self.inputs = sorted(operands.difference(members))
        """The other signals that the nodes read."""
        self._nodes = graph.cone(members, self.inputs)[1:]
        self.exits = [node for node in (signal, *self._nodes) if node in exits]

    def care(self, values: dict[int, int], ones: int) -> int:
        """The patterns on which flipping the signal flips an exit.

        `values` must hold the simulated values of the exits, and of all that they depend on.
        """
        flipped = {each: values[each] for each in self.inputs}
        flipped[self._signal] = values[self._signal] ^ ones
        self._graph.simulate(self._nodes, flipped, ones)
        care = 0
        for node in self.exits:
            care |= flipped[node] ^ values[node]
        return care

    def rebuilt_on(self, new: int) -> list[int]:
        """Put on trial a copy of the nodes that reads `new` instead, and return its exits."""
        graph = self._graph
        copies = {each: 2 * each for each in self.inputs} | {self._signal: new}
        for node in self._nodes:
            a, b = (copies[each >> 1] ^ each & 1 for each in (graph.left[node], graph.right[node]))
            copies[node] = graph.xor(a, b) if graph.is_xor[node] else graph.both(a, b)
        return [copies[node] for node in self.exits]
